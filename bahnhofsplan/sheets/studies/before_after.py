"""The before-and-after sheet: the solver's changes as a list, and drawn track by track."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Part
from bahnhofsplan.core.clock import DAY, MINUTE, format_duration, format_short_clock
from bahnhofsplan.core.resources import NO_RESOURCE, track_resource
from bahnhofsplan.plan.columns import natural
from bahnhofsplan.plan.movements import Holder, Movement, Stay, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.fonts import shorten, text_width
from bahnhofsplan.sheets.drawing.printed_table import Cursor, TableColumn, add_table, add_text
from bahnhofsplan.sheets.drawing.shapes import WHITE, Bounds, Page, label, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import LABEL_HEIGHT, TimeAxis, period_text, split_period
from bahnhofsplan.sheets.phrases import resource_text
from bahnhofsplan.solver.solution import Solution
from bahnhofsplan.timetable.days import DAILY

_MM_PER_MINUTE = 4.0
_NAMES, _SIDES, _RIGHT = 22.0, 11.0, 5.0  # the widths beside the chart
_LANE, _BAR, _SIZE = 5.4, 1.7, 6.5
_LONGEST_LABEL = 45.0
_AROUND = 5 * MINUTE


class _Holding(NamedTuple):
    """The time for which a train holds its track, or a move or a closure anything."""

    start: int
    end: int
    text: str
    style: str
    is_in_conflict: bool


class _ChangeLane(NamedTuple):
    place: str
    side: str  # 'before' or 'after'
    bars: list[_Holding]


_BarsByPlace = dict[
    tuple[bool, str], dict[str, list[_Holding]]
]  # by (is no track, name), then by side


def before_after_sheet(solution: Solution, after: Plan, theme: Theme) -> Sheet:
    theme = theme.turned("landscape")
    legend = [
        LegendItem(theme.word(f"solve.{name}"), theme.style(f"solve.{name}"))
        for name in ("old", "new", "unchanged", "closure")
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
    chart = _chart(solution, after, theme)
    room = sheet.body.width - _NAMES - _SIDES - _RIGHT
    for start, end in _periods(chart, room):
        scale = min(3 * _MM_PER_MINUTE, room * MINUTE / (end - start))
        axis = TimeAxis(start, end, sheet.body.left + _NAMES + _SIDES, scale, down=False)
        at = _draw_period(sheet, axis, chart, at)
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


def _chart(solution: Solution, after: Plan, theme: Theme) -> _BarsByPlace:
    changes = {id(change.before): change for change in solution.changes}
    old_rows = solution.before.timetable.entries
    # The new timetable has the same rows in the same order.
    new_rows = zip(after.timetable.entries, old_rows, strict=True)
    changed = changes.keys() | {id(new) for new, old in new_rows if id(old) in changes}
    chart: _BarsByPlace = defaultdict(lambda: {"before": [], "after": []})
    for side, plan, style in (("before", solution.before, "old"), ("after", after, "new")):
        clashing = {
            id(h.entry or h) for conflict in plan.conflicts for h in (conflict.a, conflict.b)
        }
        for working in plan.workings:
            for holders in _rows(working):
                claims = _claims(working, holders)
                if not claims:
                    continue
                first, row = holders[0], id(holders[0].entry or holders[0])
                start, end = min(c.start for c in claims), max(c.end for c in claims)
                own = style if row in changed else "unchanged" if first.entry else "closure"
                text = ("! " if row in clashing else "") + _text(first, theme)
                chart[_place(first, theme)][side].append(
                    _Holding(start, end, text, own, row in clashing)
                )
    return chart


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


def _place(holder: Holder, theme: Theme) -> tuple[bool, str]:
    """A train is drawn on its track, any other movement on its process or its ends."""
    if isinstance(holder, Movement):
        process, entry = holder.process, holder.entry
        if entry.is_train:
            return False, resource_text(
                track_resource(process.to_track or process.from_track), theme
            )
        return True, entry.process or f"{entry.origin} → {entry.destination}"
    return not holder.track, resource_text(
        holder.closure.name if holder.closure else NO_RESOURCE, theme
    )


def _periods(chart: _BarsByPlace, room: float) -> Iterator[tuple[int, int]]:
    """The stretches of the day in which something changes, each as wide as a page at most."""
    bars = (bar for sides in chart.values() for own in sides.values() for bar in own)
    spans = sorted(
        (bar.start % DAY, bar.start % DAY + min(bar.end - bar.start, DAY))
        for bar in bars
        if bar.style in ("old", "new")
    )
    joined: list[list[int]] = []
    for start, end in spans:
        if joined and start - joined[-1][1] < 6 * _AROUND:
            joined[-1][1] = max(joined[-1][1], end)
        else:
            joined.append([start, end])
    for start, end in joined:
        first, last = (start // _AROUND) * _AROUND, -(-end // _AROUND) * _AROUND
        yield from split_period(first, last, room, _MM_PER_MINUTE)


def _draw_period(sheet: Sheet, axis: TimeAxis, chart: _BarsByPlace, at: Cursor) -> Cursor:
    places = [
        [
            _ChangeLane(name, side, bars)
            for side, own in sides.items()
            for bars in _packed(own, axis)
        ]
        for (_, name), sides in sorted(chart.items(), key=lambda c: (c[0][0], natural(c[0][1])))
    ]
    places = [lanes for lanes in places if any(lane.bars for lane in lanes)]
    body, period = sheet.body, period_text(axis.start, axis.end)
    page, top = at
    if top + LABEL_HEIGHT + _LANE * sum(map(len, places)) > body.bottom:
        page, top = sheet.add_page(period=period), body.top
    most = max(1, int((body.height - LABEL_HEIGHT) / _LANE))
    shown: list[_ChangeLane] = []
    for lanes in (own[at : at + most] for own in places for at in range(0, len(own), most)):
        if len(shown) + len(lanes) > most:
            _draw_lanes(sheet, page, axis, shown, top + LABEL_HEIGHT)
            page, top, shown = sheet.add_page(period=period), body.top, []
        shown += lanes
    return Cursor(page, _draw_lanes(sheet, page, axis, shown, top + LABEL_HEIGHT) + 4)


def _packed(bars: Sequence[_Holding], axis: TimeAxis) -> list[list[_Holding]]:
    """Into lanes, so that no bar or label touches another. There is always one."""
    appearances = (
        bar._replace(start=bar.start + lap * DAY, end=bar.end + lap * DAY)
        for bar in bars
        for lap in range((axis.start - bar.end) // DAY + 1, -((bar.start - axis.end) // DAY))
    )
    lanes: list[list[_Holding]] = [[]]
    for bar in sorted(appearances):
        left = _extent(bar, axis)[0]
        free = (lane for lane in lanes if not lane or _extent(lane[-1], axis)[1] + 0.8 <= left)
        if (lane := next(free, None)) is None:
            lanes.append(lane := [])
        lane.append(bar)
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
    theme, left, right = sheet.theme, sheet.body.left, axis.at(axis.end)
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
        if previous is None or previous[:2] != lane[:2]:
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
    bounds, mark = (
        Bounds(left, bottom - _BAR, right, bottom),
        tag(role=side, movement=bar.text, kind=bar.style),
    )
    page.rect(bounds, theme.style(f"solve.{bar.style}"), mark)
    if bar.is_in_conflict:
        page.rect(bounds, theme.style("solve.conflict"), tag(role="conflict", movement=bar.text))
    bold = bar.style in ("old", "new")
    text = shorten(bar.text, _LONGEST_LABEL, _SIZE, bold)
    x = _extent(bar, axis)[0] + 0.3
    written = label(x, bounds.top - 1.05, text, _SIZE, bold=bold)
    page.write(written, WHITE if side == "after" else theme.style("frame.shade").fill)
