"""One date of a timetable that is in use: what may change on it, the choices for a lesson, and a plan for the day.

It is plain Python, so a page can call it without a worker.
"""
