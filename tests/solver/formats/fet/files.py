"""Small invented .fet files. Days are D0, D1, ... and hours H0, H1, ..."""

from xml.sax.saxutils import escape

STUDENTS = """
<Year><Name>Y</Name><Number_of_Students>30</Number_of_Students>
 <Group><Name>A</Name><Number_of_Students>20</Number_of_Students>
  <Subgroup><Name>a</Name><Number_of_Students>10</Number_of_Students></Subgroup>
  <Subgroup><Name>ab</Name><Number_of_Students>10</Number_of_Students></Subgroup></Group>
 <Group><Name>B</Name><Number_of_Students>20</Number_of_Students>
  <Subgroup><Name>ab</Name><Number_of_Students>10</Number_of_Students></Subgroup>
  <Subgroup><Name>b</Name><Number_of_Students>10</Number_of_Students></Subgroup></Group></Year>"""


def tags(**fields):
    """A list repeats the element, and a dict nests."""

    def inner(value):
        if isinstance(value, dict):
            return tags(**value)
        return str(value).lower() if isinstance(value, bool) else escape(str(value))

    pairs = [(tag, item) for tag, value in fields.items() for item in (value if isinstance(value, list) else [value])]
    return "".join(f"<{tag}>{inner(item)}</{tag}>\n" for tag, item in pairs)


def activity(number, **fields):
    usual = {"Teacher": "Ana", "Subject": "Math", "Students": "A", "Duration": 1}
    row = usual | fields
    return {"Total_Duration": row["Duration"], "Id": number, "Activity_Group_Id": 0, "Active": True} | row


def constraint(kind, weight=100, **fields):
    return tags(**{f"Constraint{kind}": {"Weight_Percentage": weight} | fields})


def among(*numbers):
    return {"Number_of_Activities": len(numbers), "Activity_Id": list(numbers)}


def slots(tag, times, prefix=""):
    rows = [{f"{prefix}Day": f"D{day}", f"{prefix}Hour": f"H{hour}"} for day, hour in times]
    return {f"Number_of_{tag}s": len(rows), tag: rows}


def lock(number, day, hour, weight=100):
    fields = {"Activity_Id": number, "Preferred_Day": f"D{day}", "Preferred_Hour": f"H{hour}"}
    return constraint("ActivityPreferredStartingTime", weight, **fields, Permanently_Locked=False)


def room(name, building="", capacity=100, sets=()):
    row = {"Name": name, "Building": building, "Capacity": capacity, "Virtual": bool(sets)}
    choices = [{"Number_of_Real_Rooms": len(names), "Real_Room": list(names)} for names in sets]
    return row | ({"Number_of_Sets_of_Real_Rooms": len(sets), "Set_of_Real_Rooms": choices} if sets else {})


ROOMS = (room("R1", "North"), room("R2", "North"), room("R3", "South"))


def school(activities, time=(), space=(), rooms=ROOMS, days=3, hours=5, mode="Official"):
    def named(*names):
        return [{"Name": name} for name in names]

    behaviour = {"Mornings_Afternoons_Behavior": "Unrestricted"} if mode == "Mornings_Afternoons" else {}
    head = tags(
        Mode=mode,
        **({"Number_of_Terms": days // 2, "Number_of_Days_Per_Term": 2} if mode == "Terms" else {}),
        Institution_Name="Escola São João",
        Days_List={"Number_of_Days": days, "Day": named(*(f"D{day}" for day in range(days)))},
        Hours_List={"Number_of_Hours": hours, "Hour": named(*(f"H{hour}" for hour in range(hours)))},
        Subjects_List={"Subject": named("Math", "Art")},
        Activity_Tags_List={"Activity_Tag": named("lab", "talk", "N1", "N2", "N3")},
        Teachers_List={"Teacher": [row | behaviour for row in named("Ana", "Bia")]},
    )
    body = tags(
        Activities_List={"Activity": list(activities)},
        Buildings_List={"Building": named("North", "South")},
        Rooms_List={"Room": list(rooms)},
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<fet version="6.8.5">
{head}<Students_List>{STUDENTS}</Students_List>
{body}<Time_Constraints_List>{constraint("BasicCompulsoryTime")}{"".join(time)}</Time_Constraints_List>
<Space_Constraints_List>{constraint("BasicCompulsorySpace")}{"".join(space)}</Space_Constraints_List>
</fet>
""".encode()
