"""Draws the track occupation: time runs across, and each track has a band."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import groupby, pairwise
from typing import NamedTuple

from bahnhofsplan.core.clock import HOUR, MINUTE, format_short_clock, round_down, round_up
from bahnhofsplan.core.intervals import Interval, united
from bahnhofsplan.plan.movements import Movement, Stay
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
from bahnhofsplan.sheets.staff.track_visits import TrackVisit
from bahnhofsplan.station.station import ProcessKind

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
    if not selection.period_chosen:
        axes = _with_changes(axes, rows, selection)
    for axis in axes:
        lanes = []
        for row in rows:
            lanes += lanes_of(row, axis)
        for part in _paginate(lanes, int((sheet.body.height - LABEL_HEIGHT) / _SLOT)):
            page = sheet.add_page(selection.district, period_text(axis.start, axis.end))
            _OccupationPage(page, sheet, axis).draw(part)
    return sheet


def _style(theme: Theme, name: str) -> Style:
    return theme.style(f"occupation.{name}")


def _axes(sheet: Sheet, rows: list[TrackRow], selection: Selection) -> list[TimeAxis]:
    """One for each page's period, all at a scale that leaves room for the names."""
    room = sheet.body.width - _NAMES - _RIGHT
    start, end = selection.start, selection.end
    if not selection.period_chosen:
        bars = _all_bars(rows)
        first = min((bar.start for bar in bars), default=start)
        last = max((bar.end for bar in bars), default=start + HOUR)
        unit = HOUR if last - first > HOUR else 10 * MINUTE
        start = max(start, round_down(first, unit))
        end = min(end, max(start + unit, round_up(last, unit)))
    for scale in _SCALES:
        if _crowding(rows, scale) <= _CROWDED:
            break
    while scale < 16 and (end - start) / MINUTE * scale * 2 <= room:
        scale *= 2
    origin = sheet.body.left + _NAMES
    periods = split_period(start, end, room, scale)
    return [TimeAxis(*period, origin, scale, down=False) for period in periods]


def _all_bars(rows: list[TrackRow]) -> list[VisitBar]:
    return [bar for row in rows for bar in row.bars]


def _with_changes(
    axes: list[TimeAxis], rows: list[TrackRow], selection: Selection
) -> list[TimeAxis]:
    """Without the pages on which nothing changes, such as those of a night's standing wagons."""
    times: set[int] = set()
    for bar in _all_bars(rows):
        for movement in bar.visit.movements:
            times.add(movement.time + bar.shift)
        for conflict in bar.conflicts:
            times.add(conflict.start + bar.shift)
        for time in (bar.start, bar.end - 1):
            if selection.start < time < selection.end - 1:
                times.add(time)
    kept = []
    for axis in axes:
        if any(axis.start <= time < axis.end for time in times):
            kept.append(axis)
    return kept or axes


def _crowding(rows: list[TrackRow], scale: float) -> float:
    """The share of bars whose name would reach into that of the one before."""
    pairs = crowded = 0
    for row in rows:
        for one, other in pairwise(row.bars):
            if one.end > other.start:
                continue  # they need two lanes at any scale
            pairs += 1
            twice_apart = (other.start + other.end - one.start - one.end) / MINUTE * scale
            if (
                twice_apart
                < text_width(one.name, NAME_SIZE) + text_width(other.name, NAME_SIZE) + 2
            ):
                crowded += 1
    return crowded / max(pairs, 1)


def _paginate(lanes: list[Lane], room: int) -> Iterator[list[Lane]]:
    """A track's lanes stay together unless they fill more than a page."""
    page: list[Lane] = []
    for row, group in groupby(lanes, lambda lane: lane.row):
        row_lanes = list(group)
        whole_row = len(row_lanes) * row.slots
        for index, lane in enumerate(row_lanes):
            needed = whole_row if index == 0 and whole_row <= room else row.slots
            if page and sum(other.row.slots for other in page) + needed > room:
                yield page
                page = []
            page.append(lane)
    yield page


class _PlacedBar(NamedTuple):
    row: TrackRow
    bar: VisitBar
    top: float
    bottom: float


class _OccupationPage:
    def __init__(self, page: Page, sheet: Sheet, axis: TimeAxis) -> None:
        self.page, self.theme, self.axis = page, sheet.theme, axis
        self.body = sheet.body._replace(top=sheet.body.top + LABEL_HEIGHT, right=axis.at(axis.end))
        # Gathered by fill, so that each kind of bar lies over the kinds before it.
        self.fills: defaultdict[str, list[tuple[Bounds, Tag]]] = defaultdict(list)

    def draw(self, lanes: list[Lane]) -> None:
        slots = sum(lane.row.slots for lane in lanes)
        height = min(self.body.height / slots, _TALLEST_SLOT)
        pad = (height - _SLOT) / 3
        top = self.body.top
        self.axis.draw(self.page, self.theme, top, top + slots * height)
        bars = []
        for row, row_lanes in groupby(lanes, lambda lane: lane.row):
            band_top = top
            for lane in row_lanes:
                self._write_sectors(row, top, height)
                for bar in lane.bars:
                    taken = row.slots_of(bar)
                    upper, lower = top + taken.start * height, top + taken.stop * height
                    bars.append(_PlacedBar(row, bar, upper + _ABOVE + pad, lower - _BELOW - pad))
                top += row.slots * height
            self._draw_band(row, band_top, top)
        for placed in bars:
            self._add_bar(placed)
        for fill in _FILLS:
            for bounds, tags in self.fills[fill]:
                _draw_shape(self.page, bounds, self.theme, fill, tags)
        self._write_names(bars)
        self._write_minutes(bars)

    def _draw_band(self, row: TrackRow, top: float, bottom: float) -> None:
        page, left = self.page, self.body.left
        for y in (top, bottom):
            page.line(left, y, self.body.right, y, _style(self.theme, "band"))
        name = row.name if row.place.is_track else resource_text(row.place, self.theme)
        room = _NAMES - (7 if row.sectors else 1.5)
        size = 10 if text_width(name, 10, True) <= room else 6.5
        lines = wrap(name, room, size, True, most=2)
        details = self._details(row)
        details_height = line_height(SMALLEST) if details else 0.0
        y = (top + bottom - len(lines) * line_height(size) - details_height) / 2
        y = page.paragraph(left, y, lines, size, bold=True, tag=tag(role="track", track=row.name))
        page.paragraph(left, y, [shorten(details, room, SMALLEST)], SMALLEST)

    def _details(self, row: TrackRow) -> str:
        track = row.track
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

    def _add_bar(self, placed: _PlacedBar) -> None:
        """The blocking time; over it the stay, the trains that pass, and the conflicts."""
        visit = placed.bar.visit
        shunts = all(movement.process.kind is ProcessKind.SHUNTING for movement in visit.movements)
        self._add(
            placed, "shunting" if shunts and not visit.stay else "blocked", visit.start, visit.end
        )
        if visit.stay and visit.standing:
            self._add(placed, _stay_fill(visit.stay), *visit.standing)
        for movement in visit.movements:
            if _gets_diamond(visit, movement):
                time = min(max(movement.time, visit.start), visit.end)
                self._add(placed, "passing", time, time)
        on_track: dict[int, list[Interval]] = {}
        for conflict in placed.bar.conflicts:
            intervals = on_track.setdefault(conflict.number, [])
            if conflict.on_track:
                intervals.append((conflict.start, conflict.end))
        for number, intervals in on_track.items():
            for start, end in united(intervals):
                self._add(placed, "conflict", start, end, conflict=number)

    def _add(self, placed: _PlacedBar, fill: str, start: int, end: int, **facts: object) -> None:
        """What would be too thin to see is widened, but a conflict is true to scale."""
        row, bar, top, bottom = placed
        start = max(start + bar.shift, self.axis.start)
        end = min(end + bar.shift, self.axis.end)
        if start > end:
            return
        left, right = self.axis.at(start), self.axis.at(end)
        if fill != "conflict":
            least = _DIAMOND if fill == "passing" else _THINNEST
            spare = max(0.0, least - right + left) / 2
            left, right = left - spare, right + spare
        tags = tag(role=fill, name=bar.visit.holders[0].name, track=row.name, **facts)
        self.fills[fill].append((Bounds(left, top, right, bottom), tags))

    def _write_names(self, bars: list[_PlacedBar]) -> None:
        """The lanes have left room for every one."""
        names = []
        for _, bar, top, _ in bars:
            if bar.name:
                left, _ = bar.name_span(self.axis)
                bold = bool(bar.conflicts)
                names.append(label(left, top - 0.5, bar.name, NAME_SIZE, bold=bold, level="bottom"))
        for name in names:
            self.page.rect(name.bounds, _style(self.theme, "patch"))
        for name in names:
            self.page.write(name)

    def _write_minutes(self, bars: list[_PlacedBar]) -> None:
        """One is left out where it would touch its neighbour."""
        axis = self.axis
        placer = LabelPlacer(self.page, self.body._replace(right=self.body.right + _RIGHT), gap=0.1)
        for _, bar, _, bottom in bars:
            for time, anchor in _times(bar).items():
                if axis.start <= time <= axis.end:
                    minute = format_short_clock(time)[3:5]
                    x = axis.at(time) + (0.2 if anchor == "start" else -0.2)
                    placer.place_at([(x, bottom + 0.3, anchor, "top")], minute, SMALLEST)


def _stay_fill(stay: Stay) -> str:
    if stay.closure:
        return "closure"
    return "assumed" if stay.assumed else "stay"


def _gets_diamond(visit: TrackVisit, movement: Movement) -> bool:
    """A train that runs through, or a portion that comes or goes while the rest stands."""
    if movement.process.kind is ProcessKind.SHUNTING:
        return False
    if not visit.standing:
        return True
    begin, end = visit.standing
    return begin < movement.time < end and movement is not visit.last


def _times(bar: VisitBar) -> dict[int, Anchor]:
    """The timetable times to write below a bar: an arrival before its spot, others behind."""
    visit = bar.visit
    times: dict[int, Anchor] = {}
    for movement in visit.movements:
        kind = movement.process.kind
        passing = movement.process.passing
        if kind is not ProcessKind.SHUNTING and visit.start <= movement.time <= visit.end:
            arrives = kind is ProcessKind.ARRIVAL and not passing
            times[movement.time + bar.shift] = "end" if arrives else "start"
    return times


def _draw_shape(page: Page, bounds: Bounds, theme: Theme, name: str, tags: Tag = ()) -> None:
    """A passing train is a diamond, since a black stripe would look like a short conflict."""
    if name == "passing":
        x, y = bounds.centre
        corners = [(x, bounds.top), (bounds.right, y), (x, bounds.bottom), (bounds.left, y)]
        page.polygon(corners, _style(theme, name), tags)
    else:
        page.rect(bounds, _style(theme, name), tags)


def _draw_sample(page: Page, bounds: Bounds, theme: Theme, name: str) -> None:
    if name == "passing":
        page.rect(bounds, _style(theme, "blocked"))
        bounds = bounds._replace(
            left=bounds.centre[0] - _DIAMOND / 2, right=bounds.centre[0] + _DIAMOND / 2
        )
    _draw_shape(page, bounds, theme, name)
