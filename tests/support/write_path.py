"""Fails any test in which the product writes a term's data without `change_term`.

A test's own setup may write rows directly. The cached readings are then dropped, since no stamp has changed.
"""

import inspect
import re
from functools import cache

from django.db.backends.signals import connection_created

_WRITE = re.compile(r'(?:INSERT INTO|UPDATE|DELETE FROM) "(\w+)"(?: SET (.*?)(?: WHERE |$))?', re.DOTALL)
_WRITERS = ("timetable.terms.documents.storing", "timetable.operations.backups", "timetable.migrations")
_NOT_DATA = {"answered_at", "collection_open", "revision"}


@cache
def _data_tables():
    from timetable import models
    from timetable.terms.documents.mapping import TABLES, shape_of

    shapes = [shape_of(*types) for types in TABLES.values()]
    found = [models.Period, models.Holiday, models.Distance, models.Origin, models.Area, models.Building]
    for shape in shapes:
        found += [shape.model, *(link.model for link in shape.links), *(child.shape.model for child in shape.children)]
    return {model._meta.db_table for model in found}


def _writes_data(sql):
    found = _WRITE.match(sql)
    if not found:
        return False
    if found[2] is None:
        return found[1] in _data_tables()
    columns = set(re.findall(r'"(\w+)" = ', found[2]))
    return (found[1] == "timetable_term" or found[1] in _data_tables()) and not columns <= _NOT_DATA


def _callers():
    frame = inspect.currentframe()
    while frame := frame.f_back:
        module = frame.f_globals.get("__name__", "")
        if module.startswith("timetable.") and not module.startswith("timetable.models"):
            yield f"{module}.{frame.f_code.co_name}"


def _guard(execute, sql, params, many, context):
    if _writes_data(sql):
        callers = list(_callers())
        if not callers:
            from timetable.terms.documents import forget_readings

            forget_readings()
        elif not any(name.startswith(_WRITERS) or name.endswith(".delete_term") for name in callers):
            raise AssertionError(f"{callers[0]} writes a term's data without change_term: {sql[:200]}")
    return execute(sql, params, many, context)


def _watch(connection, **_signal):
    if _guard not in connection.execute_wrappers:
        connection.execute_wrappers.append(_guard)


connection_created.connect(_watch)
