"""Overtaking and crossing on a double-track line."""

from collections import defaultdict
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


def crossing_sections(crossing: Crossing, theme: Theme) -> list[ReportSection]:
    words = StudyWording(theme, "open_line")

    def row(key: str, time: float | None, resource: Resource = NO_RESOURCE) -> tuple[str, ...]:
        times = NOTHING, NOTHING
        if time is not None:
            times = words.seconds(time), words.minutes(time, 2)
        return words(key), *times, resource_text(resource, theme)

    rows = [
        row("behind", *crossing.behind),
        row("ahead", *crossing.ahead),
        row("gap", crossing.gap),
        row("interval", crossing.interval),
        row("mean_wait", crossing.mean_wait),
    ]
    move, across = process_text(crossing.move, theme), process_text(crossing.across, theme)
    chance = words.percent(crossing.chance_of_waiting)
    verdict = words("waits", share=chance) if crossing.fits else words("never_fits")
    return [
        words.table("crossing", rows, words("crossing_note", move=move, across=across), verdict)
    ]


def overtaking_sections(
    given: Overtaking, best: Overtaking | None, theme: Theme
) -> list[ReportSection]:
    """`best` is the same line with the best block posts, if they were asked for."""
    words = StudyWording(theme, "open_line")
    headings = [words("figure")]
    figures: defaultdict[str, list[str]] = defaultdict(list)
    blocks = []
    for key, case in _cases(given, best).items():
        headings.append(f"{words(key)}>")
        for name, text in _figures(words, case):
            figures[name].append(text)
        for start, end in pairwise(case.section.signals):
            between = f"{theme.number(start / 1000, 2)}–{theme.number(end / 1000, 2)}"
            slow = words.seconds(case.slow.blocking_time(start, end))
            fast = words.seconds(case.fast.blocking_time(start, end))
            blocks.append((words(key), between, slow, fast))
    rows = [[name, *texts] for name, texts in figures.items()]
    note = words(
        "overtaking_note",
        slow=theme.term("terms", given.slow_train.name),
        fast=theme.term("terms", given.fast_train.name),
        start=words(f"starts_{given.slow_starts:d}"),
    )
    return without_empty_tables(
        [ReportSection(words("overtaking"), [note], headings, rows), words.table("blocks", blocks)]
    )


def _cases(given: Overtaking, best: Overtaking | None) -> dict[str, Overtaking]:
    """By the wording's key for each."""
    return {"as_given": given, "best": best} if best else {"as_given": given}


def _figures(words: StudyWording, overtaking: Overtaking) -> Iterator[tuple[str, str]]:
    number = words.theme.number
    yield (
        words("posts"),
        "; ".join(number(at / 1000, 2) for at in overtaking.section.posts) or NOTHING,
    )
    times = {
        "slow_time": overtaking.slow.time,
        "fast_time": overtaking.fast.time,
        "slow_headway": overtaking.slow_headway.time,
        "fast_headway": overtaking.fast_headway.time,
        "lead": overtaking.lead.time,
        "lead_at_loop": overtaking.lead_at_loop,
        "wait": overtaking.wait.time,
        "least_stay": overtaking.least_stay(),
        "stay": overtaking.stay(),
    }
    for key, time in times.items():
        yield words(key), words.minutes(time, 2)
    if (count := overtaking.bundle) > 1:
        yield words("bundle_stay", count=count), words.minutes(overtaking.stay(count), 2)
        yield words("lost_in_bundle", count=count), number(overtaking.slow_paths_lost(count), 1)
    yield words("lost_singly", count=count), number(count * overtaking.slow_paths_lost(), 1)
    distance = overtaking.greatest_loop_distance
    yield words("loop_distance"), NOTHING if distance is None else number(distance, 1)


def overtaking_sheets(given: Overtaking, best: Overtaking | None, theme: Theme) -> list[Sheet]:
    """The figures, and a stairway of both trains for each case."""
    words, heading = StudyWording(theme, "open_line"), Heading(given.section.name)
    table = Sheet("overtaking", words("overtaking"), theme.turned("portrait"), heading)
    legend = [
        LegendItem(theme.term("terms", train.name), theme.style(f"studies.stair_{index}"))
        for index, train in enumerate((given.slow_train, given.fast_train), 1)
    ]
    legend.append(LegendItem(words("diagram_note")))
    diagram = Sheet(
        "overtaking-stairway", words("diagram"), theme.turned("landscape"), heading, legend
    )
    for key, case in _cases(given, best).items():
        _draw(diagram.add_page(words(key)), diagram, case)
    return [add_sections(table, overtaking_sections(given, best, theme)), diagram]


def _draw(page: Page, sheet: Sheet, overtaking: Overtaking) -> None:
    """The fast train at the least lead behind the slow one."""
    section, theme, body = overtaking.section, sheet.theme, sheet.body
    runs = ((overtaking.slow, 0), (overtaking.fast, overtaking.lead.time))
    blocks = []  # the train's number, and two corners in kilometres and minutes
    times = []
    for number, (run, lead) in enumerate(runs, 1):
        times.append((run.time + lead) / MINUTE)
        for near, far in pairwise(section.signals):
            start, end = ((time + lead) / MINUTE for time in run.block(near, far))
            blocks.append((number, (near / 1000, start), (far / 1000, end)))
            times += [start, end]
    bounds = Bounds(body.left + AXIS_ROOM, body.top + 2, body.right - 3, body.bottom - 10)
    across = Scale.exactly(section.start / 1000, section.end / 1000, 12)
    chart = Chart(page, theme, bounds, across, Scale.around(min(times), max(times), 12))
    chart.draw_axes("km", "min")
    for number, first, last in blocks:
        block = Bounds.around((chart.at(*first), chart.at(*last)))
        page.rect(block, theme.style(f"studies.stair_{number}"), tag(train=number))
    for run, lead in runs:
        page.polyline(_course(chart, overtaking, run, lead), theme.style("frame.rule"))


def _course(
    chart: Chart, overtaking: Overtaking, run: LineRun, lead: int
) -> list[tuple[float, float]]:
    section = overtaking.section
    points = []
    for sample in range(_SAMPLES + 1):
        position = section.start + (section.end - section.start) * sample / _SAMPLES
        points.append(chart.at(position / 1000, (run.motion.at(position) + lead) / MINUTE))
    return points


def crossing_sheet(crossing: Crossing, theme: Theme, heading: Heading) -> Sheet:
    sheet = Sheet("crossing", theme.word("open_line.crossing"), theme.turned("portrait"), heading)
    return add_sections(sheet, crossing_sections(crossing, theme))
