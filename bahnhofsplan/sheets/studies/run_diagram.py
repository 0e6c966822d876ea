"""The run diagram: speed, time and height over distance, and the times at the points."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, product

from bahnhofsplan.dynamics.journey import Journey, format_running_time
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.sheets.drawing.fonts import shorten, text_width
from bahnhofsplan.sheets.drawing.labels import LabelPlacer, Spot
from bahnhofsplan.sheets.drawing.printed_table import Cursor, TableColumn, add_table, add_text
from bahnhofsplan.sheets.drawing.shapes import WHITE, Bounds, Page, label, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, Sheet, joined, legend_item
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.xy_chart import AXIS_ROOM, Chart, Scale

_HEIGHT = 165.0  # of the three charts together, on A4
_SHARES = (0.46, 0.36, 0.18)
_BETWEEN = 7.0
_NAME_ROWS = 3
_NAME_ROW = 3.2
_SAMPLES = 600  # along the path, besides the run's own nodes


def run_diagram(journey: Journey, theme: Theme) -> Sheet:
    theme = theme.turned("portrait")
    legend = [
        legend_item(theme, f"run.legend_{name}", f"run.{name}")
        for name in ("curve", "limit", "point")
    ]
    heading = Heading(journey.path.name, journey.train.name)
    sheet = Sheet("run", theme.word("run.title"), theme, heading, legend)
    page = sheet.add_page()
    top = add_text(sheet, _summary(journey, theme), Cursor(page, sheet.body.top), 9).y
    top = add_text(sheet, _train(journey, theme), Cursor(page, top - 1), 8).y
    top += _NAME_ROWS * _NAME_ROW + 1 if journey.passings else 2
    height = min(_HEIGHT * sheet.body.width / 190, sheet.body.bottom - top - 9)
    area = Bounds(sheet.body.left + AXIS_ROOM, top, sheet.body.right - 3, top + height)
    charts = _charts(page, theme, area, journey)
    _draw_points(charts, journey, sheet.body)
    speed_chart, time_chart, height_chart = charts
    _draw_speed(speed_chart, journey)
    times = [(position, time / 60) for position, time, _ in _samples(journey)]
    _draw_curve(time_chart, times, "time")
    _draw_profile(height_chart, journey.path.stretches)
    if journey.passings:
        _add_points_table(sheet, journey, Cursor(page, area.bottom + 11))
    return sheet


def _time(seconds: float | None, theme: Theme) -> str:
    if seconds is None:
        return "–"
    return theme.with_decimal_sign(format_running_time(seconds))


def _summary(journey: Journey, theme: Theme) -> str:
    return theme.word(
        "run.summary",
        distance=theme.number((journey.path.end - journey.path.start) / 1000, 3),
        time=_time(journey.time, theme),
        supplement=theme.number(journey.supplement, 1 if journey.supplement % 1 else 0),
        scheduled=_time(journey.scheduled_time, theme),
    )


def _train(journey: Journey, theme: Theme) -> str:
    train, work = journey.train, journey.work
    size = theme.word("run.train", length=f"{train.length:.0f}", speed=f"{train.max_speed:.0f}")
    if work is None or train.mass is None:
        return size
    wheel, brakes = theme.number(work.wheel, 1), theme.number(work.brakes, 1)
    return joined(f"{size}, {train.mass:.0f} t", theme.word("run.work", wheel=wheel, brakes=brakes))


def _charts(page: Page, theme: Theme, area: Bounds, journey: Journey) -> list[Chart]:
    path = journey.path
    across = Scale.exactly(path.start / 1000, path.end / 1000, area.width / 12)
    heights = _heights(path.stretches)
    limit = min(max(stretch.speed for stretch in path.stretches), journey.train.max_speed)
    scales = (
        Scale.around(0, limit, 9),
        Scale.around(0, journey.time / 60, 7),
        Scale.around(min(heights) - 0.1 * (max(heights) - min(heights)) - 0.1, max(heights), 3, 1),
    )
    charts = []
    top = area.top
    for name, scale, share in zip(("speed", "time", "height"), scales, _SHARES, strict=True):
        bottom = top + share * (area.height - 2 * _BETWEEN)
        chart = Chart(page, theme, area._replace(top=top, bottom=bottom), across, scale)
        below = theme.word("run.axis_distance") if name == "height" else ""
        chart.draw_axes(below, theme.word(f"run.axis_{name}"))
        charts.append(chart)
        top = bottom + _BETWEEN
    return charts


def _heights(stretches: Sequence[Stretch]) -> list[float]:
    """At the start, and at the end of each stretch."""
    heights = [0.0]
    for stretch in stretches:
        heights.append(heights[-1] + (stretch.end - stretch.start) * stretch.gradient / 1000)
    return heights


def _samples(journey: Journey) -> Iterator[tuple[float, float, float]]:
    """Position, time and speed, closely enough for a smooth curve."""
    spacing = (journey.path.end - journey.path.start) / _SAMPLES
    for departure, run in journey.legs:
        for begin, end in pairwise(run.positions):
            count = int((end - begin) / spacing) + 1
            for index in range(count):
                position = begin + (end - begin) * index / count
                yield position, departure + run.time_at(position), run.speed_at(position)
        yield run.positions[-1], departure + run.time, run.speed_at(run.positions[-1])


def _draw_curve(chart: Chart, values: Sequence[tuple[float, float]], name: str) -> None:
    points = [chart.at(position / 1000, value) for position, value in values]
    chart.page.polyline(points, chart.theme.style("run.curve"), tag(curve=name))


def _draw_speed(chart: Chart, journey: Journey) -> None:
    steps = []
    for stretch in journey.path.stretches:
        limit = min(stretch.speed, journey.train.max_speed)
        steps += [chart.at(stretch.start / 1000, limit), chart.at(stretch.end / 1000, limit)]
    chart.page.polyline(steps, chart.theme.style("run.limit"), tag(curve="limit"))
    _draw_curve(chart, [(position, speed) for position, _, speed in _samples(journey)], "speed")


def _draw_profile(chart: Chart, stretches: Sequence[Stretch]) -> None:
    page, bounds, theme = chart.page, chart.bounds, chart.theme
    slopes = []
    for _, group in groupby(stretches, lambda stretch: stretch.gradient):
        alike = list(group)
        slopes.append(alike[0]._replace(end=alike[-1].end))
    ground = [chart.at(slopes[0].start / 1000, 0.0)]
    for slope, height in zip(slopes, _heights(slopes)[1:], strict=True):
        ground.append(chart.at(slope.end / 1000, height))
    outline = [*ground, (bounds.right, bounds.bottom), (bounds.left, bounds.bottom)]
    page.polygon(outline, theme.style("run.ground"), tag(curve="height"))
    placer = LabelPlacer(page, bounds)
    for slope, ((x1, y1), (x2, y2)) in zip(slopes, pairwise(ground), strict=True):
        text = theme.with_decimal_sign(f"{slope.gradient:+.3g} ‰")
        if slope.gradient and text_width(text, 6) < x2 - x1 + 2:
            x, y = (x1 + x2) / 2, (y1 + y2) / 2
            # Far enough from the slope that it does not run through the text.
            gap = 1.8 + abs(y2 - y1) * text_width(text, 6) / (2 * (x2 - x1))
            placer.place([label(x, y - gap, text, 6, anchor="middle", level="middle")], WHITE)


def _draw_points(charts: Sequence[Chart], journey: Journey, body: Bounds) -> None:
    """A line through all charts for each point that the train reaches, and its name above."""
    page, theme = charts[0].page, charts[0].theme
    top = charts[0].bounds.top
    placer = LabelPlacer(page, body._replace(top=top - _NAME_ROWS * _NAME_ROW - 1, bottom=top))
    names, xs = [], []
    for number, passing in enumerate(journey.passings, 1):
        if passing.time is not None:
            names.append((str(number), passing.point.name))
            xs.append(charts[0].x(passing.point.head_position(journey.train) / 1000))
    for x, chart in product(xs, charts):
        page.line(x, chart.bounds.top, x, chart.bounds.bottom, theme.style("run.point"))
    # Numbers stand at their lines; a name follows only where there is room up to the next line.
    for (key, name), (x, next_x) in zip(names, pairwise([*xs, body.right]), strict=True):
        room = next_x - x - 2.5
        text = shorten(f"{key} {name}", room, 7) if room > 12 else key
        left = x - text_width(key, 7) / 2
        spots: list[Spot] = [
            (left, top - 1.8 - row * _NAME_ROW, "start", "bottom") for row in range(_NAME_ROWS)
        ]
        placer.place_at(spots, text, 7)
        page.line(x, top - 1.2, x, top, theme.style("frame.line"))


def _add_points_table(sheet: Sheet, journey: Journey, at: Cursor) -> None:
    theme = sheet.theme
    columns = [
        TableColumn(theme.word(f"run.column_{key}"), "start" if key in ("name", "by") else "end")
        for key in ("number", "name", "position", "by", "speed", "time", "scheduled", "stop")
    ]
    rows = [
        (
            str(number),
            point.name,
            theme.number(point.position / 1000, 3),
            theme.word(f"run.{point.measure}"),
            "–" if speed is None else theme.number(speed, 1),
            _time(time, theme),
            _time(scheduled, theme),
            "" if point.dwell is None else theme.number(point.dwell),
        )
        for number, (point, time, scheduled, speed) in enumerate(journey.passings, 1)
    ]
    add_table(sheet, columns, rows, at)
