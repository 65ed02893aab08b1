"""Which of FET's modes a file is in, and what earlier versions and custom builds meant by their constraints' names."""

from __future__ import annotations

import re

from solver.formats.markup import Node
from solver.messages import Text

OFFICIAL, HALVES, TERMS, BLOCKS = "Official", "Mornings_Afternoons", "Terms", "Block_Planning"
NEWEST_VERSION = 7
NUMBERS = ("One", "Two", "Three", "Four", "Five")
# Only the build for Morocco has these: the teachers who may work both halves of one day, of two, and so on.
EXCEPTION_LISTS = tuple(f"Exception_Teachers_{word}_Day{'s' * (word != 'One')}_List" for word in NUMBERS)

# Before FET 6 each mode was a build of its own, named in the version.
_DIALECTS = {"mathmake": TERMS, "morocco": HALVES, "algeria": HALVES, "ma": HALVES, "bp": BLOCKS}
_BUILD = re.compile(r"5\.[0-9]+\.[0-9]+-([a-z]+)(?:[-_0-9]|$)")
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
# Earlier versions gave these other names.
_FORMER = {
    "MinNDaysBetweenActivities": "MinDaysBetweenActivities",
    "2ActivitiesConsecutive": "TwoActivitiesConsecutive",
    "2ActivitiesGrouped": "TwoActivitiesGrouped",
    "2ActivitiesOrdered": "TwoActivitiesOrdered",
    "3ActivitiesGrouped": "ThreeActivitiesGrouped",
    "ActivityPreferredTime": "ActivityPreferredStartingTime",
    "ActivityPreferredTimes": "ActivityPreferredStartingTimes",
    "ActivitiesPreferredTimes": "ActivitiesPreferredStartingTimes",
    "Break": "BreakTimes",
    **{f"{who}NotAvailable": f"{who}NotAvailableTimes" for who in ("Teacher", "StudentsSet", "Room")},
    **{f"SubjectSubjectTagPreferred{what}": f"SubjectActivityTagPreferred{what}" for what in ("Room", "Rooms")},
    "ActivitiesOverlapCompletelyOrDontOverlap": "ActivitiesOverlapCompletelyOrDoNotOverlap",
    **{
        f"{who}MinOneActivityInEachNonBreakTimeSlot": f"{who}MinOneActivityInEachAvailableTimeSlot"
        for who in ("Building", "Buildings")
    },
}
_PEOPLE = re.compile(r"(Teachers|Teacher|StudentsSet|Students)(.+)")
_MODE = Text('the mode "{found}" is not known; it must be one of {known}')


def mode_of(root: Node) -> tuple[str, str | None]:
    """The mode, and the custom build that wrote the file, if one did."""
    build = _BUILD.match(root.get("version", ""))
    dialect = build[1] if build and build[1] in _DIALECTS else None
    mode, known = root.word("Mode").strip() or _DIALECTS.get(dialect or "", OFFICIAL), (OFFICIAL, HALVES, TERMS, BLOCKS)
    if mode not in known:
        raise root.one("Mode").refuse(_MODE.fill(found=mode[:60], known=", ".join(known)))
    return HALVES if has_exception_lists(root) else mode, dialect


def has_exception_lists(root: Node) -> bool:
    return any(section.tag in EXCEPTION_LISTS for section in root)


def is_newer(root: Node) -> bool:
    major = re.match(r"[0-9]{1,9}(?=\.)", root.get("version", ""))
    return major is not None and int(major[0]) > NEWEST_VERSION


def current_name(constraint: str, dialect: str | None) -> str:
    if _DIALECTS.get(dialect or "") == HALVES and (match := _PEOPLE.fullmatch(constraint)):
        return match[1] + _RENAMED.get(match[2], match[2])
    return _FORMER.get(constraint, constraint)
