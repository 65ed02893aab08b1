from tests.timetable.editor.conftest import draft, edit

__all__ = ["draft", "edit"]
