"""The claims of the tasks that are placed, for asking what lies in a piece's way."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.solver.problem import Choice, Piece, Shape, SolverProblem, whole_seconds
from bahnhofsplan.solver.spacing import forbidden_distances, queue_lead

_BUCKETS = 480  # in a period


class Obstacle(NamedTuple):
    """A piece must end by the shift `until`, or begin at the shift `since` or later."""

    until: int
    since: int
    task: int


class _BookedPiece(NamedTuple):
    """A piece on the clock of one day."""

    shape: Shape
    begin: int
    end: int
    days: int
    task: int


class Bookings:
    def __init__(self, problem: SolverProblem) -> None:
        self.problem = problem
        self.choices: dict[int, Choice] = {}
        self._buckets: list[list[_BookedPiece]] = [[] for _ in range(_BUCKETS)]
        self._buckets_of: dict[int, set[int]] = {}
        self._queues: defaultdict[str, dict[int, list[Piece]]] = defaultdict(dict)
        self._queue_limits: dict[object, tuple[int, int]] = {}

    def add(self, task: int, choice: Choice) -> None:
        self._queue_limits.clear()
        self.choices[task], self._buckets_of[task] = choice, set()
        for piece in choice.pieces():
            for queue in piece.queues:
                self._queues[queue].setdefault(task, []).append(piece)
            if not piece.is_empty(choice.shifts):
                begin, end = piece.begin.at(choice.shifts), piece.end.at(choice.shifts)
                for index, midnight, days in self._covered(piece, begin, end):
                    placed = _BookedPiece(piece.shape, begin - midnight, end - midnight, days, task)
                    self._buckets[index].append(placed)
                    self._buckets_of[task].add(index)

    def remove(self, task: int) -> Choice | None:
        self._queue_limits.clear()
        choice = self.choices.pop(task, None)
        if choice is not None:
            for index in self._buckets_of.pop(task):
                self._buckets[index] = [own for own in self._buckets[index] if own.task != task]
            for piece in choice.pieces():
                for queue in piece.queues:
                    self._queues[queue].pop(task, None)
        return choice

    def _covered(self, piece: Piece, begin: int, end: int) -> Iterator[tuple[int, int, int]]:
        """The buckets that the piece touches, each with its day's midnight and days."""
        period, shape = self.problem.period, piece.shape
        first, last = (time * _BUCKETS // period for time in (begin + shape.start, end + shape.end))
        for bucket in range(first, last + 1):
            day, index = divmod(bucket, _BUCKETS)
            yield index, day * period, self.problem.calendar.shift(piece.days, day)

    def obstacles(self, piece: Piece, low: Sequence[int], high: Sequence[int]) -> set[Obstacle]:
        """What the piece can collide with if its shifts lie between `low` and `high`."""
        buffer, begin, end = self.problem.buffer, piece.begin.at(low), piece.end.at(high)
        found = set()
        for index, midnight, days in self._covered(piece, begin - buffer, end + buffer):
            for shape, other_begin, other_end, other_days, task in self._buckets[index]:
                for least, most in forbidden_distances(piece.shape, shape, buffer):
                    until, since = other_begin + midnight - most, other_end + midnight - least
                    if end > until and begin < since and days & other_days:
                        until, since = until - piece.end.time, since - piece.begin.time
                        found.add(Obstacle(until // SECOND, whole_seconds(since), task))
        return found

    def _queue_neighbours(self, piece: Piece) -> Iterator[tuple[int, bool, int]]:
        """For each other task in the piece's queues: the task, whether it is ahead, and the
        piece's shift at which the two would draw level."""
        for queue in piece.queues:
            for task, others in self._queues[queue].items():
                shifts = self.choices[task].shifts
                for other in others:
                    if lead := queue_lead(self.problem, piece, other):
                        level = lead + other.begin.at(shifts) - other.begin.time
                        yield task, lead < 0, whole_seconds(level) if lead < 0 else level // SECOND

    def queue_limits(self, piece: Piece) -> tuple[int, int]:
        """The least and the greatest shift that keep the piece's place in its queues."""
        key = (piece.queues, piece.begin.time, piece.days)
        if key not in self._queue_limits:
            levels = list(self._queue_neighbours(piece))
            far = self.problem.period
            low = max((level for _, is_ahead, level in levels if is_ahead), default=-far)
            high = min((level for _, is_ahead, level in levels if not is_ahead), default=far)
            self._queue_limits[key] = low, high
        return self._queue_limits[key]

    def in_the_way(self, choice: Choice) -> set[int]:
        """The tasks that cannot stay as they are beside this choice."""
        tasks: set[int] = set()
        shifts = choice.shifts
        for piece in choice.pieces():
            if not piece.is_empty(shifts):
                tasks.update(found.task for found in self.obstacles(piece, shifts, shifts))
            shift = 0 if piece.begin.event is None else shifts[piece.begin.event]
            for task, is_ahead, level in self._queue_neighbours(piece):
                if shift < level if is_ahead else shift > level:
                    tasks.add(task)
        return tasks
