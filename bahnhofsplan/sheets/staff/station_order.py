"""The Bahnhofsfahrordnung: every train and regular shunting move in the order of time."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, HOUR, format_short_clock
from bahnhofsplan.plan.movements import Movement, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.process import Process
from bahnhofsplan.sheets.drawing.printed_table import (
    LONG_LIST,
    PrintedRow,
    TableColumn,
    add_table,
    add_text,
    hour_row,
)
from bahnhofsplan.sheets.drawing.shapes import tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, joined, legend_item
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import ranges_text
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.entries import Entry


class OrderLine(NamedTuple):
    """The cells of one line; the fields' names are the wording's keys for the headings."""

    arrival: str
    departure: str
    passing: str
    category: str
    number: str
    days: str
    track: str
    origin: str
    destination: str
    turn: str
    shunting: str
    remarks: str


class _Listed(NamedTuple):
    time: int
    line: OrderLine
    is_shunting: bool
    is_trouble: bool


def order_headings(theme: Theme) -> list[str]:
    return [theme.word(f"station_order.{field}") for field in OrderLine._fields]


def order_lines(plan: Plan, theme: Theme, selection: Selection) -> list[OrderLine]:
    """The whole order as text, for the CSV file and the workbook."""
    return [listed.line for listed in _StationOrder(plan, theme, selection).listed()]


def station_order_sheet(plan: Plan, theme: Theme, heading: Heading, selection: Selection) -> Sheet:
    theme = theme.turned("landscape")
    legend = [
        legend_item(theme, "station_order.shunting_move", "station_order.shunting"),
        LegendItem(theme.word("station_order.note")),
    ]
    sheet = Sheet("station-order", theme.word("station_order.title"), theme, heading, legend)
    order = _StationOrder(plan, theme, selection).listed()
    if not order:
        add_text(sheet, theme.word("station_order.empty"))
        return sheet
    # An empty column only takes room from the others.
    lines = [listed.line for listed in order]
    used = [any(cells) for cells in zip(*lines, strict=True)]
    columns = []
    for field, text in zip(OrderLine._fields, order_headings(theme), strict=True):
        columns.append(TableColumn(text, bold=field in ("number", "track")))
    rows: list[PrintedRow] = []
    hour = None
    for listed in order:
        if len(order) > LONG_LIST and listed.time >= 0 and listed.time // HOUR != hour:
            hour = listed.time // HOUR
            rows.append(hour_row(hour, theme.style("station_order.hour")))
        cells = list(compress(listed.line, used))
        style = theme.style("station_order.shunting") if listed.is_shunting else None
        rows.append(PrintedRow(cells, listed.is_trouble, style, tag(role="train")))
    add_table(sheet, list(compress(columns, used)), rows, size=7.5, subtitle=selection.district)
    return sheet


class _StationOrder:
    def __init__(self, plan: Plan, theme: Theme, selection: Selection) -> None:
        self.plan, self.theme, self.selection = plan, theme, selection
        # Rows are told apart by identity: two may read alike.
        self.movements: defaultdict[int, list[Movement]] = defaultdict(list)
        self.turns: defaultdict[int, list[str]] = defaultdict(list)
        self.shunts: defaultdict[int, list[str]] = defaultdict(list)
        self.conflicts: defaultdict[int, list[int]] = defaultdict(list)
        self.unplaced = {id(unplaced.entry): unplaced.reason for unplaced in plan.unplaced}
        for movement in plan.movements():
            self.movements[id(movement.entry)].append(movement)
        for working in plan.workings:
            self._note_partners(working)
        for conflict in plan.conflicts:
            if selection.shows_conflict(plan.calendar, conflict):
                for holder in (conflict.a, conflict.b):
                    self.conflicts[id(holder.entry)].append(conflict.number)

    def listed(self) -> list[_Listed]:
        order: list[_Listed] = []
        for entry in self.plan.timetable.entries:
            order += self._list(entry)
        return sorted(order, key=lambda listed: listed.time)

    def _word(self, key: str, **values: object) -> str:
        return self.theme.word(f"station_order.{key}", **values)

    def _is_shunting(self, entry: Entry) -> bool:
        movements = self.movements[id(entry)]
        return (
            movements[0].process.kind is ProcessKind.SHUNTING if movements else not entry.is_train
        )

    def _note_partners(self, working: Working) -> None:
        if working.group is None:
            return
        entries = working.group.entries
        bonds = [
            (entries[bond.first], entries[bond.second], bond.hands_on)
            for bond in working.group.bonds
        ]
        takers: Counter[int] = Counter()  # of each giver
        givers: Counter[int] = Counter()
        for giver, taker, hands_on in bonds:
            # Partners on other days are alternatives, not portions.
            if hands_on and giver.days == taker.days:
                takers[id(giver)] += 1
                givers[id(taker)] += 1
        for giver, taker, hands_on in bonds:
            if not hands_on:
                kind = "meets"
            elif takers[id(giver)] > 1 or (giver.is_train and giver.departure is not None):
                kind = "splits"
            elif givers[id(taker)] > 1 or (taker.is_train and taker.arrival is not None):
                kind = "joins"
            else:
                kind = "turns"
            self._note_partner(giver, taker, f"{kind}_to", taker.times[-1])
            self._note_partner(taker, giver, f"{kind}_from", giver.times[0])

    def _note_partner(self, entry: Entry, partner: Entry, key: str, time: int) -> None:
        if self._is_shunting(partner) and not self._is_shunting(entry):
            self.shunts[id(entry)].append(self._shunting_text(partner))
        elif entry.name != partner.name:
            words = self._word(key, name=partner.name, time=format_short_clock(time))
            self.turns[id(entry)].append(words)

    def _shunting_text(self, entry: Entry) -> str:
        way = entry.name
        if movements := self.movements[id(entry)]:
            tracks = [movements[0].process.origin]
            tracks += (movement.process.destination for movement in movements)
            if all(tracks):
                way = " → ".join(tracks)
        return f"{way} ({format_short_clock(entry.times[0])})"

    def _list(self, entry: Entry) -> Iterator[_Listed]:
        calendar, selection = self.plan.calendar, self.selection
        if self._is_in_other_district(entry):
            return
        first, last = entry.times[0], entry.times[-1]
        appearances = list(
            selection.appearances(calendar, first, last + 1, calendar.mask(entry.days))
        )
        if selection.days is None:  # yesterday's run, still here at midnight, is the same train
            today = [
                (shift, days) for shift, days in appearances if first + shift >= selection.start
            ]
            appearances = today or appearances
        for shift, days in appearances:
            line = self._line(entry, shift, calendar.describe(days, self.theme.language))
            trouble = id(entry) in self.unplaced or bool(self.conflicts[id(entry)])
            yield _Listed(first + shift, line, self._is_shunting(entry), trouble)

    def _is_in_other_district(self, entry: Entry) -> bool:
        """A row that has no place is listed in every district."""
        district = self.selection.district
        movements = self.movements[id(entry)]
        if not (district and movements):
            return False
        return all(district not in movement.process.districts for movement in movements)

    def _line(self, entry: Entry, shift: int, days: str) -> OrderLine:
        processes = [movement.process for movement in self.movements[id(entry)]]
        shunting = self._is_shunting(entry)
        origin, destination = entry.origin, entry.destination
        if processes and processes[0].kind is not ProcessKind.DEPARTURE:
            origin = origin or processes[0].origin
        if processes and processes[-1].kind is not ProcessKind.ARRIVAL:
            destination = destination or processes[-1].destination
        arrival, departure, passing = _times(entry, processes)
        has_legs = shunting and len(processes) > 1
        return OrderLine(
            arrival=_clock(arrival, shift),
            departure=_clock(departure, shift),
            passing=_clock(passing, shift),
            category=self._word("shunting_category") if shunting else entry.category,
            number=_number(entry),
            days=days,
            track="" if shunting else self._track(entry),
            origin=origin,
            destination=destination,
            turn="; ".join(self.turns[id(entry)]),
            shunting=self._shunting_text(entry) if has_legs else "; ".join(self.shunts[id(entry)]),
            remarks="; ".join(filter(None, self._remarks(entry))),
        )

    def _track(self, entry: Entry) -> str:
        tracks = []
        for movement in self.movements[id(entry)]:
            process = movement.process
            if track := process.to_track or process.from_track:
                tracks.append(f"{track} {process.sector}".strip())
        return ", ".join(dict.fromkeys(tracks)) or entry.track

    def _remarks(self, entry: Entry) -> Iterator[str]:
        if reason := self.unplaced.get(id(entry)):
            yield self._word("unplaced", reason=self.theme.notice(reason))
        if numbers := self.conflicts[id(entry)]:
            yield self._word("conflict", numbers=ranges_text(numbers))
        if entry.on_demand:
            yield self._word("on_demand")
        if entry.special:
            yield self._word("special")
        if entry.days.offset:
            days = replace(entry.days, offset=0).text(self.theme.language, 3)
            yield self._word("origin_days", days=days)
        if entry.wagons:
            yield self._word("wagons", count=entry.wagons)
        yield entry.engine
        yield entry.remarks


def _times(entry: Entry, processes: list[Process]) -> tuple[int | None, int | None, int | None]:
    """Its arrival, departure and passing time."""
    if entry.passes or any(
        process.passing or process.kind is ProcessKind.PASSING for process in processes
    ):
        return None, None, entry.times[0]
    arrival, departure = entry.arrival, entry.departure
    if not entry.is_train:  # its one time stands where its first process suggests
        if processes:
            arrival = entry.time if processes[0].kind is ProcessKind.ARRIVAL else None
        if arrival is None:
            departure = entry.time
    return arrival, departure, None


def _clock(time: int | None, shift: int) -> str:
    """With '(+1)' if it falls on the next day."""
    if time is None:
        return ""
    clock = format_short_clock(time)
    days = (time + shift) // DAY
    return f"{clock} ({days:+})".replace("-", "−") if days else clock


def _number(entry: Entry) -> str:
    """The number alone if the name is just category and number; else the name too."""
    if entry.number and entry.name.startswith(f"{entry.category} {entry.number}".strip()):
        return entry.number
    return entry.name if entry.number in entry.name else joined(entry.name, entry.number)
