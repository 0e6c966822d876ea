"""What a hump can do, apart from any job: single wagons into each track, and the feed."""

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from bahnhofsplan.dynamics.gravity import Cut, roll
from bahnhofsplan.dynamics.motion import Run, RunError
from bahnhofsplan.shunting.humping import (
    RUNNERS,
    Descent,
    descent_to,
    feed_between,
    parting_switch,
    runner_of,
)
from bahnhofsplan.shunting.jobs import HumpYard, RunnerKind
from bahnhofsplan.station.layout import Layout
from bahnhofsplan.station.routes import RouteElement
from bahnhofsplan.station.station import Station


class WagonTrial(NamedTuple):
    """One wagon, fed at the hump's highest speed, on its way to a track's far end."""

    descent: Descent
    runner: RunnerKind
    run: Run

    @property
    def inside(self) -> float | None:
        """The position at which its front enters the track; None if it stops before."""
        entrance = self.descent.entrance
        return entrance if self.run.positions[-1] > entrance else None


class FeedLimit(NamedTuple):
    """For a bad runner ahead of a good one, or the other way round if that is worse."""

    switch: str
    position: float
    feed: float | None  # m/s; None if no feed is slow enough
    cause: str = ""


@dataclass(frozen=True, slots=True)
class HumpStudy:
    """Each kind of runner into each track below a hump, and the feed that each switch allows."""

    hump: HumpYard
    trials: tuple[WagonTrial, ...]
    limits: tuple[FeedLimit, ...]


def study_hump(station: Station, layout: Layout, hump: HumpYard, wagon_length: float) -> HumpStudy:
    descents = []
    for track in station.tracks.values():
        if descent := descent_to(layout, hump, track):
            descents.append(descent)
    cuts = {kind: Cut(runner_of(hump, kind, wagon_length)) for kind in RUNNERS}
    trials = []
    for descent in descents:
        for kind, cut in cuts.items():
            run = roll(descent.profile, cut, descent.span.length, hump.feed)
            trials.append(WagonTrial(descent, kind, run))
    return HumpStudy(hump, tuple(trials), _feed_limits(hump, descents, cuts))


def _feed_limits(
    hump: HumpYard, descents: list[Descent], cuts: dict[RunnerKind, Cut]
) -> tuple[FeedLimit, ...]:
    """One for each switch at which two descents part, from the crest down."""
    partings: dict[str, tuple[RouteElement, Descent]] = {}
    for descent, other in combinations(descents, 2):
        if switch := parting_switch(descent, other):
            partings[switch.resource] = (switch, descent)
    good = cuts[RunnerKind.GOOD]
    bad = cuts[RunnerKind.BAD]
    limits = []
    for switch, descent in partings.values():
        try:
            bad_first = feed_between(hump, descent.profile, (bad, good), switch)
            good_first = feed_between(hump, descent.profile, (good, bad), switch)
            limits.append(FeedLimit(switch.resource, switch.enter, min(bad_first, good_first)))
        except RunError as error:
            limits.append(FeedLimit(switch.resource, switch.enter, None, str(error)))
    return tuple(sorted(limits, key=lambda limit: limit.position))
