"""Puts a group's programmes on the clock, with the stays between them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.links import Link
from bahnhofsplan.plan.lineup import Lineup
from bahnhofsplan.plan.links import links_of
from bahnhofsplan.plan.meetings import meetings_of
from bahnhofsplan.plan.movements import Anchor, Movement, Stay, Working
from bahnhofsplan.plan.partners import Group
from bahnhofsplan.plan.programmes import Programme
from bahnhofsplan.plan.stays import StayFinder
from bahnhofsplan.station.station import Station
from bahnhofsplan.timetable.calendar import Calendar


class Role(Enum):
    ARRIVAL = "arrival"
    DEPARTURE = "departure"
    WHOLE = "whole"  # a passing train, or a movement row


@dataclass(frozen=True, slots=True)
class Filled:
    """A programme for one row, or for several that run coupled."""

    role: Role
    rows: tuple[int, ...]
    programme: Programme


def time_of(group: Group, row: int, role: Role) -> int:
    """A row's timetable time on its group's clock."""
    return group.entries[row].times[-1 if role is Role.DEPARTURE else 0] + group.laps[row] * DAY


def days_of(group: Group, row: int, calendar: Calendar) -> int:
    """The days whose midnight that time counts from."""
    return calendar.shift(calendar.mask(group.entries[row].days), -group.laps[row])


def assemble(
    station: Station, calendar: Calendar, group: Group, filled: Sequence[Filled], track: str
) -> Working:
    """A row's arrival must come before its departure in `filled`."""
    rows, engines = range(len(group.entries)), dict[str, int]()
    parties = [
        row if entry.is_train else engines.setdefault(entry.name, row)
        for row, entry in enumerate(group.entries)
    ]
    lineup = Lineup(group.entries, [days_of(group, row, calendar) for row in rows], parties)
    stays: list[Stay] = []
    links: list[Link] = []
    for part in filled:
        leader = len(lineup.movements)
        for row in part.rows:
            base = len(lineup.movements)
            time = time_of(group, row, part.role)
            lineup.add(row, part.programme.steps, time, parties[part.rows[0]])
            stays.extend(_stays_of(part.programme, lineup.movements[base], base))
            links.extend(
                link._replace(before=base + link.before, after=base + link.after)
                for link in part.programme.links
            )
            if base != leader:
                links.append(Link(leader, base, 0, rigid=True))
    bonds = [bond for bond in group.bonds if lineup.share_a_track(bond.first, bond.second)]
    finder = StayFinder(station, calendar, lineup, bonds)
    stays.extend(stay for row in rows for stay in finder.stays_of(row))
    links.extend(links_of(lineup, bonds, station.turn_time))
    meetings = meetings_of(station, lineup, bonds)
    return Working(tuple(lineup.movements), tuple(stays), tuple(links), meetings, track, group)


def _stays_of(programme: Programme, first: Movement, base: int) -> Iterator[Stay]:
    """Its own stands, with their anchors counted in the working."""
    for track, resources, *anchors, assumed in programme.stands:
        begin, end = (Anchor(base + (anchor.movement or 0), anchor.offset) for anchor in anchors)
        who = (first.days, first.party, first.entry)
        yield Stay(first.name, track, resources, begin, end, *who, assumed=assumed)
