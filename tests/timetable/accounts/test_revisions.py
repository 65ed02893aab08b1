import pytest

from timetable.accounts.forms.revisions import RevisionedForm
from timetable.models import Change, Term, User

pytestmark = pytest.mark.both_databases


class NameForm(RevisionedForm):
    class Meta:
        model = User
        fields = ("name",)


def form(name, revision=0):
    return NameForm({"name": name, "revision": revision}, instance=User.objects.get(username="edited"))


def test_of_two_requests_that_both_read_the_record_first_only_one_writes(cast):
    User.objects.create(username="edited", name="Old")
    first, second = form("First"), form("Second")
    assert second.is_valid()
    assert first.commit(cast.admin)
    assert not second.commit(cast.coordinator)
    assert User.objects.get(username="edited").name == "First"
    assert [(change.user, change.details[0][1:]) for change in Change.objects.all()] == [(cast.admin, ["Old", "First"])]


def test_a_save_that_does_not_say_what_it_saw_is_refused(cast):
    User.objects.create(username="edited", name="Old")
    assert not form("New", revision="").commit(cast.admin)


def test_a_deleted_record_is_not_brought_back(cast):
    User.objects.create(username="edited", name="Old")
    late = form("New")
    User.objects.filter(username="edited").delete()
    assert not late.commit(cast.admin)
    assert "deleted" in late.non_field_errors()[0]
    assert not User.objects.filter(username="edited").exists()


def test_an_old_object_never_takes_the_revision_back(db):
    old = Term.objects.create()
    for _ in range(2):
        Term.objects.get().save()
    old.save(update_fields=["name"])
    assert old.revision == Term.objects.get().revision == 3
