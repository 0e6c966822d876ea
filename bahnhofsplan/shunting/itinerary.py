"""Works a job through, step by step, and keeps the few best ways of doing it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bahnhofsplan.core.errors import InputError, refuse
from bahnhofsplan.shunting.jobs import BreakUp, Couple, Job, JobStep, Kick, Move, Uncouple, Work
from bahnhofsplan.shunting.moves import Mover, NoWayError
from bahnhofsplan.shunting.positions import Position, ends_at_buffer
from bahnhofsplan.shunting.rake_berths import require_room
from bahnhofsplan.shunting.state import (
    FROM_THE_START,
    WRONG_END,
    FailedAt,
    ImpossibleError,
    JobState,
    StandingWagons,
)
from bahnhofsplan.shunting.way_finder import WayFinder
from bahnhofsplan.station.best_walks import ALTERNATIVES
from bahnhofsplan.station.station import Station, Track

# A way of doing a job may take so many times as long as the best, and so many seconds more.
_DETOUR_FACTOR = 1.5
_DETOUR_SECONDS = 180.0


class _StuckError(Exception):
    """No way of doing the step with that index is left."""

    def __init__(self, index: int, state: JobState, failures: Sequence[ImpossibleError]) -> None:
        super().__init__(index)
        self.index = index
        self.state = state
        self.failures = failures

    @property
    def farthest(self) -> ImpossibleError:
        return max(self.failures, key=lambda failure: failure.failed_at)


def itineraries(finder: WayFinder, job: Job, occupied: frozenset[str]) -> list[JobState]:
    """The final states, the best first. Raises InputError, which names the step at fault."""
    done = []
    stuck = []
    for starts in _starts(finder.station, job):
        try:
            done.append(_work_through(finder, job, starts, occupied))
        except _StuckError as error:
            stuck.append(error)
    if not done:
        latest = max(stuck, key=lambda error: (error.index, error.farthest.failed_at))
        raise _explained(finder, job, latest)
    return min(done, key=lambda states: states[0].cost)


def wagons_found(job: Job) -> dict[str, int]:
    """What must stand on each track beforehand: as stated, or as much as the job fetches."""
    stated = dict(job.standing)
    on_track: Counter[str] = Counter(stated)
    lacking: Counter[str] = Counter()
    track = job.origin
    in_rake = job.rake.wagons
    for step in job.steps:
        if isinstance(step, Move):
            track = step.to or track
        elif isinstance(step, Couple):
            count = on_track[track] if step.wagons is None else step.wagons
            lacking[track] += max(count - on_track[track], 0)
            on_track[track] = max(on_track[track] - count, 0)
            in_rake += count
        elif isinstance(step, Uncouple | Kick):
            count = in_rake if step.wagons is None else step.wagons
            left_on = step.to if isinstance(step, Kick) else track
            on_track[left_on] += count
            in_rake -= count
        elif isinstance(step, BreakUp):
            for cut in step.cuts:
                on_track[cut.to] += cut.wagons
                in_rake -= cut.wagons
    needed = {**lacking, **stated}
    return {name: count for name, count in needed.items() if count}


def _starts(station: Station, job: Job) -> Iterator[list[JobState]]:
    """The rake stands at the end by which it leaves. Each list holds one end for the engine.

    A plain move is hauled, whichever way it leaves: the engine comes to the end that suits.
    """
    is_plain = all(isinstance(step, Move | Work) for step in job.steps) and not job.standing
    if not job.rake.wagons or (is_plain and job.engine_right is None):
        engine_leads = not (job.rake.wagons and job.propelled)
        directions = [True, False]
        if job.engine_right is not None and job.origin in wagons_found(job):
            directions = [job.engine_right]
        yield [_start(station, job, rightward, engine_leads) for rightward in directions]
        return
    engine_ends = [True, False] if job.engine_right is None else [job.engine_right]
    for engine_right in engine_ends:
        starts = []
        if not job.propelled:
            starts.append(_start(station, job, rightward=engine_right, engine_leads=True))
        if job.propelled is None or job.propelled:
            starts.append(_start(station, job, rightward=not engine_right, engine_leads=False))
        yield starts


def _start(station: Station, job: Job, rightward: bool, engine_leads: bool) -> JobState:
    counts = wagons_found(job)
    position = Position.on(station.tracks[job.origin], rightward)
    position = replace(position, floating=job.origin not in counts)
    standing = {}
    for name, count in counts.items():
        track = station.tracks[name]
        length = count * job.rake.wagon_length
        # Wagons that a job only fetches from a running track come there with a train.
        is_there = track.siding or name == job.origin or name in dict(job.standing)
        since = FROM_THE_START if is_there else None
        wagons = StandingWagons(count, length, _from_left(station, track, length), since)
        if name == job.origin:
            behind_rake = position.head - job.rake.length - length
            wagons = wagons.placed(position, behind_rake, count, job.rake.wagon_length)
        standing[name] = wagons
    return JobState(position, job.rake, engine_leads, standing)


def _from_left(station: Station, track: Track, length: float) -> float:
    """Where wagons of that length are taken to stand: at the buffer, or else in the middle."""
    spare = track.extent - length
    if ends_at_buffer(station.layout, track, rightward=True):
        return spare
    if ends_at_buffer(station.layout, track, rightward=False):
        return 0.0
    return spare / 2


def _work_through(
    finder: WayFinder, job: Job, states: list[JobState], occupied: frozenset[str]
) -> list[JobState]:
    try:
        _require_room_at_start(finder.station, states[0])
    except ImpossibleError as failure:
        raise refuse(job.place, f"{_subject(job)}: {failure.cause}", failure.remedy) from None
    for index, step in enumerate(job.steps):
        following = job.steps[index + 1] if index + 1 < len(job.steps) else None
        mover = Mover(finder, occupied)
        reached: list[JobState] = []
        for state in states:
            try:
                reached.extend(_after(mover, state, step, following))
            except ImpossibleError as failure:
                mover.failures.append(failure)
        if not reached:
            raise _StuckError(index, states[0], mover.failures)
        states = _best_of_each_kind(reached)
    return _finished(job, states)


def _require_room_at_start(station: Station, start: JobState) -> None:
    origin = station.tracks[start.position.track]
    require_room(origin, start, start.rake.length, origin.length)
    for name, wagons in start.standing.items():
        track = station.tracks[name]
        if track.length and wagons.length > track.length:
            cause = f"track '{name}' ({track.length:.0f} m) is too short for {wagons.count} wagons"
            raise ImpossibleError(FailedAt.ROOM, cause, "correct their number")
        require_room(track, start, 0.0, track.length)


def _after(
    mover: Mover, state: JobState, step: JobStep, following: JobStep | None
) -> Iterator[JobState]:
    """The states in which one step can end."""
    if isinstance(step, Move):
        work = following if isinstance(following, Couple | Uncouple) else None
        yield from mover.moved(state, step, work)
    elif isinstance(step, Kick):
        yield from mover.kicked(state, step)
    elif isinstance(step, BreakUp):
        yield from mover.humped(state, step)
    elif isinstance(step, Couple):
        yield state.coupled(step)
    elif isinstance(step, Uncouple):
        yield state.uncoupled(step)
    else:
        yield state.worked(step)


def _best_of_each_kind(states: list[JobState]) -> list[JobState]:
    """A slow way is kept if it leaves the engine at another end, which a later step may need."""
    seen: Counter[tuple[bool, ...]] = Counter()
    kept = []
    for state in sorted(states, key=lambda state: state.cost):
        kind = (state.position.rightward, state.engine_leads, state.faces_wagons)
        seen[kind] += 1
        if seen[kind] <= ALTERNATIVES:
            kept.append(state)
    return kept


def _finished(job: Job, states: list[JobState]) -> list[JobState]:
    """The best few in which the rake has moved and stands wholly on a named track."""
    best = states[0]
    if not best.legs:
        cause = f"{_subject(job)} never leaves track '{job.origin}'"
        raise refuse(job.place, cause, "name another track under 'to'")
    if not best.position.track:
        cause = f"{_subject(job)} leaves its engine at {best.position.name}, on no named track"
        raise refuse(job.steps[-1].place, cause, "add a last step that takes it 'to' one")
    inside = [state for state in states if state.entrance is None]
    if not inside:
        rake = f"a rake ({best.rake.length:.0f} m)"
        cause = f"{_subject(job)} ends with {rake} too long for track '{best.position.track}'"
        raise refuse(job.steps[-1].place, cause, "add a last step that takes it 'to' a longer one")
    longest = inside[0].cost * _DETOUR_FACTOR + _DETOUR_SECONDS
    return [state for state in inside if state.cost <= longest][:ALTERNATIVES]


def _subject(job: Job) -> str:
    return f"job '{job.id}'" if job.id else "the move"


def _explained(finder: WayFinder, job: Job, stuck: _StuckError) -> InputError:
    step = job.steps[stuck.index]
    failure = stuck.farthest
    cause, remedy = failure.cause, failure.remedy
    if isinstance(failure, NoWayError):
        starts: list[Position] = []
        for attempt in stuck.failures:
            if isinstance(attempt, NoWayError):
                starts += attempt.starts
        cause, remedy = _why_no_way(finder, failure, starts)
    subject = _subject(job)
    if isinstance(step, Move | Kick) and step.to:
        subject += f" from '{stuck.state.position.name}' to '{step.to}'"
    return refuse(step.place, f"{subject} is impossible: {cause}", remedy)


def _why_no_way(finder: WayFinder, failure: NoWayError, starts: list[Position]) -> tuple[str, str]:
    if not starts or _has_way_through_wagons(finder, failure):
        return f"the wagons on track '{failure.state.position.track}' shut the engine in", WRONG_END
    return finder.why_none(starts, failure.state.rake, failure.goal, failure.occupied)


def _has_way_through_wagons(finder: WayFinder, failure: NoWayError) -> bool:
    """Whether there would be a way but for the wagons on the rake's own track."""
    for state in (failure.state, failure.state.turned()):
        if state.faces_wagons and finder.ways(
            state.position, state.rake.length, failure.goal, failure.occupied
        ):
            return True
    return False
