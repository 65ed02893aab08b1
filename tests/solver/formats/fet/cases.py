"""For each constraint of FET: a timetable that it accepts and one that it refuses.

A timetable is a word for each activity: its day, its hour and perhaps its room ("01", "23R1").
"""

from dataclasses import dataclass, field

from tests.solver.formats.fet.files import activity, among, constraint, lock, room, school, slots

THREE = tuple(activity(number) for number in (1, 2, 3))
TAGGED = (activity(1, Activity_Tag="lab"), activity(2, Activity_Tag="lab"), activity(3, Activity_Tag="talk"))
SPLIT = tuple(activity(number, Activity_Group_Id=1, Total_Duration=3) for number in (1, 2, 3))
STRANGERS = (activity(1, Students="a"), activity(2, Teacher="Bia", Subject="Art", Students="b"))
LONG = (activity(1, Duration=2), activity(2, Teacher="Bia", Subject="Art", Students="b"))
ROOMS = (
    room("R1", "North"),
    room("R2", "North"),
    room("R3", "South"),
    room("Tiny", capacity=5),
    room("Hall", sets=[["R1"], ["R2"]]),
)
TWICE_THE_DAYS = ("Mornings_Afternoons", "Terms")
NOON = constraint("BreakTimes", **slots("Break_Time", [(0, 1)]))


def rooms(*names):
    return {"Number_of_Preferred_Rooms": len(names), "Preferred_Room": list(names)}


ANYWHERE = constraint("SubjectPreferredRooms", Subject="Math", **rooms("R1", "R2", "R3", "Tiny", "Hall"))


@dataclass
class Case:
    good: str
    bad: str
    time: list = field(default_factory=list)
    space: list = field(default_factory=list)
    activities: tuple = THREE
    mode: str = "Official"
    fet7: bool = False  # FET 6 does not know the constraint, so it cannot judge

    def file(self, timetable=""):
        time, space = list(self.time), list(self.space)
        for number, word in enumerate(timetable.split(), 1):
            time.append(lock(number, word[0], word[1]))
            if word[2:]:
                fields = {"Activity_Id": number, "Room": word[2:]}
                if word[2:] == "Hall":
                    fields |= {"Number_of_Real_Rooms": 2, "Real_Room": ["R1", "R2"]}
                space.append(constraint("ActivityPreferredRoom", **fields, Permanently_Locked=False))
        return school(self.activities, time, space, ROOMS, 6 if self.mode in TWICE_THE_DAYS else 3, mode=self.mode)


CASES = {}


def timed(kind, good, bad, activities=THREE, also=(), weight=100, name="", **fields):
    CASES[kind + name] = Case(good, bad, [constraint(kind, weight, **fields), *also], [], activities)


def housed(kind, good, bad, activities=THREE, also=(), name="", **fields):
    CASES[kind + name] = Case(good, bad, [], [constraint(kind, **fields), *also], activities)


def closed(*times):
    return slots("Not_Available_Time", times)


for who, one, named in (
    ("Teachers", "Teacher", {"Teacher_Name": "Ana"}),
    ("Students", "StudentsSet", {"Students": "A"}),
):
    tag = {"Activity_Tag_Name" if who == "Teachers" else "Activity_Tag": "lab"}
    place = {"Teacher": "Ana"} if who == "Teachers" else named
    for prefix, owner, walker in ((who, {}, {}), (one, named, place)):
        timed(f"{prefix}MaxDaysPerWeek", "00 01 10", "00 10 20", **owner, Max_Days_Per_Week=2)
        timed(f"{prefix}MaxGapsPerDay", "00 02 10", "00 03 10", **owner, Max_Gaps=1)
        timed(f"{prefix}MaxGapsPerWeek", "00 02 03", "10 12 13", also=[NOON], **owner, Max_Gaps=0)
        timed(f"{prefix}MaxHoursDaily", "00 01 10", "00 01 04", **owner, Maximum_Hours_Daily=2)
        timed(f"{prefix}MinHoursDaily", "00 01 04", "00 01 10", **owner, Minimum_Hours_Daily=2, Allow_Empty_Days=True)
        timed(f"{prefix}MaxHoursContinuously", "00 01 03", "00 01 02", **owner, Maximum_Hours_Continuously=2)
        timed(f"{prefix}MaxSpanPerDay", "00 02 10", "00 03 10", **owner, Max_Span=3)
        if who == "Teachers":  # FET 6.8 has this exception for teachers alone
            one_longer = {"Max_Span": 1, "Allow_One_Day_Exception_of_Plus_One": True}
            timed(f"{prefix}MaxSpanPerDay", "00 01 10", "00 02 10", name=" with one longer day", **owner, **one_longer)
        timed(f"{prefix}MinRestingHours", "24 02 12", "24 01 12", **owner, Minimum_Resting_Hours=2, Circular=True)
        interval = {"Interval_Start_Hour": "H1", "Interval_End_Hour": "H3", "Max_Days_Per_Week": 1}
        timed(f"{prefix}IntervalMaxDaysPerWeek", "01 13 20", "01 12 20", **owner, **interval)
        timed(
            f"{prefix}ActivityTagMaxHoursDaily", "00 10 01", "00 03 10", TAGGED, **owner, **tag, Maximum_Hours_Daily=1
        )
        run = {**owner, **tag, "Maximum_Hours_Continuously": 1}
        timed(f"{prefix}ActivityTagMaxHoursContinuously", "00 02 01", "00 01 10", TAGGED, **run)
        least = {**owner, **tag, "Minimum_Hours_Daily": 2, "Allow_Empty_Days": True}
        timed(f"{prefix}ActivityTagMinHoursDaily", "00 04 10", "00 10 01", TAGGED, **least)
        timed(
            f"{prefix}MinGapsBetweenActivityTag",
            "00 02 01",
            "00 01 10",
            TAGGED,
            **walker,
            Activity_Tag="lab",
            MinGaps=1,
        )
        pair = f"{prefix}MinGapsBetweenOrderedPairOfActivityTags"
        back = constraint(pair, **walker, First_Activity_Tag="talk", Second_Activity_Tag="lab", MinGaps=1)
        forth = {**walker, "First_Activity_Tag": "lab", "Second_Activity_Tag": "talk", "MinGaps": 1}
        timed(pair, "00 01 03", "00 03 02", TAGGED, [back], **forth)
        for idea, good, bad, value in (
            ("MaxBuildingChangesPerDay", "00R1 01R2 02R3", "00R1 01R3 04R2", {"Max_Building_Changes_Per_Day": 1}),
            ("MaxBuildingChangesPerWeek", "00R1 01R2 10R3", "00R1 03R3 10R3", {"Max_Building_Changes_Per_Week": 0}),
            (
                "MinGapsBetweenBuildingChanges",
                "00R1 01R2 03R3",
                "00R1 01R3 10R3",
                {"Min_Gaps_Between_Building_Changes": 1},
            ),
        ):
            housed(prefix + idea, good, bad, also=[ANYWHERE], **walker, **value)
    timed(f"{one}NotAvailableTimes", "00 01 02", "00 01 12", **place, **closed((1, 2)))
    housed(f"{one}HomeRoom", "00R1 01R1 02R1", "00R1 01R1 02", **place, Room="R1")
    housed(f"{one}HomeRooms", "00R1 01R2 02R1", "00R1 01R1 02", **place, **rooms("R1", "R2"))

timed("TeacherMinDaysPerWeek", "00 01 10", "00 01 02", Teacher_Name="Ana", Minimum_Days_Per_Week=2)
every_day = {"Students": "A", "Minimum_Hours_Daily": 1, "Allow_Empty_Days": False}
timed("StudentsSetMinHoursDaily", "00 10 20", "00 01 10", name=", no empty day", **every_day)
no_gaps = [constraint("StudentsMaxGapsPerWeek", Max_Gaps=0)]
timed("StudentsEarlyMaxBeginningsAtSecondHour", "00 11 20", "00 11 21", also=no_gaps, Max_Beginnings_At_Second_Hour=1)
timed(
    "StudentsSetEarlyMaxBeginningsAtSecondHour", "00 11 21", "00 12 20", Students="A", Max_Beginnings_At_Second_Hour=2
)
timed("BreakTimes", "02 00", "00 03", LONG, **slots("Break_Time", [(0, 1)]))
CASES["overlapping groups"] = Case("00 01", "00 00", activities=(activity(1), activity(2, Teacher="Bia", Students="B")))

days = {"Consecutive_If_Same_Day": False, **among(1, 2, 3), "MinDays": 1}
timed("MinDaysBetweenActivities", "00 10 20", "00 03 20", SPLIT, **days)
timed("MinDaysBetweenActivities", "00 03 20", "00 01 02", SPLIT, weight=0, name=", never three", **days)
days["Consecutive_If_Same_Day"] = True
timed("MinDaysBetweenActivities", "02 03 20", "00 02 20", SPLIT, [NOON], 95, ", adjacent", **days)
timed("MaxDaysBetweenActivities", "00 10 20", "00 20 10", **among(1, 2), MaxDays=1)
timed("MinGapsBetweenActivities", "00 03 01", "00 02 01", **among(1, 2), MinGaps=2)
timed("ActivitiesSameStartingTime", "00 00", "00 10", STRANGERS, **among(1, 2))
timed("ActivitiesSameStartingDay", "00 03", "00 10", STRANGERS, **among(1, 2))
timed("ActivitiesSameStartingHour", "00 10", "00 01", STRANGERS, **among(1, 2))
timed("ActivitiesNotOverlapping", "00 02", "00 01", LONG, **among(1, 2))
two = {"First_Activity_Id": 2, "Second_Activity_Id": 1}
timed("TwoActivitiesConsecutive", "02 00 10", "00 02 10", SPLIT, [NOON], **two)
timed("TwoActivitiesGrouped", "00 02 10", "00 03 10", also=[NOON], **two)
timed("ThreeActivitiesGrouped", "00 03 02", "00 04 02", also=[NOON], **two, Third_Activity_Id=3)
timed("TwoActivitiesOrdered", "10 04 20", "04 10 20", **two)
timed("TwoActivitiesOrderedIfSameDay", "04 10 20", "00 04 20", **two)
sets = {"First_Activities_Ids_Set": among(1, 2), "Second_Activities_Ids_Set": among(3)}
timed("TwoSetsOfActivitiesOrdered", "10 04 11", "10 04 03", **sets)
timed("ActivityPreferredStartingTime", "13 00 01", "03 00 01", Activity_Id=1, Preferred_Day="D1")
timed("ActivityEndsStudentsDay", "03 00 14", "03 04 14", Activity_Id=1)
anyone = dict.fromkeys(("Teacher_Name", "Students_Name", "Subject_Name", "Activity_Tag_Name"), "")
timed("ActivitiesEndStudentsDay", "00 01 02", "00 02 01", TAGGED, **anyone | {"Activity_Tag_Name": "talk"})
starts = slots("Preferred_Starting_Time", [(0, 0), (0, 1)], "Preferred_Starting_")
within = slots("Preferred_Time_Slot", [(0, 0), (0, 1)], "Preferred_")
timed("ActivityPreferredStartingTimes", "01 10", "02 10", LONG, Activity_Id=1, **starts)
timed("ActivityPreferredTimeSlots", "00 10", "01 10", LONG, Activity_Id=1, **within)
timed("ActivitiesPreferredStartingTimes", "01 10", "02 10", LONG, **anyone, Duration=2, **starts)
timed("ActivitiesPreferredTimeSlots", "00 10", "01 10", LONG, **anyone | {"Students_Name": "a"}, **within)
timed("SubactivitiesPreferredStartingTimes", "10 01 20", "01 10 20", SPLIT, Component_Number=2, **anyone, **starts)
timed(
    "SubactivitiesPreferredTimeSlots",
    "01 10",
    "10 00",
    (*STRANGERS[:1], activity(2, Teacher="Bia")),
    Component_Number=1,
    **anyone | {"Teacher_Name": "Ana"},
    **within,
)
chosen = among(1, 2) | slots("Selected_Time_Slot", [(0, 0), (0, 1)], "Selected_")
timed(
    "ActivitiesOccupyMaxTimeSlotsFromSelection",
    "00 00",
    "00 01",
    STRANGERS,
    **chosen,
    Max_Number_of_Occupied_Time_Slots=1,
)
timed(
    "ActivitiesOccupyMinTimeSlotsFromSelection",
    "00 01",
    "00 00",
    STRANGERS,
    **chosen,
    Min_Number_of_Occupied_Time_Slots=2,
)
timed(
    "ActivitiesMaxSimultaneousInSelectedTimeSlots",
    "02 02",
    "01 01",
    STRANGERS,
    **chosen,
    Max_Number_of_Simultaneous_Activities=1,
)

housed("RoomNotAvailableTimes", "00R2 01R1 02R1", "00R1 01R1 02R1", also=[ANYWHERE], Room="R1", **closed((0, 0)))
housed("ActivityPreferredRooms", "00R2 01 02", "00R3 01 02", Activity_Id=1, **rooms("R1", "R2"))
housed("SubjectPreferredRoom", "00R1 00", "00R2 00", STRANGERS, Subject="Math", Room="R1")
housed(
    "ActivityTagPreferredRoom", "00R1 01R1 02R3", "00R1 01R3 02R3", TAGGED, [ANYWHERE], Activity_Tag="lab", Room="R1"
)
both = {"Subject": "Math", "Activity_Tag": "talk", **rooms("R1", "R2")}
housed("SubjectActivityTagPreferredRooms", "00 01 02R2", "00 01 02R3", TAGGED, **both)
housed("ActivitiesSameRoomIfConsecutive", "00R1 01R1 03R2", "00R1 01R2 03R2", also=[ANYWHERE], **among(1, 2, 3))
few = {**among(1, 2, 3), "Max_Number_of_Different_Rooms": 2}
housed("ActivitiesOccupyMaxDifferentRooms", "00R1 01R2 03R2", "00R1 01R2 03R3", also=[ANYWHERE], **few)
housed(
    "TeacherHomeRoom", "00R2 01R3 02R1", "00R2 01R3 02", also=[ANYWHERE], name=", outranked", Teacher="Ana", Room="R1"
)
CASES["capacity"] = Case("00R1 01R1 02R1", "00Tiny 01R1 02R1", space=[ANYWHERE])
housed("SubjectPreferredRooms", "00Hall 00R3", "00Hall 00R2", STRANGERS, [ANYWHERE], Subject="Art", **rooms("R2", "R3"))
