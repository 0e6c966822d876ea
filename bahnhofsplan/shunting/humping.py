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
from bahnhofsplan.shunting.jobs import CutOrder, HumpYard
from bahnhofsplan.station.layout import Layout, Step
from bahnhofsplan.station.route_finding import RouteFinder
from bahnhofsplan.station.routes import RouteElement, Span
from bahnhofsplan.station.spans import span_of
from bahnhofsplan.station.station import Track

RUNNERS = ("good", "bad")

_roll = lru_cache(maxsize=1024)(gravity.roll)
_highest_feed = lru_cache(maxsize=1024)(gravity.highest_feed)


class Descent(NamedTuple):
    """The way from the crest to the far end of one track."""

    track: Track
    span: Span
    profile: Hump

    @property
    def entrance(self) -> float:
        return next(mark.start for mark in self.span.track_parts if mark.track == self.track.name)


@dataclass(frozen=True, slots=True)
class CutRun:
    """Seconds count from when the first cut's front passes the crest."""

    order: CutOrder
    descent: Descent
    length: float
    target: float  # where its front is to stop, from the crest
    start: float
    feed: float  # m/s
    runs: dict[str, Run]  # for each runner that it may be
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


def crest_step(layout: Layout, hump: HumpYard) -> Step:
    """The step that ends at the crest."""
    signal = layout.points[hump.crest]
    return Step((signal.left if signal.rightward else signal.right)[0], signal.rightward)


def descent_to(layout: Layout, hump: HumpYard, track: Track) -> Descent | None:
    if not track.edges:
        return None
    finder = RouteFinder(layout)
    ends = {Step(track.edges[-1], True), Step(track.edges[0], False)}
    first = layout.points[hump.crest].step_beyond
    if (walk := next(finder.walks([first], ends.__contains__), None)) is None:
        return None
    span = span_of(layout, walk)
    return Descent(track, span, Hump(hump.slopes or _slopes(span), hump.approach, hump.headwind))


def _slopes(span: Span) -> tuple[Slope, ...]:
    """The layout's gradients, with the resistance of switches from the first to the last."""
    zone = [bound for e in span.elements if e.is_junction for bound in (e.enter, e.clear)]
    first, last = (min(zone), max(zone)) if zone else (0.0, 0.0)
    return tuple(
        Slope(end - start, stretch.gradient, stretch.radius, first <= start < last)
        for stretch in span.stretches
        for start, end in pairwise(
            sorted({stretch.start, stretch.end, first, last}),
        )
        if stretch.start <= start < stretch.end
    )


def runner_of(hump: HumpYard, name: str, wagon_length: float) -> Runner:
    mild = gravity.GOOD_RUNNER if name == "good" else gravity.BAD_RUNNER
    cold = gravity.GOOD_RUNNER_IN_FROST if name == "good" else gravity.BAD_RUNNER_IN_FROST
    return replace(cold if hump.frost else mild, length=wagon_length, wheelbase=wagon_length / 2)


def parting_switch(one: Descent, other: Descent) -> RouteElement | None:
    """Where the ways to two tracks divide."""
    pairs = zip(one.span.elements, other.span.elements, strict=False)
    return next((a for a, b in pairs if a.is_switch and a.mode != b.mode), None)


def hump_switch(hump: HumpYard, switch: RouteElement) -> HumpSwitch:
    return HumpSwitch(switch.enter, hump.blade_length, hump.throw_time, switch.clear)


def feed_between(
    hump: HumpYard, profile: Hump, cuts: tuple[Cut, Cut], switch: RouteElement
) -> float:
    """Raises RunError, which names the switch."""
    try:
        return _highest_feed(profile, *cuts, hump_switch(hump, switch), hump.feed)
    except RunError as error:
        raise RunError(error.position, f"{error.cause} ({switch.resource})", error.remedy) from None


def break_up(
    hump: HumpYard, rake: Rake, orders: Sequence[tuple[CutOrder, Descent, float]]
) -> tuple[CutRun, ...]:
    """Each order comes with its way and its target. Raises RunError."""
    cuts = [
        {
            name: Cut(runner_of(hump, name, rake.wagon_length), order.wagons)
            for name in RUNNERS
            if order.runner in ("", name)
        }
        for order, _, _ in orders
    ]
    feeds = [(hump.feed, NO_RESOURCE)] * len(orders)
    for index, (leader, follower) in enumerate(pairwise(descent for _, descent, _ in orders)):
        if switch := parting_switch(leader, follower):
            for pair in product(cuts[index].values(), cuts[index + 1].values()):
                most = (feed_between(hump, leader.profile, pair, switch), switch.resource)
                feeds[index : index + 2] = [min(own, most) for own in feeds[index : index + 2]]
    done: list[CutRun] = []
    for (order, descent, target), own, (feed, slowed_for) in zip(orders, cuts, feeds, strict=True):
        runs = {name: _roll(descent.profile, cut, target, feed) for name, cut in own.items()}
        length, start = order.wagons * rake.wagon_length, done[-1].pushed_until if done else 0.0
        cut = CutRun(order, descent, length, target, start, feed, runs, slowed_for)
        _require_clear(cut)
        overhang = next(iter(own.values())).overhang
        pause = max((_lacking(hump, leader, cut, overhang) for leader in done), default=0.0)
        done.append(replace(cut, start=start + max(pause, 0.0)))
    return tuple(done)


def _require_clear(cut: CutRun) -> None:
    for name, run in cut.runs.items():
        stop, track = run.positions[-1], cut.order.to
        if stop < min(cut.descent.entrance + cut.length, cut.target):
            cause = (
                f"as a {name} runner, the cut of {quantity(cut.order.wagons, 'wagon')} stops "
                f"{stop:.0f} m from the crest, before it is inside track '{track}'"
            )
            raise RunError(stop, cause, "make the hump higher, or brake less in the retarder")


def _lacking(hump: HumpYard, leader: CutRun, follower: CutRun, overhang: float) -> float:
    """Seconds by which a cut is too close behind any earlier one, whatever their two feeds."""
    switch = parting_switch(leader.descent, follower.descent)
    if switch is None:
        return 0.0
    off_blades = max(leader.passes(switch.enter + hump.blade_length + leader.length - overhang))
    thrown = off_blades + hump.throw_time - min(follower.passes(switch.enter + overhang))
    clear = max(leader.passes(switch.clear + leader.length)) - min(follower.passes(switch.clear))
    return max(thrown, clear)
