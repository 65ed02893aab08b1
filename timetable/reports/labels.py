"""What the cells of a printed week say, and the key to the short names in them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from timetable.grids.bells import BellTimes
from timetable.grids.blocks import Block, weeks_name
from timetable.grids.schedule import Schedule
from timetable.grids.week import own_hours
from timetable.names import natural
from timetable.reports.printout import Cell
from timetable.terms.colours import tint

PARTS = ("subjects", "groups", "teachers", "rooms")  # that a cell can show, in this order
_MOST_TEACHERS = 5  # that a cell names. Those of a larger meeting are counted
_MOST_IN_FULL = 2  # lessons in a cell of the master sheet; of more, it has room for the first line alone


@dataclass(frozen=True)
class Look:
    shows: tuple[str, ...] = PARTS
    short: bool = False
    colour: bool = True


class Labels:
    """Words the cells of one section, and notes each short name that it uses."""

    def __init__(self, schedule: Schedule, look: Look, tight: bool = False) -> None:
        self.schedule, self.look, self.tight = schedule, look, tight
        self._used: dict[str, dict[str, str]] = defaultdict(dict)

    def name(self, scope: str, name: str) -> str:
        shown = self.schedule.index.short(scope, name) if self.look.short else name
        if shown != name:
            self._used[scope][shown] = name
        return shown

    def cell(self, blocks: Sequence[Block], scope: str, owner: str, times: BellTimes) -> Cell:
        """Of lessons that share a box in `owner`'s week. `times` is the clock that the page shows."""
        crowded = self.tight and len(blocks) > _MOST_IN_FULL
        lines = [self._lines(block, scope, owner, times, crowded) for block in blocks]
        if len(blocks) == 1:
            colour = tint(self.schedule.colours[blocks[0].offering.subject]) if self.look.colour else None
            return Cell(lines[0][0], tuple(lines[0][1:]), colour=colour)
        if self.tight:
            firsts = " / ".join(dict.fromkeys(line[0] for line in lines))
            rest = (" / ".join(dict.fromkeys(row)) for row in _aligned([line[1:] for line in lines]))
            return Cell("", (firsts, *rest))  # all in the smaller type
        labels = {block.offering.parallel for block in blocks}
        title = (len(labels) == 1 and labels.pop()) or _("%(count)s at once") % {"count": len(blocks)}
        shared = [detail for detail in lines[0][1:] if all(detail in line[1:] for line in lines)]  # is said once
        own = (" · ".join([line[0], *(detail for detail in line[1:] if detail not in shared)]) for line in lines)
        return Cell(title, (*own, *shared))

    def _lines(self, block: Block, scope: str, owner: str, times: BellTimes, first_only: bool) -> list[str]:
        """A lesson that has none of the parts asked for shows its subject, so that it is not taken for free time."""
        subject = (block.offering.subject,)
        names = {"subjects": subject, **block.names(scope, owner)}
        if self.tight and scope == "groups":  # the other classes of a joint lesson have it in their own columns
            names["groups"] = tuple(name for name in names.get("groups", ()) if self._is_part(name, owner))
        parts = [(part, row) for part, row in names.items() if row and part in self.look.shows]
        parts = parts or [("subjects", subject)]
        lines = [self._listed(part, row) for part, row in parts[: 1 if first_only else None]]
        if block.lacks_teacher and "teachers" in self.look.shows and not first_only:
            lines.append(_("No teacher"))
        if block.weeks:
            lines[0] += f" {self._weeks(block.weeks)}"
        if hours := own_hours(self.schedule, block, times):
            return [f"{lines[0]} {hours}"] if first_only else [*lines, hours]
        return lines

    def _listed(self, part: str, names: Sequence[str]) -> str:
        if part == "teachers" and len(names) > _MOST_TEACHERS:
            return ngettext("%(count)s teacher", "%(count)s teachers", len(names)) % {"count": len(names)}
        return ", ".join(self.name(part, name) for name in names)

    def _weeks(self, name: str) -> str:
        """On a master sheet with short names, a set of weeks goes by its first word if no other starts with it."""
        if not (self.tight and self.look.short):
            return f"({weeks_name(name)})"
        first = name.split()[:1]
        short = first[0] if [other.split()[:1] for other in self.schedule.index.weeks.sets].count(first) == 1 else name
        self._used["weeks"][short] = weeks_name(name)
        return short

    def _is_part(self, group: str, of: str) -> bool:
        return set(self.schedule.index.leaves(group)) < set(self.schedule.index.leaves(of))

    @property
    def key(self) -> list[str]:
        """A paragraph for each kind of name."""
        headings = dict(zip(PARTS, (_("Subjects"), _("Classes"), _("Teachers"), _("Rooms")), strict=True))
        headings["weeks"] = _("Weeks")
        return [
            f"{heading}: " + "; ".join(f"{short} = {used[short]}" for short in sorted(used, key=natural))
            for part, heading in headings.items()
            if (used := self._used.get(part))
        ]


def _aligned(details: Sequence[Sequence[str]]) -> list[list[str]]:
    """The first line of each lesson, then the second of each, and so on. A dash stands for one that a lesson lacks."""
    return [[own[at] if at < len(own) else "–" for own in details] for at in range(max(map(len, details)))]
