"""The shunting list (Rangierliste) as a sheet, and its legs numbered on the track plan."""

from bahnhofsplan.core.clock import MINUTE, SECOND, format_clock, format_duration
from bahnhofsplan.sheets.drawing.printed_table import (
    Cursor,
    PrintedRow,
    TableColumn,
    add_table,
    add_text,
)
from bahnhofsplan.sheets.drawing.shapes import tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, joined, legend_item
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import resource_text
from bahnhofsplan.shunting.humping import RUNNERS, CutRun
from bahnhofsplan.shunting.shunting_list import ListLine, ShuntingList
from bahnhofsplan.station.layout import Step
from bahnhofsplan.station.station import Station

_COLUMNS = (
    "leg", "what", "from", "to", "wagons", "length", "mass", "distance", "speed", "seconds",
    "sum", "clock", "remark",
)  # fmt: skip
_TEXT_COLUMNS = ("what", "from", "to", "remark", "cut_to", "slowed_for", "rate")


def _columns(theme: Theme, *keys: str) -> list[TableColumn]:
    return [
        TableColumn(theme.word(f"shunting.{key}"), "start" if key in _TEXT_COLUMNS else "end")
        for key in keys
    ]


def list_table(
    shunting_list: ShuntingList, theme: Theme
) -> tuple[list[TableColumn], list[list[str]]]:
    """The headings and a row for each line; the clock only if the job has a time."""
    keys = list(_COLUMNS)
    if shunting_list.time is None:
        keys.remove("clock")
    rows = []
    for line in shunting_list.lines:
        cells = _cells(line, shunting_list.time or 0, theme)
        rows.append([cells[key] for key in keys])
    return _columns(theme, *keys), rows


def _cells(line: ListLine, time: int, theme: Theme) -> dict[str, str]:
    def whole(value: float | None) -> str:
        return "" if value is None or line.leg is None else f"{value:.0f}"

    rake = line.rake
    return {
        "leg": whole(line.leg),
        "what": line.what.text(theme.language),
        "from": line.origin,
        "to": line.destination,
        "wagons": whole(rake.wagons),
        "length": whole(rake.length),
        "mass": whole(rake.mass),
        "distance": whole(line.distance),
        "speed": whole(line.speed),
        "seconds": str(line.duration // SECOND),
        "sum": str(line.end // SECOND),
        "clock": format_clock(time + line.start),
        "remark": line.remark.text(theme.language),
    }


def cut_table(
    shunting_list: ShuntingList, theme: Theme
) -> tuple[list[TableColumn], list[list[str]]]:
    """The headings, and a row for each cut that is kicked or humped."""
    keys = ["cut", "wagons", "cut_to", "at_crest", "feed", "slowed_for", "rolls"]
    keys += ["good_time", "bad_time", "good_speed", "bad_speed", "remark"]
    rows = [_cut_row(number, cut, theme) for number, cut in enumerate(shunting_list.cuts, 1)]
    return _columns(theme, *keys), rows


def _cut_row(number: int, cut: CutRun, theme: Theme) -> list[str]:
    times, speeds = [], []
    for runner in RUNNERS:
        run = cut.runs.get(runner)
        times.append("" if run is None else theme.number(run.time, 1))
        speeds.append("" if run is None else theme.number(run.velocities[-1], 1))
    return [
        str(number),
        str(cut.order.wagons),
        cut.order.to,
        theme.number(cut.start, 1),
        theme.number(cut.feed, 2),
        resource_text(cut.slowed_for, theme),
        f"{cut.target:.0f}",
        *times,
        *speeds,
        cut_remark(cut, theme),
    ]


def cut_remark(cut: CutRun, theme: Theme) -> str:
    """Whether the cut stops short or arrives too fast."""
    short = theme.word("shunting.stops_short", metres=f"{cut.short:.0f}") if cut.short >= 1 else ""
    return joined(short, theme.word("shunting.too_fast") if cut.is_too_fast else "")


def cost_table(
    shunting_list: ShuntingList, theme: Theme
) -> tuple[list[TableColumn], list[list[str]]]:
    """The headings, a row for each rate, and the total."""
    columns = _columns(theme, "rate", "count", "per_hour", "minutes", "amount")
    if shunting_list.currency:
        for index in (2, 4):
            heading = f"{columns[index].heading} ({shunting_list.currency})"
            columns[index] = columns[index]._replace(heading=heading)
    rows = [
        [
            cost.rate.name,
            str(cost.rate.count),
            theme.number(cost.rate.per_hour, 2),
            theme.number(cost.time / MINUTE, 1),
            theme.number(cost.amount, 2),
        ]
        for cost in shunting_list.costs
    ]
    return columns, [
        *rows,
        [theme.word("shunting.total"), "", "", "", theme.number(shunting_list.cost, 2)],
    ]


def summary(shunting_list: ShuntingList, theme: Theme) -> str:
    """The engine, the number of legs and the duration."""
    return joined(
        theme.word("shunting.engine", name=shunting_list.job.rake.engine.name),
        theme.word("shunting.legs", count=len(shunting_list.legs)),
        theme.word("shunting.duration", time=format_duration(shunting_list.duration)),
    )


def list_title(shunting_list: ShuntingList) -> str:
    return joined(
        shunting_list.name,
        shunting_list.job.title if shunting_list.job.title != shunting_list.name else "",
    )


def shunting_sheets(
    station: Station, shunting_list: ShuntingList, theme: Theme, stem: str = "shunting"
) -> list[Sheet]:
    """The list; and with a layout, the track plan."""
    ends = (
        ()
        if shunting_list.time is None
        else (shunting_list.time, shunting_list.time + shunting_list.duration)
    )
    heading = Heading.of(station, theme, "–".join(map(format_clock, ends)))
    legend = [LegendItem(theme.word("shunting.note"))]
    sheet = Sheet(
        f"{stem}-list", theme.word("shunting.title"), theme.turned("portrait"), heading, legend
    )
    name = list_title(shunting_list)
    at = add_text(
        sheet, summary(shunting_list, theme), Cursor(sheet.add_page(name), sheet.body.top)
    )
    columns, cells = list_table(shunting_list, theme)
    rows = []
    for row, line in zip(cells, shunting_list.lines, strict=True):
        tags = tag(leg=line.leg) if line.leg else ()
        rows.append(PrintedRow(row, bold=line.leg is not None, tag=tags))
    at = add_table(sheet, columns, rows, at, size=7.5, subtitle=name)
    if shunting_list.cuts:
        at = add_text(sheet, theme.word("shunting.cuts"), at, bold=True)
        at = add_table(sheet, *cut_table(shunting_list, theme), at, size=7.5, subtitle=name)
    if shunting_list.costs:
        columns, (*cells, total) = cost_table(shunting_list, theme)
        at = add_text(sheet, theme.word("shunting.costs"), at, bold=True)
        add_table(
            sheet, columns, [*cells, PrintedRow(total, bold=True)], at, size=7.5, subtitle=name
        )
    return [sheet, _track_plan(station, shunting_list, theme, heading, stem)]


def _track_plan(
    station: Station, shunting_list: ShuntingList, theme: Theme, heading: Heading, stem: str
) -> Sheet:
    """A band over all that the job uses; each leg's number stands at the arrow where it ends."""
    from bahnhofsplan.sheets.schematic.overlays import Highlight
    from bahnhofsplan.sheets.schematic.track_plan import schematic_sheet

    used: dict[int, None] = {}
    ends: dict[Step, list[str]] = {}
    for number, leg in enumerate(shunting_list.legs, 1):
        descents = [cut.descent.span.steps for cut in leg.planned.cuts]
        for steps in (leg.process.steps, *descents):
            used.update(dict.fromkeys(step.edge for step in steps))
            if steps and str(number) not in ends.setdefault(steps[-1], []):
                ends[steps[-1]].append(str(number))
    highlights = [Highlight(edges=tuple(used))] if used else []
    for step, numbers in ends.items():
        words = theme.word("shunting.mark", legs=", ".join(numbers))
        highlights.append(Highlight(steps=(step,), label=words))
    legend = [legend_item(theme, "shunting.band", "track_plan.mark")]
    title = joined(theme.word("shunting.plan_title"), shunting_list.name)
    return schematic_sheet(
        station, theme, heading, highlights, name=f"{stem}-plan", title=title, legend=legend
    )
