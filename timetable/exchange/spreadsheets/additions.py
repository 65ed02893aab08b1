"""Names that rows use and the term lacks: each is added, or merged with its twin, before any row is read."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from solver import limits
from solver.messages import Text
from timetable.exchange.spreadsheets.cells import NOUNS, list_items
from timetable.exchange.spreadsheets.lexicon import FIRST_NAMES
from timetable.exchange.spreadsheets.review import key_of
from timetable.exchange.spreadsheets.table import CLEAR, FAILED_FORMULA, Row, WorkingCopy
from timetable.exchange.spreadsheets.tables.named import Named
from timetable.exchange.spreadsheets.twins import Likeness, Twins, capitalised, fullness
from timetable.exchange.spreadsheets.typed_names import classes_in, is_undecided, teachers_in
from timetable.exchange.spreadsheets.words import Names, fold, quote, quoted, tidy

ADDABLE = ("courses", "subjects", "teachers", "groups", "rooms", "equipment")
_MAY_ADD = (*ADDABLE, "offerings", "availability", "curriculum", "holds")  # a rule or a pin adds nothing
_NEW = "new"
_MOST_OPTIONS = 8

_WHO = Text('Who or what is "{name}"?')
_SAME = Text('the same as "{name}"')
_ANOTHER = Text("another {noun}, to be added")
_HOW_MANY = Text('How many teachers does "{text}" name?')
_ONE_OR_SEVERAL = {"one": Text("one", context="teacher"), "several": Text("two", context="teachers")}
_UNDECIDED = Text('"{value}" is not taken for a name, here or in other rows: the {noun} is left to be chosen')
_VACANT = Text(
    "several rows of {subject} have no teacher yet, so their lessons may be placed at the same time. If one person "
    'is to take them all, write a provisional name in those rows, such as "New {subject} teacher", and rename it later'
)


@dataclass
class _Mention:
    """All the uses of one name, whatever their case and accents."""

    row: Row
    column: str  # the row's field that has it
    spellings: Counter[str] = field(default_factory=Counter)
    declared: bool = False  # it has a row of its own, in the table of its kind

    @property
    def name(self) -> str:
        """The spelling with both cases and with accents, and of those the commonest."""

        def care(text: str) -> tuple[bool, bool, bool, int, int]:
            accents = sum(not letter.isascii() for letter in text)
            return _has_both_cases(text), text != text.lower(), accents > 0, self.spellings[text], accents

        return max(self.spellings, key=care)


def _has_both_cases(text: str) -> bool:
    return text not in (text.lower(), text.upper())


def add_missing_names(rows: list[Row], work: WorkingCopy) -> None:
    """Afterwards the rows' cells hold the names as the term spells them."""
    uses: dict[str, list[tuple[Row, str, list[str]]]] = defaultdict(list)
    for table in ADDABLE:
        own = (row.cells["name"] for row in rows if row.table.name == table and "name" in row.cells and not row.derived)
        work.declared[table] = Names([*work.context.names[table].exact, *map(tidy, own)])
    for row in rows:
        for name, table in list(_name_cells(row)):
            uses[table].append((row, name, _names_in(row, name, table, work)))
    vacant = [
        row
        for row, name, typed in uses["teachers"]
        if name == "teachers" and not typed and row.table.name == "offerings" and "subject" in row.cells
    ]
    for table in ADDABLE:
        meant = _Resolver(table, uses[table], work).resolve()
        for row, name, typed in uses[table]:
            found = [work.context.names[table].find(text) or meant.get(fold(text), text) for text in typed]
            if _is_own_name(row, name) and found and work.context.names[table].find(row.cells[name]) == found[0]:
                continue
            if not found:
                del row.cells[name]
            elif not row.table.by_field[name].codec.is_list:
                row.cells[name] = found[0]
            else:
                row.cells[name] = "; ".join(map(quote, found if table == "equipment" else dict.fromkeys(found)))
    _note_vacancies(vacant, work)


def _note_vacancies(rows: list[Row], work: WorkingCopy) -> None:
    """Nothing keeps lessons without a teacher apart, though one new teacher is often meant to take them all."""
    by_subject: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        if "subject" in row.cells and "assign_teacher" not in row.cells:
            by_subject[row.cells["subject"]].append(row)
    for subject, alike in by_subject.items():
        if len({row.cells.get("groups") or id(row) for row in alike}) > 1:
            work.review.note(alike[0].place("teachers"), _VACANT.fill(subject=quoted(subject)))


def _name_cells(row: Row) -> Iterator[tuple[str, str]]:
    """Each field of the row that names records, with their table."""
    for name, text in row.cells.items() if row.table.name in _MAY_ADD else ():
        table = row.table.name if _is_own_name(row, name) else row.table.by_field[name].codec.refers_to
        if table in ADDABLE and tidy(text) not in (*CLEAR, "()") and not FAILED_FORMULA.fullmatch(text):
            yield name, table


def _is_own_name(row: Row, name: str) -> bool:
    return name == "name" and isinstance(row.table, Named)


def _names_in(row: Row, name: str, table: str, work: WorkingCopy) -> list[str]:
    text, known = row.cells[name], work.context.names[table]

    def doubt(piece: str, several: bool) -> bool:
        question, default = _HOW_MANY.fill(text=quoted(piece)), "several" if several else "one"
        decision = work.review.decide(
            key_of("people", fold(piece)), row.place(name), question, _ONE_OR_SEVERAL, default
        )
        return decision.chosen == "several"

    if known.find(text) or (_is_own_name(row, name) and not row.derived):
        return [text]
    if not row.table.by_field[name].codec.is_list:
        names = teachers_in(text, known, lambda *_: False) if table == "teachers" else [text]
        names = names if len(names) == 1 else [text]
    elif table == "teachers":
        names = teachers_in(text, work.declared[table], doubt)
    else:
        names = classes_in(text, work.declared[table]) if table == "groups" else list_items(text, work.declared[table])
    undecided = [text for text in names if is_undecided(text) and not work.declared[table].find(text)]
    for text in undecided:
        cause = _UNDECIDED.fill(value=quoted(text), noun=NOUNS[table][0])
        work.review.note(row.place(name), cause, once=(table, fold(text)))
    return [text for text in names if text not in undecided]


class _Resolver:
    def __init__(self, table: str, uses: list[tuple[Row, str, list[str]]], work: WorkingCopy) -> None:
        self.table, self.work, self.known = table, work, work.context.names[table]
        self.new: dict[str, _Mention] = {}
        self.tabs: dict[str, set[int]] = defaultdict(set)  # those in which each folded name occurs
        for row, name, typed in uses:
            for text in typed:
                self.tabs[fold(text)].add(id(row.tab))
                if fold(text) not in self.known.folded and 0 < len(tidy(text)) <= limits.MAX_NAME:
                    mention = self.new.setdefault(fold(text), _Mention(row, name))
                    if _is_own_name(row, name) and not row.derived and not mention.declared:
                        del self.new[fold(text)]  # it takes its place in the order of its own table
                        self.new[fold(text)] = _Mention(row, name, Counter([tidy(text)]), declared=True)
                    elif not mention.declared:
                        mention.spellings[tidy(text)] += 1

    def resolve(self) -> dict[str, str]:
        """Adds the new records in the rows' order. Gives the name that each new, folded one stands for."""
        twins, meant = Twins(self.table), {}
        for name in sorted(self.known.exact) if self.new else ():
            twins.add(name)
        fullest_first = sorted(
            self.new.items(),
            key=lambda pair: (pair[1].declared, fullness(pair[1].name), pair[1].spellings.total()),
            reverse=True,
        )
        for folded, mention in fullest_first:
            meant[folded] = self._twin(mention, twins.of(mention.name)) or mention.name
            if meant[folded] == mention.name:
                twins.add(mention.name)
        merged: dict[str, list[_Mention]] = defaultdict(list)
        for folded, mention in fullest_first:
            merged[meant[folded]].append(mention)
        best = {name: self._best_name(alike) for name, alike in merged.items() if name not in self.known.exact}
        meant = {folded: best.get(name, name) for folded, name in meant.items()}
        records = self.work.document.setdefault(self.table, []) if self.new else []
        for folded, mention in sorted(self.new.items(), key=lambda pair: not pair[1].declared):
            if (name := meant[folded]) not in self.known.exact:
                self.work.origins[f"{self.table}[{len(records)}]"] = mention.row
                records.append({"name": self.known.add(name)})
                self.work.added[self.table].add(name)
        return meant

    def _best_name(self, merged: list[_Mention]) -> str:
        """Of twins, fullest first: the commonest that shortens nothing, then the one with accents and capitals."""
        fullest = merged[0]
        if fullest.declared or len(merged) == 1:
            return fullest.name
        twins = Twins(self.table)
        twins.add(fullest.name)
        whole = [m for m in merged if m is fullest or {*twins.of(m.name).values()} & {Likeness.SAME, Likeness.TYPO}]
        name = max(
            whole, key=lambda m: (m.spellings.total(), _has_both_cases(m.name), fold(m.name) != m.name.lower())
        ).name
        cared = [mention.name for mention in merged if _has_both_cases(mention.name)]
        return capitalised(name, cared) if cared and not _has_both_cases(name) and self.table != "groups" else name

    def _twin(self, mention: _Mention, alike: dict[str, Likeness]) -> str | None:
        if not alike:
            return None
        names = sorted(alike)[:_MOST_OPTIONS]
        options = {key_of(name): _SAME.fill(name=name) for name in names}
        options[_NEW] = _ANOTHER.fill(noun=NOUNS[self.table][0])
        merge = self._merges(mention, names, alike[names[0]])
        default = None if merge is None else key_of(names[0]) if merge else _NEW
        key, place = key_of("twin", self.table, fold(mention.name)), mention.row.place(mention.column)
        chosen = self.work.review.decide(key, place, _WHO.fill(name=mention.name), options, default).chosen
        return next((name for name in names if key_of(name) == chosen), None)

    def _merges(self, mention: _Mention, names: list[str], likeness: Likeness) -> bool | None:
        """Whether to merge unless told otherwise. None if that must be asked."""
        side_by_side = any(self.tabs[fold(name)] & self.tabs[fold(mention.name)] for name in names)
        if mention.declared:
            return likeness >= Likeness.SHORT and len(names) == 1 and not side_by_side and names[0] in self.known.exact
        if likeness >= Likeness.SHORT:
            return True if len(names) == 1 else None
        if likeness == Likeness.TYPO and self.table == "subjects":
            return True if len(names) == 1 else None
        if likeness == Likeness.TYPO and {fold(mention.name), *map(fold, names)} <= FIRST_NAMES:
            return False
        if side_by_side:  # one list has both Ana and Ana Paula
            return False
        if likeness == Likeness.PART and len(names) == 1 and not self._teaches(mention.name, names[0]):
            return True  # a form asks for the full name of someone whom the load list calls by the first
        return None

    def _teaches(self, *names: str) -> bool:
        """Whether each name is in the term or has offer sheets in this import, so that they may well be two people."""
        return all(name in self.known.exact or self.new[fold(name)].row.table.name == "offerings" for name in names)
