"""Where a rake, or a cut of rolling wagons, comes to stand on a track."""

from dataclasses import replace
from math import ceil

from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.rake import SWITCH_ALLOWANCE
from bahnhofsplan.processes.shunting_process import TOLERANCE, rear_at_rest
from bahnhofsplan.shunting.jobs import Couple, Uncouple
from bahnhofsplan.shunting.positions import Position, RakeWay, ends_at_buffer
from bahnhofsplan.shunting.state import FailedAt, ImpossibleError, JobState
from bahnhofsplan.station.station import Station, Track


def berthed(
    station: Station, state: JobState, way: RakeWay, track: Track, work: Couple | Uncouple | None
) -> JobState:
    """With the rake at its stop, and any wagons there pushed along to make room.

    To couple or to set down wagons, a rake may stick out of a track over the switches before it.
    """
    there = Position.on(track, way.rightward)
    length = state.rake.length
    taken = state.length_on(track.name)
    room = way.room
    if not track.length:
        room = max(room, length + SWITCH_ALLOWANCE + taken)
    entrance = there.extent - room
    sticks_out = bool(work and track.edges) and length + taken > room + TOLERANCE
    # From here on, `length` is as much of the rake as must be inside the track.
    if not sticks_out:
        require_room(track, state, length, room)
    elif isinstance(work, Uncouple):
        length = state.wagons_to_give(work.wagons, "uncouple") * state.rake.wagon_length
        require_room(track, state, length, room, wagons_only=True)
    else:
        length = 0.0

    if wagons := state.standing.get(track.name):
        head = max(wagons.near(there), entrance + length)
        pushed = wagons.placed(there, head, wagons.count, state.rake.wagon_length)
        state = state.with_wagons(track.name, pushed)
    elif sticks_out or (
        isinstance(work, Uncouple) and ends_at_buffer(station.layout, track, way.rightward)
    ):
        head = there.extent
    else:
        route = way.legs[-1].route
        track_begins = route.span.length - way.room
        rear_inside = rear_at_rest(station, route, track_begins) - track_begins
        head = min(entrance + rear_inside + length, there.extent)
    position = replace(there, head=head)
    return replace(state, position=position, entrance=entrance if sticks_out else None)


def front_of_rolled(
    state: JobState, track: Track, there: Position, room: float, length: float, wanted: float
) -> float:
    """Where rolling wagons of that length stop: at those that are there, or else where wanted."""
    require_room(track, state, length, room, wagons_only=True)
    if wagons := state.standing.get(track.name):
        return max(wagons.near(there), there.extent - room + length)
    return wanted


def require_room(
    track: Track, state: JobState, length: float, room: float | None, *, wagons_only: bool = False
) -> None:
    """Raises ImpossibleError unless the rake, or the wagons that it leaves, fit in."""
    needed = length + state.length_on(track.name)
    if room is None or needed <= room + TOLERANCE:
        return
    subject = f"the rake ({length:.0f} m) is"
    if wagons_only:
        subject = f"the wagons to be left ({length:.0f} m) are"
    space = f"{room:.0f} m"
    if wagons := state.standing.get(track.name):
        space += f", with {quantity(wagons.count, 'wagon')} on it"
    cause = f"{subject} too long for track '{track.name}' ({space})"
    remedy = "choose a longer track"
    surplus = ceil((needed - room - TOLERANCE) / state.rake.wagon_length)
    if surplus <= state.rake.wagons:
        remedy = f"take {quantity(surplus, 'wagon')} fewer, or {remedy}"
    raise ImpossibleError(FailedAt.ROOM, cause, remedy)
