"""A term with one of everything that a route can name. Every name in it tries to be more than text."""

from dataclasses import replace
from datetime import timedelta

from django.contrib.auth.tokens import default_token_generator
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from solver import problem as doc
from solver.diagnosis import diagnose
from solver.explanation import Change, Explanation, Relaxation
from solver.messages import Text
from solver.solution import Placement, Solution, to_rows
from tests.timetable.reports.logos import picture
from timetable.accounts import audit, invitations
from timetable.accounts.api_tokens import issue_token
from timetable.days.absences import report_absence
from timetable.days.arranging import arrange
from timetable.days.offers import Offer, OpenDay
from timetable.days.published import Owner, Published
from timetable.days.telling import Teller
from timetable.days.views.common import seal
from timetable.editor.open_draft import OpenDraft
from timetable.editor.replanning import start_replanning
from timetable.models import Feed, Mail, PublicLink, Run, Search, Term
from timetable.reports.school import set_school
from timetable.runs.kinds import save_draft
from timetable.runs.queue import start_run
from timetable.terms.documents import create_term
from timetable.versions.publishing import publish_timetable

# If any of it is read as markup, the page gains an element or attribute named `planted`, or a script.
TRICK = "=1+1 \" planted ' planted </title></textarea></select><planted><script>alert(1)</script>\n{0}%s&amp;"


def name(word):
    return f"{TRICK} {word}"


ANA, BETO, ARTS, WORKS, ONE, TWO = map(name, ("Ana", "Beto", "Arts", "Works", "1A", "2A"))
HALL, LAB, MAIN, ANNEX, BUS = map(name, ("Hall", "Lab", "Main", "Annex", "Bus"))
DRAWING, SHEET, OTHER_SHEET = map(name, ("Drawing", "sheet", "other"))
LESSON = doc.Lesson(1, room_kind=name("kind"), equipment=(BUS,))
PROBLEM = doc.Problem(
    name=name("term"),
    about=name("about"),
    days=("Mon", name("Tue")),
    periods=(doc.Period("08:00", "09:00", "morning"), doc.Period("14:00", "15:00", name("late"))),
    calendar=doc.Calendar(weekdays=(0, 1)),
    courses=(doc.Course(ARTS, (doc.CurriculumEntry(DRAWING),)), doc.Course(WORKS)),
    teachers=(
        doc.Teacher(ANA, (name("area"),), (DRAWING,), availability=("?+", ".."), duties=(name("duty"),)),
        doc.Teacher(BETO, availability=("xx", "xx")),
    ),
    groups=(doc.Group(ONE, 20, course=ARTS, semester=1), doc.Group(TWO, 20, course=WORKS)),
    rooms=(
        doc.Room(HALL, name("kind"), 30, MAIN),
        doc.Room(LAB, name("kind"), 30, ANNEX, holds=(doc.Hold(name("repairs"), ((1, 1),)),)),
    ),
    bells=(doc.Bells(name("bells"), (doc.Bell("08:10", "09:00"), doc.Bell("14:00", "15:00"))),),
    weeks=(doc.WeekSet(name("weeks"), every=2),),
    distances=((MAIN, ANNEX, 5),),
    equipment=(doc.Equipment(BUS, 2),),
    subjects=(doc.Subject(DRAWING, name("area"), (name("tag"),)),),
    offerings=(
        doc.Offering(SHEET, DRAWING, (LESSON, LESSON), (ONE,), (ANA,), note=name("note"), parallel=name("block")),
        doc.Offering(OTHER_SHEET, DRAWING, (LESSON,), (TWO,), (BETO,)),
    ),
    rules=(
        doc.Rule("prefer_rooms", "teachers", (ANA,), 3, {"rooms": (LAB,)}, (name("tag"),), note=name("note")),
        doc.Rule("time_preference", "teachers", "all", 1, {"costs": (0, 1, 2)}),
    ),
)


def _rows(day):
    places = (Placement(0, 0, HALL, (ANA,)), Placement(day, 1, HALL, (ANA,)), Placement(0, 0, HALL, (BETO,)))
    return to_rows(PROBLEM, Solution(places))


def _finished_run(term, user):
    run = start_run(term, user, seconds=1)
    opening = Relaxation((Change("open", "teachers", BETO, Text(BETO, BETO), times=((0, 0),)),))
    explanation = Explanation(True, tuple(diagnose(PROBLEM)), relaxations=(opening,)).to_json()
    found = {"status": "done", "outcome": "impossible", "hard": 2, "cost": 9, "curve": [[0.1, 2, 9]]}
    Search.objects.filter(run=run).update(**found)
    Run.objects.filter(pk=run.pk).update(lessons=_rows(1), explanation=explanation, finished_at=timezone.now(), **found)
    return Run.objects.get(pk=run.pk)


def _days(term, cast):
    """On a Monday to come Ana is absent, and the next day has a booking, a make-up lesson and a request for another."""
    today = timezone.localdate()
    monday, admin = today + timedelta(7 - today.weekday()), Teller(term, cast.admin)
    tuesday, ana, sheet = monday + timedelta(1), Owner.of(term.teachers.first()), [term.offerings.first().pk, SHEET]
    absence = report_absence(admin, ana, monday, monday, reason=name("reason"))
    closure = report_absence(admin, Owner.of(term.rooms.last()), monday, monday)

    def day(when):
        return OpenDay.of(Published(term), when)

    arrange(admin, [day(tuesday).booking(LAB, [0], name("party"))])
    made_up = arrange(admin, day(tuesday).make_ups(sheet, 1))[0]
    request = arrange(Teller(term, cast.teacher), day(tuesday + timedelta(7)).make_ups(sheet, 1))[0]
    cancel = day(monday).step(day(monday).run_at(0, 0, 1), ())
    return {
        "date": monday,
        "absence": absence.pk,
        "closure": closure.pk,
        "step": made_up.steps.get().pk,
        "request": request.pk,
        "cancellation": seal(term, [Offer("cancel", [cancel])]),
        "make_up": seal(term, day(tuesday + timedelta(14)).make_ups(sheet, 1)),
    }


def build(cast):
    """The values that routes take, by the words that expectations.py uses. The records are the coordinator's."""
    for user in (cast.admin, cast.coordinator, cast.teacher):
        user.name = name(user.username)
        user.save()
    other_term, term = create_term(replace(PROBLEM, name="Other")), create_term(PROBLEM)
    Term.objects.filter(pk=term.pk).update(collection_open=True)
    cast.join(term)
    run = _finished_run(term, cast.coordinator)
    for day in (0, 1):
        draft = save_draft(run, _rows(day), name("draft"))
        starts = timezone.localdate() - timedelta(days=2 - day)
        published = publish_timetable(draft, cast.admin, starts, accept_conflicts=True).version
    tables = (term.teachers, term.groups, term.rooms, term.subjects, term.courses, term.areas, term.buildings)
    tables += (term.bells, term.weeks)
    first = {
        rows.model._meta.model_name: rows.first() for rows in (*tables, term.equipment, term.offerings, term.rules)
    }
    audit.record(cast.admin, audit.CHANGED, first["teacher"], [(name("label"), name("before"), name("after"))])
    set_school(cast.admin, name("school"), picture())
    bearers = {user.username: issue_token(user, name("token")) for user in cast.users}
    invited = invitations.create_teacher_accounts(cast.admin, term, [term.teachers.last().pk])[0]
    Mail.objects.create(
        name=name("name"), address=name("to"), subject=name("subject"), cause="address", reply=name("550")
    )
    return {key: record.pk for key, record in first.items()} | {
        "term": term.pk,
        "other_term": other_term.pk,
        "colleague": term.teachers.last().pk,
        "run": run.pk,
        "queued_run": start_run(term, cast.coordinator).pk,
        "draft": draft.pk,
        "seen": OpenDraft(draft, cast.admin).state,
        "replan": start_replanning(OpenDraft(draft, cast.admin), [0]).pk,
        "published": published.pk,
        "feed": Feed.objects.create(term=term, teacher=first["teacher"]).token,
        "link": PublicLink.objects.create(term=term).token,
        "account": invited.pk,
        "invitation": invitations.invite(cast.admin, [invited], "")[0].url.split("/")[-2],
        "uid": urlsafe_base64_encode(str(invited.pk).encode()),
        "reset": default_token_generator.make_token(invited),
        "api_token": cast.coordinator.api_tokens.get().pk,
        "bearers": bearers,
        **_days(term, cast),
    }
