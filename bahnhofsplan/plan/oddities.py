"""What the conflict rule excuses but cannot be done: a train in its own or its partner's way."""

from collections.abc import Iterator
from functools import lru_cache

from bahnhofsplan.core.claims import Part, Use, rivals
from bahnhofsplan.core.clock import format_short_clock
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.movements import Movement, Stay, Working
from bahnhofsplan.processes.process import Process
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.entries import Entry


def about(entry: Entry, english: str, german: str) -> Notice:
    return Notice(entry.name, f"{entry.name} {english}", f"{entry.name} {german}", entry.place)


def oddities(working: Working) -> Iterator[Notice]:
    movements = sorted(working.movements, key=lambda movement: movement.time)
    reach = min((m.process.start for m in movements), default=0) if len(movements) > 1 else 0
    for index, one in enumerate(movements[:-1], 1):
        end = one.time + one.process.end
        for other in movements[index:]:
            if other.time + reach >= end:
                break
            if one.days & other.days:
                yield from _in_each_others_way(working, one, other)
    if working.meetings:
        for movement in working.movements:
            yield from _shut_in(working, movement)


def _in_each_others_way(working: Working, one: Movement, other: Movement) -> Iterator[Notice]:
    is_one_row = one.entry is other.entry
    if is_one_row and (one.entry.passes or not one.entry.is_train):
        return
    if is_one_row and _goes_straight_on(one.process, other.process):
        return
    both_arrive = one.process.kind is other.process.kind is ProcessKind.ARRIVAL
    if one.party != other.party:
        is_excused = both_arrive and bool(working.meeting_of(one, other))
        remedy = "let the one stop before the other's route is set"
    else:
        is_excused = one.name == other.name  # else they are coupled portions
        remedy = (
            "lengthen its stop" if is_one_row else "if these are two vehicles, give them two names"
        )
    goes_on = not both_arrive and one.process.to_track == other.process.from_track
    for a, b in rivals(one.claims(), other.claims()) if is_excused else ():
        is_own_ground = goes_on and (a.part is Part.TRACK or a.resource in one.process.standing)
        both_run = a.mode.use is b.mode.use is Use.RUN
        if both_run and not is_own_ground and a.start < b.end and b.start < a.end:
            time, first = (format_short_clock(own.time) for own in (other, one))
            yield about(
                other.entry,
                f"({time}) needs {a.resource} while {one.name} ({first}) still holds it; {remedy}",
                f"({time}) braucht einen Fahrweg, den {one.name} ({first}) noch sperrt",
            )
            return


@lru_cache(maxsize=4096)
def _goes_straight_on(arrival: Process, departure: Process) -> bool:
    """Whether the two run over nothing in common but the track; most trains of a day do so."""
    return all(
        a.resource in arrival.standing or not a.mode.use is b.mode.use is Use.RUN
        for a, b in rivals(arrival.claims, departure.claims)
    )


def _shut_in(working: Working, leaving: Movement) -> Iterator[Notice]:
    """A train that leaves through a partner which still stands ahead of it."""
    process = leaving.process
    if process.kind is not ProcessKind.DEPARTURE or process.passing:
        return
    crossed = {c.resource for c in process.claims if c.part is Part.TRACK} - process.standing.keys()
    for stay in working.stays:
        is_there = working.time_of(stay.begin) < leaving.time < working.time_of(stay.end)
        stays_on = (
            stay.end.movement is None or working.movements[stay.end.movement].party != leaving.party
        )
        if not (
            is_there and stays_on and stay.days & leaving.days and working.meeting_of(stay, leaving)
        ):
            continue
        in_sector = bool(stay.sector) and not crossed.isdisjoint(stay.resources)
        if in_sector or _stands_ahead(working, stay, leaving):
            yield about(
                leaving.entry,
                f"cannot leave track {stay.track} while {stay.name} stands ahead of it; "
                "change their order or their sectors",
                f"kann Gleis {stay.track} nicht verlassen, solange {stay.name} davor steht",
            )
            return


def _stands_ahead(working: Working, stay: Stay, leaving: Movement) -> bool:
    """Of two trains that came in one by one, the later stands on the side from which it came."""
    arrivals = [m for m in working.movements if m.process.kind is ProcessKind.ARRIVAL]
    standing = next((m for m in arrivals if m.entry is stay.entry), None)
    own = next((m for m in arrivals if m.entry is leaving.entry), None)
    if not (standing and own and own.process.steps and standing.process.steps):
        return False
    if standing.time == own.time:
        return False
    if standing.time < own.time:
        lies_right = own.process.steps[-1].rightward
    else:
        lies_right = not standing.process.steps[-1].rightward
    return lies_right == leaving.process.steps[0].rightward
