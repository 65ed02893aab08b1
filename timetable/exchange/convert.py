"""`quadro convert`: whatever the import pages read, written in another format, with no database."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from solver import formats
from solver.cli import BAD_INPUT, LEFT_OUT, language, read_bytes, write_bytes
from solver.messages import Fault, InputError, Text
from solver.problem import Problem
from timetable.exchange.reading import read_files
from timetable.exchange.spreadsheets import Review, export_workbook
from timetable.exchange.spreadsheets.cells import NOUNS
from timetable.exchange.spreadsheets.layouts.meanings import ACROSS
from timetable.exchange.spreadsheets.review import Layout
from timetable.exchange.spreadsheets.words import quoted

WORKBOOK = "xlsx"
_MOST_NAMES = 12

_HELP = {
    "about": Text("Reads spreadsheets or another program's file, and writes a term."),
    "files": Text("spreadsheets, or a .json, .fet, .xml or .ctt file"),
    "into": Text("the term to import into; the file is not changed"),
    "to": Text("the format to write; default: by the extension of --out"),
    "out": Text("the file to write"),
}
_ADDED = Text("{table} added ({count}): {names}")
_ANSWER = Text("Answer on the import page, or make the file say it, such as with a clearer header.")


def main(argv: Sequence[str]) -> int:
    """`argv` is what follows `quadro convert`."""
    args, said, review = _parser().parse_args(argv), language(), Review()
    try:
        target = args.to or (WORKBOOK if args.out.suffix.lower() == ".xlsx" else formats.format_of(args.out.name))
        term = formats.read_problem(args.into.name, read_bytes(args.into)) if args.into else None
        imported = read_files(term, [(path.name, read_bytes(path)) for path in args.files], said, review)
        problem = imported.problem
        data = export_workbook(problem, said) if target == WORKBOOK else formats.write_as(target, problem)
        losses = () if target == WORKBOOK else formats.lost_in(target, problem)
        write_bytes(args.out, data)
    except InputError as error:
        _print([*error.faults, _ANSWER] if review.questions() else [*_guesses(review), *error.faults], said)
        return BAD_INPUT
    left_out = [LEFT_OUT.fill(count=row.count, kind=row.kind) for row in problem.left_out]
    _print([*_guesses(review), *_additions(term, problem), *imported.notes, *left_out, *losses], said)
    return 0


def _parser() -> argparse.ArgumentParser:
    said = {name: text.say(language()) for name, text in _HELP.items()}
    parser = argparse.ArgumentParser(prog="quadro convert", description=said["about"])
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE", help=said["files"])
    parser.add_argument("--into", type=Path, metavar="TERM.json", help=said["into"])
    parser.add_argument("--to", choices=[*formats.FORMATS, WORKBOOK], help=said["to"])
    parser.add_argument("--out", type=Path, metavar="FILE", required=True, help=said["out"])
    return parser


def _print(lines: Sequence[Fault | Text], said: str) -> None:
    for line in lines:
        print(line.say(said), file=sys.stderr)


def _guesses(review: Review) -> Iterator[Fault]:
    for layout in review.layouts.values():
        if layout.kind:
            yield Fault(
                Text.joined(", ", layout.places[:3]),
                Text.joined(": ", [layout.kind.options[layout.kind.chosen], *_columns(layout)]),
            )
        yield from (decision.as_fault() for decision in layout.others.values())
    yield from (decision.as_fault() for decision in review.general())


def _columns(layout: Layout) -> list[Text]:
    """Such as "A (Turma) = Class; B (CH) = Periods a week"."""
    headers = next((row.cells for row in reversed(layout.sample) if not row.is_data), [""] * len(layout.labels))
    columns = [
        Text.joined(
            " = ", [layout.labels[at] + (f" ({headers[at]})" if headers[at] else ""), decision.options[decision.chosen]]
        )
        for at, decision in layout.columns.items()
        if decision.chosen != ACROSS
    ]
    return [Text.joined("; ", columns)] if columns else []


def _additions(before: Problem | None, after: Problem) -> Iterator[Text]:
    for table, (_noun, title) in NOUNS.items():
        key = "id" if table == "offerings" else "name"
        known = {getattr(record, key) for record in getattr(before, table, ())}
        if names := [name for record in getattr(after, table) if (name := getattr(record, key)) not in known]:
            shown = [*map(quoted, names[:_MOST_NAMES]), *(["…"] if len(names) > _MOST_NAMES else [])]
            yield _ADDED.fill(table=title, count=len(names), names=", ".join(shown))
