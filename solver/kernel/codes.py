"""The codes and limits that the kernel's tables (layout.py) hold."""

NONE = -1  # no slot, room, accumulator, node or table
ANY_ROOM = -2  # in a proposal: `evaluate` picks a free room
NO_LIMIT = 2**30
BASE_WEIGHT = 4  # the penalty of a hard breach whose weight the search has not raised

# What a probe reads from a day's mask (measures.py).
(
    BUSY,  # periods in use
    IDLE,  # free periods between the first lesson and the last, among those in `other`
    OVERRUN,  # periods by which runs are longer than `longest`
    SPAN,  # periods from the first lesson to the last
    LONE,  # periods in use with none beside them
    WAIT,  # periods of `other` before the first lesson
    DOUBLES,  # pairs of adjacent periods in use, the first of them in `other`
    BLOCKS,  # blocks that start in the window, of a length from `shortest` to `longest`
    BLOCK_PERIODS,  # the periods of those blocks
    BROKEN_BLOCKS,  # blocks that go on past a period of the window
    SHIFTS,  # those of `parts` that are in use
    GAPS,  # as IDLE within each of `parts`, less the free periods that `lunches` excuse
    RECOUNT,  # nothing: any change within the window has the accumulator counted afresh
) = range(13)

# What a link adds to its accumulator (accumulators.py).
(
    BY_START,  # row `value` of `start_tallies`, at the lesson's start
    BY_ROOM,  # row `value` of `room_tallies`, at the lesson's room
    BY_PERIOD,  # row `value` of `start_tallies`, summed over the lesson's periods up to a cap of `others`
    DEMAND,  # `value`, to one accumulator for each slot that the lesson covers
    ROOM_USE,  # 1 for the first lesson in each room; the lessons are counted in `counters` from `value` on
    TOUCH,  # nothing: any move of the lesson has the accumulator counted afresh
) = range(FIRST_PAIR := 6)

# These links compare the lesson with each of `others` (pairs.py), and count the pairs that are:
(
    DAYS_APART,  # fewer than `value` days apart
    DAYS_APART_GRADED,  # the same, once for each day that is missing
    DAYS_CLOSE,  # more than `value` days apart
    DAYS_CLOSE_GRADED,  # the same, once for each day too many
    PERIOD_SPAN,  # on any days, not within `value` periods of the day
    SAME_START,  # at different starts
    SAME_DAY,  # on different days
    SAME_PERIOD,  # at different times of day
    GROUPED,  # not within one stretch of `value` periods
) = range(FIRST_PAIR, FIRST_SAME_DAY := FIRST_PAIR + 9)
# So do these, which can only count a pair of one day:
(
    PERIODS_APART,  # on one day, fewer than `value` periods apart
    PERIODS_APART_GRADED,  # the same, once for each period that is missing
    PERIODS_CLOSE,  # on one day, more than `value` periods apart
    PARTLY_OVERLAPPING,  # at once, with different starts
    ROOM_GAP,  # on one day in different rooms, fewer than `value` periods apart
    NOT_ADJACENT,  # back to back in one shift
    ADJACENT_IF_SAME_DAY,  # on one day, and not back to back or, if `value` is set, not in one shift
    NOT_OVERLAPPING,  # at once, for each period that they share
    NOT_FOLLOWED,  # on one day, with the other after this one and fewer than `value` periods away
    NOT_FOLLOWING,  # on one day, with the other before this one and fewer than `value` periods away
    SAME_ROOM_IF_ADJACENT,  # back to back in different rooms
    TRAVEL,  # back to back in buildings more than `value` minutes apart
    BUILDING_GAP,  # on one day in different buildings, fewer than `value` periods apart
    TRAVEL_TIME,  # on one day, with fewer minutes between them than between their buildings
    RIGHT_AFTER,  # back to back in one shift, the other first
    RIGHT_BEFORE,  # back to back in one shift, this one first
) = range(FIRST_SAME_DAY, FIRST_SAME_DAY + 16)
READS_TIME, READS_ROOM = 1, 2  # bits: the changes of a lesson that can alter what a link adds

# Where an accumulator's total comes from. All but the first are counted afresh from `sources` (recounts.py).
(
    SUM,  # the running sum of what probes, links and child accumulators add
    DAY_SPAN,  # days from a track's first day in use to its last
    LATE_THEN_EARLY,  # nights between a period of mask `first` and one of mask `second`
    REST,  # nights with fewer than `first` free periods; `second` is set if the last day leads to the first
    SAME_TIMES,  # periods that some of the tracks use, but not all
    IN_ORDER,  # lessons that start before the previous one ends; `first` is set to compare within days only
    CONSECUTIVE,  # lessons that do not come right after the previous one
    BUILDING_CHANGES,  # changes of building beyond `first` a day, among the lessons that touch mask `second`
    ROOM_CHANGES,  # the same, of room
    TAG_CHANGES,  # the same, to a lesson that shares no tag with the one before
    WORST_BURDEN,  # the highest soft cost of one teacher, in whole points
    REST_MINUTES,  # nights shorter than `first` minutes; `second` is the minutes after which the week repeats, or 0
    UNGROUPED,  # as the link GROUPED, where the length of the stretch depends on the weeks that lessons are given
    CLOCK_CLASHES,  # in one cell: pairs that share no period but overlap on the clock (overlaps.py)
    OVERCROWDING,  # in one cell of a room that takes several lessons: those that it cannot hold (overlaps.py)
) = range(15)

# Whose track it is, as bits. A chain follows the clashes of some sides only.
TEACHERS, GROUPS, ROOMS = 1, 2, 4

# Kinds of move (moves.py). In a Kempe chain, every lesson that is displaced goes the opposite way.
(
    RELOCATE,  # one lesson to another start
    SWAP_IN_CLASS,  # a chain that follows only the classes' clashes
    SWAP_FOR_TEACHER,  # a chain that follows only the teachers' clashes
    SWAP_BLOCKS,  # as SWAP_IN_CLASS, with whole blocks
    KEMPE,  # a chain that follows every clash
    KEMPE_WITH_ROOMS,  # each lesson takes its room along
    KEMPE_TO_ROOM,  # the first lesson also changes room
    KEMPE_BLOCKS,  # with whole blocks
    KEMPE_PAIR,  # the first lesson brings the next one of its teacher or class
    KEMPE_BESIDE,  # to a start beside a related lesson
    KEMPE_DAY,  # the first lesson brings the whole day of its teacher or class
    CHANGE_ROOM,  # one lesson, in exchange with whoever is there
    CHANGE_ALL_ROOMS,  # all the lessons of a sheet, to one room
    CHANGE_TEACHER,  # of a sheet whose teacher the search assigns
    TRADE_TEACHERS,  # between two such sheets
    CHANGE_WEEKS,  # one lesson to another of its sets of weeks
    TRADE_WEEKS,  # the same as a chain: what it displaces takes the weeks that it left
    KEMPE_WEEKS,  # as TRADE_WEEKS, and to another start
    SCREENED,  # as KEMPE, but estimated first (screen.py); so are the rest
    SCREENED_BESIDE,  # as KEMPE_BESIDE
    SCREENED_BLOCK,  # the first lesson brings its block
    SCREENED_BLOCKS,  # every lesson brings its block
    SCREENED_PAIR,  # as KEMPE_PAIR
) = range(MOVE_KINDS := 23)
MIX_SIZE = 1024  # entries of `move_mix`
LONGEST_CHAIN = 40  # lessons

# The screen packs three numbers in one word. From the low bits up: weekly sums, hard breaches, soft cost.
WEEK_BITS, BREACH_BITS = 12, 14
