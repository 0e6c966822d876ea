"""The histogram of a time study, with its mean, spread and frequency table."""

from math import floor, log10

from bahnhofsplan.dynamics.time_study import TimeStudy
from bahnhofsplan.sheets.drawing.printed_table import Cursor, TableColumn, add_table, add_text
from bahnhofsplan.sheets.drawing.shapes import Bounds, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, Sheet, legend_item
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.xy_chart import AXIS_ROOM, Chart, Scale

_HEIGHT = 80.0


def histogram_sheet(studies: tuple[TimeStudy, ...], theme: Theme, title: str = "") -> Sheet:
    """One page for each study."""
    theme = theme.turned("portrait")
    legend = [
        legend_item(theme, f"run.legend_{name}", f"run.{name}")
        for name in ("bar", "mean", "deviation")
    ]
    sheet = Sheet("time-study", theme.word("run.study_title"), theme, Heading(title), legend)
    for study in studies:
        page = sheet.add_page(study.name)
        top = add_text(sheet, _summary(study, theme), Cursor(page, sheet.body.top), 9).y + 2
        bounds = Bounds(sheet.body.left + AXIS_ROOM, top, sheet.body.right - 3, top + _HEIGHT)
        _draw(Chart(page, theme, bounds, *_scales(study, bounds)), study)
        _add_frequencies(sheet, study, Cursor(page, bounds.bottom + 12))
    return sheet


def _summary(study: TimeStudy, theme: Theme) -> str:
    values = {"mean": study.mean, "deviation": study.deviation}
    values |= {"least": study.least, "most": study.most}
    shown = {key: theme.number(value, study.decimals) for key, value in values.items()}
    return theme.word("run.study_summary", count=study.count, unit=study.unit, **shown)


def _scales(study: TimeStudy, bounds: Bounds) -> tuple[Scale, Scale]:
    low = min(study.classes[0].middle, study.mean - study.deviation) - study.class_width
    high = max(study.classes[-1].middle, study.mean + study.deviation) + study.class_width
    tallest = max(group.frequency for group in study.classes)
    return Scale.exactly(low, high, bounds.width / 10), Scale.around(0, tallest, 8, 1)


def _draw(chart: Chart, study: TimeStudy) -> None:
    page, theme, bounds = chart.page, chart.theme, chart.bounds
    half = study.class_width / 2
    chart.draw_axes(f"{study.name} ({study.unit})", theme.word("run.column_frequency"))
    for middle, frequency in study.classes:
        if frequency:
            bar = Bounds(*chart.at(middle - half, frequency), *chart.at(middle + half, 0))
            page.rect(bar, theme.style("run.bar"), tag(middle=f"{middle:g}", frequency=frequency))
    for name, side in (("deviation", -1), ("deviation", 1), ("mean", 0)):
        x = chart.x(study.mean + side * study.deviation)
        page.line(x, bounds.top, x, bounds.bottom, theme.style(f"run.{name}"), tag(mark=name))


def _add_frequencies(sheet: Sheet, study: TimeStudy, at: Cursor) -> None:
    theme = sheet.theme
    keys = ("class", "frequency", "share", "cumulative")
    columns = [TableColumn(theme.word(f"run.column_{key}", unit=study.unit), "end") for key in keys]
    digits = _digits_for(study.class_width)
    rows = []
    so_far = 0
    for middle, frequency in study.classes:
        so_far += frequency
        share = theme.number(100 * frequency / study.count, 1)
        cumulative = theme.number(100 * so_far / study.count, 1)
        rows.append((theme.number(middle, digits), str(frequency), share, cumulative))
    add_table(sheet, columns, rows, at, subtitle=study.name)


def _digits_for(width: float) -> int:
    """As many decimals as a round class width has; else three significant digits."""
    for digits in range(6):
        if round(width, digits) == width:
            return digits
    return 2 - floor(log10(width))
