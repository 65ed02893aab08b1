import pytest

from solver import problem as doc
from timetable.terms.documents import create_term

SCHOOL = doc.Problem(
    days=("Mon", "Tue", "Wed"),
    periods=tuple(doc.Period(f"{hour:02}:00", f"{hour:02}:50", "am" if hour < 12 else "pm") for hour in (8, 9, 14, 15)),
    name="School",
    courses=(
        doc.Course("IT", (doc.CurriculumEntry("Maths", 1, 3), doc.CurriculumEntry("Art", 1, 3, "lab"))),
        doc.Course("Farming"),
    ),
    teachers=(
        doc.Teacher("Ana", ("Science",), ("Art", "Maths"), availability=("xxxx", "..??", "...."), max_hours=6),
        doc.Teacher("Íris"),
    ),
    groups=(
        doc.Group("1A", 30, course="IT", semester=1, availability=("..xx",) * 3),
        doc.Group("1B", 20, course="Farming", semester=1),
    ),
    rooms=(doc.Room("R1", "lab", 40, "North"), doc.Room("R2", "hall", 40, "South")),
    distances=(("North", "South", 5),),
    equipment=(doc.Equipment("Projector", 2),),
    subjects=(doc.Subject("Maths", "Science"), doc.Subject("Art")),
    offerings=(
        doc.Offering("A-maths", "Maths", (doc.Lesson(1),) * 3, ("1A",), ("Ana",)),
        doc.Offering(
            "B-art",
            "Art",
            (doc.Lesson(2, rooms=("R2", "R1"), equipment=("Projector",), at=(1, 2), ref="7"), doc.Lesson(1, ref="8")),
            ("1B",),
            ("Íris",),
        ),
    ),
    rules=(
        doc.Rule("max_periods_per_day", "offerings", ("A-maths", "B-art"), 5, {"limit": 2}),
        doc.Rule("max_days", "teachers", ("Ana",), "hard", {"limit": 2}),
        doc.Rule("not_overlapping", "lessons", (("A-maths", 2), ("B-art", 0)), 1),
        doc.Rule("prefer_rooms", "groups", ("1A",), 1, {"rooms": ("R1",)}, subjects=("Art",)),
        doc.Rule("avoid_periods", "teachers", "all", 1, {"periods": (3,)}),
    ),
)


@pytest.fixture
def term(cast):
    """The coordinator has the course IT, and the other coordinator Farming."""
    term = create_term(SCHOOL)
    cast.join(term)
    return term


@pytest.fixture
def admin(cast):
    return cast.client("admin")


@pytest.fixture
def draft(term):
    places = [("A-maths", 0, 1, 0, None, "Ana"), ("A-maths", 1, 2, 1, None, "Ana"), ("B-art", 0, 1, 2, "R2", "Íris")]
    keys = ("offering", "lesson", "day", "period", "room")
    rows = [dict(zip(keys, place, strict=False)) | {"teachers": [place[5]]} for place in places]
    return term.timetables.create(name="Draft 1", lessons=rows, pins=[["A-maths", 0], ["A-maths", 1]])
