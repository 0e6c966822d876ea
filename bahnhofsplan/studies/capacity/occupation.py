"""The occupation of districts, tracks and switches in a period, and its buffer times."""

from bisect import bisect_right
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from bahnhofsplan.core.claims import Use
from bahnhofsplan.core.clock import DAY, HOUR, SECOND
from bahnhofsplan.core.intervals import Interval, united
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.core.text import natural
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.studies.capacity.compression import Compression, compress
from bahnhofsplan.studies.capacity.order import Order, Succession, TimedMovement
from bahnhofsplan.studies.day import Period, occurrences

# Each class of buffer times reaches from one of these up to the next; below the first, a conflict.
BUFFER_LIMITS = tuple(seconds * SECOND for seconds in (0, 30, 60, 120, 180, 300, 600))


class TrackLoad(NamedTuple):
    name: str
    compression: Compression
    held: int  # in the timetable as it stands


class SwitchLoad(NamedTuple):
    resource: Resource
    held: int  # for running over it; flank protection and overlaps do not count
    movements: int


class Buffer(NamedTuple):
    """How late a movement may be before it hinders another; negative in a conflict."""

    time: int
    before: TimedMovement
    after: TimedMovement
    resource: Resource


@dataclass(frozen=True, slots=True)
class Occupation:
    period: Period
    station: Compression  # all resources at once
    districts: dict[str, Compression]
    tracks: tuple[TrackLoad, ...]
    switches: tuple[SwitchLoad, ...]  # the busiest first
    buffers: tuple[Buffer, ...]  # the shortest first; one for each movement that any follows

    @property
    def buffer_counts(self) -> list[int]:
        counts = Counter(bisect_right(BUFFER_LIMITS, buffer.time) for buffer in self.buffers)
        return [counts[index] for index in range(len(BUFFER_LIMITS) + 1)]

    def share(self, time: int) -> float:
        return time / self.period.length


def occupation(plan: Plan, period: Period) -> Occupation:
    succession = Succession(plan, period)
    resources, held = succession.resources, _held(plan, period)
    whole = compress(succession, resources)
    districts = {
        district.name: whole
        if district.resources is None
        else compress(succession, list(filter(district.covers, resources)))
        for district in plan.station.districts
    }
    tracks = (
        TrackLoad(name, compress(succession, own), _length([s for r in own for s in held[r]]))
        for name, own in _tracks(plan, resources).items()
    )
    runs = Counter(
        resource
        for node in succession.nodes
        for resource in {c.resource for c in node.movement.process.claims if c.mode.use is Use.RUN}
    )
    junctions = (name for name in held if name.is_junction)
    switches = [SwitchLoad(name, _length(held[name]), runs[name]) for name in junctions]
    switches.sort(key=lambda load: (-load.held, natural(load.resource)))
    return Occupation(
        period, whole, districts, tuple(tracks), tuple(switches), _buffers(succession)
    )


def _tracks(plan: Plan, resources: list[Resource]) -> dict[str, tuple[Resource, ...]]:
    """The station's, and those that only measured blocking times name."""
    tracks = {name: track.resources for name, track in plan.station.tracks.items()}
    known = {resource for own in tracks.values() for resource in own}
    measured = (r for r in resources if r.is_track and r not in known)
    tracks |= {resource.name: (resource,) for resource in measured}
    return {name: tracks[name] for name in sorted(tracks, key=natural)}


def _held(plan: Plan, period: Period) -> defaultdict[Resource, list[Interval]]:
    """When vehicles have each resource, including those that stand there all through."""
    held: defaultdict[Resource, list[Interval]] = defaultdict(list)
    for occurrence in occurrences(plan, period.day, period.start - DAY, period.end + HOUR):
        times = occurrence.times
        if max(times) < period.start - HOUR and not occurrence.working.stays:
            continue
        for piece in occurrence.pieces:
            first, last = times[piece.first], times[piece.last]
            for resource, start, end, mode, _ in piece.claims:
                if last + end > period.start and first + start < period.end and mode.use is Use.RUN:
                    span = (max(first + start, period.start), min(last + end, period.end))
                    held[resource].append(span)
    return held


def _length(spans: list[Interval]) -> int:
    return sum(end - start for start, end in united(spans))


def _buffers(succession: Succession) -> tuple[Buffer, ...]:
    nodes = succession.nodes
    least: dict[int, Buffer] = {}
    for resource in succession.resources:
        for before, after, needed, _, _ in succession.links(resource, Order.CLAIMS)[0]:
            time = nodes[after].time - nodes[before].time - needed
            if before not in least or time < least[before].time:
                least[before] = Buffer(time, nodes[before], nodes[after], resource)
    return tuple(sorted(least.values(), key=lambda buffer: (buffer.time, buffer.before.time)))
