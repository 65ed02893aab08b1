"""A timetable laid out by class, teacher or room, with its conflicts."""
