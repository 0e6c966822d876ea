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
from bahnhofsplan.shunting.jobs import HumpYard
from bahnhofsplan.station.layout import Layout
from bahnhofsplan.station.station import Station


class WagonTrial(NamedTuple):
    """One wagon, fed at the hump's highest speed, on its way to a track's far end."""

    descent: Descent
    runner: str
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
    hump: HumpYard
    trials: tuple[WagonTrial, ...]
    limits: tuple[FeedLimit, ...]


def study_hump(station: Station, layout: Layout, hump: HumpYard, wagon_length: float) -> HumpStudy:
    found = (descent_to(layout, hump, track) for track in station.tracks.values())
    descents = [descent for descent in found if descent]
    cuts = {name: Cut(runner_of(hump, name, wagon_length)) for name in RUNNERS}
    trials = tuple(
        WagonTrial(own, name, roll(own.profile, cut, own.span.length, hump.feed))
        for own in descents
        for name, cut in cuts.items()
    )
    switches = {
        switch.resource: (switch, one)
        for one, other in combinations(descents, 2)
        if (switch := parting_switch(one, other))
    }
    limits = []
    for switch, descent in sorted(switches.values(), key=lambda own: own[0].enter):
        orders = ((cuts["bad"], cuts["good"]), (cuts["good"], cuts["bad"]))
        try:
            feed = min(feed_between(hump, descent.profile, pair, switch) for pair in orders)
            limits.append(FeedLimit(switch.resource, switch.enter, feed))
        except RunError as error:
            limits.append(FeedLimit(switch.resource, switch.enter, None, str(error)))
    return HumpStudy(hump, trials, tuple(limits))
