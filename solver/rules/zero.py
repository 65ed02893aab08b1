"""How a rule reads when its limit is 0: "No gaps", where its kind's title would give "At most 0 gaps"."""

from __future__ import annotations

from solver.messages import Text

_NO_LESSONS = Text("No lessons at all")

TITLES = {
    "max_gaps_per_day": Text("No gaps on any day"),
    "max_gaps_per_week": Text("No gaps in the week"),
    "max_single_gaps": Text("No gaps of a single period"),
    "max_gap_between": Text("No free period between lessons of one day"),
    "max_days_between": Text("Lessons all on one day"),
    "max_days_to_next": Text("Lessons all on one day"),
    "max_split_days": Text("No day with more than one shift"),
    "max_building_changes": Text("No change of building"),
    "max_room_changes": Text("No change of room"),
    "max_tag_changes": Text("No change of tag"),
    "max_tags": Text("None of some tags"),
    "max_rooms": Text("No room at all"),
    "max_in_rooms": Text("No lessons in {rooms}"),
    "empty_seats": Text("No empty seats"),
    "travel": Text("No walk between back-to-back lessons"),
    **dict.fromkeys(("max_days", "max_day_span", "max_period_span", "max_periods_per_day", "max_run"), _NO_LESSONS),
    **dict.fromkeys(
        ("max_span_per_day", "max_shifts_per_day", "max_simultaneous", "max_students_at_once"), _NO_LESSONS
    ),
}
BREACHES = {
    "max_gaps_per_day": Text("{who}: {found} gap(s) on {day}"),
    "max_gaps_per_week": Text("{who}: {found} gap(s) in the week ({days})"),
    "max_single_gaps": Text("{who}: {found} gap(s) of a single period ({days})"),
    "max_split_days": Text("{who}: more than one shift on {days}"),
    "max_building_changes": Text("{who}: {found} change(s) of building ({days})"),
    "max_room_changes": Text("{who}: {found} change(s) of room ({days})"),
    "max_tag_changes": Text("{who}: {found} change(s) of tag ({days})"),
    "max_gap_between": Text(
        "{who}: {subject} on {when} and {other} on {other_when} share a day but are not back to back"
    ),
    "max_days_between": Text("{who}: {subject} on {when} and {other} on {other_when} are on different days"),
    "max_days": Text("{who}: lessons on {found} day(s) that should have none"),
}
