"""What the solver may do, what it found, and how sure that is. Does not load CP-SAT."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from math import ceil
from textwrap import shorten
from typing import NamedTuple

from bahnhofsplan.core.clock import MINUTE, SECOND, format_duration, format_short_clock
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.core.text import quantity
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.timetable.entries import Entry


@dataclass(frozen=True, slots=True)
class SolverLimits:
    """What the solver may do, in milliseconds.

    A row's own `max_later` and `max_earlier` go before these.
    """

    max_later: int = 30 * MINUTE
    max_earlier: int = 0
    buffer: int = 0
    keep_tracks: bool = False
    keep_order: bool = True  # of the trains that follow each other on a line track
    widest_buffer: bool = False  # first make the smallest buffer as large as it can be

    def __repr__(self) -> str:
        parts = [f"up to {_exactly(self.max_later)} later"]
        if self.max_earlier:
            parts.append(f"up to {_exactly(self.max_earlier)} earlier")
        if self.buffer:
            parts.append(f"buffer {_exactly(self.buffer)}")
        if self.keep_tracks:
            parts.append("same tracks")
        if not self.keep_order:
            parts.append("any order")
        if self.widest_buffer:
            parts.append("widest buffer")
        return f"<{type(self).__name__}: {', '.join(parts):.170}>"


def _exactly(limit: object) -> str:
    """Not rounded, so that a number which was meant as seconds shows as milliseconds."""
    if not isinstance(limit, int | float):
        return repr(limit)
    return format_duration(int(limit)) if limit % SECOND == 0 else f"{limit} ms"


class Status(StrEnum):
    """How a search ended."""

    OPTIMAL = "optimal"  # with a timetable that is proven best
    FEASIBLE = "feasible"  # with a timetable; there may be a better one
    INFEASIBLE = "infeasible"  # it is proven that there is none within the limits
    UNKNOWN = "unknown"  # none was found, and none ruled out


class Progress(NamedTuple):
    """How a running search stands."""

    elapsed: float  # seconds
    missing: int  # trains and moves that have no place yet
    weighted_shift: int  # seconds, each times its row's weight
    bound: int  # no timetable has less

    def __repr__(self) -> str:
        shift = f"weighted shift {self.weighted_shift} s, at least {self.bound} s"
        return f"<Progress after {self.elapsed:.1f} s: {self.missing} without a place, {shift}>"


Listener = Callable[[Progress], None]


@dataclass(frozen=True, slots=True)
class Change:
    """All that changes in one timetable row: the row `before` and `after`, and that in `words`."""

    before: Entry
    after: Entry
    shift: int  # the sum over the row's times and a job's waits, in milliseconds
    words: Notice

    def __repr__(self) -> str:
        words = shorten(self.words.english, 140, placeholder=" …")
        return f"<Change {self.before.name:.40}: {words}>"


class Culprit(NamedTuple):
    """A train with its partners, a move or a closure that stands in the way of a timetable."""

    name: str
    time: int
    reason: Notice | None = None  # none where it is only in the way of the other culprits

    def __repr__(self) -> str:
        text = f"{self.name:.60} {format_short_clock(self.time)}"
        if self.reason:
            text += ": " + shorten(self.reason.english, 110, placeholder=" …")
        return f"<Culprit {text}>"


@dataclass(frozen=True, slots=True)
class Solution:
    """The result of `solve`.

    `after` is the new timetable as the checker placed it, and `changes` lists the rows that differ
    from `before`. If no timetable was found, `after` is None and `culprits` says what is to blame.
    """

    status: Status
    before: Plan
    limits: SolverLimits
    after: Plan | None = None
    changes: tuple[Change, ...] = ()
    gap: float = 0.0  # the share of the weighted shift that a better timetable could save at most
    buffer: int = 0  # that the new timetable keeps, at least
    is_widest: bool = False  # no timetable keeps a larger buffer
    culprits: tuple[Culprit, ...] = ()
    interrupted: bool = False  # by Ctrl-C
    rejected: bool = False  # the checker found fault with the proposal

    def __repr__(self) -> str:
        if self.after is None:
            culprits = quantity(len(self.culprits), "culprit")
            return f"<Solution {self.status}: no timetable, {culprits}>"
        changes = quantity(len(self.changes), "change")
        shift = format_duration(self.total_shift)
        return f"<Solution {self.status}: {changes}, total shift {shift}>"

    @property
    def total_shift(self) -> int:
        """Unweighted, in milliseconds."""
        return sum(change.shift for change in self.changes)

    @property
    def gap_percent(self) -> float:
        """Rounded up, so that 'at most' stays true."""
        return ceil(round(self.gap * 1000, 6)) / 10

    @property
    def verdict(self) -> Notice:
        """The status in a user's words."""
        english, german = self._status_in_words()
        if self.after and self.limits.widest_buffer:
            buffer = format_duration(self.buffer)
            english += f"; every buffer is at least {buffer}"
            german += f"; jede Pufferzeit beträgt mindestens {buffer}"
            if not self.is_widest:
                english += ", and more may be possible"
                german += ", mehr ist nicht ausgeschlossen"
        return Notice("", english, german)

    def _status_in_words(self) -> tuple[str, str]:
        if self.status is Status.OPTIMAL:
            return "proven best", "nachweislich beste Lösung"
        if self.status is Status.FEASIBLE:
            percent = f"{self.gap_percent:g} %"
            german = percent.replace(".", ",")
            return (
                f"best found, at most {percent} off",
                f"beste gefundene Lösung, höchstens {german} vom Optimum entfernt",
            )
        if self.status is Status.INFEASIBLE:
            return "impossible within the limits", "in den gesetzten Grenzen unmöglich"
        if self.rejected:
            return "the proposal did not pass the check", "der Vorschlag besteht die Prüfung nicht"
        if self.interrupted:
            return "stopped before a timetable was found", "vor der ersten Lösung abgebrochen"
        return (
            "out of time: no timetable found, and none ruled out",
            "Zeit abgelaufen: keine Lösung gefunden, aber auch keine ausgeschlossen",
        )
