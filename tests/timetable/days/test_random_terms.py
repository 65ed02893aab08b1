"""Three weeks of random absences, arrangements, publications and rollbacks, read back in every way."""

import random
from collections import Counter
from contextlib import suppress

import pytest
from django.test import Client

from tests.timetable.days import random_school
from tests.timetable.days.random_school import PARTS, TEACHERS, TERM, clashes
from tests.timetable.days.school import march
from tests.timetable.reports.feeds import occurrences
from timetable.accounts.api_tokens import issue_token
from timetable.days.absences import report_absence, withdraw_absence
from timetable.days.arranging import WAITING, Refused, actions, answer, arrange, drop_step, undecided
from timetable.days.hours import Hours
from timetable.days.offers import OpenDay
from timetable.days.published import Owner, Published
from timetable.days.rights import Rights
from timetable.days.telling import Teller
from timetable.models import Feed, PublicLink, User
from timetable.terms.documents import create_term
from timetable.versions.publishing import publish_timetable, roll_back

DATES = [march(day) for day in range(2, 23)]


class RandomTerm:
    def __init__(self, seed, cast, clock):
        self.rng, self.admin, self.clock, self.today = random.Random(seed), cast.admin, clock, 0
        self.term, self.rows, self.versions = create_term(random_school.problem()), (), []
        self.users = {name: User.objects.create(username=name, teacher_name=name) for name in TEACHERS}
        self.token = {"Authorization": f"Bearer {issue_token(cast.admin, 'test')}"}
        clock.go_to(DATES[0])
        self.publish()

    def teller(self, name=None):
        return Teller(self.term, self.users.get(name, self.admin))

    def day(self):
        coming = [day for when in DATES[self.today :] if (day := OpenDay.of(Published(self.term), when))]
        return self.rng.choice([day for day in coming if day.day.days][:4] or coming)

    def publish(self):
        self.rows = random_school.timetable(self.rng, self.rows)
        draft, starts = (
            self.term.timetables.create(name="v", lessons=self.rows),
            self.rng.choice(DATES[: self.today + 3]),
        )
        starts = starts if self.versions else DATES[0]
        self.versions.append(publish_timetable(draft, None, starts, accept_conflicts=True).version)

    def roll_back(self):
        if len(self.versions) > 1:
            roll_back(self.versions.pop(), None)

    def absence(self):
        table = self.rng.choice([self.term.teachers] * 4 + [self.term.groups, self.term.rooms])
        periods = [[at, TERM[at][0]] for at in self.rng.sample(range(5), self.rng.choice([0, 0, 2]))]
        when = self.day().date
        report_absence(self.teller(), Owner.of(self.rng.choice(list(table.all()))), when, when, periods)

    def plan(self):
        day = self.day()
        arrange(self.teller(), day.plan()[1])
        assert not OpenDay.of(Published(self.term), day.date).board.open_runs()

    def choose(self):
        """Any choice for any lesson. A teacher asks for those that they may."""
        day = self.day()
        if runs := day.board.runs(one for one in day.board.lessons if one.entry.leaves):
            run = self.rng.choice(runs)[: self.rng.choice([1, 2])]
            offers = [*day.offers(run), *day.other_times(run)]
            kind = self.rng.choice(sorted({offer.kind for offer in offers}))
            by = run[0].teachers[0] if kind in ("swap", "make_up") and self.rng.random() < 0.5 else None
            arrange(self.teller(by), [self.rng.choice([offer for offer in offers if offer.kind == kind])])

    def book(self):
        arrange(self.teller(), [self.day().booking(self.rng.choice(list(PARTS)), [self.rng.randrange(5)], "Talk")])

    def answer(self):
        for request in self.term.arrangements.filter(state__in=WAITING):
            for name in (*TEACHERS, None):
                teller = self.teller(name)
                if can := {"accept", "approve"}.intersection(
                    actions(Rights(teller.user, self.term), request, DATES[0])
                ):
                    request = answer(teller, request.pk, can.pop())

    def take_back(self):
        today = DATES[self.today]
        for step, _ in undecided(Published(self.term))[:1]:
            drop_step(self.teller(), step.pk)
        for absence in self.term.absences.filter(first__gte=today)[:1]:
            withdraw_absence(self.teller(), absence.pk)
        for row in self.term.arrangements.filter(state="agreed").exclude(steps__date__lt=today)[:1]:
            answer(self.teller(), row.pk, "undo")

    def api(self, when):
        return Client().get(f"/api/v1/terms/{self.term.pk}/days/{when}", headers=self.token).json()

    def live(self):
        """Returns each date that had changes, as it was when it ended."""
        events = [self.absence, self.choose] * 4 + [self.plan, self.answer] * 2
        events += [self.book, self.take_back, self.publish, self.roll_back]
        happened = {}
        for self.today, when in enumerate(DATES[:15]):
            self.clock.go_to(when)
            for event in self.rng.choices(events, k=4):
                with suppress(Refused):
                    event()
            for later in DATES[self.today : self.today + 3]:
                day = self.api(later)
                assert not list(clashes(day["lessons"] + day["bookings"])), later
            if when in Published(self.term).diary.dates:
                happened[when] = self.api(when)
        return happened


def listed(client, url):
    """When each lesson on three weeks of a reader's page starts, with its subject."""
    days = [day for first in DATES[::7] for day in client.get(f"{url}?from={first}").context["days"]]
    return sorted((f"{day.date} {item.hours[:5]}", item.subject) for day in days for item in day.items if not item.off)


@pytest.mark.parametrize("seed", [pytest.param(0, marks=pytest.mark.both_databases), 1])
def test_no_date_has_a_clash_and_pages_feeds_api_and_hours_agree(seed, cast, clock):
    school = RandomTerm(seed, cast, clock)
    happened, term = school.live(), school.term
    days = [school.api(when) for when in DATES]
    assert not [clash for day in days for clash in clashes(day["lessons"] + day["bookings"])]
    assert {when: days[DATES.index(when)] for when in happened} == happened
    assert len({row.get("change") for day in days for row in day["lessons"] + day["not_given"]}) > 5

    def check(page, feed, wanted):
        assert page == [(when, summary.split(" · ")[0]) for when, summary in occurrences(feed)]
        rows = [(day["date"], row) for day in days for row in day["lessons"] if wanted(row)]
        begun = {(f"{when} {row['start']}", row["subject"]) for when, row in rows}
        ended = {(f"{when} {row['end']}", row["subject"]) for when, row in rows}
        assert begun - ended <= set(page) <= begun  # the page joins a subject's lessons that follow each other

    for teacher in term.teachers.all():
        client = Client()
        client.force_login(school.users[teacher.name], "django.contrib.auth.backends.ModelBackend")
        feed = client.get(Feed.objects.create(term=term, teacher=teacher).get_absolute_url()).content
        check(listed(client, "/my-week/"), feed, lambda row, name=teacher.name: name in row["teachers"])
    link = PublicLink.objects.create(term=term).get_absolute_url()
    page = f"{link}{term.groups.get(name='7A').pk}"
    check(listed(Client(), f"{page}/"), Client().get(f"{page}.ics").content, lambda row: "7A" in row["groups"])

    counted = Counter()
    for day in days:
        for row in day["lessons"]:
            if row["groups"] and row.get("change") not in ("uncovered", "supervised"):
                counted[row["offering"], day["date"] < str(DATES[school.today])] += row["length"]
    sheets = Hours(Published(term)).sheets.values()
    hours = {(row.offering.id, past): row.given if past else row.scheduled for row in sheets for past in (True, False)}
    assert +Counter(hours) == counted

    for absence in term.absences.filter(scope="teachers"):
        periods = {period for period, _ in absence.periods} or set(range(5))
        for row in days[DATES.index(absence.first)]["lessons"]:
            assert absence.name not in row["teachers"] or periods.isdisjoint(
                range(row["period"], row["period"] + row["length"])
            )
