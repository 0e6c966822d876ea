"""Draws the track occupation: time runs across, and each track has a band."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby, pairwise

from bahnhofsplan.core.clock import HOUR, MINUTE, format_short_clock
from bahnhofsplan.core.intervals import united
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.fonts import SMALLEST, line_height, shorten, text_width, wrap
from bahnhofsplan.sheets.drawing.labels import LabelPlacer
from bahnhofsplan.sheets.drawing.shapes import Anchor, Bounds, Page, Style, Tag, label, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import LABEL_HEIGHT, TimeAxis, period_text, split_period
from bahnhofsplan.sheets.phrases import resource_text
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.sheets.staff.occupation_lanes import (
    NAME_SIZE,
    Lane,
    TrackRow,
    VisitBar,
    lanes_of,
    track_rows,
)
from bahnhofsplan.station.station import ProcessKind, Station

_SCALES = (1.0, 2.0, 4.0)  # mm a minute
_CROWDED = 0.1  # the share of names that may need a lane of their own at the chosen scale
_NAMES = 24.0  # the column of track names
_RIGHT = 4.0  # for half of the last time
_SLOT, _TALLEST_SLOT = 8.4, 15.0
_ABOVE, _BELOW = 3.1, 2.7  # a bar's name, and its minutes
_THINNEST, _DIAMOND = 0.5, 2.2
_FILLS = ("blocked", "stay", "assumed", "shunting", "closure", "passing", "conflict")


def occupation_sheet(plan: Plan, theme: Theme, heading: Heading, selection: Selection) -> Sheet:
    """A station that names no track gets no pages."""
    theme = theme.turned("landscape")
    legend = [
        LegendItem(theme.word(f"occupation.{name}"), partial(_draw_sample, theme=theme, name=name))
        for name in _FILLS
    ]
    legend.append(LegendItem(theme.word("occupation.note")))
    sheet = Sheet("occupation", theme.word("occupation.title"), theme, heading, legend)
    rows = track_rows(plan, theme, selection)
    axes = _axes(sheet, rows, selection) if rows else []
    for axis in axes if selection.period_chosen else _eventful(axes, rows, selection):
        lanes = [lane for row in rows for lane in lanes_of(row, axis)]
        for part in _paginate(lanes, int((sheet.body.height - LABEL_HEIGHT) / _SLOT)):
            page = sheet.add_page(selection.district, period_text(axis.start, axis.end))
            _Drawing(page, sheet, plan.station, axis).draw(part)
    return sheet


def _style(theme: Theme, name: str) -> Style:
    return theme.style(f"occupation.{name}")


def _axes(sheet: Sheet, rows: list[TrackRow], selection: Selection) -> list[TimeAxis]:
    room, start, end = sheet.body.width - _NAMES - _RIGHT, selection.start, selection.end
    bars = [bar for row in rows for bar in row.bars]
    if not selection.period_chosen:
        first = min((bar.start for bar in bars), default=start)
        last = max((bar.end for bar in bars), default=start + HOUR)
        unit = HOUR if last - first > HOUR else 10 * MINUTE
        start = max(start, first // unit * unit)
        end = min(end, max(start + unit, -(-last // unit) * unit))
    scale = next((s for s in _SCALES if _crowding(rows, s) <= _CROWDED), _SCALES[-1])
    while scale < 16 and (end - start) / MINUTE * scale * 2 <= room:
        scale *= 2
    origin = sheet.body.left + _NAMES
    return [TimeAxis(*span, origin, scale, False) for span in split_period(start, end, room, scale)]


def _eventful(axes: list[TimeAxis], rows: list[TrackRow], selection: Selection) -> list[TimeAxis]:
    """Without the pages on which nothing changes, such as those of a night's standing wagons."""
    times: set[int] = set()
    for bar in (bar for row in rows for bar in row.bars):
        times.update(movement.time + bar.shift for movement in bar.visit.movements)
        times.update(t for t in (bar.start, bar.end - 1) if selection.start < t < selection.end - 1)
        times.update(clash.start + bar.shift for clash in bar.clashes)
    return [axis for axis in axes if any(axis.start <= t < axis.end for t in times)] or axes


def _crowding(rows: list[TrackRow], scale: float) -> float:
    """The share of bars whose name would reach into that of the one before."""
    crowded = [
        (other.start + other.end - one.start - one.end) / MINUTE * scale
        < text_width(one.name, NAME_SIZE) + text_width(other.name, NAME_SIZE) + 2
        for row in rows
        for one, other in pairwise(row.bars)
        if one.end <= other.start
    ]
    return sum(crowded) / max(len(crowded), 1)


def _paginate(lanes: list[Lane], room: int) -> Iterator[list[Lane]]:
    """A track's lanes stay together unless they fill more than a page."""
    page: list[Lane] = []
    for row, group in groupby(lanes, lambda lane: lane.row):
        own = list(group)
        for index, lane in enumerate(own):
            needed = row.slots * (len(own) if index == 0 and len(own) * row.slots <= room else 1)
            if page and sum(other.row.slots for other in page) + needed > room:
                yield page
                page = []
            page.append(lane)
    yield page


class _Drawing:
    def __init__(self, page: Page, sheet: Sheet, station: Station, axis: TimeAxis) -> None:
        self.page, self.theme, self.station, self.axis = page, sheet.theme, station, axis
        self.body = sheet.body._replace(top=sheet.body.top + LABEL_HEIGHT, right=axis.at(axis.end))
        self.fills: dict[str, list[tuple[Bounds, Tag]]] = {name: [] for name in _FILLS}

    def draw(self, lanes: list[Lane]) -> None:
        slots = sum(lane.row.slots for lane in lanes)
        height, top = min(self.body.height / slots, _TALLEST_SLOT), self.body.top
        self.axis.draw(self.page, self.theme, top, top + slots * height)
        bars = []
        for row, group in groupby(lanes, lambda lane: lane.row):
            band_top = top
            for lane in group:
                self._write_sectors(row, top, height)
                for bar in lane.bars:
                    own, pad = row.slots_of(bar), (height - _SLOT) / 3
                    upper, lower = top + own.start * height, top + own.stop * height
                    bars.append((bar, upper + _ABOVE + pad, lower - _BELOW - pad))
                top += row.slots * height
            self._draw_band(row, band_top, top)
        for bar, upper, lower in bars:
            self._add_bar(bar, upper, lower)
        for name, boxes in self.fills.items():
            for bounds, mark in boxes:
                _draw_shape(self.page, bounds, self.theme, name, mark)
        self._write_bars(bars)

    def _draw_band(self, row: TrackRow, top: float, bottom: float) -> None:
        page, left = self.page, self.body.left
        for y in (top, bottom):
            page.line(left, y, self.body.right, y, _style(self.theme, "band"))
        name = resource_text(row.closed, self.theme) if row.closed else row.name
        room = _NAMES - (7 if row.sectors else 1.5)
        size = 10 if text_width(name, 10, True) <= room else 6.5
        lines, details = wrap(name, room, size, True, most=2), self._details(row)
        y = (
            top + bottom - len(lines) * line_height(size) - line_height(SMALLEST) * bool(details)
        ) / 2
        y = page.paragraph(left, y, lines, size, bold=True, tag=tag(role="track", track=row.name))
        page.paragraph(left, y, [shorten(details, room, SMALLEST)], SMALLEST)

    def _details(self, row: TrackRow) -> str:
        track = self.station.tracks.get(row.name)
        if not track or not (length := track.platform or track.length):
            return ""
        key = "occupation.platform" if track.platform else "occupation.length"
        return self.theme.word(key, length=self.theme.number(length))

    def _write_sectors(self, row: TrackRow, top: float, height: float) -> None:
        x = self.axis.origin - 1
        for index, sector in enumerate(row.sectors):
            y = top + index * height
            text = shorten(sector, 5.5, 7, True)
            self.page.text(x, y + height / 2, text, 7, bold=True, anchor="end", level="middle")
            if index:
                self.page.line(x - 4, y, self.body.right, y, _style(self.theme, "sector"))

    def _add_bar(self, bar: VisitBar, top: float, bottom: float) -> None:
        visit, stay = bar.visit, bar.visit.stay
        name = visit.holders[0].name

        def add(fill: str, start: int, end: int, **facts: object) -> None:
            start = max(start + bar.shift, self.axis.start)
            end = min(end + bar.shift, self.axis.end)
            if start <= end:
                left, right = self.axis.at(start), self.axis.at(end)
                spare = max(0.0, (_DIAMOND if fill == "passing" else _THINNEST) - right + left) / 2
                spare *= fill != "conflict"
                bounds = Bounds(left - spare, top, right + spare, bottom)
                self.fills[fill].append(
                    (bounds, tag(role=fill, name=name, track=visit.track, **facts))
                )

        shunts = all(m.process.kind is ProcessKind.SHUNTING for m in visit.movements)
        add("shunting" if shunts and not stay else "blocked", visit.start, visit.end)
        if stay and visit.standing:
            add(
                "closure" if stay.closure else "assumed" if stay.assumed else "stay",
                *visit.standing,
            )
        for movement in visit.movements:
            is_within = visit.standing and visit.standing[0] < movement.time < visit.standing[1]
            is_portion = is_within and movement is not visit.last
            if movement.process.kind is not ProcessKind.SHUNTING and (not stay or is_portion):
                time = min(max(movement.time, visit.start), visit.end)
                add("passing", time, time)
        for number in dict.fromkeys(clash.number for clash in bar.clashes):
            own = [(c.start, c.end) for c in bar.clashes if c.on_track and c.number == number]
            for start, end in united(own):
                add("conflict", start, end, conflict=number)

    def _write_bars(self, bars: list[tuple[VisitBar, float, float]]) -> None:
        """Every name has its place. A minute is left out where it would touch its neighbour."""
        axis, patch = self.axis, _style(self.theme, "patch")
        names = [
            label(
                bar.name_span(axis)[0],
                top - 0.5,
                bar.name,
                NAME_SIZE,
                bold=bool(bar.clashes),
                level="bottom",
            )
            for bar, top, _ in bars
            if bar.name
        ]
        for name in names:
            self.page.rect(name.bounds, patch)
        for name in names:
            self.page.write(name)
        placer = LabelPlacer(self.page, self.body._replace(right=self.body.right + _RIGHT), gap=0.1)
        for bar, _, bottom in bars:
            for time, anchor in _times(bar).items():
                if axis.start <= time <= axis.end:
                    text, x = format_short_clock(time)[3:5], axis.at(time)
                    x += 0.2 if anchor == "start" else -0.2
                    placer.place(
                        [label(x, bottom + 0.3, text, SMALLEST, anchor=anchor, level="top")]
                    )


def _times(bar: VisitBar) -> dict[int, Anchor]:
    """The timetable times to write below a bar: an arrival before its spot, others behind."""
    visit, times = bar.visit, dict[int, Anchor]()
    for movement in visit.movements:
        kind, passing = movement.process.kind, movement.process.passing
        if kind is not ProcessKind.SHUNTING and visit.start <= movement.time <= visit.end:
            arrives = kind is ProcessKind.ARRIVAL and not passing
            times[movement.time + bar.shift] = "end" if arrives else "start"
    return times


def _draw_shape(page: Page, bounds: Bounds, theme: Theme, name: str, mark: Tag = ()) -> None:
    """A passing train is a diamond, since a black stripe would look like a short conflict."""
    if name == "passing":
        x, y = bounds.centre
        corners = [(x, bounds.top), (bounds.right, y), (x, bounds.bottom), (bounds.left, y)]
        page.polygon(corners, _style(theme, name), mark)
    else:
        page.rect(bounds, _style(theme, name), mark)


def _draw_sample(page: Page, bounds: Bounds, theme: Theme, name: str) -> None:
    if name == "passing":
        page.rect(bounds, _style(theme, "blocked"))
        bounds = bounds._replace(
            left=bounds.centre[0] - _DIAMOND / 2, right=bounds.centre[0] + _DIAMOND / 2
        )
    _draw_shape(page, bounds, theme, name)
