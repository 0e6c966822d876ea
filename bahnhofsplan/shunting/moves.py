"""The states that a job can be in after a move, a kick or the hump."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from bahnhofsplan.dynamics.kicking import kick
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.processes.shunting_process import TOLERANCE, Handling, Leg
from bahnhofsplan.shunting.humping import break_up, crest_step, descent_to
from bahnhofsplan.shunting.jobs import BreakUp, Couple, Kick, Move, Uncouple
from bahnhofsplan.shunting.layout_ways import REVERSAL_COST, switch_label
from bahnhofsplan.shunting.positions import Goal, Position, RakeWay, ends_at_buffer
from bahnhofsplan.shunting.rake_berths import berthed, front_of_rolled, require_room
from bahnhofsplan.shunting.state import (
    WRONG_END,
    FailedAt,
    ImpossibleError,
    JobState,
    Owner,
    PlannedLeg,
)
from bahnhofsplan.shunting.way_finder import WayFinder
from bahnhofsplan.station.layout import JUNCTIONS, Layout, Step
from bahnhofsplan.station.station import Track

_SHORTEST_LEG = 1.0  # m


class Mover:
    """Each failed attempt is added to `failures`."""

    def __init__(self, finder: WayFinder, occupied: frozenset[str]) -> None:
        """A train may stand on the `occupied` tracks, so no way passes through them."""
        self._finder, self._occupied = finder, occupied
        self._station = finder.station
        self.failures: list[ImpossibleError] = []

    def moved(
        self, state: JobState, step: Move, work: Couple | Uncouple | None
    ) -> Iterator[JobState]:
        """`work` is what is done first on arrival."""
        track = self._station.tracks[step.to or state.position.track]
        if track.name == state.position.track and not step.around:
            yield state
            return
        if work is None or not track.edges:
            require_room(track, state, state.rake.length, track.length)
        slow = track.name in state.blocks or (isinstance(work, Uncouple) and work.to_train)

        def arrive(start: JobState, way: RakeWay) -> JobState:
            if step.around and way.rightward != start.position.rightward:
                cause = f"no way leads round to the other end of track '{track.name}'"
                raise ImpossibleError(FailedAt.WAY, cause, "run round on a track that has a loop")
            placed = berthed(self._station, start, way, track, work)
            short = placed.position.extent - placed.position.head
            last = replace(way.legs[-1], stop=way.legs[-1].route.span.length - short)
            if last.distance < TOLERANCE:
                raise ImpossibleError(
                    FailedAt.WAY, "the rake is there already", "leave this step out"
                )
            arrived = _run(placed, (*way.legs[:-1], last), step.speed, step.may_wait)
            *earlier, closing = arrived.planned_legs
            arrived = replace(arrived, planned_legs=(*earlier, replace(closing, slow=slow)))
            if (block := arrived.block) and block.since is None:
                return arrived.with_block(track.name, replace(block, since=len(earlier)))
            return arrived

        yield from self._by_each_way(state, Goal(track.name), arrive)

    def kicked(self, state: JobState, step: Kick) -> Iterator[JobState]:
        track, count = self._station.tracks[step.to], state.spare(step.wagons, "kick")
        layout, size = self._layout(state, track, "kicking"), count * state.rake.wagon_length

        def arrive(start: JobState, way: RakeWay) -> JobState:
            ready = _run(start, way.legs[:-1], None, may_wait=step.may_wait)
            there = Position.on(track, way.rightward)
            middle = (there.extent - way.room / 2) + size / 2
            is_dead_end = ends_at_buffer(layout, track, way.rightward)
            front = front_of_rolled(
                state, track, there, way.room, size, None if is_dead_end else middle
            )
            leg = way.legs[-1]
            leg = replace(leg, stop=leg.route.span.length - there.extent + front)
            ready = _propelling(ready, leg, f"kick into track '{track.name}'")
            run = kick(
                state.rake, count, leg.distance, leg.gradient, speed=step.speed, limit=leg.limit
            )
            kept = replace(state.rake, wagons=state.rake.wagons - count)
            handling = Handling(state.rake, propelled=True)
            planned = PlannedLeg(leg, handling, ready.tasks, step.may_wait, kick=run, kicked=count)
            head = leg.start - size + run.engine.distance
            position = Position.along(layout, leg, head, kept.length, "")
            done = _after(ready, planned, run.engine.time)
            done = replace(done, rake=kept, position=_named(layout, position, leg.route.start))
            return done.set_down(there, front - size, count, Owner.JOB, step.stays)

        yield from self._by_each_way(state, Goal(track.name), arrive)

    def humped(self, state: JobState, step: BreakUp) -> Iterator[JobState]:
        hump, total = step.hump, sum(cut.wagons for cut in step.cuts)
        layout = self._layout(state, self._station.tracks[step.cuts[0].to], "a hump")
        kept = replace(state.rake, wagons=state.rake.wagons - state.spare(total, "hump"))

        def arrive(start: JobState, way: RakeWay) -> JobState:
            last = way.legs[-1]
            stands_there = last.distance < _SHORTEST_LEG
            ready = _run(start, way.legs[: -1 if stands_there else None], step.speed, step.may_wait)
            pushing = replace(last, start=last.stop, reverses=last.reverses and stands_there)
            ready = _propelling(ready, pushing, f"push over hump '{hump.name}'")
            # The engine must be able to start the rake as it stands on the ramp.
            state.rake.acceleration(replace(last, start=last.stop - state.rake.length).gradient)
            on_crest = Position.along(layout, last, last.stop, state.rake.length, hump.name)
            if not stands_there:
                route = self._finder.route_under(on_crest, state.rake.length)
                pushing = Leg(route, on_crest.head, on_crest.head)
            planned = PlannedLeg(
                pushing, Handling(state.rake, propelled=True), ready.tasks, step.may_wait
            )
            done = self._rolled(layout, _after(ready, planned, 0.0), step)
            position = Position.along(layout, last, last.stop, kept.length, hump.name)
            return replace(done, rake=kept, position=position)

        yield from self._by_each_way(state, Goal(hump.name, crest_step(layout, hump)), arrive)

    def _rolled(self, layout: Layout, state: JobState, step: BreakUp) -> JobState:
        orders = []
        for order in step.cuts:
            track = self._station.tracks[order.to]
            if (descent := descent_to(layout, step.hump, track)) is None:
                cause = f"track '{track.name}' cannot be reached from hump '{step.hump.name}'"
                raise ImpossibleError(FailedAt.RUN, cause, "name one of the tracks below the hump")
            there = Position.on(track, descent.span.steps[-1].rightward)
            size = order.wagons * state.rake.wagon_length
            room = descent.span.length - descent.entrance
            front = front_of_rolled(state, track, there, room, size, None)
            state = state.set_down(there, front - size, order.wagons, Owner.JOB, step.stays)
            orders.append((order, descent, descent.span.length - there.extent + front))
        planned = replace(state.planned_legs[-1], cuts=break_up(step.hump, state.rake, orders))
        return replace(state, planned_legs=(*state.planned_legs[:-1], planned))

    def _layout(self, state: JobState, track: Track, what: str) -> Layout:
        if not (self._station.layout and track.edges and state.position.steps):
            remedy = "describe these tracks under 'layout', or move the wagons with 'to'"
            raise ImpossibleError(FailedAt.RUN, f"{what} needs a track layout", remedy)
        return self._station.layout

    def _by_each_way(
        self, state: JobState, goal: Goal, arrive: Callable[[JobState, RakeWay], JobState]
    ) -> Iterator[JobState]:
        occupied = self._occupied.union(state.blocks)
        facings = (
            [(state, False), (state.turned(), True)] if state.planned_legs else [(state, False)]
        )
        real = self._on_its_rails(state)
        starts = [
            (real.turned() if turned else real, turned)
            for start, turned in facings
            if not start.faces_wagons
        ]
        any_way = False
        for start, turned in starts:
            for way in self._finder.ways(start.position, state.rake.length, goal, occupied):
                any_way = True
                legs = (replace(way.legs[0], reverses=turned), *way.legs[1:])
                try:
                    # The engine's end is counted as it stood, before any reversal.
                    ready = replace(start, leads=state.leads, cost=state.cost + way.detour)
                    yield arrive(ready, replace(way, legs=legs))
                except RunError as error:
                    self.failures.append(ImpossibleError(FailedAt.RUN, error.cause, error.remedy))
                except ImpossibleError as failure:
                    self.failures.append(failure)
        if not any_way:
            raise NoWayError(state, [start.position for start, _ in starts], goal, occupied)

    def _on_its_rails(self, state: JobState) -> JobState:
        """A rake that sticks out of its track sets off from where it really stands."""
        position, layout = state.position, self._station.layout
        if state.entrance is None or layout is None:
            return state
        leg = state.planned_legs[-1].leg
        head = leg.route.span.length - position.extent + position.head
        real = Position.along(layout, leg, head, state.rake.length, position.track)
        return replace(state, position=real, entrance=None)


class NoWayError(ImpossibleError):
    """The cause takes further searches, so it is worked out only if it is to be told."""

    def __init__(
        self, state: JobState, starts: list[Position], goal: Goal, occupied: frozenset[str]
    ) -> None:
        super().__init__(FailedAt.WAY, "", "")
        self.state, self.starts, self.goal, self.occupied = state, starts, goal, occupied


def _run(state: JobState, legs: tuple[Leg, ...], speed: float | None, may_wait: bool) -> JobState:
    """Raises RunError."""
    for leg in legs:
        state = replace(state, leads=state.leads != leg.reverses)
        handling = Handling(state.rake, bool(state.rake.wagons) and not state.leads, speed)
        seconds = leg.run(handling).time
        planned = PlannedLeg(leg, handling, state.tasks, may_wait)
        state = _after(state, planned, leg.route.running_time or seconds)
    return state


def _after(state: JobState, planned: PlannedLeg, seconds: float) -> JobState:
    cost = state.cost + seconds + REVERSAL_COST / 2
    return replace(state, planned_legs=(*state.planned_legs, planned), tasks=(), cost=cost)


def _propelling(state: JobState, leg: Leg, purpose: str) -> JobState:
    if state.leads != leg.reverses:
        cause = f"the engine is at the wrong end of its wagons to {purpose}"
        raise ImpossibleError(FailedAt.ENGINE_END, cause, WRONG_END)
    return replace(state, leads=False)


def _named(layout: Layout, position: Position, otherwise: str) -> Position:
    """After the track or the switch that lies nearest behind the head."""

    def name(step: Step) -> str:
        point = layout.behind(step)
        switch = switch_label(point.name) if point.kind in JUNCTIONS else ""
        return layout.edges[step.edge].track or switch

    label = next(filter(None, map(name, reversed(position.under(layout)))), otherwise)
    return replace(position, label=label)
