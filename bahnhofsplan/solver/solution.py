"""What the solver found, and how sure that is."""

from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

from bahnhofsplan.core.clock import format_duration
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.solver.changes import Change
from bahnhofsplan.solver.limits import SolverLimits
from bahnhofsplan.solver.status import Status


class Culprit(NamedTuple):
    """A train with its partners, a move or a closure that stands in the way of a timetable."""

    name: str
    time: int
    reason: Notice | None = None


@dataclass(frozen=True, slots=True)
class Solution:
    """`after` is the new timetable as the checker placed it; None if none was found."""

    status: Status
    before: Plan
    limits: SolverLimits
    after: Plan | None = None
    changes: tuple[Change, ...] = ()
    gap: float = 0.0  # the share of the weighted shift that a better timetable could save at most
    buffer: int = 0  # that the new timetable keeps, at least
    is_widest: bool = False  # no timetable keeps a larger buffer
    culprits: tuple[Culprit, ...] = ()
    interrupted: bool = False
    rejected: bool = False  # the checker found fault with the proposal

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
        english, german = self._verdict()
        if self.after and self.limits.widest_buffer:
            buffer = format_duration(self.buffer)
            english += f"; every buffer is at least {buffer}"
            german += f"; jede Pufferzeit beträgt mindestens {buffer}"
            english += "" if self.is_widest else ", and more may be possible"
            german += "" if self.is_widest else ", mehr ist nicht ausgeschlossen"
        return Notice("", english, german)

    def _verdict(self) -> tuple[str, str]:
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
