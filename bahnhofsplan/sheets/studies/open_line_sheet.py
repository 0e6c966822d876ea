"""Overtaking and crossing on a double-track line."""

from collections.abc import Iterator
from itertools import pairwise

from bahnhofsplan.core.clock import MINUTE
from bahnhofsplan.core.resources import NO_RESOURCE, Resource
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.xy_chart import AXIS_ROOM, Chart, Scale
from bahnhofsplan.sheets.phrases import process_text, resource_text
from bahnhofsplan.sheets.studies.report_sections import (
    NOTHING,
    ReportSection,
    StudyWording,
    add_sections,
    without_empty_tables,
)
from bahnhofsplan.studies.crossing import Crossing
from bahnhofsplan.studies.overtaking import LineRun, Overtaking

_SAMPLES = 80


def crossing_sections(found: Crossing, theme: Theme) -> list[ReportSection]:
    words = StudyWording(theme, "open_line")

    def row(key: str, time: float | None, resource: Resource = NO_RESOURCE) -> tuple[str, ...]:
        times = (NOTHING,) * 2 if time is None else (words.seconds(time), words.minutes(time, 2))
        return words(key), *times, resource_text(resource, theme)

    rows = [
        row("behind", *found.behind),
        row("ahead", *found.ahead),
        row("gap", found.gap),
        row("interval", found.interval),
        row("mean_wait", found.mean_wait),
    ]
    move, across = (process_text(p, theme) for p in (found.move, found.across))
    chance = words.percent(found.chance_of_waiting)
    verdict = words("waits", share=chance) if found.fits else words("never_fits")
    return [
        words.table("crossing", rows, words("crossing_note", move=move, across=across), verdict)
    ]


def overtaking_sections(
    found: Overtaking, best: Overtaking | None, theme: Theme
) -> list[ReportSection]:
    words, cases = StudyWording(theme, "open_line"), [found, *filter(None, [best])]
    figures = [dict(_figures(words, case)) for case in cases]
    rows = [[name, *(own[name] for own in figures)] for name in figures[0]]
    slow, fast = (theme.term("terms", train.name) for train in (found.slow_train, found.fast_train))
    note = words(
        "overtaking_note", slow=slow, fast=fast, start=words(f"starts_{found.slow_starts:d}")
    )
    headings = [words("figure"), words("as_given") + ">", words("best") + ">"][: len(cases) + 1]
    blocks = (
        (
            words("best" if case is best else "as_given"),
            "–".join(theme.number(signal / 1000, 2) for signal in ends),
            *(words.seconds(run.blocking_time(*ends)) for run in (case.slow, case.fast)),
        )
        for case in cases
        for ends in pairwise(case.section.signals)
    )
    return without_empty_tables(
        [ReportSection(words("overtaking"), [note], headings, rows), words.table("blocks", blocks)]
    )


def _figures(words: StudyWording, own: Overtaking) -> Iterator[tuple[str, str]]:
    number = words.theme.number
    yield words("posts"), "; ".join(number(at / 1000, 2) for at in own.section.posts) or NOTHING
    times = {
        "slow_time": own.slow.time,
        "fast_time": own.fast.time,
        "slow_headway": own.slow_headway.time,
        "fast_headway": own.fast_headway.time,
        "lead": own.lead.time,
        "lead_at_loop": own.lead_at_loop,
        "wait": own.wait.time,
        "least_stay": own.least_stay(),
        "stay": own.stay(),
    }
    yield from ((words(key), words.minutes(time, 2)) for key, time in times.items())
    if (count := own.bundle) > 1:
        yield words("bundle_stay", count=count), words.minutes(own.stay(count), 2)
        yield words("lost_in_bundle", count=count), number(own.slow_paths_lost(count), 1)
    yield words("lost_singly", count=count), number(count * own.slow_paths_lost(), 1)
    distance = own.greatest_loop_distance
    yield words("loop_distance"), NOTHING if distance is None else number(distance, 1)


def overtaking_sheets(found: Overtaking, best: Overtaking | None, theme: Theme) -> list[Sheet]:
    words, heading = StudyWording(theme, "open_line"), Heading(found.section.name)
    table = Sheet("overtaking", words("overtaking"), theme.turned("portrait"), heading)
    legend = [
        LegendItem(theme.term("terms", train.name), theme.style(f"studies.stair_{index}"))
        for index, train in enumerate((found.slow_train, found.fast_train), 1)
    ]
    legend.append(LegendItem(words("diagram_note")))
    diagram = Sheet(
        "overtaking-stairway", words("diagram"), theme.turned("landscape"), heading, legend
    )
    for case in filter(None, (found, best)):
        _draw(diagram.add_page(words("best" if case is best else "as_given")), diagram, case)
    return [add_sections(table, overtaking_sections(found, best, theme)), diagram]


def _draw(page: Page, sheet: Sheet, found: Overtaking) -> None:
    """The fast train at the least lead behind the slow one."""
    section, theme, body = found.section, sheet.theme, sheet.body
    runs = ((found.slow, 0), (found.fast, found.lead.time))
    blocks = [
        (index, ends, [(time + lead) / MINUTE for time in run.block(*ends)])
        for index, (run, lead) in enumerate(runs, 1)
        for ends in pairwise(section.signals)
    ]
    times = [time for _, _, own in blocks for time in own] + [
        (r.time + t) / MINUTE for r, t in runs
    ]
    bounds = Bounds(body.left + AXIS_ROOM, body.top + 2, body.right - 3, body.bottom - 10)
    across = Scale.exactly(section.start / 1000, section.end / 1000, 12)
    chart = Chart(page, theme, bounds, across, Scale.around(min(times), max(times), 12))
    chart.draw_axes("km", "min")
    for index, ends, (start, end) in blocks:
        corners = (chart.at(ends[0] / 1000, start), chart.at(ends[1] / 1000, end))
        page.rect(Bounds.around(corners), theme.style(f"studies.stair_{index}"), tag(train=index))
    for run, lead in runs:
        page.polyline(_course(chart, found, run, lead), theme.style("frame.rule"))


def _course(chart: Chart, found: Overtaking, run: LineRun, lead: int) -> list[tuple[float, float]]:
    start, length = found.section.start, found.section.end - found.section.start
    positions = (start + length * n / _SAMPLES for n in range(_SAMPLES + 1))
    return [chart.at(at / 1000, (run.motion.at(at) + lead) / MINUTE) for at in positions]


def crossing_sheet(found: Crossing, theme: Theme, heading: Heading) -> Sheet:
    sheet = Sheet("crossing", theme.word("open_line.crossing"), theme.turned("portrait"), heading)
    return add_sections(sheet, crossing_sections(found, theme))
