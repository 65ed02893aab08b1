"""As cases.py, for the constraints that FET 7 added and for the other modes.

In the mode Mornings-Afternoons, days D0 and D1 are the halves of the first real day.
"""

from tests.solver.formats.fet.cases import ANYWHERE, LONG, NOON, SPLIT, STRANGERS, TAGGED, THREE, Case, closed
from tests.solver.formats.fet.files import activity, among, constraint, slots

HALVES, TERMS, BLOCKS = "Mornings_Afternoons", "Terms", "Block_Planning"
FOUR = (*THREE, activity(4))
TWO = THREE[:2]
CASES = {}


def case(kind, good, bad, activities=THREE, mode="Official", fet7=False, weight=100, also=(), name="", **fields):
    spatial = "Room" in kind or "Building" in kind
    own = [constraint(kind, weight, **fields)]
    time, space = ([*also], [*own, ANYWHERE]) if spatial else ([*own, *also], [])
    CASES[f"{mode} {kind}{name}"] = Case(good, bad, time, space, activities, mode, fet7)


def new(*arguments, **fields):
    case(*arguments, fet7=True, **fields)


def halved(kind, good, bad, activities=THREE, **fields):
    case(kind, good, bad, activities, HALVES, **fields)


def selected(*times):
    return slots("Selected_Time_Slot", times, "Selected_")


def slot(day, hour):
    return {"Day": f"D{day}", "Hour": f"H{hour}"}


def interval(start, end):
    return {"Interval_Start_Hour": f"H{start}", "Interval_End_Hour": f"H{end}"}


def tags(limit=None):
    most = {} if limit is None else {"Maximum_Allowed_Activity_Tags": limit}
    return {"Number_of_Activity_Tags": 2, "Activity_Tag": ["lab", "talk"], **most}


EXCLUSIONS = {
    "PairOfMutuallyExclusiveTimeSlots": {"First_Time_Slot": slot(0, 0), "Second_Time_Slot": slot(1, 1)},
    "PairOfMutuallyExclusiveSetsOfTimeSlots": {
        "Selected_Time_Slot_in_First_Set": [slot(0, 0), slot(0, 1)],
        "Selected_Time_Slot_in_Second_Set": [slot(1, 1)],
    },
    "Occup{}MaxSetsOfTimeSlotsFromSelection": {
        "Maximum_Number_of_Occupied_Sets": 1,
        "Selected_Set_of_Time_Slots": [selected((0, 0), (0, 1)), selected((1, 1))],
    },
}
# FET 6 wants the one spelling in some constraints and the other in the rest.
PEOPLE = {
    "Teachers": {},
    "Teacher": {"Teacher": "Ana", "Teacher_Name": "Ana"},
    "Students": {},
    "StudentsSet": {"Students": "A"},
}

for who, owner in (PEOPLE | {"Activities": among(1, 2, 3), "Rooms": {}, "Room": {"Room": "R1"}}).items():
    for idea, fields in EXCLUSIONS.items():
        timetables = ("00R1 01R1 11R2", "00R1 20R1 11R1") if "Room" in who else ("00 01 20", "00 20 11")
        new(who + idea.format("y" if who.endswith("s") else "ies"), *timetables, **owner, **fields)

for who, owner in PEOPLE.items():
    ordered = {"First_Activity_Tag": "lab", "Second_Activity_Tag": "talk", "MinGaps": 1}
    case(f"{who}MinGapsBetweenOrderedPairOfActivityTags", "01 02 00", "00 01 02", TAGGED, **owner, **ordered)
    case(f"{who}MaxRoomChangesPerDay", "00R1 01R1 03R2", "00R1 01R2 03R1", **owner, Max_Room_Changes_Per_Day=1)
    case(f"{who}MaxRoomChangesPerWeek", "00R1 01R1 10R2", "00R1 03R2 10R2", **owner, Max_Room_Changes_Per_Week=0)
    gap = {"Min_Gaps_Between_Room_Changes": 1}
    case(f"{who}MinGapsBetweenRoomChanges", "00R1 01R1 03R2", "00R1 01R2 10R1", **owner, **gap)
    new(f"{who}MaxHoursDailyInInterval", "00 01 03", "01 02 10", **owner, **interval(1, 3), Maximum_Hours_Daily=1)
    single = {**owner, "Max_Single_Gaps": 0}
    new(f"{who}MaxSingleGapsInSelectedTimeSlots", "00 04 12", "00 03 10", also=[NOON], **single, **selected((0, 2)))
    new(f"{who}MaxSingleEarlyGaps", "00 01 12", "00 01 11", **single)
    new(f"{who}MaxActivityTagsPerDayFromSet", "00 01 10", "00 10 04", TAGGED, **owner, **tags(1))
    for span, limit in (("Day", 1), ("Week", 1)):
        changes = {f"Max_Activity_Tag_Changes_Per_{span}": limit}
        new(f"{who}MaxActivityTagChangesPer{span}", "00 01 02", "00 04 02", TAGGED, **owner, **changes)
    for what in ("Room", "Building"):
        changes = {**owner, **interval(1, 3), f"Max_{what}_Changes_Per_Day": 0}
        new(f"{who}Max{what}ChangesPerDayInInterval", "00R3 01R1 03R3", "00R1 01R1 02R3", **changes)
    least = {**owner, "Activity_Tag": "lab", "Minimum_Hours_Daily": 1, "Minimum_Days_With_Tag": 2}
    new(f"{who}ActivityTagMinHoursDaily", "00 10 01", "00 01 10", TAGGED, **least)
for who in ("Teachers", "Teacher"):
    new(f"{who}NoTwoConsecutiveDays", "00 01 20", "00 01 14", **PEOPLE[who])

for whose in ("Students", "Teachers"):
    for one, every, good, bad, fet7 in (
        ("Begins", "Begin", "01 02 10", "01 00 10", False),
        ("Ends", "End", "01 00 10", "01 02 10", False),
        ("BeginsOrEnds", "BeginOrEnd", "02 00 01", "01 00 02", True),
    ):
        art = (activity(1, Subject="Art"), *THREE[1:])
        case(f"Activity{one}{whose}Day", good, bad, fet7=fet7, Activity_Id=1)
        case(f"Activities{every}{whose}Day", good, bad, art, fet7=fet7, Subject_Name="Art")

APART = (activity(1, Students="a", Activity_Tag="lab"), activity(2, Teacher="Bia", Students="b", Activity_Tag="talk"))
DOUBLES = tuple(row | {"Duration": 2, "Total_Duration": 2} for row in STRANGERS)
case("ActivityTagsNotOverlapping", "00 01", "00 00", APART, **tags())
together = {**among(1, 2), **selected((0, 0)), "Min_Number_of_Simultaneous_Activities": 2}
case("ActivitiesMinSimultaneousInSelectedTimeSlots", "10 11", "00 11", STRANGERS, **together, Allow_Empty_Slots=True)
case("TeacherRoomNotAvailableTimes", "00R2 01R1 02R1", "00R1 01R2 02R2", Teacher="Ana", Room="R1", **closed((0, 0)))
new("ActivitiesOverlapCompletelyOrDoNotOverlap", "00 00", "00 01", DOUBLES, **among(1, 2))
new("ActivitiesMaxHourlySpan", "01 12 21", "01 13 21", **among(1, 2, 3), MaxHourlySpan=2)
steps = {**among(1, 2, 3), "MaxDays": 1}
new("MaxDaysBetweenEachPairOfConsecutiveActivities", "00 10 11", "00 20 21", **steps, Circular=False)
new("MaxDaysBetweenEachPairOfConsecutiveActivities", "00 10 20", "00 10 11", name=", round", **steps, Circular=True)
crowd = {**among(1, 2), **selected((0, 0)), "Max_Total_Number_of_Students": 19}
new("ActivitiesMaxTotalNumberOfStudentsInSelectedTimeSlots", "01 01", "00 00", STRANGERS, **crowd)
few = {**among(1, 2, 3), **tags(1), **selected((0, 0), (1, 0))}
new("ActivitiesMaxActivityTagsFromSetInSelectedTimeSlots", "00 10 01", "00 01 10", TAGGED, **few)
for who, room in (("Rooms", {}), ("Room", {"Room": "R1"})):
    new(f"{who}MaxActivityTagsPerDayFromSet", "00R1 01R2 10R1", "00R1 01R2 02R1", TAGGED, **room, **tags(1))
    new(f"{who}MaxActivityTagsPerWeekFromSet", "00R1 01R1 10R2", "00R1 01R2 10R1", TAGGED, **room, **tags(1))
    most = {**room, "Max_Activities_Per_Teacher": 2}
    new(f"{who}MaxActivitiesPerTeacher", "00R1 01R1 02R2", "00R1 01R1 10R1", **most)
    most["Keep_Same_Room_In_A_Building"] = True
    new(f"{who}MaxActivitiesPerTeacher", "00R1 01R1 02R3", "00R1 01R1 02R2", name=", in one room", **most)
new(
    "TeacherMaxActivitiesInRoom", "00R1 01R2 02R2", "00R1 01R2 10R1", Teacher="Ana", Room="R1", Max_Activities_In_Room=1
)
BREAKS = constraint("BreakTimes", **slots("Break_Time", [(d, h) for d in range(3) for h in range(5) if d or h > 1]))
IN_USE = "MinOneActivityInEachAvailableTimeSlot"
MATHS = (STRANGERS[0], STRANGERS[1] | {"Subject": "Math"})
new(f"Building{IN_USE}", "00R1 01R2", "00R1 01R3", MATHS, also=[BREAKS], Building="North")

for who, owner in PEOPLE.items():
    halved(f"{who}MaxDaysPerWeek", "00 01 10", "00 10 20", **owner, Max_Days_Per_Week=2)
    halved(f"{who}MaxRealDaysPerWeek", "00 01 10", "10 20 21", **owner, Max_Days_Per_Week=1)
    halved(f"{who}MaxHoursDaily", "00 01 10", "00 01 02", **owner, Maximum_Hours_Daily=2)
    halved(f"{who}MaxHoursDailyRealDays", "00 01 20", "00 01 10", **owner, Maximum_Hours_Daily=2)
    halved(f"{who}MinHoursDaily", "00 01 02", "00 01 10", **owner, Minimum_Hours_Daily=2, Allow_Empty_Days=True)
    halved(f"{who}MaxHoursContinuously", "03 04 10", "02 03 04", **owner, Maximum_Hours_Continuously=2)
    halved(f"{who}MaxSpanPerRealDay", "03 04 10", "02 04 10", **owner, Max_Span=3)
    halved(f"{who}MaxGapsPerDay", "00 02 10 12", "00 03 10 11", FOUR, **owner, Max_Gaps=1)
    halved(f"{who}MaxGapsPerWeek", "00 01 14", "00 02 14", **owner, Max_Gaps=0)
    halved(f"{who}MaxGapsPerRealDay", "03 04 11", "02 03 11", **owner, Max_Gaps=1)
    halved(f"{who}MaxGapsPerWeekForRealDays", "04 10 20", "03 10 20", **owner, Max_Gaps=0)
    halved(f"{who}MaxHoursPerAllAfternoons", "00 01 10", "00 10 30", **owner, Maximum_Hours_Per_All_Afternoons=1)
    halved(f"{who}MinRestingHoursBetweenMorningAndAfternoon", "03 11 20", "04 11 20", **owner, Minimum_Resting_Hours=2)
    changes = {**owner, "Max_Room_Changes_Per_Day": 0}
    halved(f"{who}MaxRoomChangesPerDay", "00R1 01R1 10R2", "00R1 01R2 10R2", **changes)
    halved(f"{who}MaxRoomChangesPerRealDay", "00R1 10R1 20R2", "00R1 10R2 20R2", **changes)
    exception = {**owner, "Allow_Afternoon_Morning_Afternoon_Morning_Exception": True}
    halved(f"{who}MaxThreeConsecutiveDays", "10 20 30 40", "00 10 20 30", FOUR, **exception)
    for word, (a, b, c), other in (("Morning", "024", "1"), ("Afternoon", "135", "0")):
        most = {**owner, f"Max_{word}s_Per_Week": 1}
        halved(f"{who}Max{word}sPerWeek", f"{a}0 {a}1 {other}0", f"{a}0 {b}0 {other}0", **most)
        within = {**owner, **interval(0, 1), "Max_Days_Per_Week": 1}
        halved(f"{who}{word}IntervalMaxDaysPerWeek", f"{a}0 {b}1 {other}0", f"{a}0 {b}0 {other}1", **within)
        early = {**owner, "Max_Beginnings_At_Second_Hour": 0}
        halved(f"{who}{word}sEarlyMaxBeginningsAtSecondHour", f"{a}0 {b}0 {other}3", f"{a}0 {b}1 {other}0", **early)
        if who == "Teacher":
            least = {**owner, f"Minimum_{word}s_Per_Week": 2}
            halved(f"{who}Min{word}sPerWeek", f"{a}0 {b}0 {other}0", f"{a}0 {a}1 {other}0", **least)
            halved(f"{who}MaxTwoConsecutive{word}s", f"{a}0 {b}0 {other}0", f"{a}0 {b}0 {c}0", **owner)
halved("TeachersMaxZeroGapsPerAfternoon", "00 02 10", "00 10 12")
halved("TeachersMaxGapsPerMorningAndAfternoon", "00 02 13 14", "00 02 10 12", FOUR, Max_Gaps=1)
halved("StudentsEarlyMaxBeginningsAtSecondHour", "00 01 10", "00 01 11", Max_Beginnings_At_Second_Hour=0)
halved("MinDaysBetweenActivities", "10 20 50", "00 10 40", SPLIT, **among(1, 2, 3), MinDays=1)
adjacent = {"weight": 0, "Consecutive_If_Same_Day": True, **among(1, 2), "MinDays": 1}
halved("MinDaysBetweenActivities", "03 04", "04 10", TWO, name=", adjacent", **adjacent)
halved("MinHalfDaysBetweenActivities", "00 10 20", "00 04 20", SPLIT, **among(1, 2, 3), MinDays=1)
halved("MaxHalfDaysBetweenActivities", "10 20", "00 20", TWO, **among(1, 2), MaxDays=1)
halved("ActivitiesSameStartingDay", "00 04", "00 10", TWO, **among(1, 2))
halved("ActivitiesSameStartingHour", "01 11", "01 10", TWO, **among(1, 2))
halved("MinGapsBetweenActivities", "04 10", "03 04", TWO, **among(1, 2), MinGaps=1)
halved("ActivityEndsStudentsDay", "01 10", "01 02", TWO, Activity_Id=1)
pair = {"First_Activity_Id": 1, "Second_Activity_Id": 2}
halved("TwoActivitiesConsecutive", "03 04", "04 10", TWO, **pair)
halved("TwoActivitiesGrouped", "04 03", "10 04", TWO, **pair)
halved("TwoActivitiesOrderedIfSameDay", "10 00", "01 00", TWO, **pair)

case("ActivitiesMaxInATerm", "00 20 40", "00 10 40", mode=TERMS, **among(1, 2, 3), Max_Number_of_Activities_in_A_Term=1)
least = {**among(1, 2, 3), "Min_Number_of_Activities_in_A_Term": 2, "Allow_Empty_Terms": True}
case("ActivitiesMinInATerm", "00 10 11", "00 10 20", mode=TERMS, **least)
case("ActivitiesOccupyMaxTerms", "20 30 31", "10 20 30", mode=TERMS, **among(1, 2, 3), Max_Number_of_Occupied_Terms=1)
case("MaxTermsBetweenActivities", "00 30", "10 40", TWO, TERMS, **among(1, 2), MaxTerms=1)
new("TeachersMaxHoursPerTerm", "00 10 20", "00 10 11", mode=TERMS, Max_Hours_Per_Term=2)

case("MaxGapsBetweenActivities", "00 02", "00 03", TWO, BLOCKS, **among(1, 2), MaxGaps=1)
total = {**among(1, 2), **selected((0, 0), (0, 1)), "Max_Total_Number_of_Activities": 1}
case("MaxTotalActivitiesFromSetInSelectedTimeSlots", "00 02", "00 01", TWO, BLOCKS, **total)
CASES["Block_Planning, students attend an hour once"] = Case("00 11", "00 10", activities=TWO, mode=BLOCKS)

for who in ("Students", "StudentsSet"):
    none = {"fet7": True, **PEOPLE[who], "Max_Single_Gaps": 0}
    halved(f"{who}MaxSingleEarlyMorningGaps", "02 11 20", "01 10 20", **none)
    halved(f"{who}MaxSingleEarlyAfternoonGaps", "01 12 30", "00 11 30", **none)
    at_noon = f"{who}MaxSingleGapsBetweenMorningAndAfternoon"
    halved(at_noon, "01 03 11", "03 10 20", **none)
    halved(at_noon, "04 10 12", "04 11 20", name=", after noon", **none)
    away = [constraint("StudentsSetNotAvailableTimes", Students="Y", **closed((0, 4)))]
    halved(at_noon, "03 10 20", "02 10 20", also=away, name=", past a closed hour", **none)
for who, owner in PEOPLE.items():
    apart = {"fet7": True, **owner, "MinGaps": 1}
    within = f"{who}MinGapsBetweenActivityTagBetweenMorningAndAfternoon"
    halved(within, "03 04 10", "04 10 20", TAGGED, **apart, Activity_Tag="lab")
    ordered = f"{who}MinGapsBetweenOrderedPairOfActivityTagsBetweenMorningAndAfternoon"
    halved(ordered, "03 10 04", "04 20 10", TAGGED, **apart, First_Activity_Tag="lab", Second_Activity_Tag="talk")
for word, (a, b), other in (("Morning", "02", "1"), ("Afternoon", "13", "0")):
    least = {"Students": "A", f"Min_{word}s_Per_Week": 2}
    halved(f"StudentsSetMin{word}sPerWeek", f"{a}0 {b}0 {other}0", f"{a}0 {a}1 {other}0", **least)
halved("TeacherMinRealDaysPerWeek", "00 10 20", "00 01 10", **PEOPLE["Teacher"], Minimum_Days_Per_Week=2)
halved(
    "TeacherIntervalMaxDaysPerWeek", "00 11 21", "00 10 21", **PEOPLE["Teacher"], **interval(0, 1), Max_Days_Per_Week=1
)
halved(
    "TeacherMinGapsBetweenActivityTag",
    "04 10 20",
    "03 04 20",
    TAGGED,
    **PEOPLE["Teacher"],
    Activity_Tag="lab",
    MinGaps=1,
)
adjacent = {"weight": 50, "Consecutive_If_Same_Day": True, **among(1, 2), "MinDays": 1}
halved("MinHalfDaysBetweenActivities", "00 14", "00 02", TWO, name=", adjacent", **adjacent)

# Names that FET 7 has had and still reads
for who, named in (("Room", {"Room": "R1"}), ("Rooms", {})):
    repeats = {**named, "Max_Teachers_Repetitions": 1, "Force_Same_Room_In_A_Building": True}
    new(f"{who}MaxTeachersRepetitions", "00R1 01R1 02R3", "00R1 01R1 02R1", **repeats)
new("BuildingMinOneActivityInEachNonBreakTimeSlot", "00R1 01R2", "00R1 01R3", MATHS, also=[BREAKS], Building="North")
new("ActivitiesOverlapCompletelyOrDontOverlap", "00 00", "00 01", LONG, **among(1, 2))

# And those of early FET 5
stretch = {"Day": "D0", "Start_Hour": "H1", "End_Hour": "H3"}
later = [constraint("TeacherNotAvailable", Teacher_Name="Ana", Day="D1", Start_Hour="H0", End_Hour="H1")]
case("TeacherNotAvailable", "00 03 11", "00 02 11", Teacher_Name="Ana", **stretch)
case("TeacherNotAvailable", "00 03 11", "00 03 10", also=later, name=", twice", Teacher_Name="Ana", **stretch)
case("StudentsSetNotAvailable", "00 03 11", "00 01 11", Students="A", **stretch)
case("Break", "00 03 11", "00 02 11", **stretch)
case("RoomNotAvailable", "00R1 01R2 03R1", "00R1 01R1 03R1", Room_Name="R1", **stretch)
for who, owner in (("Teachers", {}), ("Students", {}), ("StudentsSet", {"Students": "A"})):
    case(f"{who}NoGaps", "01 02 10", "00 02 10", **owner)
case("StudentsEarly", "00 01 10", "00 01 11")
case("StudentsSetEarly", "00 01 10", "00 01 11", Students="A")
starts = slots("Preferred_Time", [(0, 0), (1, 1)], "Preferred_")
case("ActivityPreferredTimes", "11 00", "10 00", TWO, Activity_Id=1, **starts)
case("ActivitiesPreferredTimes", "11 00 20", "11 01 20", TAGGED, Subject_Tag_Name="lab", **starts)
in_lab = {"Subject": "Math", "Subject_Tag": "lab", "Room": "R1"}
case("SubjectSubjectTagPreferredRoom", "00R1 01R1 02R2", "00R1 01R2 02R2", TAGGED, **in_lab)

ana, levels = PEOPLE["Teacher"], tuple(activity(number, Activity_Tag=f"N{number}") for number in (1, 2, 3))
halved("TeacherMaxTwoActivityTagsPerDayFromN1N2N3", "00 01 10", "00 01 02", levels, **ana)
halved("TeacherMinDaysPerWeek", "00 01 10", "00 01 02", **ana, Minimum_Days_Per_Week=2)
halved("TeacherMaxSpanPerDay", "00 01 14", "00 02 14", **ana, Max_Span=2)
halved("TeacherMaxZeroGapsPerAfternoon", "00 02 10", "00 10 12", **ana)
halved("TeacherMaxGapsPerMorningAndAfternoon", "00 02 13 14", "00 02 10 12", FOUR, **ana, Max_Gaps=1)
halved("TeacherMinHoursDailyRealDays", "00 10 11", "00 10 20", **ana, Minimum_Hours_Daily=2, Allow_Empty_Days=True)
least = {"Minimum_Hours_Per_Morning": 3, "Allow_Empty_Mornings": True}
daily = [constraint("TeachersMinHoursDaily", Minimum_Hours_Daily=2, Allow_Empty_Days=True)]
halved("TeacherMinHoursPerMorning", "00 01 02 03", "00 01 10 11", FOUR, also=daily, **ana, **least)
tagged = {"Teacher_Name": "Ana", "Activity_Tag_Name": "lab", "Maximum_Hours_Daily": 1}
halved("TeacherActivityTagMaxHoursDailyRealDays", "00 20 01", "00 10 01", TAGGED, **tagged)
