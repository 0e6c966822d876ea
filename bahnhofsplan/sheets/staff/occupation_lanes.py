"""Spreads a track's visits over lanes, so that every bar and every name has room of its own."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from bahnhofsplan.core.resources import NO_RESOURCE, Resource, track_resource
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.fonts import shorten, shorten_name, text_width
from bahnhofsplan.sheets.drawing.sheet import joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import TimeAxis
from bahnhofsplan.sheets.phrases import days_note, holder_name, ranges_text
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.sheets.staff.track_visits import TrackVisit, VisitConflict, find_visits
from bahnhofsplan.station.station import District

NAME_SIZE = 6.5
_WIDEST_NAME = 75.0
_WIDEST_NUMBERS = 22.0
_GAP = 0.8


class VisitBar(NamedTuple):
    """A visit as it falls into the sheet's period, `shift` after its own clock."""

    visit: TrackVisit
    shift: int
    name: str
    clashes: tuple[VisitConflict, ...]

    @property
    def start(self) -> int:
        return self.visit.start + self.shift

    @property
    def end(self) -> int:
        return self.visit.end + self.shift

    def name_span(self, axis: TimeAxis) -> tuple[float, float]:
        """Centred on what is visible of the stay, and kept on the axis."""
        start, end = self.visit.standing or (self.visit.start, self.visit.end)
        ends = (min(max(time + self.shift, axis.start), axis.end) for time in (start, end))
        width = text_width(self.name, NAME_SIZE, bool(self.clashes))
        left = axis.at(sum(ends) / 2) - width / 2
        left = max(min(left, axis.at(axis.end) - width - 0.3), axis.origin + 0.3)
        return left, left + width


@dataclass(slots=True, eq=False)
class TrackRow:
    name: str
    closed: Resource = NO_RESOURCE  # for the row of a closed switch, which is no track
    sectors: dict[str, tuple[str, ...]] = field(default_factory=dict)
    bars: list[VisitBar] = field(default_factory=list)  # in the order of time

    @property
    def slots(self) -> int:
        return len(self.sectors) or 1

    def slots_of(self, bar: VisitBar) -> range:
        """The sectors that it stands in; all of them, if it only runs through."""
        stay = bar.visit.stay
        held = stay.resources.keys() if stay else bar.visit.resources
        own = [n for n, part in enumerate(self.sectors.values()) if any(r in held for r in part)]
        return range(own[0], own[-1] + 1) if own else range(self.slots)


class Lane(NamedTuple):
    row: TrackRow
    bars: list[VisitBar]


def track_rows(plan: Plan, theme: Theme, selection: Selection) -> list[TrackRow]:
    """Every track of the station, or of the chosen district, whether it is used or not."""
    tracks = plan.station.tracks
    rows = {
        name: TrackRow(name, NO_RESOURCE, dict(track.sectors)) for name, track in tracks.items()
    }
    for visit in find_visits(plan):
        stay = visit.stay
        closed = stay.closure.name if stay and stay.closure and not stay.track else NO_RESOURCE
        row = rows.setdefault(visit.track, TrackRow(visit.track, closed))
        for shift, days in selection.appearances(plan.calendar, visit.start, visit.end, visit.days):
            clashes = tuple(c for c in visit.clashes if _is_shown(plan, selection, c, shift))
            note = days_note(plan.calendar, days, theme, selection, visit.start + shift)
            row.bars.append(VisitBar(visit, shift, _name(visit, note, clashes, theme), clashes))
    for row in rows.values():
        row.bars.sort(key=lambda bar: (bar.start, bar.end))
    districts = selection.districts(plan.station)
    return [
        row
        for row in rows.values()
        if (row.bars or not row.closed)
        and (not selection.district or any(_belongs(plan, row, d) for d in districts))
    ]


def _is_shown(plan: Plan, selection: Selection, clash: VisitConflict, shift: int) -> bool:
    appearances = selection.appearances(plan.calendar, clash.start, clash.end, clash.days)
    return any(own == shift for own, _ in appearances)


def _belongs(plan: Plan, row: TrackRow, district: District) -> bool:
    """A track that no district lists belongs to those from which it is reached."""
    track = plan.station.tracks.get(row.name)
    resources = track.resources if track else (row.closed or track_resource(row.name),)
    if any(other.covers(r) for other in plan.station.districts for r in resources):
        return any(map(district.covers, resources))
    used = {name for bar in row.bars for m in bar.visit.movements for name in m.process.districts}
    return district.name in used or not used


def _name(visit: TrackVisit, days: str, clashes: tuple[VisitConflict, ...], theme: Theme) -> str:
    first, *others = dict.fromkeys(holder_name(holder, theme) for holder in visit.holders)
    name = f"{first} → {', '.join(others)}" if others else first
    if visit.stay and visit.stay.closure:
        name = joined(name, visit.stay.closure.reason)
    entries = [holder.entry for holder in visit.holders if holder.entry]
    flags = [
        theme.word(f"occupation.{flag}")
        for flag in ("on_demand", "special")
        if any(getattr(entry, flag) for entry in entries)
    ]
    notes = ", ".join(filter(None, [*flags, shorten(days, 32, NAME_SIZE, True)]))
    tail = " ".join([f"({notes})"] * bool(notes) + [_numbers(clashes, theme)] * bool(clashes))
    room = _WIDEST_NAME - text_width(tail, NAME_SIZE, True)
    return f"{shorten_name(name, max(room, 25), NAME_SIZE, True)} {tail}".strip()


def _numbers(clashes: tuple[VisitConflict, ...], theme: Theme) -> str:
    numbers = sorted({clash.number for clash in clashes})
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
        if bar.visit.standing and not bar.clashes:
            begin, end = (time + bar.shift for time in bar.visit.standing)
            if begin >= axis.end or end < axis.start:  # its name is on the page of its stay
                bar = bar._replace(name="")
        left, right = bar.name_span(axis)
        slots, start, lane = row.slots_of(bar), max(bar.start, axis.start), 0
        while any(bar_ends[lane, n] > start or name_ends[lane, n] > left for n in slots):
            lane += 1
        if lane == len(lanes):
            lanes.append(Lane(row, []))
        lanes[lane].bars.append(bar)
        for slot in slots:
            bar_ends[lane, slot], name_ends[lane, slot] = bar.end, right + _GAP
    return lanes
