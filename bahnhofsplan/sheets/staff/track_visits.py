"""Gathers the claims on each track into visits: an entry, the stay and the departures."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Use
from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.movements import Holder, Movement, Stay, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import ProcessKind, Station


class VisitConflict(NamedTuple):
    """A visit's part in a conflict, on the visit's own clock."""

    number: int
    start: int
    end: int
    days: int
    on_track: bool  # else it is about a switch or a line on the way there


@dataclass(slots=True, eq=False)
class TrackVisit:
    track: str  # for a closure of something else, that thing's resource
    days: int
    start: int  # the track is blocked from here to `end`
    end: int
    stay: Stay | None = None
    standing: tuple[int, int] | None = None
    movements: list[Movement] = field(default_factory=list)
    resources: set[str] = field(default_factory=set)
    clashes: list[VisitConflict] = field(default_factory=list)
    last: Movement | None = None  # takes the last vehicles away; a long train needs a while for it

    @property
    def holders(self) -> list[Holder]:
        return [self.stay, *self.movements] if self.stay else [*self.movements]

    def take(self, claims: list[Claim], lap: int = 0) -> None:
        for claim in claims:
            self.start = min(self.start, claim.start + lap)
            self.end = max(self.end, claim.end + lap)
            self.resources.add(claim.resource)


class _TrackIndex:
    """Which track a resource belongs to. Measured processes may claim undeclared ones."""

    def __init__(self, station: Station) -> None:
        self._known = {r: track.name for track in station.tracks.values() for r in track.resources}

    def of(self, resource: Resource) -> str:
        return self._known.get(resource, resource.name if resource.is_track else "")


# For each holder, its visits and what to add to its times to be on their clocks.
_Homes = defaultdict[Holder, list[tuple[TrackVisit, int]]]


def find_visits(plan: Plan) -> list[TrackVisit]:
    tracks, visits = _TrackIndex(plan.station), []
    homes: _Homes = defaultdict(list)
    for working in plan.workings:
        visits += _visits_of(working, tracks, homes)
    for conflict in plan.conflicts:
        for resource, _, _, a, b in conflict.collisions:
            start, end, track = max(a.start, b.start), min(a.end, b.end), tracks.of(resource)
            for held in (a, b):
                for visit, lap in homes.get(held.holder, ()):
                    shift = held.lap * DAY + lap
                    days = plan.calendar.shift(a.days & b.days, -shift // DAY)
                    on_track = resource in visit.resources and visit.track in (track, resource)
                    on_track &= held.claim.mode.use is Use.RUN
                    clash = VisitConflict(
                        conflict.number, start + shift, end + shift, days, on_track
                    )
                    visit.clashes.append(clash)
    return visits


def _visits_of(working: Working, tracks: _TrackIndex, homes: _Homes) -> list[TrackVisit]:
    on_track: defaultdict[str, list[TrackVisit]] = defaultdict(list)
    for stay in working.stays:
        if name := stay.track or (stay.closure.name if stay.closure else ""):
            begin = working.time_of(stay.begin)
            end = max(begin, working.time_of(stay.end))
            visit = TrackVisit(
                name, stay.days, begin, end, stay, (begin, end), [], set(stay.resources)
            )
            if stay.end.movement is not None and not stay.assumed:
                visit.last = working.movements[stay.end.movement]
            on_track[name].append(visit)
            homes[stay].append((visit, 0))
    for index, movement in enumerate(working.movements):
        for track, claims in _claims_by_track(movement, tracks).items():
            found = list(_hosts(index, movement, claims, on_track[track]))
            if not found:
                time = claims[0].start if claims else movement.time
                found = [(TrackVisit(track, movement.days, time, time), 0)]
                on_track[track].append(found[0][0])
            for visit, lap in found:
                visit.movements.append(movement)
                visit.take(claims, lap)
            homes[movement] += found
    return [visit for visits in on_track.values() for visit in visits]


def _claims_by_track(movement: Movement, tracks: _TrackIndex) -> dict[str, list[Claim]]:
    process = movement.process
    found: dict[str, list[Claim]] = {t: [] for t in (process.from_track, process.to_track) if t}
    for claim in process.claims:
        if claim.mode.use is Use.RUN and (track := tracks.of(claim.resource)):
            timed = Claim(claim.resource, claim.start + movement.time, claim.end + movement.time)
            found.setdefault(track, []).append(timed)
    return found


def _hosts(
    index: int, movement: Movement, claims: list[Claim], visits: list[TrackVisit]
) -> Iterator[tuple[TrackVisit, int]]:
    """The stays that a movement begins or ends; else the one that it takes a portion from."""
    anchored = [
        (visit, round(anchor.offset / DAY) * DAY)
        for visit in visits
        if visit.stay
        for anchor in dict.fromkeys((visit.stay.begin, visit.stay.end))
        if anchor.movement == index
    ]
    yield from dict.fromkeys(anchored)
    leaves = movement.process.kind is ProcessKind.DEPARTURE and not movement.process.passing
    for visit in () if anchored else visits:
        if visit.standing:
            within = visit.standing[0] <= movement.time <= visit.standing[1]
            if leaves and within and visit.days & movement.days == movement.days:
                yield visit, 0
                return
        elif visit.movements[0].entry is movement.entry and (
            movement.process.passing or any(claim.start <= visit.end for claim in claims)
        ):
            yield visit, 0
            return
