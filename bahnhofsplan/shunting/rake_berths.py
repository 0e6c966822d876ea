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
    there, block = Position.on(track, way.rightward), state.blocks.get(track.name)
    length, taken = state.rake.length, block.size if block else 0.0
    room = way.room if track.length else max(way.room, length + SWITCH_ALLOWANCE + taken)
    entrance = there.extent - room
    sticks_out = bool(work and track.edges) and length + taken > room + TOLERANCE
    if sticks_out and isinstance(work, Uncouple):
        length = state.spare(work.wagons, "uncouple") * state.rake.wagon_length
        require_room(track, state, length, room, "the wagons to be left")
    elif sticks_out:
        length = 0.0
    else:
        require_room(track, state, length, room)
    if block:
        head = max(block.near(there), entrance + length)
        pushed = block.put(there, head, block.wagons, state.rake.wagon_length)
        state = state.with_block(track.name, pushed)
    elif sticks_out or (
        isinstance(work, Uncouple) and ends_at_buffer(station.layout, track, way.rightward)
    ):
        head = there.extent
    else:
        route = way.legs[-1].route
        begins = route.span.length - way.room
        inside = rear_at_rest(station, route, begins) - begins
        head = min(entrance + inside + length, there.extent)
    position = replace(there, head=head)
    return replace(state, position=position, entrance=entrance if sticks_out else None)


def front_of_rolled(
    state: JobState, track: Track, there: Position, room: float, size: float, wanted: float | None
) -> float:
    """At the wagons that are there; else where wanted, or at the far end."""
    require_room(track, state, size, room, "the wagons to be left")
    if block := state.blocks.get(track.name):
        return max(block.near(there), there.extent - room + size)
    return there.extent if wanted is None else wanted


def require_room(
    track: Track, state: JobState, length: float, room: float | None, wagons: str = ""
) -> None:
    """For the rake, or for the `wagons` so called."""
    block = state.blocks.get(track.name)
    taken = block.size if block else 0.0
    if room is not None and length + taken > room + TOLERANCE:
        others = f", with {quantity(block.wagons, 'wagon')} on it" if block else ""
        what = f"{wagons} ({length:.0f} m) are" if wagons else f"the rake ({length:.0f} m) is"
        cause = f"{what} too long for track '{track.name}' ({room:.0f} m{others})"
        surplus = ceil((length + taken - room - TOLERANCE) / state.rake.wagon_length)
        fewer = f"take {quantity(surplus, 'wagon')} fewer, or " * (surplus <= state.rake.wagons)
        raise ImpossibleError(FailedAt.ROOM, cause, f"{fewer}choose a longer track")
