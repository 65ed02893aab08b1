"""A term as a workbook, and workbooks or CSV files laid over a term. Nothing here needs Django."""

from timetable.exchange.spreadsheets.differences import Change, changes
from timetable.exchange.spreadsheets.exporting import export_workbook
from timetable.exchange.spreadsheets.files import EXTENSIONS
from timetable.exchange.spreadsheets.importing import Imported, import_files
from timetable.exchange.spreadsheets.review import Review

__all__ = ["EXTENSIONS", "Change", "Imported", "Review", "changes", "export_workbook", "import_files"]
