"""Reports every element of a .fet file that the reader did not use, so that a respelled field cannot pass unseen."""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

from solver import limits
from solver.formats.collect import Collector
from solver.formats.markup import Node
from solver.messages import Text

# These have no bearing on which timetables are right, and neither has anything inside them.
HARMLESS = frozenset(
    {
        # Labels, and hints for FET's own dialogs and search
        *("Comments", "Long_Name", "Code", "Printable", "Permanently_Locked", "Timetable_Generation_Options_List"),
        *("Target_Number_of_Hours", "Qualified_Subjects", "Category", "Separator", "First_Category_Is_Permanent"),
        "Weekly",  # before FET 5, what every activity is today
        # Read in their own mode, and without effect in another
        *("Mornings_Afternoons_Behavior", "Number_of_Terms", "Number_of_Days_Per_Term"),
        *("Real_Days_List", "Real_Hours_List"),
        # Sums and lengths of what is listed beside them
        "Total_Duration",
        *(
            f"Number_of_{items}"
            for items in (
                *("Activities", "Activity_Tags", "Break_Times", "Categories", "Not_Available_Times"),
                *("Preferred_Rooms", "Preferred_Starting_Times", "Preferred_Time_Slots", "Real_Rooms"),
                "Preferred_Times",
                *("Sets_of_Real_Rooms", "Selected_Sets_of_Time_Slots", "Selected_Time_Slots"),
                *("Selected_Time_Slots_in_First_Set", "Selected_Time_Slots_in_Second_Set"),
            )
        ),
    }
)
_ONLY_NAMED = ("Day", "Hour", "Subject", "Activity_Tag", "Building")  # records that carry no demand of their own
_OBSOLETE = (
    *("Equipments_List", "Rooms_List/Room/Type", "Rooms_List/Room/Equipment"),
    *("Activities_List/Activity/Biweekly", "Activities_List/Activity/Fortnightly"),
    *(
        f"Time_Constraints_List/Constraint{kind}"
        for kind in (
            *("ActivityEndsDay", "StudentsNHoursDaily", "StudentsSetNHoursDaily"),
            *("TeachersSubgroupsMaxHoursDaily", "TeachersSubgroupsNoMoreThanXHoursDaily"),
            *("TeachersSubjectTagMaxHoursContinuously", "TeachersSubjectTagsMaxHoursContinuously"),
        )
    ),
    *(
        f"Space_Constraints_List/Constraint{kind}"
        for kind in (
            *("ActivitiesSameRoom", "RoomTypeNotAllowedSubjects", "TeacherRequiresRoom", "TeacherSubjectRequireRoom"),
            *("SubjectRequiresEquipments", "SubjectSubjectTagRequireEquipments"),
            *(
                f"{what}For{who}"
                for what in ("MinimizeNumberOfRooms", "MaxBuildingChangesPerDay", "MaxRoomChangesPerDay")
                for who in ("Students", "Teachers")
            ),
        )
    ),
)
_DROPPED = Text("Line {line}: FET no longer has {field}. As in FET, it is ignored, here and in the rest of the file.")


def drop_obsolete(root: Node, rules: Collector) -> None:
    """Marks as read what FET itself has given up, with a note for each kind."""
    for path in _OBSOLETE:
        if nodes := root.each(path, f"{path}//*"):
            rules.notes.append(_DROPPED.fill(line=nodes[0].line, field=nodes[0].tag))


def report_unread(root: Node, rules: Collector) -> None:
    """An unread element counts as a must, unless it lies in a wish, in something switched off or in a mere name."""
    for section in _children(root):
        if not section.tag.endswith("_List") or not any(node.read for node in _children(section)):
            found = [(path, True) for path in _unread(section)]
        else:
            found = [
                (path, _may_bind(record))
                for record in _children(section)
                if section.tag not in HARMLESS
                for path in _unread(record)
            ]
        for path, hard in found:
            rules.leave_out(path[: limits.MAX_NAME], hard)


def _children(node: Node) -> list[Node]:
    return cast(list[Node], list(node))


def _unread(node: Node) -> Iterator[str]:
    """The paths of the outermost elements of which nothing was read. An empty one says nothing."""
    if node.tag in HARMLESS:
        return
    if any(cast(Node, inner).read for inner in node.iter()):
        yield from (f"{node.tag}/{path}" for child in _children(node) for path in _unread(child))
    elif any((inner.text or "").strip() for inner in node.iter() if inner.tag not in HARMLESS):
        yield node.tag


def _may_bind(record: Node) -> bool:
    wish = (record.findtext("Weight_Percentage") or "100").strip().replace(",", ".").partition(".")[0] != "100"
    return not wish and record.tag not in _ONLY_NAMED and (record.findtext("Active") or "").strip() != "false"
