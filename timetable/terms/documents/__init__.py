"""A term's rows as a `Problem`, and back. `load_problem(create_term(problem)) == problem`."""

from timetable.terms.documents.changing import Log, change_term, completed, create_term, locked
from timetable.terms.documents.loading import rule_of
from timetable.terms.documents.mapping import table_of
from timetable.terms.documents.reading import TermData, forget_readings, load_problem, term_document

__all__ = [
    "Log",
    "TermData",
    "change_term",
    "completed",
    "create_term",
    "forget_readings",
    "load_problem",
    "locked",
    "rule_of",
    "table_of",
    "term_document",
]
