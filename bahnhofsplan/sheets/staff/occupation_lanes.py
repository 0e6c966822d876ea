"""Spreads a track's visits over lanes, so that every bar and every name has room of its own."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from bahnhofsplan.core.resources import Resource, track_resource
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.fonts import shorten, shorten_name, text_width
from bahnhofsplan.sheets.drawing.sheet import joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import TimeAxis
from bahnhofsplan.sheets.phrases import days_note, holder_name, ranges_text
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.sheets.staff.track_visits import TrackVisit, VisitConflict, find_visits
from bahnhofsplan.station.station import District, Track

NAME_SIZE = 6.5
_WIDEST_NAME = 75.0
_WIDEST_NUMBERS = 22.0
_GAP = 0.8


class VisitBar(NamedTuple):
    """A visit as it falls into the sheet's period, `shift` after its own clock."""

    visit: TrackVisit
    shift: int
    name: str
    conflicts: tuple[VisitConflict, ...]

    @property
    def start(self) -> int:
        return self.visit.start + self.shift

    @property
    def end(self) -> int:
        return self.visit.end + self.shift

    def name_span(self, axis: TimeAxis) -> tuple[float, float]:
        """Centred on what is visible of the stay, and kept on the axis."""
        start, end = self.visit.standing or (self.visit.start, self.visit.end)
        start = min(max(start + self.shift, axis.start), axis.end)
        end = min(max(end + self.shift, axis.start), axis.end)
        width = text_width(self.name, NAME_SIZE, bool(self.conflicts))
        left = axis.at((start + end) / 2) - width / 2
        left = max(min(left, axis.at(axis.end) - width - 0.3), axis.origin + 0.3)
        return left, left + width


@dataclass(slots=True, eq=False)
class TrackRow:
    """The band of a track or of a closed switch. Each sector has a slot in it."""

    place: Resource
    track: Track | None = None  # None for a switch, or a track that only a process names
    bars: list[VisitBar] = field(default_factory=list)  # in the order of time

    @property
    def name(self) -> str:
        """A track's bare name, or a switch's full one."""
        return self.place.name if self.place.is_track else self.place

    @property
    def sectors(self) -> Mapping[str, tuple[Resource, ...]]:
        return self.track.sectors if self.track else {}

    @property
    def slots(self) -> int:
        return len(self.sectors) or 1

    def slots_of(self, bar: VisitBar) -> range:
        """The sectors that it stands in; all of them, if it only runs through."""
        stay = bar.visit.stay
        held = stay.resources.keys() if stay else bar.visit.resources
        slots = []
        for slot, resources in enumerate(self.sectors.values()):
            if not held.isdisjoint(resources):
                slots.append(slot)
        return range(slots[0], slots[-1] + 1) if slots else range(self.slots)


class Lane(NamedTuple):
    """Bars of one row that fit behind each other on a page."""

    row: TrackRow
    bars: list[VisitBar]


def track_rows(plan: Plan, theme: Theme, selection: Selection) -> list[TrackRow]:
    """Every track of the station, or of the chosen district, whether it is used or not."""
    rows: dict[Resource, TrackRow] = {}
    for name, track in plan.station.tracks.items():
        rows[track_resource(name)] = TrackRow(track_resource(name), track)
    for visit in find_visits(plan):
        row = rows.setdefault(visit.place, TrackRow(visit.place))
        row.bars += _bars(plan, visit, theme, selection)
    districts = selection.districts(plan.station)
    shown = []
    for row in rows.values():
        if not (row.bars or row.place.is_track):
            continue
        if not selection.district or any(_belongs(plan, row, district) for district in districts):
            row.bars.sort(key=lambda bar: (bar.start, bar.end))
            shown.append(row)
    return shown


def _bars(plan: Plan, visit: TrackVisit, theme: Theme, selection: Selection) -> Iterator[VisitBar]:
    for shift, days in selection.appearances(plan.calendar, visit.start, visit.end, visit.days):
        conflicts = tuple(
            conflict for conflict in visit.conflicts if _is_shown(plan, selection, conflict, shift)
        )
        note = days_note(plan.calendar, days, theme, selection, visit.start + shift)
        yield VisitBar(visit, shift, _name(visit, note, conflicts, theme), conflicts)


def _is_shown(plan: Plan, selection: Selection, conflict: VisitConflict, shift: int) -> bool:
    appearances = selection.appearances(plan.calendar, conflict.start, conflict.end, conflict.days)
    return shift in dict(appearances)


def _belongs(plan: Plan, row: TrackRow, district: District) -> bool:
    """A track that no district lists belongs to those from which it is reached."""
    resources = row.track.resources if row.track else (row.place,)
    if any(any(map(other.covers, resources)) for other in plan.station.districts):
        return any(map(district.covers, resources))
    reached_from: set[str] = set()
    for bar in row.bars:
        for movement in bar.visit.movements:
            reached_from.update(movement.process.districts)
    return district.name in reached_from or not reached_from


def _name(visit: TrackVisit, days: str, conflicts: tuple[VisitConflict, ...], theme: Theme) -> str:
    first, *others = dict.fromkeys(holder_name(holder, theme) for holder in visit.holders)
    name = f"{first} → {', '.join(others)}" if others else first
    if visit.stay and visit.stay.closure:
        name = joined(name, visit.stay.closure.reason)
    entries = [holder.entry for holder in visit.holders if holder.entry]
    notes = []
    if any(entry.on_demand for entry in entries):
        notes.append(theme.word("occupation.on_demand"))
    if any(entry.special for entry in entries):
        notes.append(theme.word("occupation.special"))
    if days:
        notes.append(shorten(days, 32, NAME_SIZE, True))
    tail = f"({', '.join(notes)})" if notes else ""
    if conflicts:
        tail = f"{tail} {_numbers(conflicts, theme)}".lstrip()
    room = _WIDEST_NAME - text_width(tail, NAME_SIZE, True)
    return f"{shorten_name(name, max(room, 25), NAME_SIZE, True)} {tail}".strip()


def _numbers(conflicts: tuple[VisitConflict, ...], theme: Theme) -> str:
    numbers = sorted({conflict.number for conflict in conflicts})
    text = theme.word("occupation.conflict_number", number=ranges_text(numbers))
    if text_width(text, NAME_SIZE, True) <= _WIDEST_NUMBERS:
        return text
    return theme.word("occupation.conflict_count", number=numbers[0], count=len(numbers) - 1)


def lanes_of(row: TrackRow, axis: TimeAxis) -> list[Lane]:
    """At least one. A bar goes into the first lane in which neither it nor its name is covered."""
    lanes = [Lane(row, [])]
    bar_ends: defaultdict[tuple[int, int], int] = defaultdict(lambda: axis.start - 1)
    name_ends: defaultdict[tuple[int, int], float] = defaultdict(float)
    for bar in row.bars:
        if bar.start >= axis.end or (bar.end <= axis.start and bar.start < axis.start):
            continue
        if bar.visit.standing and not bar.conflicts:
            begin, end = bar.visit.standing
            if begin + bar.shift >= axis.end or end + bar.shift < axis.start:
                bar = bar._replace(name="")  # it is on the page of its stay
        left, right = bar.name_span(axis)
        slots = row.slots_of(bar)
        start = max(bar.start, axis.start)
        lane = 0
        while any(bar_ends[lane, slot] > start or name_ends[lane, slot] > left for slot in slots):
            lane += 1
        if lane == len(lanes):
            lanes.append(Lane(row, []))
        lanes[lane].bars.append(bar)
        for slot in slots:
            bar_ends[lane, slot] = bar.end
            name_ends[lane, slot] = right + _GAP
    return lanes
