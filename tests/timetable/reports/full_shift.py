"""An invented morning of 20 classes, with six periods and a break each day, and a fortnightly pair in each class."""

from solver.document import from_document
from solver.solution import from_rows
from timetable.grids.schedule import Schedule

SUBJECTS = (
    *("Língua Portuguesa", "Matemática", "História", "Geografia", "Educação Física", "Biologia"),
    *("Química", "Física", "Língua Inglesa", "Arte", "Filosofia", "Sociologia"),
)
FIRST_NAMES = ("Adriana", "Bernardo", "Conceição", "Domingos", "Elisângela", "Fernando", "Graça", "Washington")
TEACHERS = [f"{first} {last}" for last in ("Albuquerque", "Nascimento", "Vasconcelos") for first in FIRST_NAMES]
CLASSES = [f"{year}º {letter}" for year in (6, 7, 8, 9) for letter in "ABCDE"]
CLOCK = ["07:00", "07:50", "08:40", "09:50", "10:40", "11:30"], ["07:50", "08:40", "09:30", "10:40", "11:30", "12:20"]


def full_shift():
    offerings, rows = [], []
    for number, group in enumerate(CLASSES):
        for time in range(30):
            for subject, weeks in [(10, "A"), (11, "B")] if time == number else [((time + number) % 10, None)]:
                code, lesson = str(len(rows)), {"length": 1} | ({"weeks": [weeks]} if weeks else {})
                teachers = [TEACHERS[(number + time) % len(TEACHERS)]]
                offerings.append(
                    {"id": code, "subject": SUBJECTS[subject], "groups": [group], "teachers": teachers}
                    | {"lessons": [lesson]}
                )
                rows.append({"offering": code, "lesson": 0, "day": time // 6, "period": time % 6, "weeks": weeks})
    problem = from_document(
        {
            "format": 2,
            "days": ["Segunda", "Terça", "Quarta", "Quinta", "Sexta"],
            "periods": [{"start": start, "end": end, "shift": "morning"} for start, end in zip(*CLOCK, strict=True)],
            "weeks": [{"name": "A", "every": 2}, {"name": "B", "every": 2, "first": 1}],
            "teachers": [{"name": name} for name in TEACHERS],
            "groups": [{"name": name} for name in CLASSES],
            "subjects": [{"name": name} for name in SUBJECTS],
            "offerings": offerings,
        }
    )
    return Schedule(problem, from_rows(problem, rows))
