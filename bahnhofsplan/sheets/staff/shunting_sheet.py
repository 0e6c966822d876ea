"""The shunting list (Rangierliste) as a sheet, and its legs numbered on the track plan."""

from collections.abc import Callable

from bahnhofsplan.core.clock import MINUTE, SECOND, format_clock, format_duration
from bahnhofsplan.sheets.drawing.printed_table import (
    Cursor,
    PrintedRow,
    TableColumn,
    add_table,
    add_text,
)
from bahnhofsplan.sheets.drawing.shapes import tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, joined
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


def list_table(own: ShuntingList, theme: Theme) -> tuple[list[TableColumn], list[list[str]]]:
    """The headings and a row for each line; the clock only if the job has a time."""
    keys = [key for key in _COLUMNS if key != "clock" or own.time is not None]
    cells = (_cells(line, own.time or 0, theme) for line in own.lines)
    return _columns(theme, *keys), [[row[key] for key in keys] for row in cells]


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


def cut_table(own: ShuntingList, theme: Theme) -> tuple[list[TableColumn], list[list[str]]]:
    def row(number: int, cut: CutRun) -> list[str]:
        def each(figure: Callable[[str], float]) -> list[str]:
            return [theme.number(figure(name), 1) if name in cut.runs else "" for name in RUNNERS]

        return [
            str(number),
            str(cut.order.wagons),
            cut.order.to,
            theme.number(cut.start, 1),
            theme.number(cut.feed, 2),
            resource_text(cut.slowed_for, theme),
            f"{cut.target:.0f}",
            *each(lambda name: cut.runs[name].time),
            *each(lambda name: cut.runs[name].velocities[-1]),
            cut_remark(cut, theme),
        ]

    keys = ["cut", "wagons", "cut_to", "at_crest", "feed", "slowed_for", "rolls"]
    keys += ["good_time", "bad_time", "good_speed", "bad_speed", "remark"]
    return _columns(theme, *keys), [row(number, cut) for number, cut in enumerate(own.cuts, 1)]


def cut_remark(cut: CutRun, theme: Theme) -> str:
    short = theme.word("shunting.stops_short", metres=f"{cut.short:.0f}") if cut.short >= 1 else ""
    return joined(short, theme.word("shunting.too_fast") if cut.is_too_fast else "")


def cost_table(own: ShuntingList, theme: Theme) -> tuple[list[TableColumn], list[list[str]]]:
    columns = _columns(theme, "rate", "count", "per_hour", "minutes", "amount")
    if own.currency:
        for index in (2, 4):
            heading = f"{columns[index].heading} ({own.currency})"
            columns[index] = columns[index]._replace(heading=heading)
    rows = [
        [
            cost.rate.name,
            str(cost.rate.count),
            theme.number(cost.rate.per_hour, 2),
            theme.number(cost.time / MINUTE, 1),
            theme.number(cost.amount, 2),
        ]
        for cost in own.costs
    ]
    return columns, [*rows, [theme.word("shunting.total"), "", "", "", theme.number(own.cost, 2)]]


def summary(own: ShuntingList, theme: Theme) -> str:
    return joined(
        theme.word("shunting.engine", name=own.job.rake.engine.name),
        theme.word("shunting.legs", count=len(own.legs)),
        theme.word("shunting.duration", time=format_duration(own.duration)),
    )


def list_title(own: ShuntingList) -> str:
    return joined(own.name, own.job.title if own.job.title != own.name else "")


def shunting_sheets(
    station: Station, own: ShuntingList, theme: Theme, stem: str = "shunting"
) -> list[Sheet]:
    """The list; and with a layout, the track plan."""
    ends = () if own.time is None else (own.time, own.time + own.duration)
    heading = Heading.of(station, theme, "–".join(map(format_clock, ends)))
    legend = [LegendItem(theme.word("shunting.note"))]
    sheet = Sheet(
        f"{stem}-list", theme.word("shunting.title"), theme.turned("portrait"), heading, legend
    )
    name = list_title(own)
    at = add_text(sheet, summary(own, theme), Cursor(sheet.add_page(name), sheet.body.top))
    columns, cells = list_table(own, theme)
    rows = (
        PrintedRow(row, line.leg is not None, tag=tag(leg=line.leg) if line.leg else ())
        for row, line in zip(cells, own.lines, strict=True)
    )
    at = add_table(sheet, columns, rows, at, size=7.5, subtitle=name)
    if own.cuts:
        at = add_text(sheet, theme.word("shunting.cuts"), at, bold=True)
        at = add_table(sheet, *cut_table(own, theme), at, size=7.5, subtitle=name)
    if own.costs:
        columns, (*cells, total) = cost_table(own, theme)
        at = add_text(sheet, theme.word("shunting.costs"), at, bold=True)
        add_table(
            sheet, columns, [*cells, PrintedRow(total, bold=True)], at, size=7.5, subtitle=name
        )
    return [sheet, _track_plan(station, own, theme, heading, stem)]


def _track_plan(
    station: Station, own: ShuntingList, theme: Theme, heading: Heading, stem: str
) -> Sheet:
    """A band over all that the job uses; each leg's number stands at the arrow where it ends."""
    from bahnhofsplan.sheets.schematic.overlays import Highlight
    from bahnhofsplan.sheets.schematic.track_plan import schematic_sheet

    used: dict[int, None] = {}
    ends: dict[Step, list[str]] = {}
    for number, leg in enumerate(own.legs, 1):
        for steps in (leg.process.steps, *(cut.descent.span.steps for cut in leg.planned.cuts)):
            used.update(dict.fromkeys(step.edge for step in steps))
            if steps and str(number) not in ends.setdefault(steps[-1], []):
                ends[steps[-1]].append(str(number))
    highlights = [Highlight(edges=tuple(used))] if used else []
    highlights += [
        Highlight(
            steps=(step,), label=theme.word("shunting.mark", legs=", ".join(numbers)), weight=0.5
        )
        for step, numbers in ends.items()
    ]
    legend = [LegendItem(theme.word("shunting.band"), theme.style("track_plan.mark"))]
    title = joined(theme.word("shunting.plan_title"), own.name)
    return schematic_sheet(
        station, theme, heading, highlights, name=f"{stem}-plan", title=title, legend=legend
    )
