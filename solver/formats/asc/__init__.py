"""aSc TimeTables XML, in its 2008 and 2012 layouts, and the part of it that SUAP exchanges."""

from solver.formats.asc.reader import ROOT, read, read_solution
from solver.formats.asc.suap import is_suap, link_suap, not_written_for_suap, write_for_suap
from solver.formats.asc.writer import not_written, write_result

__all__ = [
    "ROOT",
    "is_suap",
    "link_suap",
    "not_written",
    "not_written_for_suap",
    "read",
    "read_solution",
    "write_for_suap",
    "write_result",
]
