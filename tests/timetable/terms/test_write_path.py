"""Forms, spreadsheets and the API change a term in the same way."""

import random
from dataclasses import replace

import pytest

from solver import problem as doc
from solver.document import to_document
from tests.timetable.api.test_api import call
from tests.timetable.exchange.test_spreadsheet_pages import confirm, send
from tests.timetable.terms.pages import Page, stored
from timetable.accounts.api_tokens import issue_token
from timetable.models import Lesson
from timetable.runs.kinds import save_draft
from timetable.runs.queue import start_run
from timetable.terms.documents import change_term, create_term, forget_readings, load_problem
from timetable.terms.edits import sheets
from timetable.terms.edits.hours import Hours
from timetable.terms.edits.references import find, with_record, without
from timetable.terms.edits.reshape import Reshape
from timetable.terms.records import make_curriculum_sheets, rename_record
from timetable.terms.timetables import pins_today, record_names, rows_today

pytestmark = pytest.mark.django_db
LAB = doc.Lesson(2, "lab", at=(0, 0))
SCHOOL = doc.Problem(
    days=("Monday", "Tuesday", "Wednesday"),
    periods=tuple(doc.Period(f"{hour:02}:00", f"{hour:02}:50") for hour in (8, 9, 10)),
    name="School",
    teachers=(doc.Teacher("Ana"), doc.Teacher("Bia")),
    groups=(doc.Group("1A"), doc.Group("1B")),
    rooms=(doc.Room("Lab", "lab"),),
    subjects=(doc.Subject("Physics"), doc.Subject("Art")),
    offerings=(
        doc.Offering("physics", "Physics", (LAB, doc.Lesson(1), doc.Lesson(1)), ("1A",), ("Ana",)),
        doc.Offering("art", "Art", (doc.Lesson(1),) * 3, ("1B",), ("Bia",)),
    ),
    rules=(
        doc.Rule("not_overlapping", "lessons", (("physics", 0), ("art", 0), ("art", 2)), 1),
        doc.Rule("max_days", "teachers", ("Ana",), 50, {"limit": 2, "days": (0, 1, 2)}),
    ),
)


class Writer:
    """A term with a draft in which the nth lesson of each sheet is on day n, and pinned."""

    def __init__(self, cast):
        self.client, self.token, self.term = cast.client("admin"), issue_token(cast.admin, "test"), create_term(SCHOOL)
        self.rows = [
            {"offering": sheet.id, "lesson": n, "day": n, "period": 0, "room": None, "teachers": list(sheet.teachers)}
            for sheet in SCHOOL.offerings
            for n in range(3)
        ]
        self.pins = [[row["offering"], row["lesson"]] for row in self.rows]
        self.draft = self.term.timetables.create(name="Draft", lessons=self.rows, pins=self.pins)

    @property
    def problem(self):
        return load_problem(self.term)

    def days(self, code):
        """The day of each of the sheet's lessons that the draft holds, all of which must be pinned."""
        self.draft.refresh_from_db()
        assert self.draft.pins == [[row["offering"], row["lesson"]] for row in self.draft.lessons]
        return {row["lesson"]: row["day"] for row in self.draft.lessons if row["offering"] == code}

    def state(self):
        """Rules are in the order in which they came, which no search reads."""
        self.draft.refresh_from_db()
        problem = stored(self.term)
        return replace(problem, rules=tuple(sorted(problem.rules, key=repr))), self.draft.lessons, self.draft.pins


class ByForm(Writer):
    def wishes(self, name):
        return Page(self.client, "teacher_availability", self.term, self.term.teachers.get(name=name))

    def blocks(self, code, lengths):
        page = Page(self.client, "offering_edit", self.term, self.term.offerings.get(name=code))
        page.save(split="blocks", blocks="+".join(map(str, lengths)))

    def most_hours(self, name, hours):
        self.wishes(name).save(max_hours=hours)

    def mark(self, name, day, period, mark):
        self.wishes(name).save(availability="/".join(painted(self.problem, name, day, period, mark)))

    def teacher(self, code, name):
        Page(self.client, "offering_edit", self.term, self.term.offerings.get(name=code)).save(teachers=[name])


class BySpreadsheet(Writer):
    def upload(self, **files):
        preview = send(self.client, self.term, **files)
        assert not preview.context["preview"].faults
        if preview.context["preview"].changes:
            assert confirm(self.client, self.term, preview).status_code == 302

    def blocks(self, code, lengths):
        self.upload(ofertas=f"Code;Blocks\n{code};{'+'.join(map(str, lengths))}")

    def most_hours(self, name, hours):
        self.upload(docentes=f"Docente;Carga máxima\n{name};{hours}")

    def mark(self, name, day, period, mark):
        words, when = {"?": "evitar", "+": "preferido", "x": "indisponível"}, SCHOOL.periods[period].start
        self.upload(disponibilidade=f"Docente;Dia;Horário;Situação\n{name};{SCHOOL.days[day]};{when};{words[mark]}")

    def teacher(self, code, name):
        self.upload(ofertas=f"Code;Teachers\n{code};{name}")


class ByApi(Writer):
    def put(self, problem):
        answer = call(self.token, "put", f"/terms/{self.term.pk}/document", to_document(problem))
        assert answer.status_code == 200, answer.json()

    def edit(self, table, name, **values):
        self.put(with_record(self.problem, table, replace(find(self.problem, table, name), **values)))

    def blocks(self, code, lengths):
        sheet = find(self.problem, "offerings", code)
        self.put(sheets.with_sheet(self.problem, sheets.with_hours(self.problem, sheet, Hours(tuple(lengths)))))

    def most_hours(self, name, hours):
        self.edit("teachers", name, max_hours=hours)

    def mark(self, name, day, period, mark):
        self.edit("teachers", name, availability=painted(self.problem, name, day, period, mark))

    def teacher(self, code, name):
        self.edit("offerings", code, teachers=(name,))


def painted(problem, name, day, period, mark):
    rows = [list(row) for row in find(problem, "teachers", name).availability or ["..."] * 3]
    rows[day][period] = mark
    return tuple(map("".join, rows))


WRITERS = (ByForm, BySpreadsheet, ByApi)


@pytest.fixture(params=WRITERS)
def writer(request, cast):
    return request.param(cast)


@pytest.mark.parametrize("seed", range(2))
def test_the_same_random_edits_give_the_same_term_and_draft(cast, seed):
    rng, writers = random.Random(seed), [kind(cast) for kind in WRITERS]
    for _ in range(12):
        name, code = rng.choice(["Ana", "Bia"]), rng.choice(["physics", "art"])
        lengths = [1, *rng.choices([1, 2], k=rng.randint(0, 2))]
        edit, *values = rng.choice(
            [
                *[("blocks", code, rng.sample(lengths, len(lengths)))] * 2,
                ("most_hours", name, rng.randint(4, 9)),
                *[("mark", name, rng.randrange(3), rng.randrange(3), rng.choice("?+x"))] * 2,
                ("teacher", code, name),
            ]
        )
        for one in writers:
            getattr(one, edit)(*values)
        first, *others = (one.state() for one in writers)
        assert others == [first, first], (edit, values)


def test_marks_and_load_limits_are_priced(writer):
    writer.mark("Bia", 0, 0, "?")
    writer.most_hours("Bia", 2)
    assert writer.problem.rules[2:] == (
        doc.Rule("time_preference", "teachers", ("Bia",), 5, {"costs": (0, 0, 1)}),
        doc.Rule("load", "teachers", "all", 100),
    )


def test_default_weights_do_not_depend_on_which_form_came_first(cast):
    def assign(one):
        Page(one.client, "offering_edit", one.term, one.term.offerings.last()).save(teachers=[], assign_teacher=True)

    def wish(one):
        one.wishes("Bia").save(ranks=["Art"], max_hours=8)

    first, second = ByForm(cast), ByForm(cast)
    for one, steps in ((first, (assign, wish)), (second, (wish, assign))):
        for step in steps:
            step(one)
    assert first.state() == second.state()
    assert {rule.kind for rule in first.problem.rules[2:]} == {"subject_rank", "load"}


def test_a_day_off_follows_the_grid(writer):
    for period in range(3):
        writer.mark("Ana", 1, period, "x")
    assert writer.problem.rules[1].params == {"limit": 1, "days": (0, 2)}


def test_lessons_that_were_deleted_do_not_come_back(writer):
    writer.blocks("art", [1])
    writer.blocks("art", [1, 1, 1])
    assert writer.days("art") == {0: 0}
    assert writer.problem.rules[0].targets == (("physics", 0), ("art", 0))


def test_a_double_keeps_its_room_time_place_rules_and_row_when_the_blocks_are_reordered(writer):
    row = Lesson.objects.get(length=2).pk
    writer.blocks("physics", [1, 1, 2])
    assert writer.problem.offerings[0].lessons == (doc.Lesson(1), doc.Lesson(1), LAB)
    assert writer.days("physics") == {2: 0, 0: 1, 1: 2}
    assert writer.problem.rules[0].targets == (("physics", 2), ("art", 0), ("art", 2))
    assert Lesson.objects.get(length=2, position=2).pk == row


def with_sunday_and_an_early_period(problem):
    days = [("Sunday", None), *zip(problem.days, range(3), strict=True)]
    periods = [(doc.Period("07:00", "07:50"), None), *zip(problem.periods, range(3), strict=True)]
    return Reshape(problem, days, periods).problem()


def test_a_document_that_inserts_a_day_and_a_period_moves_no_lesson(cast):
    api = ByApi(cast)
    api.put(with_sunday_and_an_early_period(SCHOOL))
    assert api.days("art") == {0: 1, 1: 2, 2: 3}
    assert {row["period"] for row in api.draft.lessons} == {1}


def test_a_document_that_renames_the_days_and_moves_the_bells_keeps_the_draft(cast):
    api = ByApi(cast)
    periods = tuple(replace(row, start=row.start[:3] + "05") for row in SCHOOL.periods)
    api.put(replace(SCHOOL, days=("Seg", "Ter", "Qua"), periods=periods))
    api.draft.refresh_from_db()
    assert (api.draft.lessons, api.draft.revision) == (api.rows, 0)


@pytest.mark.parametrize("at_once", [False, True])
def test_a_code_that_is_used_again_inherits_no_place(cast, at_once):
    api, rest = ByApi(cast), without(SCHOOL, "offerings", "art")
    if not at_once:
        api.put(rest)
    api.put(with_record(rest, "offerings", replace(SCHOOL.offerings[1], subject="Physics" if at_once else "Art")))
    assert (api.days("art"), len(api.days("physics"))) == ({}, 3)


@pytest.mark.both_databases
def test_runs_published_versions_and_undo_histories_follow_as_a_draft_does(cast):
    api = ByApi(cast)
    term, run = api.term, start_run(api.term, None)
    frozen = {"document": to_document(SCHOOL), "names": record_names(term), "starts_on": "2027-02-15"}
    published = term.timetables.create(name="Published", lessons=api.rows, pins=api.pins, **frozen)
    step = api.draft.edits.create(summary={"en": ""}, revision=0, before=[api.rows[0] | {"day": 2}], after=api.rows[:1])
    api.blocks("physics", [1, 2])
    api.blocks("art", [1])
    api.blocks("art", [1, 1])
    rename_record(term.offerings.get(name="physics"), "science")
    api.put(with_sunday_and_an_early_period(api.problem))
    for row in (run, step):
        row.refresh_from_db()
    saved = save_draft(run, api.rows, pins=api.pins)
    assert (api.days("science"), api.days("art")) == ({1: 1, 0: 2}, {0: 1})
    assert (saved.lessons, saved.pins) == (rows_today(published), pins_today(published))
    assert (saved.lessons, saved.pins) == (api.draft.lessons, api.draft.pins)
    assert (step.after, step.before[0]["day"]) == (api.draft.lessons[:1], 3)


def test_a_term_is_read_once_and_then_only_where_it_changed(django_assert_num_queries):
    term = create_term(SCHOOL)
    before = load_problem(term)
    with django_assert_num_queries(1):
        assert load_problem(term) is before
    after = change_term(term, with_record(before, "teachers", doc.Teacher("Ana", email="ana@example.org")))
    assert after.offerings[0] is before.offerings[0]
    forget_readings()
    assert load_problem(term) == after != before


def test_the_suite_notices_product_code_that_goes_round_change_term(monkeypatch):
    term = create_term(SCHOOL)
    monkeypatch.setattr("timetable.terms.records.change_term", lambda *_: term.teachers.update(priority=2))
    with pytest.raises(AssertionError, match="without change_term"):
        make_curriculum_sheets(term, [], False, None)
