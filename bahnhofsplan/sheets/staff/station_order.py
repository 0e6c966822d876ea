"""The Bahnhofsfahrordnung: every train and regular shunting move in the order of time."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, HOUR, format_short_clock
from bahnhofsplan.plan.movements import Movement, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.printed_table import PrintedRow, TableColumn, add_table, add_text
from bahnhofsplan.sheets.drawing.shapes import tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, joined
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
    return [listed.line for listed in _StationOrder(plan, theme, selection).listed()]


def station_order_sheet(plan: Plan, theme: Theme, heading: Heading, selection: Selection) -> Sheet:
    theme = theme.turned("landscape")
    legend = [
        LegendItem(
            theme.word("station_order.shunting_move"), theme.style("station_order.shunting")
        ),
        LegendItem(theme.word("station_order.note")),
    ]
    sheet = Sheet("station-order", theme.word("station_order.title"), theme, heading, legend)
    listed = _StationOrder(plan, theme, selection).listed()
    if not listed:
        add_text(sheet, theme.word("station_order.empty"))
        return sheet
    # An empty column only takes room from the others.
    used = [any(each.line[n] for each in listed) for n in range(len(OrderLine._fields))]
    columns = [
        TableColumn(text, bold=field in ("number", "track"))
        for field, text, is_used in zip(OrderLine._fields, order_headings(theme), used, strict=True)
        if is_used
    ]
    rows: list[PrintedRow] = []
    for index, each in enumerate(listed):
        hour = each.time // HOUR
        if len(listed) > 40 and hour >= 0 and (not index or listed[index - 1].time // HOUR != hour):
            rows.append(
                PrintedRow(
                    [format_short_clock(hour * HOUR)], True, theme.style("station_order.hour")
                )
            )
        cells = [cell for cell, is_used in zip(each.line, used, strict=True) if is_used]
        style = theme.style("station_order.shunting") if each.is_shunting else None
        rows.append(PrintedRow(cells, each.is_trouble, style, tag(role="train")))
    add_table(sheet, columns, rows, size=7.5, subtitle=selection.district)
    return sheet


class _StationOrder:
    def __init__(self, plan: Plan, theme: Theme, selection: Selection) -> None:
        self.plan, self.theme, self.selection = plan, theme, selection
        # Rows are told apart by identity: two may read alike.
        self.movements: defaultdict[int, list[Movement]] = defaultdict(list)
        self.turns: defaultdict[int, list[str]] = defaultdict(list)
        self.shunts: defaultdict[int, list[str]] = defaultdict(list)
        self.conflicts: defaultdict[int, list[int]] = defaultdict(list)
        self.unplaced = {id(each.entry): each.reason for each in plan.unplaced}
        for movement in plan.movements():
            self.movements[id(movement.entry)].append(movement)
        for working in plan.workings:
            self._note_partners(working)
        for conflict in plan.conflicts:
            if any(
                selection.appearances(plan.calendar, conflict.start, conflict.end, conflict.days)
            ):
                for holder in (conflict.a, conflict.b):
                    self.conflicts[id(holder.entry)].append(conflict.number)

    def listed(self) -> list[_Listed]:
        found = [each for entry in self.plan.timetable.entries for each in self._list(entry)]
        return sorted(found, key=lambda each: each.time)

    def _word(self, key: str, **values: object) -> str:
        return self.theme.word(f"station_order.{key}", **values)

    def _is_shunting(self, entry: Entry) -> bool:
        own = self.movements[id(entry)]
        return own[0].process.kind is ProcessKind.SHUNTING if own else not entry.is_train

    def _note_partners(self, working: Working) -> None:
        if working.group is None:
            return
        entries = working.group.entries
        bonds = [(entries[b.first], entries[b.second], b.hands_on) for b in working.group.bonds]
        onward, before = defaultdict[int, int](int), defaultdict[int, int](int)
        for giver, taker, hands_on in bonds:
            # Partners on other days are alternatives, not portions.
            together = hands_on and giver.days == taker.days
            onward[id(giver)] += together
            before[id(taker)] += together
        for giver, taker, hands_on in bonds:
            splits = onward[id(giver)] > 1 or (giver.is_train and giver.departure is not None)
            joins = before[id(taker)] > 1 or (taker.is_train and taker.arrival is not None)
            kind = (
                "meets" if not hands_on else "splits" if splits else "joins" if joins else "turns"
            )
            for own, other, key in ((giver, taker, f"{kind}_to"), (taker, giver, f"{kind}_from")):
                if self._is_shunting(other) and not self._is_shunting(own):
                    self.shunts[id(own)].append(self._shunting_text(other))
                elif own.name != other.name:
                    time = format_short_clock(other.times[-1 if own is giver else 0])
                    self.turns[id(own)].append(self._word(key, name=other.name, time=time))

    def _shunting_text(self, entry: Entry) -> str:
        own = self.movements[id(entry)]
        tracks = [own[0].process.origin, *(m.process.destination for m in own)] if own else []
        way = " → ".join(tracks) if tracks and all(tracks) else entry.name
        return f"{way} ({format_short_clock(entry.times[0])})"

    def _list(self, entry: Entry) -> Iterator[_Listed]:
        calendar, selection, own = self.plan.calendar, self.selection, self.movements[id(entry)]
        if (
            own
            and selection.district
            and all(selection.district not in m.process.districts for m in own)
        ):
            return
        first, last = entry.times[0], entry.times[-1]
        appearances = list(
            selection.appearances(calendar, first, last + 1, calendar.mask(entry.days))
        )
        if selection.days is None:  # yesterday's run, still here at midnight, is the same train
            appearances = [s for s in appearances if first + s[0] >= selection.start] or appearances
        for shift, days in appearances:
            line = self._line(entry, shift, calendar.describe(days, self.theme.language))
            trouble = id(entry) in self.unplaced or bool(self.conflicts[id(entry)])
            yield _Listed(first + shift, line, self._is_shunting(entry), trouble)

    def _line(self, entry: Entry, shift: int, days: str) -> OrderLine:
        processes = [movement.process for movement in self.movements[id(entry)]]
        shunting = self._is_shunting(entry)
        origin, destination = entry.origin, entry.destination
        arrival, departure = entry.arrival, entry.departure
        if processes and not entry.is_train:
            arrival = entry.time if processes[0].kind is ProcessKind.ARRIVAL else None
        if not entry.is_train and arrival is None:
            departure = entry.time
        if processes and processes[0].kind is not ProcessKind.DEPARTURE:
            origin = origin or processes[0].origin
        if processes and processes[-1].kind is not ProcessKind.ARRIVAL:
            destination = destination or processes[-1].destination
        times = [self._clock(time, shift) for time in (arrival, departure, None)]
        if entry.passes or any(p.passing or p.kind is ProcessKind.PASSING for p in processes):
            times = ["", "", self._clock(entry.times[0], shift)]
        plain = entry.number and entry.name.startswith(f"{entry.category} {entry.number}".strip())
        named = joined(entry.name, entry.number * (entry.number not in entry.name))
        has_legs = shunting and len(processes) > 1
        return OrderLine(
            arrival=times[0],
            departure=times[1],
            passing=times[2],
            category=self._word("shunting_category") if shunting else entry.category,
            number=entry.number if plain else named,
            days=days,
            track="" if shunting else self._track(entry),
            origin=origin,
            destination=destination,
            turn="; ".join(self.turns[id(entry)]),
            shunting=self._shunting_text(entry) if has_legs else "; ".join(self.shunts[id(entry)]),
            remarks="; ".join(filter(None, self._remarks(entry))),
        )

    def _clock(self, time: int | None, shift: int) -> str:
        if time is None:
            return ""
        days = (time + shift) // DAY
        return format_short_clock(time) + (f" ({days:+})".replace("-", "−") if days else "")

    def _track(self, entry: Entry) -> str:
        tracks = (
            f"{track} {m.process.sector}".strip()
            for m in self.movements[id(entry)]
            if (track := m.process.to_track or m.process.from_track)
        )
        return ", ".join(dict.fromkeys(tracks)) or entry.track

    def _remarks(self, entry: Entry) -> Iterator[str]:
        if reason := self.unplaced.get(id(entry)):
            yield self._word("unplaced", reason=self.theme.notice(reason))
        if numbers := self.conflicts[id(entry)]:
            yield self._word("conflict", numbers=ranges_text(numbers))
        yield self._word("on_demand") * entry.on_demand
        yield self._word("special") * entry.special
        if entry.days.offset:
            days = replace(entry.days, offset=0).text(self.theme.language, 3)
            yield self._word("origin_days", days=days)
        if entry.wagons:
            yield self._word("wagons", count=entry.wagons)
        yield entry.engine
        yield entry.remarks
