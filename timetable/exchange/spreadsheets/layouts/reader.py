"""Turns the tables of an upload that are in a school's own layout into rows of Quadro's tables."""

from __future__ import annotations

from collections.abc import Iterator

from timetable.exchange.spreadsheets.context import Record
from timetable.exchange.spreadsheets.layouts import availability, offers, records, timetables
from timetable.exchange.spreadsheets.layouts.contents import number_of
from timetable.exchange.spreadsheets.layouts.entries import Entry
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.layouts.new_week import Evidence
from timetable.exchange.spreadsheets.layouts.statements import statements_of
from timetable.exchange.spreadsheets.layouts.unpivot import entries_of
from timetable.exchange.spreadsheets.table import Row
from timetable.exchange.spreadsheets.time_phrases import read_times
from timetable.exchange.spreadsheets.week import Week
from timetable.exchange.spreadsheets.words import fold


class LayoutReader:
    """In two steps, because a new term's week is made from the entries, and the rows need the week."""

    def __init__(self, sources: list[Interpretation]) -> None:
        self.entries = {source: entries_of(source) for source in sources}
        self.timed = {
            s: timetables.timed_entries(s, found) for s, found in self.entries.items() if s.kind == "timetable"
        }
        self.statements = {
            source: statements_of(source, found)
            for source, found in self.entries.items()
            if source.kind == "availability" or "free_times" in source.supplied
        }
        self.legend = self._take_legends()

    def _take_legends(self) -> timetables.Legend:
        """A list of subjects without hours, in the tab of a timetable, explains its codes and names its teachers."""
        tabs = {id(shape.block.area.tab) for source in self.timed for shape in source.shapes}
        legend: timetables.Legend = {}
        for source in list(self.entries):
            beside = all(id(shape.block.area.tab) in tabs for shape in source.shapes)
            if beside and source.kind in ("offerings", "teachers", "subjects") and "subject" in source.supplied:
                counted = bool(source.supplied & {"hours", "blocks"})
                for entry in self.entries[source] if counted else self.entries.pop(source):
                    for name in filter(None, (entry.text("subject"), entry.text("code"))):
                        legend[fold(entry.text("class")), fold(name)] = entry
        return legend

    def add_evidence(self, evidence: Evidence) -> None:
        evidence.lessons += [when for timed in self.timed.values() for _, whens in timed for when in whens]
        evidence.others += [
            when for found in self.statements.values() for one in found if one.level for when in one.whens
        ]
        for source, entries in self.entries.items():
            if source.kind in ("offerings", "groups"):
                evidence.others += [w for entry in entries for w in read_times(entry.text("shift"), letters=True) or ()]
            if source.kind == "offerings":
                classes, hours = offers.ClassNames(source, entries), offers.Hours(source, entries)
                for entry in entries:
                    if (name := classes.of(entry)) and (weekly := hours.of(entry)):
                        evidence.loads[fold(name.text)] += number_of(weekly.text) or 0
                        evidence.add_teaching(entry.text("teacher"), number_of(weekly.text) or 0)

    def rows(self, document: Record) -> Iterator[Row]:
        week = Week(document)
        for source, entries in self.entries.items():
            yield from records.teacher_rows(self._current(source, entries), own=source.kind == "teachers")
            if source.kind == "offerings":
                yield from offers.offer_rows(source, entries)
            elif source.kind == "curriculum":
                yield from offers.curriculum_rows(source, entries)
            elif source.kind == "timetable":
                yield from timetables.timetable_rows(
                    source, self.timed[source], week, self.legend, _shifts(document, week)
                )
            elif source.kind == "groups":
                yield from offers.class_rows(entries, offers.ClassNames(source, entries), own=True)
            elif source.kind in ("subjects", "rooms", "courses"):
                yield from records.record_rows(source.kind, entries)
            if source in self.statements:
                yield from availability.availability_rows(source, self.statements[source], week)

    def _current(self, source: Interpretation, entries: list[Entry]) -> list[Entry]:
        """Without the answers that a later one replaced."""
        return (
            [statement.entry for statement in self.statements[source]]
            if "timestamp" in source.supplied and source in self.statements
            else entries
        )


def _shifts(document: Record, week: Week) -> dict[str, str]:
    parts = {period.get("shift"): part for period, (part, _) in zip(week.periods, week.places, strict=True)}
    return {
        fold(group["name"]): parts[group["shifts"][0]]
        for group in document["groups"]
        if len(group.get("shifts", ())) == 1
    }
