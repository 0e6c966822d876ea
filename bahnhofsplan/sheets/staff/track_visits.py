"""Gathers the claims on each track into visits: an entry, the stay and the departures."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Use
from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.core.resources import Resource, track_resource
from bahnhofsplan.plan.conflicts import Collision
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
    """One use of a track, from the first claim on it to the last; or a closure."""

    place: Resource  # a whole track, or a closed switch
    days: int
    start: int  # the track is blocked from here to `end`
    end: int
    stay: Stay | None = None
    standing: Interval | None = None
    movements: list[Movement] = field(default_factory=list)
    resources: set[Resource] = field(default_factory=set)
    conflicts: list[VisitConflict] = field(default_factory=list)
    last: Movement | None = None  # takes the last vehicles away; a long train needs a while for it

    @property
    def holders(self) -> list[Holder]:
        return [self.stay, *self.movements] if self.stay else [*self.movements]

    def take(self, claims: list[Claim], shift: int = 0) -> None:
        """Grows to include the claims, whose clock is `shift` behind the visit's."""
        for claim in claims:
            self.start = min(self.start, claim.start + shift)
            self.end = max(self.end, claim.end + shift)
            self.resources.add(claim.resource)


class _TrackIndex:
    """Which track a resource belongs to. Measured processes may claim undeclared ones."""

    def __init__(self, station: Station) -> None:
        self._known: dict[Resource, Resource] = {}
        for track in station.tracks.values():
            self._known.update(dict.fromkeys(track.resources, track_resource(track.name)))

    def of(self, resource: Resource) -> Resource | None:
        return self._known.get(resource, resource if resource.is_track else None)


# For each holder, its visits and what to add to its times to be on their clocks.
_VisitsByHolder = defaultdict[Holder, list[tuple[TrackVisit, int]]]


def find_visits(plan: Plan) -> list[TrackVisit]:
    """All of the plan's, each with its part in the conflicts."""
    tracks = _TrackIndex(plan.station)
    by_holder: _VisitsByHolder = defaultdict(list)
    visits = []
    for working in plan.workings:
        visits += _visits_of(working, tracks, by_holder)
    for conflict in plan.conflicts:
        for collision in conflict.collisions:
            _note_collision(plan, conflict.number, collision, tracks, by_holder)
    return visits


def _note_collision(
    plan: Plan, number: int, collision: Collision, tracks: _TrackIndex, by_holder: _VisitsByHolder
) -> None:
    resource = collision.resource
    start, end, days = collision.as_held()
    for held in (collision.a, collision.b):
        for visit, holder_shift in by_holder.get(held.holder, ()):
            shift = held.day_offset * DAY + holder_shift
            on_track = (
                resource in visit.resources
                and visit.place in (tracks.of(resource), resource)
                and held.claim.mode.use is Use.RUN
            )
            visit_days = plan.calendar.shift(days, -shift // DAY)
            visit.conflicts.append(
                VisitConflict(number, start + shift, end + shift, visit_days, on_track)
            )


def _visits_of(
    working: Working, tracks: _TrackIndex, by_holder: _VisitsByHolder
) -> list[TrackVisit]:
    by_place: defaultdict[Resource, list[TrackVisit]] = defaultdict(list)
    for stay in working.stays:
        if visit := _visit_of_stay(working, stay):
            by_place[visit.place].append(visit)
            by_holder[stay].append((visit, 0))
    for index, movement in enumerate(working.movements):
        for track, claims in _claims_by_track(movement, tracks).items():
            visits = _anchored_to(index, by_place[track])
            if not visits:
                visit = _joined_by(movement, claims, by_place[track])
                if visit is None:
                    time = claims[0].start if claims else movement.time
                    visit = TrackVisit(track, movement.days, time, time)
                    by_place[track].append(visit)
                visits = [(visit, 0)]
            for visit, shift in visits:
                visit.movements.append(movement)
                visit.take(claims, shift)
            by_holder[movement] += visits
    return list(chain.from_iterable(by_place.values()))


def _visit_of_stay(working: Working, stay: Stay) -> TrackVisit | None:
    """None for a rake that only waits between two legs."""
    if stay.track:
        place = track_resource(stay.track)
    elif stay.closure:
        place = stay.closure.name
    else:
        return None
    begin = working.time_of(stay.begin)
    end = max(begin, working.time_of(stay.end))
    visit = TrackVisit(place, stay.days, begin, end, stay, standing=(begin, end))
    visit.resources.update(stay.resources)
    if stay.end.movement is not None and not stay.assumed:
        visit.last = working.movements[stay.end.movement]
    return visit


def _claims_by_track(movement: Movement, tracks: _TrackIndex) -> dict[Resource, list[Claim]]:
    """At their clock times. The tracks where it begins and ends count even with no claim."""
    process = movement.process
    by_track: dict[Resource, list[Claim]] = {}
    for name in (process.from_track, process.to_track):
        if name:
            by_track[track_resource(name)] = []
    for claim in process.claims:
        if claim.mode.use is Use.RUN and (track := tracks.of(claim.resource)):
            timed = Claim(claim.resource, claim.start + movement.time, claim.end + movement.time)
            by_track.setdefault(track, []).append(timed)
    return by_track


def _anchored_to(index: int, visits: list[TrackVisit]) -> list[tuple[TrackVisit, int]]:
    """The stays that the working's movement `index` begins or ends, and how many days away."""
    anchored = []
    for visit in visits:
        if not visit.stay:
            continue
        for anchor in (visit.stay.begin, visit.stay.end):
            shifted = (visit, round(anchor.offset / DAY) * DAY)
            if anchor.movement == index and shifted not in anchored:
                anchored.append(shifted)
    return anchored


def _joined_by(
    movement: Movement, claims: list[Claim], visits: list[TrackVisit]
) -> TrackVisit | None:
    """The stay that a movement takes a portion from, or the visit that its own row has begun."""
    process = movement.process
    leaves = process.kind is ProcessKind.DEPARTURE and not process.passing
    for visit in visits:
        if visit.standing:
            begin, end = visit.standing
            on_its_days = visit.days & movement.days == movement.days
            if leaves and on_its_days and begin <= movement.time <= end:
                return visit
        elif visit.movements[0].entry is movement.entry and (
            process.passing or any(claim.start <= visit.end for claim in claims)
        ):
            return visit
    return None
