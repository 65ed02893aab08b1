"""Which of FET's modes a file is in, and what the custom builds of FET 5 meant by their constraints' names."""

from __future__ import annotations

import re

from solver.formats.markup import Node
from solver.messages import Text

OFFICIAL, HALVES, TERMS, BLOCKS = "Official", "Mornings_Afternoons", "Terms", "Block_Planning"
MAJOR_VERSIONS = ("5", "6", "7")

# Before FET 6 each mode was a build of its own, named in the version. "mathmake" must be tried before "ma".
_DIALECTS = {"mathmake": TERMS, "morocco": HALVES, "algeria": HALVES, "ma": HALVES, "bp": BLOCKS}
# In the builds for mornings and afternoons, these meant the real day.
_RENAMED = {
    "MaxDaysPerWeek": "MaxRealDaysPerWeek",
    "MinDaysPerWeek": "MinRealDaysPerWeek",
    "MaxHoursDaily": "MaxHoursDailyRealDays",
    "MaxHoursDailyHalfDays": "MaxHoursDaily",
    "ActivityTagMaxHoursDaily": "ActivityTagMaxHoursDailyRealDays",
    "MaxSpanPerDay": "MaxSpanPerRealDay",
    "MaxRoomChangesPerDay": "MaxRoomChangesPerRealDay",
}
# Early FET 5 gave these other names.
_FORMER = {
    "MinNDaysBetweenActivities": "MinDaysBetweenActivities",
    "2ActivitiesConsecutive": "TwoActivitiesConsecutive",
    "2ActivitiesGrouped": "TwoActivitiesGrouped",
    "2ActivitiesOrdered": "TwoActivitiesOrdered",
    "3ActivitiesGrouped": "ThreeActivitiesGrouped",
    "ActivityPreferredTime": "ActivityPreferredStartingTime",
}
_PEOPLE = re.compile(r"(Teachers|Teacher|StudentsSet|Students)(.+)")
_VERSION = Text('this file is of FET version "{found}"; versions 5, 6 and 7 can be read')
_MODE = Text('the mode "{found}" is not known; it must be one of {known}')


def mode_of(root: Node) -> tuple[str, str | None]:
    """The mode, and the custom build that wrote the file, if one did."""
    version = root.get("version", "")
    if version and version.split(".")[0] not in MAJOR_VERSIONS:
        raise root.refuse(_VERSION.fill(found=version[:40]))
    dialect = next((name for name in _DIALECTS if version.startswith("5") and f"-{name}" in version), None)
    mode, known = root.word("Mode").strip() or _DIALECTS.get(dialect or "", OFFICIAL), (OFFICIAL, HALVES, TERMS, BLOCKS)
    if mode not in known:
        raise root.one("Mode").refuse(_MODE.fill(found=mode[:60], known=", ".join(known)))
    return mode, dialect


def current_name(constraint: str, dialect: str | None) -> str:
    if _DIALECTS.get(dialect or "") == HALVES and (match := _PEOPLE.fullmatch(constraint)):
        return match[1] + _RENAMED.get(match[2], match[2])
    return _FORMER.get(constraint, constraint)
