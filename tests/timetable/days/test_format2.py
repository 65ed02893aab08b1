"""What may change on a date, in a school with planning hours, options, two clocks and a shared gym."""

from dataclasses import replace

from solver.day.board import BOOKING, LessonPeriod, booking_entry
from solver.day.choices import swaps
from tests.timetable.grids import shifts
from timetable.days.changes import usual_day

SCHEDULE = shifts.schedule()
MONDAY, TUESDAY, WEDNESDAY = (usual_day(SCHEDULE, [day], ["A"]).board for day in range(3))


def lesson(board, sheet):
    return next(one for one in board.lessons if one.entry.offering.id == sheet)


def said(run):
    return [(one.entry.offering.id, one.slot) for one in run]


def test_planning_hours_change_place_with_a_swapped_lesson_unless_their_teacher_is_absent_then():
    maths = [one for one in MONDAY.lessons if one.slot == 2]
    (swap,) = swaps(MONDAY, maths, TUESDAY)
    assert said(swap.adds) == [("art", 2), ("planning", 2)]
    assert [said(run) for run in swap.elsewhere] == [[("art", 0), ("planning", 0)], [("maths-a", 0)]]
    (swap,) = swaps(MONDAY.with_absent([("teachers", "Ana", ())]), maths, TUESDAY)
    assert said(swap.adds) == [("art", 2)]


def test_the_pupils_of_a_cancelled_option_wait_although_the_others_go_on():
    chess, maths = lesson(TUESDAY, "chess"), lesson(MONDAY, "maths-a")
    options = [replace(one, slot=1) for one in TUESDAY.lessons if one.slot == 2]
    board = TUESDAY.changed([one for one in TUESDAY.lessons if one.slot > 0], [*options, replace(maths, slot=2)])
    assert (board.idle_added(options[:1], ()), TUESDAY.idle_added([chess], ())) == (1, 0)


def test_a_shared_gym_takes_a_second_class_and_no_booking():
    assert WEDNESDAY.obstacle((), [lesson(MONDAY, "sport-b")]) is None
    booking = LessonPeriod(booking_entry("Fair"), 0, "Gym", (), BOOKING)
    assert str(WEDNESDAY.obstacle((), [booking])) == "Gym already has Sport at 07:00"


def test_a_teacher_is_busy_while_another_classs_clock_still_runs():
    late = [
        {"start": a, "end": b}
        for a, b in [("07:00", "07:50"), ("08:20", "09:10"), ("09:10", "10:00"), *shifts.CLOCK[3:]]
    ]
    board = usual_day(shifts.schedule(bells=[{"name": "Later", "periods": late}]), [2], []).board
    first, second = (
        LessonPeriod(board.index.of_offering[name][0], slot, None, ("Ana",))
        for name, slot in (("maths-b", 1), ("maths-a", 2))
    )
    assert str(board.changed((), [first]).obstacle((), [second])) == "Ana already has Maths at 08:20"
