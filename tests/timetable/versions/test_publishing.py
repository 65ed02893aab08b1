import subprocess
import sys
from datetime import date, timedelta

import pytest
from django.contrib.messages import get_messages
from django.urls import reverse

from tests.support.processes import free_port, product_environment
from tests.timetable.editor.conftest import ART_A, MATHS_B, MUSIC_B, places, set_availability
from timetable.models import Mail, Notice
from timetable.terms.records import delete_record, rename_record
from timetable.terms.timetables import in_force, read_version, standing, today
from timetable.versions.drafts import new_draft
from timetable.versions.publishing import NotPublished, publish_timetable, roll_back, seen_state

FEBRUARY, MARCH = date(2020, 2, 3), date(2020, 3, 2)


def told(publication):
    return {notice.teacher.name: [line["en"] for line in notice.lines] for notice in publication.notices}


@pytest.fixture
def post(draft, cast):
    def post(**fields):
        draft.refresh_from_db()
        data = {"name": "Official", "starts_on": "2020-03-02", "seen": seen_state(draft)} | fields
        return cast.client("admin").post(reverse("publish", args=[draft.pk]), data)

    return post


def test_a_published_version_outlives_edits_and_deletions(draft, cast, edit):
    frozen = read_version(draft)
    version = publish_timetable(draft, cast.admin, FEBRUARY).version
    edit("park", lesson=ART_A)
    rename_record(draft.term.rooms.get(name="R1"), "Lab")
    delete_record(draft.term.offerings.get(name="Maths-B"), cast.admin)
    draft.delete()
    version.refresh_from_db()
    assert read_version(version) == frozen


def test_each_version_holds_from_its_date_and_rolling_back_restores_the_one_before(draft, cast):
    first, second, corrected = (publish_timetable(draft, cast.admin, day).version for day in (FEBRUARY, MARCH, MARCH))
    days = [FEBRUARY - timedelta(1), FEBRUARY, MARCH - timedelta(1), MARCH]
    assert [in_force(draft.term, day) for day in days] == [None, first, first, corrected]
    roll_back(corrected, cast.admin)
    assert in_force(draft.term) == second
    with pytest.raises(NotPublished, match="already been rolled back"):
        roll_back(corrected, cast.admin)


def test_only_affected_teachers_are_told_and_each_of_their_own_changes(draft, cast, edit):
    assert told(publish_timetable(draft, cast.admin, FEBRUARY))["Ana"] == [
        "Your timetable is out, with 3 periods a week"
    ]
    edit("move", lesson=ART_A, day=1, period=1)
    edit("teacher", lesson=MUSIC_B, value="Davi")
    second = publish_timetable(draft, cast.admin, MARCH)
    assert told(second) == {
        "Ana": ["Art, A: from Mon at 08:00 to Tue at 09:00"],
        "Cida": ["Music, B: no longer on Tue at 08:00"],
        "Davi": ["Music, B: new lesson on Tue at 08:00, in R2"],
    }
    back = roll_back(second.version, cast.admin)
    assert told(back)["Ana"] == ["Art, A: from Tue at 09:00 to Mon at 08:00"]
    assert {(notice.withdrawal, notice.starts_on) for notice in back.notices} == {(True, today(draft.term))}


def test_nobody_is_told_of_renames_or_of_rolling_back_a_version_already_replaced(draft, cast, edit):
    first = publish_timetable(draft, cast.admin, FEBRUARY).version
    for table in ("teachers", "groups", "rooms", "subjects", "offerings"):
        record = getattr(draft.term, table).first()
        rename_record(record, f"{record.name} (new)")
    assert told(publish_timetable(draft, cast.admin, MARCH)) == {}
    edit("move", lesson=ART_A, day=1, period=1)
    publish_timetable(draft, cast.admin, MARCH)
    assert told(roll_back(first, cast.admin)) == {}


def test_conflicts_are_shown_and_must_be_accepted(draft, post):
    set_availability(draft.term, "Ana", "x...", "....")
    response = post()
    assert "Ana is unavailable for Art on Mon at 08:00" in response.text
    assert "This draft has 1 conflict." in response.context["form"].non_field_errors()[0]
    assert not standing(draft.term)
    post(accept_conflicts="on")
    assert (in_force(draft.term).name, places(in_force(draft.term))) == ("Official", places(draft))


def test_what_changed_while_the_page_was_open_is_not_published_unseen(draft, post, edit):
    seen = seen_state(draft)
    set_availability(draft.term, "Davi", "x...", "....")
    assert "data changed" in post(seen=seen).context["form"].non_field_errors()[0]
    edit("move", lesson=ART_A, day=1, period=1)
    form = post(seen=seen).context["form"]
    assert "draft was edited" in form.non_field_errors()[0]
    assert not standing(draft.term)
    post(seen=form["seen"].value())
    assert len(standing(draft.term)) == 1


def test_an_empty_draft_and_a_date_after_the_term_are_refused(draft, cast, post):
    with pytest.raises(NotPublished, match="no lesson placed"):
        publish_timetable(new_draft(draft.term, cast.admin, "Empty"), cast.admin, MARCH, accept_conflicts=True)
    draft.term.ends = FEBRUARY
    draft.term.save()
    assert "never be in force" in post().context["form"].errors["starts_on"][0]


def test_a_date_before_that_of_the_version_in_force_is_refused(draft, post):
    post()
    assert "holds from March 2, 2020" in post(starts_on="2020-02-03").context["form"].errors["starts_on"][0]


def test_rolling_back_from_a_page_that_is_out_of_date_is_refused(draft, cast):
    version, client = publish_timetable(draft, cast.admin, FEBRUARY).version, cast.client("admin")
    url = reverse("roll_back", args=[version.pk])
    seen = client.get(url).context["seen"]
    second = publish_timetable(draft, cast.admin, MARCH).version
    assert "Alice Admin published" in client.post(url, {"seen": seen}, follow=True).text
    client.post(url, {"seen": client.get(url).context["seen"]})
    assert list(standing(draft.term)) == [second]


def test_mail_goes_to_the_account_or_else_the_record_and_the_rest_are_named(
    draft, cast, edit, post, settings, send_mail
):
    post(starts_on="2020-02-03")
    assert send_mail() == []
    settings.MAIL_CONFIGURED = True
    for lesson in (ART_A, MATHS_B, MUSIC_B):
        edit("room", lesson=lesson, value="R1" if lesson == MATHS_B else "R3")
    response, mailoutbox = post(), send_mail()
    assert [mail.to for mail in mailoutbox] == [["teacher@example.org"], ["bia@example.org"]]
    assert "from March 2, 2020 (2027/1):\n\n- Art, A: Mon at 08:00, in R3 instead of R1\n" in mailoutbox[0].body
    assert "Tell Cida yourself:" in str(list(get_messages(response.wsgi_request))[-1])


def test_a_mail_server_that_is_down_does_not_undo_the_publication(draft, post, settings, send_mail):
    settings.MAIL_CONFIGURED, settings.EMAIL_BACKEND = True, "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    assert "2 e-mails are being sent" in str(list(get_messages(post().wsgi_request))[-2])
    send_mail()
    assert list(Mail.objects.values_list("state", "cause")) == [("waiting", "unreachable")] * 2
    assert (len(standing(draft.term)), Notice.objects.count()) == (1, 3)


PUBLISHER = """
import os, sys, time, django
django.setup()
from datetime import date
from timetable.models import Timetable, User
from timetable.versions import publishing

draft, user = Timetable.objects.get(pk=sys.argv[1]), User.objects.get(username="admin")
seen, names = publishing.seen_state(draft), publishing.record_names
publishing.record_names = lambda term: time.sleep(0.3) or names(term)  # so that the two surely overlap
print("ready", flush=True)
while not os.path.exists(sys.argv[2]):
    time.sleep(0.005)
try:
    print(publishing.publish_timetable(draft, user, date(2020, 2, 3), seen=seen).version.name)
except publishing.NotPublished as refusal:
    print(refusal)
"""


@pytest.mark.both_databases
@pytest.mark.django_db(transaction=True)
def test_of_two_people_who_publish_at_once_one_succeeds_and_the_other_is_told(draft, cast, spawn, tmp_path):
    go, options = tmp_path / "go", {"env": product_environment(), "stdout": subprocess.PIPE, "encoding": "utf-8"}
    drafts = [draft, new_draft(draft.term, cast.admin, "Second", draft)]
    people = [spawn(sys.executable, "-c", PUBLISHER, str(one.pk), str(go), **options) for one in drafts]
    assert [person.stdout.readline() for person in people] == ["ready\n"] * 2
    go.touch()
    answers = sorted((person.communicate()[0].strip() for person in people), key=len)
    (winner,) = standing(draft.term)
    assert answers[0] == winner.name
    assert answers[1].startswith(f"Alice Admin published “{winner.name}” while this page was open")
    assert Notice.objects.count() == 3
