from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from tests.support.markup import Page
from tests.timetable.editor.conftest import ART_A
from timetable.models import Timetable
from timetable.terms.timetables import today
from timetable.versions.net_changes import net_notices
from timetable.versions.publishing import publish_timetable, roll_back

OUT = ["Your timetable is out, with 3 periods a week"]
AS_IT_WAS = ["Nothing: the changes that were announced no longer hold, and your week stays as it was"]


@pytest.fixture
def publish(draft, cast, edit):
    """Publishes from so many days ahead, with Ana's Art moved to a period of Tuesday. The first is 30 days old."""

    def publish(ahead, period=None):
        if period is not None:
            edit("move", lesson=ART_A, day=1, period=period)
        starts = today(draft.term) + timedelta(ahead)
        version = publish_timetable(draft, cast.admin, starts, accept_conflicts=True).version
        Timetable.objects.filter(pk=version.pk).update(created_at=timezone.now() + timedelta(min(ahead, 0)))
        return Timetable.objects.get(pk=version.pk)

    publish(-30)
    return publish


@pytest.fixture
def read(draft):
    def read(name="Ana"):
        found = net_notices(draft.term.teachers.get(name=name), 20)
        return [((one.starts_on - today(draft.term)).days, [line["en"] for line in one.lines]) for one in found]

    return read


def test_versions_withdrawn_before_their_date_leave_no_change_to_read(publish, read, cast):
    second, third = publish(7, 1), publish(7, 2)
    assert read() == [(7, ["Art, A: from Mon at 08:00 to Tue at 10:00"]), (-30, OUT)]
    roll_back(third, cast.admin)
    assert read() == [(7, ["Art, A: from Mon at 08:00 to Tue at 09:00"]), (-30, OUT)]
    roll_back(second, cast.admin)
    assert read() == [(7, AS_IT_WAS), (-30, OUT)]
    assert [ahead for ahead, _ in read("Bia")] == [-30]
    assert "Tue at 09:00" not in Page(cast.client("teacher").get(reverse("my_week"))).text


def test_a_version_that_was_in_use_is_undone_from_the_day_of_its_rollback(publish, read, cast):
    roll_back(publish(-7, 1), cast.admin)
    assert read() == [(0, ["Art, A: from Tue at 09:00 to Mon at 08:00"]), (-30, OUT)]


def test_a_later_version_is_compared_with_what_holds_before_it_now(publish, read, cast):
    second = publish(7, 1)
    publish(14, 2)
    assert read()[0] == (14, ["Art, A: from Tue at 09:00 to Tue at 10:00"])
    roll_back(second, cast.admin)
    assert read()[:2] == [(14, ["Art, A: from Mon at 08:00 to Tue at 10:00"]), (7, AS_IT_WAS)]


def test_only_those_who_can_read_a_notice_are_said_to_be_told(draft, cast, settings):
    def page():
        return Page(cast.client("admin").get(reverse("publish", args=[draft.pk]))).text

    assert "Told on their page: Ana. Tell Bia and Cida yourself" in page()
    settings.MAIL_CONFIGURED = True
    cast.teacher.set_unusable_password()
    cast.teacher.save()
    assert "Told by e-mail: Ana and Bia. Tell Cida yourself" in page()
    assert "Told on their page" not in page()
