"""Paths: the chains of routes from a line to a track and from a track to a line."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from bahnhofsplan.core.claims import EXCLUSIVE, Claim, Mode, compatible
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.station.exclusions import claimed
from bahnhofsplan.station.layout import LineEnd
from bahnhofsplan.station.routes import Route, Span, path_id


@dataclass(frozen=True, eq=False)
class Path:
    """A path (Fahrweg) of a train. Positions are metres from the first route's signal."""

    routes: tuple[Route, ...]
    lead: Span  # what lies before that signal: the approach from the line, or the track
    track: str = ""
    sector: str = ""
    near: float = 0.0  # where the berth begins
    stop: float = 0.0  # where it ends: the head of a standing train
    rightward: bool | None = None  # the direction along the track; None without a layout
    cost: float = 0.0  # s, to rank paths

    @cached_property
    def id(self) -> str:
        return path_id(self.routes)

    @cached_property
    def offsets(self) -> tuple[float, ...]:
        """Where each route begins, and then where the last one ends."""
        return (0.0, *accumulate(route.span.length for route in self.routes))

    @property
    def entry(self) -> LineEnd | None:
        """The line from which it comes."""
        return self.routes[0].entry

    @property
    def exit(self) -> LineEnd | None:
        """The line to which it leads."""
        return self.routes[-1].exit

    def spans(self) -> Iterator[tuple[Span, float]]:
        """The lead and each route's span, with the position at which it begins."""
        yield self.lead, -self.lead.length
        for route, offset in zip(self.routes, self.offsets, strict=False):
            yield route.span, offset

    @cached_property
    def _modes(self) -> dict[Resource, Mode]:
        """How it claims each resource; running over one counts before having it as overlap."""
        elements = list(self.routes[-1].overlap)
        for element in self.lead.elements:
            if element.clear - self.lead.length > min(self.near, 0.0):
                elements.append(element)
        for route in self.routes:
            elements += claimed(route, overlap=False)
        modes = {element.resource: element.mode for element in elements}
        if self.entry:
            modes[self.entry.resource] = EXCLUSIVE
        return modes

    def avoids(self, claims: Iterable[Claim]) -> bool:
        """Whether the path keeps clear of these claims, at any time."""
        modes = self._modes
        for claim in claims:
            if claim.resource in modes and not compatible(modes[claim.resource], claim.mode):
                return False
        return True

    def then(self, onward: "Path") -> "Path":
        """This entry and an exit from the same berth, as one run."""
        routes = self.routes + onward.routes
        return Path(
            routes, self.lead, self.track, self.sector, self.near, self.stop, self.rightward
        )
