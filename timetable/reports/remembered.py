"""Keeps what each person last chose on each report's page."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from timetable.models import PrintChoice, Term, User

OF_ONE_TERM = ("name", "shift")  # the paper and the look hold in every term


def recall(user: User, report: str, term: Term) -> dict[str, Any]:
    answers = PrintChoice.objects.filter(user=user, report=report).values_list("answers", flat=True).first() or {}
    same_term = answers.pop("term", None) == term.pk
    return {field: answer for field, answer in answers.items() if same_term or field not in OF_ONE_TERM}


def remember(user: User, report: str, term: Term, answers: Mapping[str, Any]) -> None:
    PrintChoice.objects.update_or_create(user=user, report=report, defaults={"answers": {**answers, "term": term.pk}})
