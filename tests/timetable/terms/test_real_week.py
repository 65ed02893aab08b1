"""Shifts, bells, weeks, option blocks, planning hours and meetings, on their forms."""

from dataclasses import replace

import pytest

from solver import problem as doc
from solver.rules.effect import why_no_effect
from tests.support.terms import example_problem
from tests.timetable.terms.conftest import SCHOOL
from tests.timetable.terms.pages import Page, stored
from tests.timetable.terms.test_records import page_of
from tests.timetable.terms.test_terms import rows_of
from timetable.models import Term
from timetable.terms.documents import change_term, load_problem
from timetable.terms.edits.loads import Loads
from timetable.terms.edits.presets import PRESETS, periods_of
from timetable.terms.edits.references import find, renamed, without

pytestmark = pytest.mark.django_db
A, B = doc.WeekSet("A", every=2), doc.WeekSet("B", every=2, first=1)
STATE = example_problem("state-school")


def weeks_of(term, code):
    return [lesson.weeks for lesson in find(stored(term), "offerings", code).lessons]


@pytest.mark.parametrize(
    ("answers", "lengths"),
    [({}, ()), ({"daily": "1", "longer_days": [1]}, (1, 2, 1)), ({"daily": "2, 0, 1"}, (2, 0, 1))],
)
def test_a_class_has_a_shift_and_longer_days_and_the_checklist_warns_until_then(admin, term, answers, lengths):
    assert "may fall at any time of day: 1B" in Page(admin, "term_home", term).text
    page_of(admin, term, "groups", "1B").save(shifts=["pm"], home_room="R2", short="B", **answers)
    page_of(admin, term, "groups", "1B").save(shifts=[])
    page_of(admin, term, "groups", "1B").save(shifts=["pm"])
    expected = replace(SCHOOL.groups[1], shifts=("pm",), day_lengths=lengths, home_room="R2", short="B")
    assert stored(term).groups[1] == expected
    assert "any time of day" not in Page(admin, "term_home", term).text


@pytest.mark.parametrize(
    ("table", "changes", "words"),
    [
        ("groups", {"shifts": ["pm"], "daily": "3"}, "a day has only 2 periods"),
        ("groups", {"daily": "1, 2"}, "one for each day"),
        ("groups", {"longer_days": [0]}, "how many periods the other days have"),
        ("teachers", {"planning": "a third"}, "such as 1/3 or 20%"),
        ("teachers", {"planning": "3/0"}, "such as 1/3 or 20%"),
        ("teachers", {"planning": "13"}, "only 12 periods"),
        ("offerings", {"periods": "2,5", "weeks": '["A"]'}, "A half is a fortnightly period"),
        ("offerings", {"doubles": 1, "weeks": '["A"]'}, "could have no double"),
        ("offerings", {"all_teachers": True, "teachers": ["Íris"]}, "fills these in by itself"),
    ],
)
def test_answers_that_cannot_be_are_refused(admin, term, table, changes, words):
    name = {"groups": "1A", "teachers": "Ana", "offerings": "A-maths"}[table]
    page_of(admin, term, table, name).refuses(words, **changes)
    assert stored(term) == SCHOOL


def test_a_sheet_goes_from_weekly_to_a_half_to_fortnightly_and_back(admin, term, draft):
    def save(**answers):
        page_of(admin, term, "offerings", "A-maths").save(**answers)
        return weeks_of(term, "A-maths")

    assert save(periods="2,5") == [(), (), ("A", "B")]
    assert stored(term).weeks == (A, B)
    assert "2.5 of 6" in Page(admin, "group_list", term).text
    assert save(single_lessons={"lesson": [3], "weeks": ['["B"]']}) == [(), (), ("B",)]
    assert save(periods="3.5") == [(), (), (), ("B",)]
    assert save(periods="2", weeks='["A", "B"]') == [("A", "B")] * 2
    assert save(weeks="[]") == [(), ()]
    draft.refresh_from_db()
    assert draft.pins == [["A-maths", 0], ["A-maths", 1]]


def test_halves_follow_the_dates_of_the_term_and_of_its_copy(admin, term):
    Page(admin, "term_settings", term).save(starts="2027-02-15", ends="2027-07-02")
    page_of(admin, term, "offerings", "A-maths").save(weeks='["1st half"]')
    assert stored(term).weeks == (doc.WeekSet("1st half", ends="2027-04-25"), doc.WeekSet("2nd half", "2027-04-26"))
    Page(admin, "term_new", query="?start=copy").save(name="Next")
    copy = Term.objects.get(name="Next")
    Page(admin, "term_settings", copy).save(starts="2027-08-02", ends="2027-08-27")
    assert stored(copy).weeks == (doc.WeekSet("1st half", ends="2027-08-15"), doc.WeekSet("2nd half", "2027-08-16"))


def test_a_set_of_weeks_is_made_renamed_and_deleted_and_drafts_follow(admin, term, draft):
    Page(admin, "weekset_new", term).refuses("from 1 to 3", name="Third", every=3, first=4).save(first=2)
    assert stored(term).weeks == (doc.WeekSet("Third", every=3, first=1),)
    page_of(admin, term, "offerings", "A-maths").save(weeks='["Third"]')
    term.timetables.update(lessons=[draft.lessons[0] | {"weeks": "Third"}])
    for page, changes, name in (("edit", {"name": "T"}, "T"), ("delete", {}, None)):
        page_of(admin, term, "weeks", stored(term).weeks[0].name, page).save(**changes)
        assert term.timetables.get().lessons[0]["weeks"] == name
        assert weeks_of(term, "A-maths") == [(name,) if name else ()] * 3


def test_bells_are_given_to_classes_on_their_own_form(admin, term):
    page = Page(admin, "bells_new", term)
    page.refuses("Row 2: this period overlaps", name="Late", periods={"end": ["09:10", "09:50", "14:50", "15:50"]})
    page.save(classes=["1B"], periods={"end": ["08:55", "09:50", "14:50", "15:50"]})
    problem = stored(term)
    assert (problem.bells[0].periods[0], problem.groups[1].bells) == (doc.Bell("08:00", "08:55"), "Late")
    page_of(admin, term, "bells", "Late").save(name="Later", classes=["1A"])
    assert [row.bells for row in stored(term).groups] == ["Later", None]
    assert "Later 1A 08:00–08:55" in Page(admin, "bells_list", term).text


def test_shifts_bells_day_lengths_and_make_up_days_follow_a_new_week(admin, example_term):
    term = example_term("state-school")
    page = Page(admin, "term_week", term)
    new = {"was": "", "start": "06:10", "end": "07:00", "shift": "Morning", "name": ""}
    periods = {column: [*cells, new[column]] for column, cells in rows_of(page, "periods", range(15)).items()}
    periods["shift"] = [name.replace("Morning", "Matutino") for name in periods["shift"]]
    page.save(periods=periods, days=rows_of(page, "days", [1, 2, 0, 3, 4]))
    problem = stored(term)
    assert (problem.groups[0].shifts, problem.groups[0].day_lengths) == (("Matutino",), (7, 6, 6, 7, 6))
    assert problem.bells[0].periods == (doc.Bell("06:10", "07:00"), *STATE.bells[0].periods)
    assert problem.calendar.follows == (doc.Follows("2027-04-24", 1),)


@pytest.mark.parametrize(
    ("table", "name"),
    [
        ("rooms", "Sala 1"),
        ("bells", "Sexto ano"),
        ("weeks", "A"),
        ("areas", "Ciências da Natureza"),
        ("subjects", "Educação Física"),
        ("subjects", "Hora-atividade"),
        ("teachers", "Iolanda Reis"),
    ],
)
def test_every_mention_follows_a_rename_and_a_deletion(admin, example_term, table, name):
    term = example_term("state-school")
    page_of(admin, term, table, name).save(name="New")
    assert stored(term) == renamed(STATE, table, name, "New")
    page_of(admin, term, table, "New", "delete").save()
    assert "'New'" not in repr(stored(term))


def test_planning_hours_follow_the_teaching_and_are_listed_apart(admin, term):
    page_of(admin, term, "teachers", "Ana").save(planning="1/3")
    page_of(admin, term, "offerings", "A-maths").save(periods=4)
    assert len(stored(term).offerings[-1].lessons) == 2
    assert "Ana needs 6 periods, and has 4" in Page(admin, "term_home", term).text
    assert "needs 6, has 4 2" in Page(admin, "teacher_list", term).text
    assert "Planning hours" not in Page(admin, "offering_list", term).text + Page(admin, "matrix", term).text
    assert page_of(admin, term, "teachers", "Ana").values["planning"] == ["1/3"]
    change_term(term, lambda problem: without(problem, "offerings", problem.offerings[-1].id))
    assert (len(stored(term).offerings), stored(term).teachers[0].planning_share) == (2, None)


def test_a_meeting_takes_in_teachers_who_are_added_later(admin, term):
    Page(admin, "offering_new", term, query="?meeting").save(any_shift=True)
    Page(admin, "teacher_new", term).save(name="Caio")
    meeting = doc.Offering("Meeting", "Meeting", (doc.Lesson(1),), (), ("Ana", "Íris", "Caio"), all_teachers=True)
    assert stored(term).offerings[-1] == meeting


def test_a_split_class_takes_over_its_sheet_and_counts_once(admin, term, draft):
    options = {"subject": ["maths", "Maths"], "teacher": ["ana", "Ana"], "room": ["", "R1"]}
    page = Page(admin, "option_block_new", term)
    page.refuses("Row 2: nobody can give two options", name="Halves", groups=["1A"], hours="3", options=options)
    page.save(options={"teacher": ["ana", "iris"]})
    problem = stored(term)
    halves = [(row.id, row.teachers, row.size, row.lessons[0].rooms) for row in problem.offerings if row.parallel]
    assert halves == [("A-maths", ("Ana",), 15, None), ("1A Maths", ("Íris",), 15, ("R1",))]
    assert (Loads(problem).of_group("1A").needs, len(term.timetables.get().pins)) == (3, 2)

    first, second = (Page(admin, "option_block_edit", term, term.offerings.get(name="1A Maths")) for _ in range(2))
    first.save()
    assert stored(term) == problem
    page_of(admin, term, "offerings", "A-maths").save(note="Rulers")
    second.refuses("someone changed these offer sheets", hours="2")
    page = Page(admin, "option_block_edit", term, term.offerings.get(name="1A Maths"))
    page.save(name="Levels", hours="1,5", options={"was": [0, ""], "subject": ["Maths", "Chess"]})
    levels = [(row.subject, row.note, weeks_of(term, row.id)) for row in stored(term).offerings if row.parallel]
    assert levels == [("Maths", "Rulers", [(), ("A", "B")]), ("Chess", "", [(), ("A", "B")])]


def test_a_coordinator_makes_blocks_only_for_their_classes(cast, term):
    page = Page(cast.client("coordinator"), "option_block_new", term)
    page.refuses("one of your courses", name="X", groups=["1B"], hours="1", options={"subject": ["Art", "Maths"]})
    page.refuses('There is no "Chess"', groups=["1A"], options={"subject": ["Art", "Chess"]})


def test_untouched_forms_change_nothing_in_the_state_school(admin, example_term):
    term = example_term("state-school")
    records = {"groups": "1A", "teachers": "Kátia Sampaio", "bells": "Sexto ano", "weeks": "1ª metade"}
    sheets = ("6A-GEO", "1A-FIL", "1A-PV", "1A-ING-2", "REUNIAO-NATUREZA", "Hora-atividade Adriana Lopes")
    for table, name in (*records.items(), *(("offerings", code) for code in sheets)):
        page_of(admin, term, table, name).save()
    Page(admin, "term_settings", term).save()
    assert load_problem(term) == STATE


@pytest.mark.parametrize("preset", PRESETS.values(), ids=PRESETS)
def test_no_preset_brings_a_rule_that_can_have_no_effect(preset):
    periods = periods_of(preset.shifts)
    problem = doc.Problem(tuple("MTWRF"), periods, rules=preset.rules(periods))
    assert [rule.kind for rule in problem.rules if why_no_effect(problem, rule)] == []


def test_a_new_meeting_takes_the_name_that_the_school_gives_it(admin, term):
    page = Page(admin, "offering_new", term, query="?meeting")
    assert "New meeting" in page.text
    page.save(subject="ATPC")
    assert (stored(term).offerings[-1].subject, stored(term).offerings[-1].all_teachers) == ("ATPC", True)
    Page(admin, "offering_new", term).refuses('There is no "Mahts"', subject="Mahts")


@pytest.mark.parametrize("typed", ["Manhã", "manha", "MANHÃ ", "morning"])
def test_a_period_joins_the_shift_that_is_typed_in_the_readers_language(admin, term, typed):
    def with_usual_shifts(problem):
        usual = {"am": "morning", "pm": "afternoon"}
        return replace(
            problem,
            periods=tuple(replace(row, shift=usual[row.shift]) for row in problem.periods),
            groups=tuple(replace(row, shifts=tuple(map(usual.get, row.shifts))) for row in problem.groups),
        )

    change_term(term, with_usual_shifts)
    before = [row.shift for row in stored(term).periods]
    admin.defaults["HTTP_ACCEPT_LANGUAGE"] = "pt-br"
    page = Page(admin, "term_week", term)
    assert set(page.values["periods-shift"]) == {"Manhã", "Tarde"}
    new = {"was": "", "start": "06:00", "end": "06:50", "shift": "", "name": ""}
    rows = {column: [*page.values[f"periods-{column}"], cell] for column, cell in new.items()}
    page.refuses("informe o turno deste tempo", periods=rows)
    page.save(periods={"shift": [*rows["shift"][:-1], typed]})
    assert [row.shift for row in stored(term).periods] == ["morning", *before]


@pytest.mark.parametrize("name", ["secondary", "state"])
def test_a_schools_usual_rules_put_a_classs_free_period_at_the_end_of_its_shift(name):
    rules = PRESETS[name].rules(periods_of(PRESETS[name].shifts))
    assert [(rule.scope, rule.params["per_shift"]) for rule in rules if rule.kind == "start_early"] == [
        ("groups", True)
    ]
