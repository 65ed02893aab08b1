from datetime import date

from django.urls import reverse

from tests.timetable.editor.conftest import ART_A, MATHS_B, places, set_availability
from timetable.terms.records import rename_record
from timetable.versions.drafts import new_draft
from timetable.versions.publishing import publish_timetable


def test_a_copy_keeps_lessons_and_pins_and_then_goes_its_own_way(draft, cast, edit):
    edit("pin", lesson=MATHS_B)
    response = cast.client("coordinator").post(reverse("version_copy", args=[draft.pk]), {"name": "Mine"})
    copy = draft.term.timetables.get(name="Mine")
    assert response.url == reverse("editor", args=[copy.pk])
    assert (places(copy), copy.pins) == (places(draft), [["Maths-B", 0]])
    edit("park", lesson=ART_A)
    assert places(copy)[ART_A] is not None


def test_a_copy_of_a_published_version_follows_what_was_renamed_since(draft, cast, edit):
    edit("pin", lesson=ART_A)
    version, term = publish_timetable(draft, cast.admin, date(2027, 2, 1)).version, draft.term
    for table, old in (("offerings", "Art-A"), ("rooms", "R1"), ("teachers", "Cida")):
        rename_record(getattr(term, table).get(name=old), f"New {old}")
    copy = new_draft(term, cast.admin, "Copy", version)
    assert (places(copy), copy.pins) == (places(draft), [["New Art-A", 0]])
    assert places(copy)[ART_A].room == "New R1"


def test_renaming_and_deleting(draft, cast):
    client = cast.client("admin")
    assert client.post(reverse("draft_rename", args=[draft.pk]), {"name": " "}).context["form"].errors.keys() == {
        "name"
    }
    client.post(reverse("draft_rename", args=[draft.pk]), {"name": "Best"})
    version = publish_timetable(draft, cast.admin, date(2027, 2, 1)).version
    client.post(reverse("draft_delete", args=[draft.pk]))
    for route in ("draft_delete", "draft_rename", "editor_edit", "publish"):
        assert client.post(reverse(route, args=[version.pk]), {"name": "Other"}).status_code == 404
    assert [(one, one.name) for one in draft.term.timetables.all()] == [(version, "Best")]


def test_an_empty_draft_has_every_lesson_in_the_tray(draft, cast):
    response = cast.client("admin").post(reverse("draft_new", args=[draft.term_id]), follow=True)
    assert (len(response.context["grid"].tray), response.context["grid"].waiting_elsewhere) == (3, 3)


def test_the_score_of_a_draft_follows_the_data_and_that_of_a_published_version_does_not(draft, cast):
    version = publish_timetable(draft, cast.admin, date(2027, 2, 1)).version
    set_availability(draft.term, "Ana", "xx..", "....")
    pages = [cast.client("admin").get(reverse("version_score", args=[one.pk])) for one in (draft, version)]
    assert [page.context["marks"].report.score for page in pages] == [(2, 3), (0, 3)]


def test_comparing_says_what_moved_for_whom_and_the_cost_by_rule(draft, cast, edit):
    publish_timetable(draft, cast.admin, date(2020, 2, 1))
    edit("move", lesson=ART_A, day=0, period=3)
    edit("room", lesson=MATHS_B, value="R3")
    url = reverse("compare", args=[draft.term_id])
    found = cast.client("coordinator").get(url, {"new": draft.pk}).context["comparison"]
    assert [(name, [str(change.text) for change in changes]) for name, changes in found.by_teacher] == [
        ("Ana", ["Art, A: from Mon at 08:00 to Mon at 11:00"]),
        ("Bia", ["Maths, B: Mon at 08:00, in R3 instead of R2"]),
    ]
    assert [(row.before, row.after) for row in found.rules] == [(0, 5), (3, 3)]
    found = cast.client("coordinator").get(url, {"new": draft.pk, "ignore_rooms": "on"}).context["comparison"]
    assert [name for name, _ in found.by_class] == ["A"]


def test_only_versions_of_the_term_are_compared(draft, cast, example_term):
    new_draft(draft.term, cast.admin, "Second", draft)
    foreign = example_term().timetables.create(name="Foreign")
    response = cast.client("admin").get(reverse("compare", args=[draft.term_id]), {"old": foreign.pk})
    assert response.context["form"].errors.keys() == {"old"}
