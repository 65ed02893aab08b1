"""The workbook's tables, in the order in which they are read: each refers only to the ones before it."""

from timetable.exchange.spreadsheets.table import Table
from timetable.exchange.spreadsheets.tables import named
from timetable.exchange.spreadsheets.tables.availability import Availability
from timetable.exchange.spreadsheets.tables.clocks import Bells, Follows, Weeks
from timetable.exchange.spreadsheets.tables.lessons import Lessons
from timetable.exchange.spreadsheets.tables.offerings import Offerings
from timetable.exchange.spreadsheets.tables.parts import Curriculum, Distances, Holds
from timetable.exchange.spreadsheets.tables.rules import Rules
from timetable.exchange.spreadsheets.tables.term import Days, Holidays, Periods, TermSettings

TABLES: tuple[Table, ...] = (
    Days(),
    Periods(),
    TermSettings(),
    Holidays(),
    Follows(),
    Weeks(),
    Bells(),
    named.COURSES,
    named.SUBJECTS,
    named.TEACHERS,
    named.GROUPS,
    named.ROOMS,
    named.EQUIPMENT,
    Curriculum(),
    Holds(),
    Distances(),
    Offerings(),
    Lessons(),
    Availability(),
    Rules(),
)
BY_NAME = {table.name: table for table in TABLES}
