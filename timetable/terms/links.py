"""A record's ordered lists of other records, such as `teacher.rank_links`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from django.db.models import Model


def linked(links: Any) -> list[Any]:
    return [link.target for link in links.select_related("target")]


def set_links(links: Any, targets: Iterable[Model]) -> None:
    rows = [links.model(owner=links.instance, target=target, position=i) for i, target in enumerate(targets)]
    links.all().delete()
    links.model.objects.bulk_create(rows)
