"""The terms in which a signed-in teacher has a week."""

from __future__ import annotations

from datetime import date
from typing import Any

from django.db.models import Exists, OuterRef
from django.utils import timezone

from timetable.models import Teacher, Timetable, User


def teacher_records(user: Any) -> list[Teacher]:
    """The user's record in each term that has something published: the current term, then coming ones, then past."""
    if not isinstance(user, User) or not user.teacher_name:
        return []
    names = {user.teacher_name, *user.former_names.get("teacher", {}).get(user.teacher_name, {}).values()}
    standing = Timetable.objects.filter(term=OuterRef("term"), starts_on__isnull=False, withdrawn_at=None)
    found = Teacher.objects.filter(Exists(standing), name__in=names).select_related("term")
    first = standing.order_by("starts_on").values("starts_on")[:1]
    today = timezone.localdate()

    def nearness(teacher: Any) -> tuple[int, int, int]:
        starts = max(teacher.first_published, teacher.term.starts or date.min)
        if teacher.term.ends and teacher.term.ends < today:
            return 2, (today - teacher.term.ends).days, -teacher.term_id
        return int(starts > today), abs((starts - today).days), -teacher.term_id

    own = [row for row in found.annotate(first_published=first) if row.name == user.teacher_name_in(row.term_id)]
    return sorted(own, key=nearness)
