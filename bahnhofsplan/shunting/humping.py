"""Breaking up a train over a hump: each cut's run and the feed that the switches allow.

After Müller, Die Fahrdynamik der Verkehrsmittel (1940), III.F to L.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from bahnhofsplan.core.resources import NO_RESOURCE, Resource
from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics import gravity
from bahnhofsplan.dynamics.gravity import Cut, Hump, HumpSwitch, Runner, Slope
from bahnhofsplan.dynamics.motion import Run, RunError
from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.shunting.jobs import CutOrder, HumpYard, RunnerKind
from bahnhofsplan.station.layout import Layout
from bahnhofsplan.station.route_finding import RouteFinder
from bahnhofsplan.station.routes import RouteElement, Span
from bahnhofsplan.station.spans import span_of
from bahnhofsplan.station.station import Track

RUNNERS = tuple(RunnerKind)

_roll = lru_cache(maxsize=1024)(gravity.roll)
_highest_feed = lru_cache(maxsize=1024)(gravity.highest_feed)


class Descent(NamedTuple):
    """The way from the crest to the far end of one track."""

    track: Track
    span: Span
    profile: Hump

    @property
    def entrance(self) -> float:
        """Where the track begins."""
        return next(part.start for part in self.span.track_parts if part.track == self.track.name)


class AimedCut(NamedTuple):
    """A cut with its way, and where its front is to stop, in metres from the crest."""

    order: CutOrder
    descent: Descent
    target: float


class _Feed(NamedTuple):
    velocity: float  # m/s
    slowed_for: Resource = NO_RESOURCE


@dataclass(frozen=True, slots=True)
class CutRun:
    """How one cut rolls. Seconds count from when the first cut's front passes the crest."""

    order: CutOrder
    descent: Descent
    length: float
    target: float  # where its front is to stop, from the crest
    start: float
    feed: float  # m/s
    runs: dict[str, Run]  # for each RunnerKind that it may be
    slowed_for: Resource = NO_RESOURCE  # the switch that holds its feed down

    def passes(self, position: float) -> list[float]:
        """When its front gets there, or stops short, as each runner."""
        runs = self.runs.values()
        return [self.start + run.time_at(min(position, run.positions[-1])) for run in runs]

    @property
    def short(self) -> float:
        """Metres by which its worst runner stops before the target."""
        return max(self.target - run.positions[-1] for run in self.runs.values())

    @property
    def is_too_fast(self) -> bool:
        return any(run.velocities[-1] > gravity.HIGHEST_SKID_VELOCITY for run in self.runs.values())

    @property
    def pushed_until(self) -> float:
        return self.start + self.length / self.feed


def descent_to(layout: Layout, hump: HumpYard, track: Track) -> Descent | None:
    """None if no way leads from the crest into the track."""
    if not track.edges:
        return None
    first = layout.points[hump.crest].step_beyond
    walk = next(RouteFinder(layout).walks([first], track.last_steps.__contains__), None)
    if walk is None:
        return None
    span = span_of(layout, walk)
    return Descent(track, span, Hump(hump.slopes or _slopes(span), hump.approach, hump.headwind))


def _slopes(span: Span) -> tuple[Slope, ...]:
    """The layout's gradients, with the resistance of switches from the first to the last."""
    bounds: list[float] = []
    for junction in span.junctions:
        bounds += (junction.enter, junction.clear)
    first = min(bounds, default=0.0)
    last = max(bounds, default=0.0)
    slopes = []
    for stretch in span.stretches:
        for start, end in pairwise(sorted({stretch.start, stretch.end, first, last})):
            if stretch.start <= start < stretch.end:
                among_switches = first <= start < last
                slopes.append(Slope(end - start, stretch.gradient, stretch.radius, among_switches))
    return tuple(slopes)


def runner_of(hump: HumpYard, kind: RunnerKind, wagon_length: float) -> Runner:
    """Müller's wagon of that kind, in the hump's weather."""
    if kind is RunnerKind.GOOD:
        runner = gravity.GOOD_RUNNER_IN_FROST if hump.frost else gravity.GOOD_RUNNER
    else:
        runner = gravity.BAD_RUNNER_IN_FROST if hump.frost else gravity.BAD_RUNNER
    return replace(runner, length=wagon_length, wheelbase=wagon_length / 2)


def parting_switch(one: Descent, other: Descent) -> RouteElement | None:
    """Where the ways to two tracks divide."""
    for element, other_element in zip(one.span.elements, other.span.elements, strict=False):
        if element.is_switch and element.mode != other_element.mode:
            return element
    return None


def feed_between(
    hump: HumpYard, profile: Hump, cuts: tuple[Cut, Cut], switch: RouteElement
) -> float:
    """The highest at which the switch can be thrown between them. RunError names the switch."""
    hump_switch = HumpSwitch(switch.enter, hump.blade_length, hump.throw_time, switch.clear)
    try:
        return _highest_feed(profile, *cuts, hump_switch, hump.feed)
    except RunError as error:
        raise RunError(error.position, f"{error.cause} ({switch.resource})", error.remedy) from None


def break_up(hump: HumpYard, rake: Rake, aimed: Sequence[AimedCut]) -> tuple[CutRun, ...]:
    """The run of each cut, as soon after the one before as is safe. Raises RunError."""
    cuts = [_as_each_runner(hump, rake, cut.order) for cut in aimed]
    feeds = _feeds(hump, aimed, cuts)
    done: list[CutRun] = []
    for (order, descent, target), runners, (feed, slowed_for) in zip(
        aimed, cuts, feeds, strict=True
    ):
        runs: dict[str, Run] = {
            kind: _roll(descent.profile, cut, target, feed) for kind, cut in runners.items()
        }
        length = order.wagons * rake.wagon_length
        start = done[-1].pushed_until if done else 0.0
        run = CutRun(order, descent, length, target, start, feed, runs, slowed_for)
        _require_clear(run)
        overhang = next(iter(runners.values())).overhang
        pause = 0.0
        for leader in done:
            pause = max(pause, _too_close_by(hump, leader, run, overhang))
        done.append(replace(run, start=start + pause))
    return tuple(done)


def _as_each_runner(hump: HumpYard, rake: Rake, order: CutOrder) -> dict[RunnerKind, Cut]:
    """The cut as the runner that it is said to be, or else as both."""
    kinds = [RunnerKind(order.runner)] if order.runner else RUNNERS
    return {kind: Cut(runner_of(hump, kind, rake.wagon_length), order.wagons) for kind in kinds}


def _feeds(
    hump: HumpYard, aimed: Sequence[AimedCut], cuts: Sequence[dict[RunnerKind, Cut]]
) -> list[_Feed]:
    """Each cut's feed: the lowest that parting it from the one before and the one behind needs."""
    feeds = [_Feed(hump.feed)] * len(aimed)
    for leader, follower in pairwise(range(len(aimed))):
        descent = aimed[leader].descent
        switch = parting_switch(descent, aimed[follower].descent)
        if switch is None:
            continue
        for pair in product(cuts[leader].values(), cuts[follower].values()):
            limit = _Feed(feed_between(hump, descent.profile, pair, switch), switch.resource)
            feeds[leader] = min(feeds[leader], limit)
            feeds[follower] = min(feeds[follower], limit)
    return feeds


def _require_clear(cut: CutRun) -> None:
    """A cut must roll until it is inside its track, or it would foul the switches."""
    for kind, run in cut.runs.items():
        stop = run.positions[-1]
        if stop < min(cut.descent.entrance + cut.length, cut.target):
            cause = (
                f"as a {kind} runner, the cut of {quantity(cut.order.wagons, 'wagon')} stops "
                f"{stop:.0f} m from the crest, before it is inside track '{cut.order.to}'"
            )
            raise RunError(stop, cause, "make the hump higher, or brake less in the retarder")


def _too_close_by(hump: HumpYard, leader: CutRun, follower: CutRun, overhang: float) -> float:
    """Seconds by which a cut is too close behind any earlier one, whatever their two feeds."""
    switch = parting_switch(leader.descent, follower.descent)
    if switch is None:
        return 0.0
    off_blades = max(leader.passes(switch.enter + hump.blade_length + leader.length - overhang))
    thrown = off_blades + hump.throw_time - min(follower.passes(switch.enter + overhang))
    clear = max(leader.passes(switch.clear + leader.length)) - min(follower.passes(switch.clear))
    return max(thrown, clear)
