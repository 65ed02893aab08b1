from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection

from tests.timetable.days.school import march
from timetable.days.absences import withdraw_absence
from timetable.days.arranging import Refused, answer, arrange
from timetable.models import Diary, Mail

USUAL = ["0 Maths Ana", "1 Art Bia", "2 History Caio"]


def test_an_absence_opens_a_lesson_and_a_cover_gives_it_to_the_colleague(school):
    school.absent("Ana", 16)
    assert (school.read(16, "1A")[0], school.read(16, "Ana")) == ("0 Maths uncovered", [])
    school.choose(16, "1A", 0, "cover")
    assert school.read(16, "Dora") == ["0 Maths Dora cover", "1 Maths Dora"]
    assert (school.read(17, "1A"), school.read(23, "1A")) == (USUAL, USUAL)


def test_an_absence_of_one_period_takes_half_a_double(school):
    school.absent("Caio", 11, periods=[1])
    assert school.read(11, "1A") == ["0 History Caio", "1 History uncovered", "2 Maths Ana"]


def test_the_last_lesson_comes_forward(school):
    school.absent("Bia", 16)
    school.choose(16, "1A", 1, "forward", "Caio")
    assert school.read(16, "1A") == ["0 Maths Ana", "1 History Caio moved"]


def test_a_colleague_who_covers_and_is_then_absent_is_covered_in_turn(school):
    school.absent("Ana", 16)
    first = school.choose(16, "1A", 0, "cover", "Dora")
    school.absent("Dora", 16)
    assert school.read(16, "1A")[0] == "0 Maths uncovered"
    school.choose(16, "1A", 0, "cover", "Bia")
    with pytest.raises(Refused, match="First undo what depends on it"):
        answer(school.teller(), first.pk, "undo")
    assert school.read(16, "1A")[0] == "0 Art Bia cover"


def test_a_class_that_is_away_frees_its_teacher_until_that_is_withdrawn(school):
    school.absent("Ana", 16)
    trip = school.absent("1B", 16)
    assert "class is away" in str(school.offer(16, "1A", 0, "cover", "Caio").reasons[0])
    cover = school.choose(16, "1A", 0, "cover", "Caio")
    with pytest.raises(Refused):
        withdraw_absence(school.teller(), trip.pk)
    answer(school.teller(), cover.pk, "undo")
    withdraw_absence(school.teller(), trip.pk)
    assert school.read(16, "Caio") == ["0 History Caio", "2 History Caio"]


def test_a_closed_room_sends_the_lesson_to_another(school):
    school.absent("Room 1A", 16, periods=[0])
    assert (school.read(16, "1A")[0], school.read(16, "Room 1A")) == ("0 Maths Ana no_room", USUAL[1:])
    school.choose(16, "1A", 0, "new_room")
    assert school.read(16, "Spare") == ["0 Maths Ana new_room"]


def test_coming_back_early_keeps_the_past_and_undoes_the_rest(school, clock):
    absence = school.absent("Ana", 16, 17)
    for day in (16, 17):
        school.choose(day, "1A", 0, "cover", "Dora")
    clock.go_to(march(17))
    with pytest.raises(Refused, match="Ask their coordinator"):
        withdraw_absence(school.teller("Ana"), absence.pk)
    withdraw_absence(school.teller(), absence.pk)
    assert (school.read(16, "1A")[0], school.read(17, "1A")) == ("0 Maths Dora cover", USUAL)


def test_withdrawing_an_absence_keeps_a_swap_of_which_half_has_been_given(school, clock):
    absence = school.absent("Ana", 17)
    school.choose(17, "1A", 0, "swap", "Bia", on=16)
    clock.go_to(march(17))
    withdraw_absence(school.teller(), absence.pk)
    assert (school.read(16, "1A")[1], school.read(17, "1A")[0]) == ("1 Maths Ana moved", "0 Art Bia moved")


@pytest.mark.parametrize(
    ("first", "last", "cause"),
    [(9, 9, "has passed"), (17, 16, "first or later"), (30, 31, "outside"), (11, 11, "already")],
)
def test_an_absence_that_makes_no_sense_is_refused(school, first, last, cause):
    school.absent("Ana", 10, 12)
    with pytest.raises(Refused, match=cause):
        school.absent("Ana", first, last, by="Ana")


def test_a_swap_counts_once_the_colleague_has_accepted_and_the_coordinator_approved(school, settings):
    settings.MAIL_CONFIGURED = True
    swap = school.choose(16, "1A", 0, "swap", "Bia", on=17, by="Ana")
    with pytest.raises(Refused):
        answer(school.teller("Ana"), swap.pk, "accept")
    answer(school.teller("Bia"), swap.pk, "accept")
    with pytest.raises(PermissionDenied):
        answer(school.teller("other_coordinator"), swap.pk, "approve")
    assert school.read(16, "1A") == USUAL
    answer(school.teller("coordinator"), swap.pk, "approve")
    assert (school.read(16, "1A")[0], school.read(17, "1A")[1]) == ("0 Art Bia moved", "1 Maths Ana moved")
    told = [mail.address.split("@")[0] for mail in Mail.objects.order_by("pk")]
    assert (told[0], sorted(told[1:4]), sorted(told[4:])) == (
        "Bia",
        ["admin", "coordinator", "teacher"],
        ["Bia", "teacher"],
    )


def test_where_no_approval_is_asked_a_make_up_counts_at_once(school):
    Diary.objects.create(term=school.term, needs_approval=False)
    offer = school.make_up(14, "1AMaths")  # a Saturday
    with pytest.raises(PermissionDenied):
        arrange(school.teller("Bia"), [offer])
    arrange(school.teller("Ana"), [offer])
    assert school.read(14, "1A") == ["0 Maths Ana make_up"]


def test_a_teacher_cannot_cancel_or_use_a_time_that_has_passed(school, clock):
    with pytest.raises(PermissionDenied):
        school.choose(16, "1A", 0, "cancel", by="Ana")
    offer = school.make_up(10, "1AMaths")
    clock.go_to(march(10), 14)
    with pytest.raises(Refused, match="has passed"):
        arrange(school.teller("Ana"), [offer])


def test_each_step_of_a_request_is_checked_again(school):
    swap = school.choose(16, "1A", 0, "swap", "Bia", on=17, by="Ana")
    absence = school.absent("Bia", 16)
    with pytest.raises(Refused, match="Bia is away at 07:00"):
        answer(school.teller("Bia"), swap.pk, "accept")
    withdraw_absence(school.teller(), absence.pk)
    answer(school.teller("Bia"), swap.pk, "accept")
    school.choose(17, "1A", 1, "cancel")
    with pytest.raises(Refused, match="Art of 1A at 07:50 is no longer"):
        answer(school.teller(), swap.pk, "approve")
    assert school.read(16, "1A") == USUAL


def test_a_plan_that_is_out_of_date_changes_nothing(school):
    school.absent("Ana", 16)
    school.absent("Caio", 16)
    offers = school.day(16).plan()[1]
    arrange(school.teller(), offers[-1:])
    with pytest.raises(Refused):
        arrange(school.teller(), offers)
    assert school.term.arrangements.count() == 1 < len(offers)


@pytest.mark.both_databases
@pytest.mark.parametrize("what", ["make_up", "booking"])
def test_two_people_cannot_take_one_slot(transactional_db, school, what):
    Diary.objects.create(term=school.term, needs_approval=False)
    offers = {
        who: school.make_up(16, sheet) if what == "make_up" else school.day(16).booking("Spare", [0], who)
        for who, sheet in (("Ana", "1AMaths"), ("Bia", "1AArt"), ("Caio", "1AHistory"))
    }
    start = Barrier(len(offers))

    def take(who):
        start.wait()
        try:
            return len(arrange(school.teller(who), [offers[who]]))
        except Refused:
            return 0
        finally:
            connection.close()

    with ThreadPoolExecutor(len(offers)) as pool:
        assert sorted(pool.map(take, offers)) == [0, 0, 1]
