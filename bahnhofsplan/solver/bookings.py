"""The claims of the tasks that are placed, for asking what lies in a piece's way."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.solver.problem import Choice, Piece, Shape, SolverProblem, whole_seconds
from bahnhofsplan.solver.spacing import forbidden_distances, queue_lead

_BUCKETS = 480  # equal parts of a period; a piece is filed in each one that it touches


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
    """The choices of some tasks, with their pieces filed by time and by queue."""

    def __init__(self, problem: SolverProblem) -> None:
        self.problem = problem
        self.choices: dict[int, Choice] = {}
        self._buckets: list[list[_BookedPiece]] = [[] for _ in range(_BUCKETS)]
        self._buckets_of: dict[int, set[int]] = {}
        self._queues: defaultdict[str, dict[int, list[Piece]]] = defaultdict(dict)
        self._queue_limits: dict[object, tuple[int, int]] = {}

    def add(self, task: int, choice: Choice) -> None:
        self._queue_limits.clear()
        self.choices[task] = choice
        self._buckets_of[task] = set()
        for piece in choice.pieces():
            for queue in piece.queues:
                self._queues[queue].setdefault(task, []).append(piece)
            if not piece.is_empty(choice.shifts):
                begin, end = piece.begin.at(choice.shifts), piece.end.at(choice.shifts)
                for index, midnight, days in self._buckets_touched(piece, begin, end):
                    booked = _BookedPiece(piece.shape, begin - midnight, end - midnight, days, task)
                    self._buckets[index].append(booked)
                    self._buckets_of[task].add(index)

    def remove(self, task: int) -> Choice | None:
        """Returns the choice that the task had, if any."""
        self._queue_limits.clear()
        choice = self.choices.pop(task, None)
        if choice is not None:
            for index in self._buckets_of.pop(task):
                bucket = self._buckets[index]
                self._buckets[index] = [booked for booked in bucket if booked.task != task]
            for piece in choice.pieces():
                for queue in piece.queues:
                    self._queues[queue].pop(task, None)
        return choice

    def _buckets_touched(
        self, piece: Piece, begin: int, end: int
    ) -> Iterator[tuple[int, int, int]]:
        """The buckets that the piece touches, each with its day's midnight and days."""
        period = self.problem.period
        first = (begin + piece.shape.start) * _BUCKETS // period
        last = (end + piece.shape.end) * _BUCKETS // period
        for bucket in range(first, last + 1):
            day, index = divmod(bucket, _BUCKETS)
            yield index, day * period, self.problem.calendar.shift(piece.days, day)

    def obstacles(self, piece: Piece, low: Sequence[int], high: Sequence[int]) -> set[Obstacle]:
        """What the piece can collide with if its shifts lie between `low` and `high`."""
        buffer = self.problem.buffer
        begin, end = piece.begin.at(low), piece.end.at(high)
        obstacles = set()
        for index, midnight, days in self._buckets_touched(piece, begin - buffer, end + buffer):
            for shape, other_begin, other_end, other_days, task in self._buckets[index]:
                for least, most in forbidden_distances(piece.shape, shape, buffer):
                    end_by = other_begin + midnight - most
                    begin_from = other_end + midnight - least
                    if end > end_by and begin < begin_from and days & other_days:
                        until = (end_by - piece.end.time) // SECOND
                        since = whole_seconds(begin_from - piece.begin.time)
                        obstacles.add(Obstacle(until, since, task))
        return obstacles

    def _queue_neighbours(self, piece: Piece) -> Iterator[tuple[int, bool, int]]:
        """The other tasks in the piece's queues.

        Each with whether it is ahead, and the piece's shift at which the two would draw level.
        """
        for queue in piece.queues:
            for task, others in self._queues[queue].items():
                shifts = self.choices[task].shifts
                for other in others:
                    lead = queue_lead(self.problem, piece, other)
                    level = lead + other.begin.shift(shifts) * SECOND
                    if lead < 0:
                        yield task, True, whole_seconds(level)
                    elif lead > 0:
                        yield task, False, level // SECOND

    def queue_limits(self, piece: Piece) -> tuple[int, int]:
        """The least and the greatest shift that keep the piece's place in its queues."""
        key = (piece.queues, piece.begin.time, piece.days)
        if key not in self._queue_limits:
            ahead, behind = [], []
            for _, is_ahead, level in self._queue_neighbours(piece):
                if is_ahead:
                    ahead.append(level)
                else:
                    behind.append(level)
            far = self.problem.period
            self._queue_limits[key] = max(ahead, default=-far), min(behind, default=far)
        return self._queue_limits[key]

    def in_the_way(self, choice: Choice) -> set[int]:
        """The tasks that cannot stay as they are beside this choice."""
        tasks = set()
        shifts = choice.shifts
        for piece in choice.pieces():
            if not piece.is_empty(shifts):
                for obstacle in self.obstacles(piece, shifts, shifts):
                    tasks.add(obstacle.task)
            shift = piece.begin.shift(shifts)
            for task, is_ahead, level in self._queue_neighbours(piece):
                changes_order = shift < level if is_ahead else shift > level
                if changes_order:
                    tasks.add(task)
        return tasks


def book_fixed_tasks(problem: SolverProblem, among: Collection[int] | None = None) -> Bookings:
    """New bookings that hold the tasks that nothing can move."""
    bookings = Bookings(problem)
    for index, task in enumerate(problem.tasks):
        if not task.events and (among is None or index in among):
            only = task.alternatives[0]
            bookings.add(index, problem.choose(task, only, only.best_options, ()))
    return bookings
