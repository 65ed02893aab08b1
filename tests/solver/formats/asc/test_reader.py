import pytest

from solver.check import check
from solver.derive import previous_timetable
from solver.formats import import_notes, read_problem, read_solution
from solver.messages import InputError
from solver.problem import LeftOut, Lesson, Previous, WeekSet
from tests.solver.formats.asc.files import OLD_SCHOOL, SCHOOL, read


def notes(problem):
    return " ".join(note.say() for note in import_notes(problem))


def breaches(problem):
    return [violation.kind for violation in check(problem, previous_timetable(problem)).violations]


def lessons_of(problem, ref):
    return [entry.lesson for entry in problem.index.lessons if entry.lesson.ref == ref]


def test_records_keep_their_ids_and_get_distinct_names():
    problem = read(SCHOOL)
    assert problem.days == ("Segunda", "Terça")
    assert [(row.start, row.end) for row in problem.periods][::2] == [("07:30", "08:20"), ("09:30", "10:20")]
    assert [(row.name, row.ref) for row in problem.teachers] == [("Ana", "T1"), ("Beto Sá", "T2"), ("Ana (AL)", "T3")]
    assert [(row.capacity, row.building) for row in problem.rooms[:2]] == [(40, "Sede"), (None, None)]
    assert (problem.subjects[1].name, problem.subjects[0].short, problem.groups[0].size) == ("Inglês", "MAT", 30)
    assert "teachers.color" in notes(problem)
    assert "Ana (AL)" in notes(problem)


def test_two_cards_are_a_double_and_what_has_no_card_is_not_placed():
    problem = read(SCHOOL)
    rooms = ("Sala 1", "Sala 2")
    assert lessons_of(problem, "L1") == [
        Lesson(2, rooms=rooms, previous=Previous((0, 0), "Sala 2", ("Ana",)), ref="L1"),
        Lesson(1, rooms=rooms, ref="L1"),
    ]
    assert breaches(problem) == ["unplaced"]
    assert read_solution("b.xml", problem, SCHOOL.encode("cp1252")) == previous_timetable(problem)


def test_a_fortnightly_double_may_take_either_week_and_a_card_may_be_in_two_rooms():
    problem = read(SCHOOL)
    (lesson,) = lessons_of(problem, "L4")
    assert problem.weeks == (WeekSet("Ímpar", every=2), WeekSet("B", every=2, first=1))
    assert (lesson.length, lesson.weeks, lesson.previous.weeks) == (2, ("Ímpar", "B"), "B")
    assert problem.index.rooms[lesson.previous.room].parts == ("Sala 1", "Sala 2")
    assert problem.offerings[3].availability == ("xxx", "...")


def test_groups_of_one_division_are_disjoint_and_those_of_two_share_students():
    index = read(SCHOOL).index
    first, second, boys = (set(index.leaves(f"1A {name}")) for name in ("G1", "G2", "Meninos"))
    assert first.isdisjoint(second)
    assert first & boys
    assert second & boys
    assert index.leaves("1B") == ("1B",)
    assert "clash" in breaches(read(SCHOOL, 'groupids="G2"', 'groupids="G4"'))


def test_many_divisions_do_not_multiply():
    groups = "".join(
        f'<group id="X{tag}{n}" classid="C2" name="{tag}{n}" divisiontag="x{tag}"/>' for tag in range(9) for n in "abc"
    )
    lessons = "".join(f'<lesson id="Y{tag}" subjectid="S1" groupids="X{tag}a" periodsperweek="1"/>' for tag in range(9))
    index = read(SCHOOL, "</groups>", f"{groups}</groups>", "</lessons>", f"{lessons}</lessons>").index
    assert len(index.leaves("1B")) == 36 * 9
    assert set(index.leaves("1B 0a")).isdisjoint(index.leaves("1B 0b"))
    assert set(index.leaves("1B 0a")) & set(index.leaves("1B 8c"))


def test_the_2008_layout_has_days_and_weeks_of_its_own_and_one_card_for_a_double():
    problem = read(OLD_SCHOOL)
    assert problem.days == ("Понеділок", "Вівторок")
    found = [(one.length, one.weeks, one.previous.at) for one in (entry.lesson for entry in problem.index.lessons)]
    assert found == [(2, (), (1, 1)), (1, ("B",), (0, 0))]
    assert "one card" in notes(problem)
    both = read(OLD_SCHOOL, "<cards>", '<cards><card lessonid="*1" day="1" period="1"/>')
    assert [(one.length, one.previous.at) for one in lessons_of(both, "*1")] == [(2, (1, 0))]


@pytest.mark.parametrize("periods", ["0.5", "1.0"])
def test_terms_become_parts_of_an_invented_year(periods):
    text = SCHOOL.replace('terms="1"', 'terms="11"')
    for lesson, terms in (("L2", "10"), ("L3", "01")):
        card = f'lessonid="{lesson}" period="5" days="10" weeks="11" terms='
        text = text.replace(f'{card}"11"', f'{card}"{terms}"').replace(
            f'id="{lesson}" s', f'id="{lesson}" terms="{terms}" s'
        )
    problem = read(
        text, 'periodsperweek="1.0" weeksdefid="all"', f'periodsperweek="{periods}"', '"G2" teach', '"G1" teach'
    )
    assert [one.weeks for ref in ("L2", "L3") for one in lessons_of(problem, ref)] == [("T1",), ("T2",)]
    assert problem.index.weeks.share("T1") == 0.5
    assert breaches(problem) == ["unplaced"]
    assert "aSc gives no dates" in notes(problem)


def test_half_a_period_in_every_week_is_a_fortnightly_lesson():
    problem = read(SCHOOL, 'periodsperweek="3.0"', 'periodsperweek="2,5"')
    assert [(one.length, one.weeks) for one in lessons_of(problem, "L1")] == [(2, ()), (1, ("Ímpar", "B"))]


def test_a_card_in_two_weeks_of_three_is_two_lessons_and_surplus_cards_are_kept():
    problem = read(SCHOOL, '"L2" period="5" days="10" weeks="11"', '"L2" period="5" days="11" weeks="110"')
    shares = [problem.index.weeks.share(one.weeks[0]) for one in lessons_of(problem, "L2")]
    assert shares == pytest.approx([1 / 3] * 4)
    assert "can move alone" in notes(problem)
    assert "every card was kept" in notes(problem)


@pytest.mark.parametrize("typo", ['endtime="18:20"', 'endtime="7:20"', 'endtime="8.2o"'])
def test_a_typing_error_in_a_time_is_told_and_makes_no_clash(typo):
    problem = read(SCHOOL, 'endtime="8:20"', typo)
    assert problem.periods[0].end is None
    assert "The times of period" in notes(problem)
    assert breaches(problem) == ["unplaced"]


def test_a_long_day_gets_shifts_and_a_placed_class_keeps_to_its_own():
    evening = '<period period="6" starttime="19:00" endtime="19:50"/></periods>'
    problem = read(SCHOOL, "</periods>", evening, 'periodsperweek="3.0"', 'periodsperweek="2.0"')
    assert [period.shift for period in problem.periods] == ["morning"] * 3 + ["evening"]
    assert problem.index.groups["1B"].shifts == ("morning",)
    assert breaches(problem) == []
    assert read(SCHOOL, "</periods>", evening).index.groups["1B"].shifts == ()


def test_what_each_student_chose_is_left_out_as_a_must():
    choices = '<studentsubjects><studentsubject studentid="1" subjectid="S2"/></studentsubjects><students><student/>'
    problem = read(
        SCHOOL,
        *("<cards>", f"{choices}</students><cards>"),
        *('groupids="G1"', 'seminargroup="1"', 'groupids="G2"', 'seminargroup="2"'),
    )
    assert problem.left_out == (LeftOut("studentsubjects", 1, True),)
    assert breaches(problem) == ["unplaced", "left_out"]
    assert "students" in notes(problem)


@pytest.mark.parametrize(("declared", "encoding"), [("", "utf-8"), ("windows-1250", "cp1250"), ("UTF-16", "utf-16")])
def test_a_file_is_known_by_its_root_in_any_encoding(declared, encoding):
    head = f'<?xml version="1.0" encoding="{declared}"?>' * bool(declared) + "<!-- <other> -->"
    text = (
        head + '<timetable><periods><period period="1"/></periods><teachers><teacher id="1" name="Łucja"/></teachers>'
    )
    assert read_problem("A.XML", f"{text}</timetable>".encode(encoding)).teachers[0].name == "Łucja"


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ('teacherids="T1"', 'teacherids="T9"', 'line 53: teacherids "T9" is not defined in the file'),
        ('lessonid="L5" period="3"', 'lessonid="L5" period="9"', 'line 68: period "9" is not defined in the file'),
        ('lessonid="L5" ', "", "line 68: lessonid is missing"),
        ('id="T3"', 'id="T1"', 'line 30: teacher "T1" is given twice'),
        ('periodsperweek="3.0"', 'periodsperweek="três"', "line 53: periodsperweek must be a number"),
        ('periodsperweek="0.5"', 'periodsperweek="9999" terms="100"', "line 59: there are more than 20000 lessons"),
        ('days="01" weeks="10"', 'days="ter" weeks="10"', "line 68: days must be made of 0 and 1"),
    ],
)
def test_a_fault_names_its_line(old, new, fault):
    with pytest.raises(InputError) as error:
        read(SCHOOL, old, new)
    assert str(error.value).startswith(fault)
