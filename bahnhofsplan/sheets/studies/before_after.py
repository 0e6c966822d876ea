"""The before-and-after sheet: the solver's changes as a list, and drawn track by track."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Part
from bahnhofsplan.core.clock import (
    DAY,
    MINUTE,
    format_duration,
    format_short_clock,
    round_down,
    round_up,
)
from bahnhofsplan.core.intervals import unite
from bahnhofsplan.core.resources import NO_RESOURCE, track_resource
from bahnhofsplan.core.text import natural
from bahnhofsplan.plan.movements import Holder, Stay, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.fonts import shorten, text_width
from bahnhofsplan.sheets.drawing.printed_table import Cursor, TableColumn, add_table, add_text
from bahnhofsplan.sheets.drawing.shapes import WHITE, Bounds, Page, label, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, legend_item
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import LABEL_HEIGHT, TimeAxis, period_text, split_period
from bahnhofsplan.sheets.phrases import resource_text
from bahnhofsplan.solver.solution import Solution
from bahnhofsplan.timetable.days import DAILY

_MM_PER_MINUTE = 4.0
_NAMES, _SIDES, _RIGHT = 22.0, 11.0, 5.0  # the widths beside the chart
_LANE, _BAR, _SIZE = 5.4, 1.7, 6.5
_LONGEST_LABEL = 45.0
_LEAST_BREAK = 30 * MINUTE  # changes that lie closer are drawn on one axis
_TIME_UNIT = 5 * MINUTE


class _Holding(NamedTuple):
    """The time for which a train holds its track, or a move or a closure anything."""

    start: int
    end: int
    text: str
    style: str
    is_in_conflict: bool

    @property
    def is_changed(self) -> bool:
        return self.style in ("old", "new")


class _ChangeLane(NamedTuple):
    place: str
    side: str  # 'before' or 'after'
    bars: list[_Holding]


class _Place(NamedTuple):
    """Where a row is drawn: a track, or else a process, a way or a switch."""

    is_track: bool
    name: str


_BarsByPlace = dict[_Place, dict[str, list[_Holding]]]  # then by side


def before_after_sheet(solution: Solution, after: Plan, theme: Theme) -> Sheet:
    """`after` is the plan of the solution's timetable."""
    theme = theme.turned("landscape")
    legend = [
        legend_item(theme, f"solve.{name}") for name in ("old", "new", "unchanged", "closure")
    ]
    legend += [
        LegendItem(
            theme.word("solve.conflict"),
            lambda page, bounds: page.rect(bounds, theme.style("solve.conflict")),
        ),
        LegendItem(theme.word("solve.bars")),
    ]
    sheet = Sheet(
        "changes", theme.word("solve.title"), theme, Heading.of(after.station, theme), legend
    )
    at = _write_list(sheet, solution)
    bars_by_place = _bars_by_place(solution, after, theme)
    room = sheet.body.width - _NAMES - _SIDES - _RIGHT
    for start, end in _periods(bars_by_place, room):
        scale = min(3 * _MM_PER_MINUTE, room * MINUTE / (end - start))
        axis = TimeAxis(start, end, sheet.body.left + _NAMES + _SIDES, scale, down=False)
        at = _draw_period(sheet, axis, bars_by_place, at)
    return sheet


def _write_list(sheet: Sheet, solution: Solution) -> Cursor:
    theme = sheet.theme
    summary = theme.word(
        "solve.summary",
        conflicts=len(solution.before.conflicts),
        rows=len(solution.changes),
        shift=format_duration(solution.total_shift),
        verdict=theme.notice(solution.verdict),
    )
    at = add_text(sheet, summary, size=9, bold=True)
    if not solution.changes:
        return at
    columns = [
        TableColumn(theme.word("solve.time")),
        TableColumn(theme.word("solve.name"), bold=True),
        TableColumn(theme.word("solve.change")),
        TableColumn(theme.word("solve.shift"), "end"),
    ]
    rows = (
        [
            format_short_clock(change.before.times[0]),
            change.before.name,
            theme.notice(change.words),
            format_duration(change.shift) if change.shift else "–",
        ]
        for change in solution.changes
    )
    return add_table(sheet, columns, rows, at)


def _bars_by_place(solution: Solution, after: Plan, theme: Theme) -> _BarsByPlace:
    changed = {id(change.before) for change in solution.changes}
    # The new timetable has the same rows in the same order.
    for old, new in zip(solution.before.timetable.entries, after.timetable.entries, strict=True):
        if id(old) in changed:
            changed.add(id(new))
    bars_by_place: _BarsByPlace = defaultdict(lambda: {"before": [], "after": []})
    for side, plan, style in (("before", solution.before, "old"), ("after", after, "new")):
        for place, bar in _holdings(plan, changed, style, theme):
            bars_by_place[place][side].append(bar)
    return bars_by_place


def _holdings(
    plan: Plan, changed: set[int], changed_style: str, theme: Theme
) -> Iterator[tuple[_Place, _Holding]]:
    """A bar for each row and closure. `changed` holds the ids of the rows that were changed."""
    in_conflict: set[int] = set()
    for conflict in plan.conflicts:
        in_conflict.update((_row_id(conflict.a), _row_id(conflict.b)))
    for working in plan.workings:
        for holders in _rows(working):
            claims = _claims(working, holders)
            if not claims:
                continue
            first = holders[0]
            row = _row_id(first)
            style = "unchanged" if first.entry else "closure"
            if row in changed:
                style = changed_style
            text = _text(first, theme)
            if row in in_conflict:
                text = f"! {text}"
            start = min(claim.start for claim in claims)
            end = max(claim.end for claim in claims)
            yield _place(first, theme), _Holding(start, end, text, style, row in in_conflict)


def _row_id(holder: Holder) -> int:
    return id(holder.entry or holder)


def _rows(working: Working) -> list[list[Holder]]:
    rows: defaultdict[int, list[Holder]] = defaultdict(list)
    for holder in working.holders:
        rows[id(holder.entry)].append(holder)
    return list(rows.values())


def _claims(working: Working, holders: list[Holder]) -> list[Claim]:
    """Of a train, those on its track."""
    claims = [claim for holder in holders for claim in working.claims_of(holder)]
    entry = holders[0].entry
    on_track = [claim for claim in claims if claim.part is Part.TRACK]
    return on_track if on_track and entry and entry.is_train else claims


def _text(holder: Holder, theme: Theme) -> str:
    if isinstance(holder, Stay):
        return theme.word("solve.closure")
    days = holder.entry.days.text(theme.language, 2)
    return holder.name if holder.entry.days == DAILY else f"{holder.name} ({days})"


def _place(holder: Holder, theme: Theme) -> _Place:
    """A train is drawn on its track, any other movement on its process or its ends."""
    if isinstance(holder, Stay):
        closed = holder.closure.name if holder.closure else NO_RESOURCE
        return _Place(bool(holder.track), resource_text(closed, theme))
    process, entry = holder.process, holder.entry
    if entry.is_train:
        track = track_resource(process.to_track or process.from_track)
        return _Place(True, resource_text(track, theme))
    return _Place(False, entry.process or f"{entry.origin} → {entry.destination}")


def _periods(bars_by_place: _BarsByPlace, room: float) -> Iterator[tuple[int, int]]:
    """The stretches of the day in which something changes, each as wide as a page at most."""
    # Each is lengthened by a break, so that those with less between them overlap.
    lengthened = []
    for sides in bars_by_place.values():
        for bar in sides["before"] + sides["after"]:
            if bar.is_changed:
                start = bar.start % DAY
                end = start + min(bar.end - bar.start, DAY)
                lengthened.append((start, end + _LEAST_BREAK, None, None))
    for extent in unite(lengthened, open_ends=True):
        first = round_down(extent.start, _TIME_UNIT)
        last = round_up(extent.end - _LEAST_BREAK, _TIME_UNIT)
        yield from split_period(first, last, room, _MM_PER_MINUTE)


def _draw_period(sheet: Sheet, axis: TimeAxis, bars_by_place: _BarsByPlace, at: Cursor) -> Cursor:
    places = list(_lanes_by_place(bars_by_place, axis))
    body = sheet.body
    period = period_text(axis.start, axis.end)
    page, top = at
    if top + LABEL_HEIGHT + _LANE * sum(map(len, places)) > body.bottom:
        page, top = sheet.add_page(period=period), body.top
    most = max(1, int((body.height - LABEL_HEIGHT) / _LANE))
    shown: list[_ChangeLane] = []
    for lanes in places:
        for first in range(0, len(lanes), most):
            part = lanes[first : first + most]
            if len(shown) + len(part) > most:
                _draw_lanes(sheet, page, axis, shown, top + LABEL_HEIGHT)
                page, top = sheet.add_page(period=period), body.top
                shown = []
            shown += part
    return Cursor(page, _draw_lanes(sheet, page, axis, shown, top + LABEL_HEIGHT) + 4)


def _lanes_by_place(bars_by_place: _BarsByPlace, axis: TimeAxis) -> Iterator[list[_ChangeLane]]:
    """Of the places that have a bar on this axis; tracks first."""
    for place in sorted(bars_by_place, key=lambda place: (not place.is_track, natural(place.name))):
        lanes = []
        for side, bars in bars_by_place[place].items():
            for packed in _packed(bars, axis):
                lanes.append(_ChangeLane(place.name, side, packed))
        if any(lane.bars for lane in lanes):
            yield lanes


def _packed(bars: Sequence[_Holding], axis: TimeAxis) -> list[list[_Holding]]:
    """Into lanes, so that no bar or label touches another. There is always one."""
    on_axis = []
    for bar in bars:
        for days in range((axis.start - bar.end) // DAY + 1, -((bar.start - axis.end) // DAY)):
            on_axis.append(bar._replace(start=bar.start + days * DAY, end=bar.end + days * DAY))
    lanes: list[list[_Holding]] = [[]]
    for bar in sorted(on_axis):
        left, _ = _extent(bar, axis)
        for lane in lanes:
            if not lane or _extent(lane[-1], axis)[1] + 0.8 <= left:
                lane.append(bar)
                break
        else:
            lanes.append([bar])
    return lanes


def _extent(bar: _Holding, axis: TimeAxis) -> tuple[float, float]:
    """Of the bar with its label, which begins at the left."""
    left, right = axis.at(max(bar.start, axis.start)), axis.at(min(bar.end, axis.end))
    width = min(_LONGEST_LABEL, text_width(bar.text, _SIZE, bold=True)) + 0.6
    left = min(left, axis.at(axis.end) + _RIGHT - width)
    return left, max(right, left + width)


def _draw_lanes(
    sheet: Sheet, page: Page, axis: TimeAxis, lanes: list[_ChangeLane], top: float
) -> float:
    """Returns the y below the last."""
    theme = sheet.theme
    left, right = sheet.body.left, axis.at(axis.end)
    tops = [top + number * _LANE for number in range(len(lanes))]
    bottom = top + len(lanes) * _LANE
    for lane, y in zip(lanes, tops, strict=True):
        if lane.side == "before":
            page.rect(Bounds(left + _NAMES, y, right, y + _LANE), theme.style("frame.shade"))
    axis.draw(page, theme, top, bottom)
    for previous, lane, y in zip([None, *lanes], lanes, tops, strict=False):
        middle = y + _LANE / 2
        if previous is None or previous.place != lane.place:
            page.line(left, y, right, y, theme.style("frame.line"))
            page.text(
                left, middle, shorten(lane.place, _NAMES - 1, 8, True), 8, bold=True, level="middle"
            )
        if previous is None or (previous.place, previous.side) != (lane.place, lane.side):
            side = shorten(theme.word(f"solve.{lane.side}"), _SIDES - 1.5, _SIZE)
            page.text(left + _NAMES + 0.7, middle, side, _SIZE, level="middle")
        for bar in lane.bars:
            _draw_bar(page, theme, axis, bar, lane.side, y + _LANE - 0.5)
    page.line(left, bottom, right, bottom, theme.style("frame.line"))
    return bottom


def _draw_bar(
    page: Page, theme: Theme, axis: TimeAxis, bar: _Holding, side: str, bottom: float
) -> None:
    left, right = axis.at(max(bar.start, axis.start)), axis.at(min(bar.end, axis.end))
    bounds = Bounds(left, bottom - _BAR, right, bottom)
    tags = tag(role=side, movement=bar.text, kind=bar.style)
    page.rect(bounds, theme.style(f"solve.{bar.style}"), tags)
    if bar.is_in_conflict:
        page.rect(bounds, theme.style("solve.conflict"), tag(role="conflict", movement=bar.text))
    bold = bar.is_changed
    text = shorten(bar.text, _LONGEST_LABEL, _SIZE, bold)
    x = _extent(bar, axis)[0] + 0.3
    written = label(x, bounds.top - 1.05, text, _SIZE, bold=bold)
    page.write(written, WHITE if side == "after" else theme.style("frame.shade").fill)
