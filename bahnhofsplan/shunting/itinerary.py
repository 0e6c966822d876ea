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
    WRONG_END,
    FailedAt,
    ImpossibleError,
    JobState,
    StandingWagons,
)
from bahnhofsplan.shunting.way_finder import WayFinder
from bahnhofsplan.station.best_walks import ALTERNATIVES
from bahnhofsplan.station.station import Station

_LONGEST_DETOUR = (1.5, 180.0)  # a way may take so many times the best, and so many seconds more


class _StuckError(Exception):
    def __init__(self, index: int, state: JobState, failures: Sequence[ImpossibleError]) -> None:
        super().__init__(index)
        self.index, self.state, self.failures = index, state, failures

    @property
    def progress(self) -> tuple[int, int]:
        return self.index, max(failure.depth for failure in self.failures)


def itineraries(finder: WayFinder, job: Job, occupied: frozenset[str]) -> list[JobState]:
    """The final states, the best first. Raises InputError, which names the step at fault."""
    stuck, done = [], []
    for starts in _starts(finder.station, job):
        try:
            done.append(_work_through(finder, job, starts, occupied))
        except _StuckError as error:
            stuck.append(error)
    if not done:
        raise _explained(finder, job, max(stuck, key=lambda own: own.progress))
    return min(done, key=lambda states: states[0].cost)


def wagons_found(job: Job) -> dict[str, int]:
    """What must stand on each track beforehand: as stated, or as much as the job fetches."""
    stated = dict(job.standing)
    balance: Counter[str] = Counter(stated)
    lacking: Counter[str] = Counter()
    track, wagons = job.origin, job.rake.wagons
    for step in job.steps:
        if isinstance(step, Move):
            track = step.to or track
        elif isinstance(step, Couple):
            count = balance[track] if step.wagons is None else step.wagons
            lacking[track] += 0 if track in stated else max(count - balance[track], 0)
            balance[track], wagons = max(balance[track] - count, 0), wagons + count
        elif isinstance(step, Uncouple | Kick):
            count = wagons if step.wagons is None else step.wagons
            balance[step.to if isinstance(step, Kick) else track] += count
            wagons -= count
        elif isinstance(step, BreakUp):
            for cut in step.cuts:
                balance[cut.to] += cut.wagons
                wagons -= cut.wagons
    return {name: count for name, count in {**lacking, **stated}.items() if count}


def _starts(station: Station, job: Job) -> Iterator[list[JobState]]:
    """The rake stands at the end by which it leaves. Each list holds one end for the engine.

    A plain move is hauled, whichever way it leaves: the engine comes to the end that suits.
    """
    is_plain = all(isinstance(step, Move | Work) for step in job.steps) and not job.standing
    if not job.rake.wagons or (is_plain and job.engine_right is None):
        leads = not (job.rake.wagons and job.propelled)
        ends: tuple[bool, ...] = (True, False)
        if job.engine_right is not None and job.origin in wagons_found(job):
            ends = (job.engine_right,)
        yield [_start(station, job, rightward, leads) for rightward in ends]
        return
    for at_right in (True, False) if job.engine_right is None else (job.engine_right,):
        ends = (at_right, not at_right) if job.propelled is None else (at_right != job.propelled,)
        yield [_start(station, job, rightward, rightward == at_right) for rightward in ends]


def _start(station: Station, job: Job, rightward: bool, leads: bool) -> JobState:
    origin, found = station.tracks[job.origin], wagons_found(job)
    position = replace(Position.on(origin, rightward), floating=job.origin not in found)
    blocks = {}
    for name, count in found.items():
        track, size = station.tracks[name], count * job.rake.wagon_length
        spare = Position.on(track, True).extent - size
        ends = [ends_at_buffer(station.layout, track, right) for right in (False, True)]
        low = spare if ends[1] else 0.0 if ends[0] else spare / 2
        # Wagons that a job only fetches from a running track come there with a train.
        since = -1 if track.siding or name in (job.origin, *dict(job.standing)) else None
        blocks[name] = block = StandingWagons(count, size, low, since)
        if name == job.origin:
            near = position.head - job.rake.length - size
            blocks[name] = block.put(position, near, count, job.rake.wagon_length)
    return JobState(position, job.rake, leads, blocks)


def _work_through(
    finder: WayFinder, job: Job, states: list[JobState], occupied: frozenset[str]
) -> list[JobState]:
    _require_room(finder.station, job, states[0])
    for index, step in enumerate(job.steps):
        mover = Mover(finder, occupied)
        following = job.steps[index + 1] if index + 1 < len(job.steps) else None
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


def _require_room(station: Station, job: Job, start: JobState) -> None:
    try:
        for name in (job.origin, *start.blocks):
            track, own = station.tracks[name], job.rake.length * (name == job.origin)
            if not own and track.length and start.blocks[name].size > track.length:
                wagons = start.blocks[name].wagons
                cause = f"track '{name}' ({track.length:.0f} m) is too short for {wagons} wagons"
                raise ImpossibleError(FailedAt.ROOM, cause, "correct their number")
            require_room(track, start, own, track.length)
    except ImpossibleError as failure:
        raise refuse(job.place, f"{_subject(job)}: {failure.cause}", failure.remedy) from None


def _after(
    mover: Mover, state: JobState, step: JobStep, following: JobStep | None
) -> Iterator[JobState]:
    if isinstance(step, Move):
        if not (step.to or state.position.track):
            cause = "the rake stands on no named track, so the engine cannot run round it"
            raise ImpossibleError(FailedAt.RUN, cause, "say 'to' which track it goes first")
        work = following if isinstance(following, Couple | Uncouple) else None
        yield from mover.moved(state, step, work)
    elif isinstance(step, Kick):
        yield from mover.kicked(state, step)
    elif isinstance(step, BreakUp):
        yield from mover.humped(state, step)
    elif isinstance(step, Work):
        yield state.worked(step)
    else:
        yield state.coupled(step) if isinstance(step, Couple) else state.uncoupled(step)


def _best_of_each_kind(states: list[JobState]) -> list[JobState]:
    """A slow way is kept if it leaves the engine at another end, which a later step may need."""
    seen: Counter[tuple[bool, ...]] = Counter()
    kept = []
    for state in sorted(states, key=lambda own: own.cost):
        kind = (state.position.rightward, state.leads, state.faces_wagons)
        seen[kind] += 1
        if seen[kind] <= ALTERNATIVES:
            kept.append(state)
    return kept


def _finished(job: Job, states: list[JobState]) -> list[JobState]:
    best = states[0]
    if not best.planned_legs:
        cause = f"{_subject(job)} never leaves track '{job.origin}'"
        raise refuse(job.place, cause, "name another track under 'to'")
    if not best.position.track:
        cause = f"{_subject(job)} leaves its engine at {best.position.name}, on no named track"
        raise refuse(job.steps[-1].place, cause, "add a last step that takes it 'to' one")
    states = [state for state in states if state.entrance is None]
    if not states:
        track, length = best.position.track, best.rake.length
        cause = f"{_subject(job)} ends with a rake ({length:.0f} m) too long for track '{track}'"
        raise refuse(job.steps[-1].place, cause, "add a last step that takes it 'to' a longer one")
    factor, more = _LONGEST_DETOUR
    longest = states[0].cost * factor + more
    return [state for state in states if state.cost <= longest][:ALTERNATIVES]


def _subject(job: Job) -> str:
    return f"job '{job.id}'" if job.id else "the move"


def _explained(finder: WayFinder, job: Job, stuck: _StuckError) -> InputError:
    step = job.steps[stuck.index]
    failure = max(stuck.failures, key=lambda own: own.depth)
    cause, remedy = failure.cause, failure.remedy
    if isinstance(failure, NoWayError):
        ways = [own for own in stuck.failures if isinstance(own, NoWayError)]
        starts = [start for own in ways for start in own.starts]
        cause, remedy = _why_no_way(finder, failure, starts)
    goal = getattr(step, "to", "")
    way = f" from '{stuck.state.position.name}' to '{goal}'" if goal else ""
    return refuse(step.place, f"{_subject(job)}{way} is impossible: {cause}", remedy)


def _why_no_way(finder: WayFinder, failure: NoWayError, starts: list[Position]) -> tuple[str, str]:
    state, goal, length = failure.state, failure.goal, failure.state.rake.length
    blocked = [own for own in (state, state.turned()) if own.faces_wagons]
    if not starts or any(
        finder.ways(own.position, length, goal, failure.occupied) for own in blocked
    ):
        track = state.position.track
        return f"the wagons on track '{track}' shut the engine in", WRONG_END
    return finder.why_none(starts, state.rake, goal, failure.occupied)
