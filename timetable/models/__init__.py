"""Every table. Each line of imports names one file's models."""
# ruff: noqa: F401

from timetable.models.accounts import Invitation, Role, User
from timetable.models.audit import Change
from timetable.models.courses import Area, Course, CurriculumEntry, Group, GroupMember, Subject
from timetable.models.days import Absence, Arrangement, DayNotice, Diary, Step
from timetable.models.exchange import ApiToken, ImportAnswer, Upload
from timetable.models.mail import Mail
from timetable.models.offerings import Lesson, Offering, OfferingGroup, OfferingTeacher
from timetable.models.printing import PrintChoice, School
from timetable.models.rooms import Building, Distance, Equipment, Hold, Room, RoomPart
from timetable.models.rules import Rule
from timetable.models.runs import ACTIVE, Run, Search, Status, Worker
from timetable.models.sharing import Feed, PublicLink, ServedFeed
from timetable.models.teachers import SubjectRank, Teacher, TeacherArea
from timetable.models.terms import Bells, Holiday, Origin, Period, Term, WeekSet
from timetable.models.timetables import Edit, Notice, Timetable
