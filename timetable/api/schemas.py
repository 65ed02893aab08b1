"""What the API takes and gives. A term's document is described in docs/format.md."""

from datetime import date, datetime
from typing import Literal

from ninja import Field, Schema
from pydantic import ConfigDict


class Fault(Schema):
    place: str
    cause: str


class Refusal(Schema):
    detail: str
    errors: list[Fault] = []


class TermOut(Schema):
    id: int
    name: str
    starts: date | None
    ends: date | None


class LessonOut(Schema):
    offering: str
    lesson: int = Field(description="Its position in the offering, from 0")
    subject: str
    groups: list[str]
    teachers: list[str]
    room: str | None
    day: int | None = Field(description="From 0; null for a lesson that is not placed")
    period: int | None = Field(description="The first one, from 0")
    length: int
    day_name: str | None
    start: str | None = Field(examples=["07:30"], description="By the bells of its classes")
    end: str | None
    weeks: str | None = Field(None, description="The set of weeks that it is given in. Absent if it is given in all")
    parallel: str | None = Field(None, description="The label of its block of options. Absent if it is in none")
    planning: bool = Field(False, description="Only a teacher's planning time has it")


class TimetableOut(Schema):
    id: int
    name: str
    starts_on: date
    published_at: datetime
    lessons: list[LessonOut]


class DayLessonOut(LessonOut):
    day: int | None = Field(description="Of the week whose timetable the date has. Null on a date that has none")
    change: str | None = Field(None, description="How it differs from the weekly timetable. Absent if it does not")


class BookingOut(Schema):
    title: str
    room: str
    period: int
    length: int
    start: str | None
    end: str | None


class DayOut(Schema):
    date: date
    timetable: int | None = Field(description="The id of the version in force; null if none is")
    holiday: str | None = Field(description="Its name, which may be empty; null if the date is not one")
    follows: str | None = Field(description="The day whose timetable it has in place of its own")
    weeks: list[str] = Field(description="The sets of weeks that hold the date")
    lessons: list[DayLessonOut] = Field(description="As they will be given, in order of time")
    not_given: list[DayLessonOut]
    bookings: list[BookingOut]


class RunIn(Schema):
    model_config = ConfigDict(extra="forbid")

    seconds: float = Field(30, description="The time to search")
    method: str = "auto"
    seed: int | None = None
    searches: int | None = Field(None, description="Workers to use; by default all that are free")
    courses: list[str] = Field([], description="Place only these courses, around the published timetable")


class RunOut(Schema):
    id: int
    term: int
    status: Literal["queued", "running", "done", "failed", "cancelled"]
    queue_place: int | None
    outcome: Literal["optimal", "feasible", "conflicts", "impossible"] | None
    hard: int | None = Field(description="Hard conflicts of the best timetable so far")
    cost: float | None
    bound: float | None
    seconds: float
    elapsed: float
    error: str | None
    explanation: list[str]
    drafts: list[int] = Field(description="The ids of the drafts that it saved")
    lessons: list[LessonOut] | None = Field(description="Once it is done")
