"""Spreadsheets in a school's own layout, turned into rows of Quadro's tables.

A tab is cut into blocks (`blocks`): tables with the headings above them. Each column gets a meaning from its header
and its cells (`interpreting`). A column whose header is itself data, such as a class or a day, runs *across*. A row
then gives one entry, or one for each cell under such headers (`unpivot`), so a list, a matrix and a grid all end in
the same form. `offers`, `timetables`, `availability` and `records` make rows out of entries.
"""
