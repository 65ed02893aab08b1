"""Who may do what. Pages and the API both ask here. `user` may be anonymous."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import PermissionDenied

from timetable.models import Course, Group, Offering, Role, Room, Teacher, Term, User


def require(allowed: object) -> None:
    if not allowed:
        raise PermissionDenied


def is_admin(user: Any) -> bool:
    """Manages accounts, makes and deletes terms, publishes, and shares with the public."""
    return isinstance(user, User) and user.is_active and user.is_admin


def edits_school(user: Any) -> bool:
    """An administrator or a whole-school coordinator: edits all of a term's data and rules, and generates for it."""
    return isinstance(user, User) and user.is_active and user.edits_school


def is_planner(user: Any) -> bool:
    """An administrator or a coordinator: reads all of a term's data, runs and drafts."""
    return isinstance(user, User) and user.is_active and user.is_planner


def own_courses(user: Any, term: Term) -> list[Course]:
    """The courses that the user may edit and generate for."""
    if not is_planner(user):
        return []
    return [course for course in Course.objects.filter(term=term) if can_edit_course(user, course)]


def own_teacher(user: Any, term: Term) -> Teacher | None:
    """The user's own record in this term. An account of any role may have one."""
    if not isinstance(user, User) or not user.teacher_name:
        return None
    return Teacher.objects.filter(term=term, name=user.teacher_name_in(term.pk)).first()


def is_own_teacher(user: Any, teacher: Teacher) -> bool:
    return isinstance(user, User) and user.is_active and user.teacher_name_in(teacher.term_id) == teacher.name


def accounts_by_teacher(term: Term) -> dict[str, User]:
    """The active account of each teacher who has one, by the teacher's name in this term."""
    users = User.objects.filter(is_active=True).exclude(teacher_name="")
    return {user.teacher_name_in(term.pk): user for user in users}


def can_edit_course(user: Any, course: Course | None) -> bool:
    """What belongs to no course is for those who edit the whole school."""
    if edits_school(user):
        return True
    if course is None or not is_planner(user) or user.role != Role.COORDINATOR:
        return False
    return course.name in user.course_names_in(course.term_id)


def can_edit_group(user: Any, group: Group) -> bool:
    return edits_school(user) or can_edit_course(user, group.course)


def can_edit_sheet(user: Any, groups: Iterable[Group], course: Course | None = None) -> bool:
    """A sheet shared by several courses may be edited by the coordinator of any of them."""
    return can_edit_course(user, course) or any(can_edit_group(user, group) for group in groups)


def can_edit_offering(user: Any, offering: Offering) -> bool:
    return edits_school(user) or (is_planner(user) and can_edit_sheet(user, offering.groups.all(), offering.course))


def can_edit_availability(user: Any, record: Teacher | Group | Room) -> bool:
    """For a teacher this covers the ranked subjects too."""
    if isinstance(record, Teacher):
        return is_planner(user) or (is_own_teacher(user, record) and record.term.collection_open)
    return can_edit_group(user, record) if isinstance(record, Group) else edits_school(user)


def own_records(user: User) -> list[Teacher]:
    """The user's record in each term: first the terms that are collecting, then the newest."""
    names = {user.teacher_name, *user.former_names.get("teacher", {}).get(user.teacher_name, {}).values()}
    teachers = Teacher.objects.filter(name__in=names).select_related("term")
    ordered = teachers.order_by("-term__collection_open", "-term__created_at")
    return [teacher for teacher in ordered if is_own_teacher(user, teacher)]
