"""Changes of single dates, through publications, rollbacks, renames and backups."""

from dataclasses import replace
from io import BytesIO

import pytest

from solver.problem import Holiday, Teacher
from tests.timetable.days.school import march
from timetable.days.arranging import drop_step, undecided
from timetable.days.published import Published
from timetable.operations.backups import restore_backup, write_backup
from timetable.terms.documents import change_term
from timetable.terms.edits.references import with_renames, without
from timetable.versions.publishing import roll_back

TURNED = {("1AMaths", 0): (0, 1), ("1AArt", 0): (0, 0)}  # 1A's first two lessons of Monday
COVERED = ["0 Maths Dora cover", "1 Art Bia", "2 History Caio"]


def cover(school, day):
    school.absent("Ana", day)
    return school.choose(day, "1A", 0, "cover", "Dora")


def waiting(school):
    school.term.refresh_from_db()
    return [(step.date.day, cause) for step, cause in undecided(Published(school.term))]


def test_a_backdated_publication_leaves_the_past_and_lists_what_no_longer_fits(school):
    for day in (9, 16, 17):
        cover(school, day)
    version = school.publish(march(2), TURNED)
    assert school.read(2, "1A")[0] == "0 Art Bia"
    assert (school.read(9, "1A"), school.read(17, "1A")) == (COVERED, COVERED)
    assert school.read(16, "1A")[:2] == ["0 Art Bia", "1 Maths uncovered"]
    assert waiting(school) == [(16, "Maths of 1A at 07:00 is no longer as it was")]
    assert "waits for a decision" in school.client("admin").get(f"/terms/{school.term.pk}/versions/").text
    assert "no longer fits" in school.client("Dora").get("/my-week/").text
    roll_back(version, None)
    assert (school.read(16, "1A"), waiting(school)) == (COVERED, [])


def test_the_past_outlives_the_rollback_of_the_only_version(school):
    cover(school, 9)
    cover(school, 16)
    roll_back(school.version, None)
    assert (school.read(9, "1A"), school.read(16, "1A")) == (COVERED, [])
    assert waiting(school) == [(16, "No timetable is in force")]


def test_what_did_not_fit_when_its_date_came_never_happened(school, clock):
    cover(school, 16)
    version = school.publish(march(11), TURNED)
    clock.go_to(march(17))
    roll_back(version, None)
    assert school.read(16, "1A")[:2] == ["0 Art Bia", "1 Maths uncovered"]


def test_a_new_holiday_puts_one_date_of_a_swap_up_for_a_decision(school):
    swap = school.choose(16, "1A", 0, "swap", "Bia", on=17)
    change_term(
        school.term, lambda old: replace(old, calendar=replace(old.calendar, holidays=(Holiday("2026-03-17"),)))
    )
    assert (waiting(school), school.read(17, "1A")) == ([(17, "The date is a holiday")], [])
    drop_step(school.teller(), swap.steps.last().pk)
    assert (waiting(school), school.read(16, "1A")[0]) == ([], "0 Art Bia moved")


def test_a_rename_leaves_the_past_and_carries_the_future_into_the_next_version(school):
    cover(school, 9)
    cover(school, 16)
    renames = {"teachers": {"Dora": "Dorothea", "Ana": "Anna"}}
    change_term(school.term, lambda old: with_renames(old, renames), renames=renames)
    school.publish(march(11))
    assert school.read(9, "Dorothea")[0] == "0 Maths Dora cover"
    assert school.read(16, "Dorothea")[0] == "0 Maths Dorothea cover"


def test_a_teacher_who_joined_after_publication_covers_and_stays_in_the_past_once_deleted(school):
    change_term(
        school.term, lambda old: replace(old, teachers=(*old.teachers, Teacher("Eva", subject_ranks=("Maths",))))
    )
    school.absent("Ana", 9)
    school.choose(9, "1A", 0, "cover", "Eva")
    assert school.read(9, "Eva") == ["0 Maths Eva cover"]
    change_term(school.term, lambda old: without(old, "teachers", "Eva"))
    assert school.read(9, "1A")[0] == "0 Maths Eva cover"


@pytest.mark.both_databases
def test_a_backup_holds_it_all(transactional_db, school, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    cover(school, 9)
    school.publish(march(2), TURNED)
    write_backup(saved := BytesIO())
    cover(school, 17)
    restore_backup(saved, replace=True)
    assert (school.read(9, "1A"), school.read(17, "1A")[0]) == (COVERED, "0 Maths Ana")
