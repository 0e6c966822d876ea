"""The occupation of districts, tracks and switches in a period, and its buffer times."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain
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
    """How much a track is used."""

    name: str
    compression: Compression
    held: int  # in the timetable as it stands


class SwitchLoad(NamedTuple):
    """How much a switch or crossing is used."""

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
    """How full a station is in a period."""

    period: Period
    station: Compression  # all resources at once
    districts: dict[str, Compression]
    tracks: tuple[TrackLoad, ...]
    switches: tuple[SwitchLoad, ...]  # the busiest first
    buffers: tuple[Buffer, ...]  # the shortest first; one for each movement that any follows

    @property
    def buffer_counts(self) -> list[int]:
        """The conflicts, and then the buffers in each class of BUFFER_LIMITS."""
        counts = Counter(bisect_right(BUFFER_LIMITS, buffer.time) for buffer in self.buffers)
        return [counts[index] for index in range(len(BUFFER_LIMITS) + 1)]

    def share(self, time: int) -> float:
        """Of the period."""
        return time / self.period.length


def occupation(plan: Plan, period: Period) -> Occupation:
    """Compresses the whole station, each district and each track."""
    succession = Succession(plan, period)
    resources = succession.resources
    whole = compress(succession, resources)
    districts = {}
    for district in plan.station.districts:
        if district.resources is None:
            districts[district.name] = whole
        else:
            covered = [resource for resource in resources if district.covers(resource)]
            districts[district.name] = compress(succession, covered)
    held = _held(plan, period)
    tracks = []
    for name, parts in _tracks(plan, resources).items():
        spans = []
        for resource in parts:
            spans += held.get(resource, [])
        tracks.append(TrackLoad(name, compress(succession, parts), _length(spans)))
    switches = _switch_loads(succession, held)
    return Occupation(period, whole, districts, tuple(tracks), switches, _buffers(succession))


def _tracks(plan: Plan, resources: list[Resource]) -> dict[str, tuple[Resource, ...]]:
    """The station's, and those that only measured blocking times name."""
    tracks = {name: track.resources for name, track in plan.station.tracks.items()}
    known = set(chain.from_iterable(tracks.values()))
    for resource in resources:
        if resource.is_track and resource not in known:
            tracks[resource.name] = (resource,)
    return {name: tracks[name] for name in sorted(tracks, key=natural)}


def _switch_loads(
    succession: Succession, held: Mapping[Resource, list[Interval]]
) -> tuple[SwitchLoad, ...]:
    runs: Counter[Resource] = Counter()
    for timed in succession.movements:
        claims = timed.movement.process.claims
        runs.update({claim.resource for claim in claims if claim.mode.use is Use.RUN})
    loads = []
    for resource, spans in held.items():
        if resource.is_junction:
            loads.append(SwitchLoad(resource, _length(spans), runs[resource]))
    return tuple(sorted(loads, key=lambda load: (-load.held, natural(load.resource))))


def _held(plan: Plan, period: Period) -> dict[Resource, list[Interval]]:
    """When vehicles have each resource, including those that stand there all through."""
    held: defaultdict[Resource, list[Interval]] = defaultdict(list)
    for occurrence in occurrences(plan, period.day, period.start - DAY, period.end + HOUR):
        times = occurrence.times
        if max(times) < period.start - HOUR and not occurrence.working.stays:
            continue
        for holder in occurrence.holders:
            for claim in holder.claims:
                start = times[holder.first] + claim.start
                end = times[holder.last] + claim.end
                if end > period.start and start < period.end and claim.mode.use is Use.RUN:
                    held[claim.resource].append((max(start, period.start), min(end, period.end)))
    return held


def _length(spans: list[Interval]) -> int:
    return sum(end - start for start, end in united(spans))


def _buffers(succession: Succession) -> tuple[Buffer, ...]:
    """The shortest behind each movement."""
    movements = succession.movements
    times = [movement.time for movement in movements]
    shortest: dict[int, Buffer] = {}
    for resource in succession.resources:
        for link in succession.links(resource, Order.CLAIMS).within:
            time = link.spare(times)
            if link.before not in shortest or time < shortest[link.before].time:
                before, after = movements[link.before], movements[link.after]
                shortest[link.before] = Buffer(time, before, after, resource)
    return tuple(sorted(shortest.values(), key=lambda buffer: (buffer.time, buffer.before.time)))
