"""What can be done about a lesson that has lost its teacher or its room, the best first, each with its reasons."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from solver.day.board import COVER, MAKE_UP, MOVED, NEW_ROOM, SUPERVISED, DayBoard, LessonPeriod, Run
from solver.index import Entry
from solver.marks import RELUCTANT
from solver.messages import Text

SWAP, FORWARD, CANCEL = "swap", "forward", "cancel"

# What each period costs. Only the order that they give matters: a swap loses no lesson, a colleague who knows the
# subject beats one who only minds the class, and nobody is called in from home unless a class would wait otherwise.
_SWAPPED, _SAME_SUBJECT, _OWN_SUBJECT, _MINDED, _MOVED_UP, _CANCELLED = 8, 10, 16, 25, 35, 45
_ANOTHER_MOVE, _STRANGER, _RELUCTANT, _EACH_COVERED, _MOST_COVERED, _ODD_ROOM = 4, 2, 4, 0.25, 20, 10
_PLANNING_MOVED, _TOO_MUCH = 6, 8
_DOUBLE = 2  # periods of one subject that a class takes in a day without remark
IDLE = 1000

_FREED = 0, Text("Free because their class is away")
_IN_GAP = 1, Text("Has a gap then")
_NEXT_TO = 3, Text("Has a lesson just before or after")
_AT_SCHOOL = 7, Text("Is at school in that shift")
_ON_CALL = 12, Text("Has no lessons in this timetable")
_AT_HOME = 45, Text("Has no lesson in that shift, and would have to come in")
_KNOWS_CLASS, _KNOWS_SUBJECT = Text("Teaches this class"), Text("Teaches this subject")
_GIVES_OWN = Text("Gives {other}; {subject} is still owed")
_MUCH_OF_IT = Text("The class would have {count} periods of {subject} that day")
_MINDS = Text("Only looks after the class; {subject} is still owed")
_RATHER_NOT = Text("Would rather not work at this time")
_COVERED, _NEVER_COVERED = Text("Has covered {count} period(s) this term"), Text("Has not covered yet this term")
_NOTHING_LOST, _OWED = Text("No lesson is lost"), Text("{subject} is still owed")
_PLANNING = Text("Planning hours change place too")
_LEAVES_EARLY, _COMES_LATE = Text("The class leaves earlier"), Text("The class starts later")
_WAITS, _NO_WAIT = Text("The class waits for {count} period(s)"), Text("The class is left with no gap")
_FITS, _OTHER_KIND = Text("It suits the lesson"), Text("It is large enough, but is not a room that the lesson asks for")


@dataclass(frozen=True)
class Colleague:
    name: str
    lessons: Sequence[Entry] = ()  # theirs in the weekly timetable
    subjects: Collection[str] = ()  # that they can teach
    covered: int = 0  # periods, so far in the term


@dataclass(frozen=True)
class Choice:
    kind: str  # COVER, NEW_ROOM, MAKE_UP, SWAP, FORWARD or CANCEL
    removes: Run
    adds: Run
    cost: float  # without `idle`
    reasons: Sequence[Text] = ()
    idle: int = 0  # the periods that the class waits because of it
    elsewhere: tuple[Run, Run] | None = None  # what a swap with another date removes and adds there

    @property
    def rank(self) -> float:
        return self.cost + IDLE * self.idle


@dataclass
class Chooser:
    colleagues: Mapping[str, Colleague]
    since: int = 0  # on today's date, the first slot that has not begun
    _orders: dict[tuple[LessonPeriod, ...], list[Colleague]] = field(default_factory=dict)

    def choices(self, board: DayBoard, run: Run, most: int | None = None) -> list[Choice]:
        """All on this date, or `most` of each kind."""
        found = [Choice(CANCEL, run, (), _CANCELLED * len(run), [_OWED.fill(subject=run[0].entry.offering.subject)])]
        if board.unstaffed(run[0]) or not board.room_closed(run[0]):
            found += islice(self._covers(board, run), most)
        if not board.unstaffed(run[0]):
            found += islice(other_rooms(board, run), most)
        found += islice(swaps(board, run, board, self._earliest(run)), most)
        found += islice(self._forwards(board, run), most)
        return sorted((_with_idle(board, choice) for choice in found), key=lambda choice: choice.rank)

    def _earliest(self, run: Run) -> int:
        """A lesson that is over is being written down after the event, so the clock does not bind it."""
        return self.since if run[0].slot >= self.since else 0

    def _covers(self, board: DayBoard, run: Run) -> Iterator[Choice]:
        """Colleagues are put in order once for each run. A plan asks again on many boards, and needs only the first."""
        if (key := tuple(run)) not in self._orders:
            costs = {one.name: self._cover(board, run, one) for one in self.colleagues.values()}
            self._orders[key] = sorted(
                self.colleagues.values(), key=lambda one: found.cost if (found := costs[one.name]) else IDLE
            )
        return filter(None, (self._cover(board, run, colleague) for colleague in self._orders[key]))

    def _cover(self, board: DayBoard, run: Run, colleague: Colleague) -> Choice | None:
        name, entry = colleague.name, run[0].entry
        teacher, subject = ("teachers", name), entry.offering.subject
        if name in run[0].teachers or any(board.busy_with(teacher, one.slot, entry.bells) for one in run):
            return None
        knows = subject in colleague.subjects
        adds = [LessonPeriod(one.entry, one.slot, one.room, (name,), COVER if knows else SUPERVISED) for one in run]
        if board.obstacle(run, adds):
            return None
        cost, what = (_SAME_SUBJECT, _KNOWS_SUBJECT) if knows else (_MINDED, _MINDS.fill(subject=subject))
        leaves = set(entry.leaves)
        own = next((one for one in colleague.lessons if set(one.leaves) == leaves and not one.parallel), None)
        remarks = []
        if own and not knows:
            instead = [replace(one, entry=own, how=COVER) for one in adds]
            if not board.obstacle(run, instead):
                adds, cost, what = instead, _OWN_SUBJECT, _GIVES_OWN.fill(other=own.offering.subject, subject=subject)
                other = own.offering.subject
                already = sum(one.entry.offering.subject == other for one in board.of("groups", entry.leaves[0]))
                if already and already + len(run) > _DOUBLE:
                    cost += _TOO_MUCH
                    remarks.append(_MUCH_OF_IT.fill(count=already + len(run), subject=other))
        knows_class = any(leaves.intersection(one.leaves) for one in colleague.lessons)
        reluctant = any(board.mark(teacher, one.slot) == RELUCTANT for one in run)
        distance, where = _whereabouts(board, run, colleague)
        covered = colleague.covered + sum(one.how in (COVER, SUPERVISED) for one in board.of(*teacher))
        reasons = [where, *[_KNOWS_CLASS] * knows_class, what, *remarks, *[_RATHER_NOT] * reluctant]
        reasons.append(_COVERED.fill(count=covered) if covered else _NEVER_COVERED)
        share = _EACH_COVERED * _MOST_COVERED * covered / (covered + _MOST_COVERED / 2)  # rises, and never decides all
        extra = distance + share + _STRANGER * (not knows_class) + _RELUCTANT * reluctant
        return Choice(COVER, run, adds, (cost + extra) * len(run), reasons)

    def _forwards(self, board: DayBoard, run: Run) -> Iterator[Choice]:
        """The class's last lesson, or its first, takes the place. If it cannot, a third lesson makes way for it."""
        shift, earliest, subject = board.shift(run[0].slot), self._earliest(run), run[0].entry.offering.subject
        day = [one for one in board.of("groups", run[0].entry.leaves[0]) if board.shift(one.slot) == shift]
        slots = [one.slot for one in day if not board.is_open(one) and not board.class_away(one)]
        others = [one for one in _movable(board, run, earliest) if board.shift(one[0].slot) == shift]
        edges = [(one, _LEAVES_EARLY) for one in others if run[0].slot < one[-1].slot == max(slots)]
        edges += [(one, _COMES_LATE) for one in others if run[0].slot > one[0].slot == min(slots)]
        for edge, effect in edges:
            cost = (_MOVED_UP + (effect is _COMES_LATE)) * len(run)
            between = [one for one in others if not set(one) & set(edge)]
            for chain in ([run, edge], *([run, middle, edge] for middle in between)):
                removes = [one for part in chain for one in part]
                if adds := _placed(board, removes, list(zip(chain[1:], chain, strict=False))):
                    reasons = [effect, _OWED.fill(subject=subject)]
                    yield Choice(FORWARD, removes, adds, cost + _ANOTHER_MOVE * (len(chain) - 2), reasons)
                    break


def _whereabouts(board: DayBoard, run: Run, colleague: Colleague) -> tuple[int, Text]:
    first, last = run[0].slot, run[-1].slot
    lessons = [one for one in board.of("teachers", colleague.name) if board.shift(one.slot) == board.shift(first)]
    if any(first <= one.slot <= last for one in lessons):
        return _FREED
    slots = [one.slot for one in lessons if colleague.name in board.present(one) and not board.class_away(one)]
    if not slots:
        return _AT_HOME if colleague.lessons else _ON_CALL
    if min(slots) < first and last < max(slots):
        return _IN_GAP
    return _NEXT_TO if first - 1 in slots or last + 1 in slots else _AT_SCHOOL


def _with_idle(board: DayBoard, choice: Choice) -> Choice:
    if choice.kind not in (CANCEL, FORWARD):
        return choice
    idle = board.idle_added(choice.removes, choice.adds)
    return replace(choice, idle=idle, reasons=[_WAITS.fill(count=idle) if idle else _NO_WAIT, *choice.reasons])


def _movable(board: DayBoard, run: Run, earliest: int) -> Iterator[Run]:
    """The stretches, as long as `run`, of other lessons of exactly its classes."""
    entry = run[0].entry
    lessons = [
        one
        for one in board.of("groups", entry.leaves[0])
        if set(one.entry.leaves) == set(entry.leaves) and one.entry.offering is not entry.offering
        if one.slot >= earliest and one.how in ("", MOVED, NEW_ROOM) and not one.entry.parallel
        if not board.is_open(one) and not board.class_away(one)
    ]
    for whole in board.runs(lessons):
        yield from (whole[at : at + len(run)] for at in range(len(whole) - len(run) + 1))


def _placed(
    board: DayBoard, removes: Run, moves: Sequence[tuple[Run, Run]], beside: Run = ()
) -> list[LessonPeriod] | None:
    """Each move is some lessons, and those whose time they take. None if one of them does not fit."""
    adds = list(beside)
    for lessons, places in moves:
        moved = [
            LessonPeriod(one.entry, place.slot, one.room, one.teachers, MOVED)
            for one, place in zip(lessons, places, strict=True)
        ]
        if (housed := _housed(board, removes, moved, adds)) is None:
            return None
        adds += housed
    return [*adds[len(beside) :], *beside]


def _housed(board: DayBoard, removes: Run, lessons: Run, beside: Run = ()) -> Run | None:
    """The lessons in their own room, or else in the first that suits them and is free."""
    if board.obstacle(removes, [*beside, *(replace(one, room=None) for one in lessons)]):
        return None
    for room in dict.fromkeys((lessons[0].room, *board.index.fitting_rooms(lessons[0].entry))):
        housed = [replace(one, room=room) for one in lessons]
        if not board.obstacle(removes, [*beside, *housed]):
            return housed
    return None


def swaps(board: DayBoard, run: Run, other: DayBoard, earliest: int = 0) -> Iterator[Choice]:
    """With a colleague's lesson of the same class on `other`: this board, or another date's of the same timetable.

    Planning hours that are in the way of either teacher change place with the lesson.
    """
    for theirs in _movable(other, run, earliest):
        if set(theirs[0].teachers) & set(run[0].teachers):
            continue
        (leaves_here, goes_there), (leaves_there, comes_here) = (
            _planning_in_the_way(board, run, other, theirs),
            _planning_in_the_way(other, theirs, board, run),
        )
        planning = len(leaves_here) + len(leaves_there)
        cost, reasons = _SWAPPED * len(run) + _PLANNING_MOVED * planning, [_NOTHING_LOST, *[_PLANNING] * bool(planning)]
        out_here, out_there = [*run, *leaves_here], [*theirs, *leaves_there]
        if other is board:
            removes = [*out_here, *out_there]
            if adds := _placed(board, removes, [(theirs, run), (run, theirs)], [*comes_here, *goes_there]):
                yield Choice(SWAP, removes, adds, cost, reasons)
        elif (here := _placed(board, out_here, [(theirs, run)], comes_here)) and (
            there := _placed(other, out_there, [(run, theirs)], goes_there)
        ):
            yield Choice(SWAP, out_here, here, cost + _ANOTHER_MOVE * len(run), reasons, elsewhere=(out_there, there))


def _planning_in_the_way(board: DayBoard, places: Run, origin: DayBoard, coming: Run) -> tuple[Run, Run]:
    """The planning hours that the teachers of `coming` have at `places`, and the same at the time that they leave.

    A teacher who is absent at that time gets none there.
    """
    removes: list[LessonPeriod] = []
    adds = []
    for place, lesson in zip(places, coming, strict=True):
        for name in lesson.teachers:
            for one in board.of("teachers", name):
                if one.entry.offering.planning and one.slot == place.slot:
                    removes.append(one)
                    if name in origin.present(lesson):
                        adds.append(replace(one, slot=lesson.slot, how=MOVED))
    return removes, adds


def other_rooms(board: DayBoard, run: Run) -> Iterator[Choice]:
    """Those that suit the lesson; then any that seats the class, the smallest first."""
    entry, rooms = run[0].entry, board.index.rooms
    fitting = [room for room in board.index.fitting_rooms(entry) if room]
    large = [name for name, room in rooms.items() if room.capacity is None or room.capacity >= entry.size]
    for room in dict.fromkeys((*fitting, *sorted(large, key=lambda name: rooms[name].capacity or 0))):
        adds = [replace(one, room=room, how=one.how or NEW_ROOM) for one in run]
        if room != run[0].room and not board.obstacle(run, adds):
            suits = room in fitting
            yield Choice(NEW_ROOM, run, adds, 0 if suits else _ODD_ROOM * len(run), [_FITS if suits else _OTHER_KIND])


def free_times(board: DayBoard, model: LessonPeriod, length: int, earliest: int = 0, removes: Run = ()) -> list[Run]:
    """Where so many periods like `model` find their class, their teachers and a room all free.

    A time at which the class or a teacher does not usually come is marked `anytime`.
    """
    found = []
    for slots in board.windows(length):
        if slots[0] >= earliest and not any(one.slot in slots for one in removes):
            for anytime in (False, True):
                lessons = [LessonPeriod(model.entry, at, model.room, model.teachers, MAKE_UP, anytime) for at in slots]
                if housed := _housed(board, removes, lessons):
                    found.append(housed)
                    break
    return found
