"""One renderer for each medium. They know sections and cells, and nothing of timetables."""
