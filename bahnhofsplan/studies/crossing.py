"""Crossing the opposite line (Müller 1940, B.7)."""

from dataclasses import dataclass, replace

from bahnhofsplan.core.claims import Claim, Part
from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.core.shifts import Headway, headway
from bahnhofsplan.dynamics.run import run_train
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.processes.process import Action, Process
from bahnhofsplan.processes.running import stretches_of
from bahnhofsplan.processes.trip import element_time
from bahnhofsplan.station.station import ProcessKind


@dataclass(frozen=True, slots=True)
class Crossing:
    """A move that must find a gap between the trains of another line."""

    move: Process
    across: Process  # the trains that have precedence
    behind: Headway  # from such a train to the move
    ahead: Headway  # from the move to the next one
    interval: int  # between those trains

    @property
    def gap(self) -> int:
        """The least interval between two trains in which the move fits."""
        return self.behind.time + self.ahead.time

    @property
    def fits(self) -> bool:
        return self.gap <= self.interval

    @property
    def chance_of_waiting(self) -> float:
        return min(self.gap / self.interval, 1.0)

    @property
    def mean_wait(self) -> float | None:
        """T²/(2·headway), over all times at which the move may be ready; None if it never fits."""
        return self.gap**2 / (2 * self.interval) if self.fits else None


def crossing(book: ProcessBook, move: Process, across: Process, interval: int) -> Crossing | None:
    """The move is taken to wait at its signal. None if the two never hinder each other."""
    claims = _claims_after_waiting(book, move)
    behind = headway(across.claims, claims)
    ahead = headway(claims, across.claims)
    if behind is None or ahead is None:
        return None
    return Crossing(move, across, behind, ahead, interval)


def _claims_after_waiting(book: ProcessBook, process: Process) -> list[Claim]:
    """A waiting train needs no margin (t2), but the starting order (t3) and a run from rest."""
    margin = next((action for action in process.actions if action.phase == "t2"), None)
    if margin is None or process.passing:
        return list(process.claims)
    if process.kind is ProcessKind.DEPARTURE:
        later = margin.end - margin.start
        claims = process.claims
    else:
        later = -_entry_from_rest(book, process) - margin.start
        claims = tuple(claim for claim in process.claims if claim.part is not Part.LINE)
    return [_set_later(claim, margin, later) for claim in claims]


def _set_later(claim: Claim, margin: Action, later: int) -> Claim:
    """Only a claim that begins with the setting of the route is affected."""
    return claim._replace(start=claim.start + later) if claim.start <= margin.start else claim


def _entry_from_rest(book: ProcessBook, process: Process) -> int:
    """From the entry signal's clearing to the stop at the track."""
    station = book.station
    routes = [station.routes[name] for name in process.routes]
    order = element_time(station.box_of(routes[0]), "starting order")
    if all(route.running_time for route in routes):
        return order + from_seconds(sum(route.running_time or 0 for route in routes))
    path = book.paths.over(routes, process.to_track)
    kind = station.trains.for_category(process.train) or station.trains.default
    train = replace(kind, length=process.length or kind.length)
    return order + from_seconds(run_train(train, stretches_of(station, path), 0, path.stop).time)
