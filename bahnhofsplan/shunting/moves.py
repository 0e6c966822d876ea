"""The states that a job can be in after a move, a kick or the hump."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from bahnhofsplan.dynamics.kicking import kick
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.processes.shunting_process import TOLERANCE, Handling, Leg
from bahnhofsplan.shunting.humping import AimedCut, break_up, descent_to
from bahnhofsplan.shunting.jobs import BreakUp, Couple, Kick, Move, Uncouple
from bahnhofsplan.shunting.layout_ways import switch_label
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
from bahnhofsplan.station.layout import JUNCTIONS, Layout
from bahnhofsplan.station.station import Track

_SHORTEST_LEG = 1.0  # m


class NoWayError(ImpossibleError):
    """The cause takes further searches, so it is worked out only if it is to be told."""

    def __init__(
        self, state: JobState, starts: list[Position], goal: Goal, occupied: frozenset[str]
    ) -> None:
        super().__init__(FailedAt.WAY, "", "")
        self.state = state
        self.starts = starts
        self.goal = goal
        self.occupied = occupied


class Mover:
    """Tries a step by each of its ways. Each failed attempt is added to `failures`."""

    def __init__(self, finder: WayFinder, occupied: frozenset[str]) -> None:
        """A train may stand on the `occupied` tracks, so no way passes through them."""
        self._finder = finder
        self._station = finder.station
        self._occupied = occupied
        self.failures: list[ImpossibleError] = []

    def moved(
        self, state: JobState, step: Move, work: Couple | Uncouple | None
    ) -> Iterator[JobState]:
        """`work` is what is done first on arrival."""
        if not (step.to or state.position.track):
            cause = "the rake stands on no named track, so the engine cannot run round it"
            raise ImpossibleError(FailedAt.RUN, cause, "say 'to' which track it goes first")
        track = self._station.tracks[step.to or state.position.track]
        if track.name == state.position.track and not step.around:
            yield state
            return
        if work is None or not track.edges:
            require_room(track, state, state.rake.length, track.length)
        slow = track.name in state.standing or (isinstance(work, Uncouple) and work.to_train)

        def arrive(start: JobState, way: RakeWay) -> JobState:
            if step.around and way.rightward != start.position.rightward:
                cause = f"no way leads round to the other end of track '{track.name}'"
                raise ImpossibleError(FailedAt.WAY, cause, "run round on a track that has a loop")
            placed = berthed(self._station, start, way, track, work)
            short_of_end = placed.position.extent - placed.position.head
            *earlier, last = way.legs
            last = replace(last, stop=last.route.span.length - short_of_end)
            if last.distance < TOLERANCE:
                raise ImpossibleError(
                    FailedAt.WAY, "the rake is there already", "leave this step out"
                )
            arrived = _run(placed, (*earlier, last), step.speed, step.may_wait)
            arrived = arrived.with_last_leg(replace(arrived.legs[-1], slow=slow))
            wagons = arrived.wagons_here
            if wagons and wagons.since is None:
                return arrived.with_wagons(track.name, replace(wagons, since=len(arrived.legs) - 1))
            return arrived

        yield from self._by_each_way(state, Goal(track.name), arrive)

    def kicked(self, state: JobState, step: Kick) -> Iterator[JobState]:
        track = self._station.tracks[step.to]
        count = state.wagons_to_give(step.wagons, "kick")
        layout = self._layout(state, track, "kicking")
        rake = state.rake
        kept = replace(rake, wagons=rake.wagons - count)
        length = count * rake.wagon_length

        def arrive(start: JobState, way: RakeWay) -> JobState:
            *earlier, leg = way.legs
            ready = _run(start, earlier, None, step.may_wait)
            there = Position.on(track, way.rightward)
            if ends_at_buffer(layout, track, way.rightward):
                wanted = there.extent
            else:
                wanted = (there.extent - way.room / 2) + length / 2
            front = front_of_rolled(state, track, there, way.room, length, wanted)
            leg = replace(leg, stop=leg.route.span.length - there.extent + front)
            ready = _propelling(ready, leg, f"kick into track '{track.name}'")
            run = kick(rake, count, leg.distance, leg.gradient, speed=step.speed, limit=leg.limit)
            handling = Handling(rake, propelled=True)
            planned = PlannedLeg(leg, handling, ready.tasks, step.may_wait, kick=run, kicked=count)
            head = leg.start - length + run.engine.distance
            position = Position.along(layout, leg, head, kept.length, "")
            position = replace(position, label=_landmark(layout, position) or leg.route.start)
            done = replace(ready.after_leg(planned, run.engine.time), rake=kept, position=position)
            return done.set_down(there, front - length, count, Owner.JOB, step.stays)

        yield from self._by_each_way(state, Goal(track.name), arrive)

    def humped(self, state: JobState, step: BreakUp) -> Iterator[JobState]:
        hump = step.hump
        layout = self._layout(state, self._station.tracks[step.cuts[0].to], "a hump")
        count = state.wagons_to_give(sum(cut.wagons for cut in step.cuts), "hump")
        rake = state.rake
        kept = replace(rake, wagons=rake.wagons - count)

        def arrive(start: JobState, way: RakeWay) -> JobState:
            last = way.legs[-1]
            stands_at_crest = last.distance < _SHORTEST_LEG
            approach = way.legs[:-1] if stands_at_crest else way.legs
            ready = _run(start, approach, step.speed, step.may_wait)
            pushing = replace(last, start=last.stop, reverses=last.reverses and stands_at_crest)
            ready = _propelling(ready, pushing, f"push over hump '{hump.name}'")
            # Raises RunError unless the engine can start the rake as it stands on the ramp.
            rake.acceleration(replace(last, start=last.stop - rake.length).gradient)
            if not stands_at_crest:
                on_crest = Position.along(layout, last, last.stop, rake.length, hump.name)
                route = self._finder.route_under(on_crest, rake.length)
                pushing = Leg(route, on_crest.head, on_crest.head)
            handling = Handling(rake, propelled=True)
            planned = PlannedLeg(pushing, handling, ready.tasks, step.may_wait)
            done = self._rolled(layout, ready.after_leg(planned, 0.0), step)
            position = Position.along(layout, last, last.stop, kept.length, hump.name)
            return replace(done, rake=kept, position=position)

        crest = layout.points[hump.crest].step_before
        yield from self._by_each_way(state, Goal(hump.name, crest), arrive)

    def _rolled(self, layout: Layout, state: JobState, step: BreakUp) -> JobState:
        """With each cut in its track, and their runs on the last leg."""
        aimed = []
        for order in step.cuts:
            track = self._station.tracks[order.to]
            descent = descent_to(layout, step.hump, track)
            if descent is None:
                cause = f"track '{track.name}' cannot be reached from hump '{step.hump.name}'"
                raise ImpossibleError(FailedAt.RUN, cause, "name one of the tracks below the hump")
            there = Position.on(track, descent.span.steps[-1].rightward)
            length = order.wagons * state.rake.wagon_length
            room = descent.span.length - descent.entrance
            front = front_of_rolled(state, track, there, room, length, wanted=there.extent)
            state = state.set_down(there, front - length, order.wagons, Owner.JOB, step.stays)
            aimed.append(AimedCut(order, descent, descent.span.length - there.extent + front))
        cuts = break_up(step.hump, state.rake, aimed)
        return state.with_last_leg(replace(state.legs[-1], cuts=cuts))

    def _layout(self, state: JobState, track: Track, what: str) -> Layout:
        if not (self._station.layout and track.edges and state.position.steps):
            remedy = "describe these tracks under 'layout', or move the wagons with 'to'"
            raise ImpossibleError(FailedAt.RUN, f"{what} needs a track layout", remedy)
        return self._station.layout

    def _by_each_way(
        self, state: JobState, goal: Goal, arrive: Callable[[JobState, RakeWay], JobState]
    ) -> Iterator[JobState]:
        occupied = self._occupied.union(state.standing)
        starts = self._starts(state)
        has_way = False
        for start, reverses in starts:
            for way in self._finder.ways(start.position, state.rake.length, goal, occupied):
                has_way = True
                legs = (replace(way.legs[0], reverses=reverses), *way.legs[1:])
                # The engine's end is counted as it stood, before any reversal.
                ready = replace(
                    start, engine_leads=state.engine_leads, cost=state.cost + way.detour
                )
                try:
                    yield arrive(ready, replace(way, legs=legs))
                except RunError as error:
                    self.failures.append(ImpossibleError(FailedAt.RUN, error.cause, error.remedy))
                except ImpossibleError as failure:
                    self.failures.append(failure)
        if not has_way:
            raise NoWayError(state, [start.position for start, _ in starts], goal, occupied)

    def _starts(self, state: JobState) -> list[tuple[JobState, bool]]:
        """The rake facing each way that no wagons bar, and whether it has to reverse for that."""
        on_rails = self._on_its_rails(state)
        starts = []
        if not state.faces_wagons:
            starts.append((on_rails, False))
        # Before the first leg, the other direction is a start of the job in its own right.
        if state.legs and not state.turned().faces_wagons:
            starts.append((on_rails.turned(), True))
        return starts

    def _on_its_rails(self, state: JobState) -> JobState:
        """A rake that sticks out of its track sets off from where it really stands."""
        layout = self._station.layout
        if state.entrance is None or layout is None:
            return state
        leg = state.legs[-1].leg
        head = leg.route.span.length - state.position.extent + state.position.head
        position = Position.along(layout, leg, head, state.rake.length, state.position.track)
        return replace(state, position=position, entrance=None)


def _run(state: JobState, legs: Sequence[Leg], speed: float | None, may_wait: bool) -> JobState:
    """Raises RunError."""
    for leg in legs:
        if leg.reverses:
            state = replace(state, engine_leads=not state.engine_leads)
        propelled = bool(state.rake.wagons) and not state.engine_leads
        handling = Handling(state.rake, propelled, speed)
        seconds = leg.run(handling).time
        planned = PlannedLeg(leg, handling, state.tasks, may_wait)
        state = state.after_leg(planned, leg.route.running_time or seconds)
    return state


def _propelling(state: JobState, leg: Leg, purpose: str) -> JobState:
    """With the engine at the rear on that leg, or ImpossibleError."""
    would_lead = not state.engine_leads if leg.reverses else state.engine_leads
    if would_lead:
        cause = f"the engine is at the wrong end of its wagons to {purpose}"
        raise ImpossibleError(FailedAt.ENGINE_END, cause, WRONG_END)
    return replace(state, engine_leads=False)


def _landmark(layout: Layout, position: Position) -> str:
    """The track or the switch that lies nearest behind the head, if there is any."""
    for step in reversed(position.under(layout)):
        if track := layout.edges[step.edge].track:
            return track
        point = layout.behind(step)
        if point.kind in JUNCTIONS:
            return switch_label(point.name)
    return ""
