"""Puts a group's programmes on the clock, with the stays between them."""

from collections.abc import Iterator, Sequence
from enum import Enum
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.links import Link
from bahnhofsplan.plan.draft import Draft, links_of, meetings_of
from bahnhofsplan.plan.movements import Anchor, Movement, Stay, Working
from bahnhofsplan.plan.partners import Group
from bahnhofsplan.plan.programmes import Programme
from bahnhofsplan.plan.stays import StayFinder
from bahnhofsplan.station.station import Station
from bahnhofsplan.timetable.calendar import Calendar


class Role(Enum):
    """Which part of a row a programme is for."""

    ARRIVAL = "arrival"
    DEPARTURE = "departure"
    WHOLE = "whole"  # a passing train, or a movement row


class FilledSlot(NamedTuple):
    """A programme for one row, or for several that run coupled."""

    role: Role
    rows: tuple[int, ...]
    programme: Programme


def time_of(group: Group, row: int, role: Role) -> int:
    """A row's timetable time on its group's clock."""
    return (
        group.entries[row].times[-1 if role is Role.DEPARTURE else 0] + group.day_offsets[row] * DAY
    )


def days_of(group: Group, row: int, calendar: Calendar) -> int:
    """The days whose midnight that time counts from."""
    return calendar.shift(calendar.mask(group.entries[row].days), -group.day_offsets[row])


def assemble(
    station: Station, calendar: Calendar, group: Group, slots: Sequence[FilledSlot], track: str
) -> Working:
    """A row's arrival must come before its departure in `slots`."""
    rows, parties = range(len(group.entries)), _parties(group)
    draft = Draft(group.entries, [days_of(group, row, calendar) for row in rows], parties)
    stays: list[Stay] = []
    links: list[Link] = []
    for role, coupled, programme in slots:
        leader = len(draft.movements)
        for row in coupled:
            base = len(draft.movements)
            draft.add(row, programme.steps, time_of(group, row, role), parties[coupled[0]])
            stays += _stays_of(programme, draft.movements[base], base)
            for link in programme.links:
                links.append(link._replace(before=base + link.before, after=base + link.after))
            if base != leader:
                links.append(Link(leader, base, 0, rigid=True))
    bonds = [bond for bond in group.bonds if draft.share_a_track(bond.first, bond.second)]
    finder = StayFinder(station, calendar, draft, bonds)
    for row in rows:
        stays += finder.stays_of(row)
    covered: list[Stay] = []
    if len(bonds) > 1:
        for row in rows:
            covered += finder.covered_stays_of(row)
    links += links_of(draft, bonds, station.turn_time)
    meetings = meetings_of(station, draft, bonds)
    return Working(
        tuple(draft.movements), tuple(stays), tuple(links), meetings, track, group, tuple(covered)
    )


def _parties(group: Group) -> list[int]:
    """Each train row is a party of its own; movement rows of one name are one engine."""
    engines: dict[str, int] = {}
    parties = []
    for row, entry in enumerate(group.entries):
        parties.append(row if entry.is_train else engines.setdefault(entry.name, row))
    return parties


def _stays_of(programme: Programme, first: Movement, base: int) -> Iterator[Stay]:
    """Its own stands, with their anchors counted in the working."""
    for stand in programme.stands:
        yield Stay(
            first.name,
            stand.track,
            stand.resources,
            Anchor(base + (stand.begin.movement or 0), stand.begin.offset),
            Anchor(base + (stand.end.movement or 0), stand.end.offset),
            first.days,
            first.party,
            first.entry,
            assumed=stand.assumed,
        )
