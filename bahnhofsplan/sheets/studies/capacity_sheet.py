"""The capacity study: occupation, deciding chains, buffer times and spare moves."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from bahnhofsplan.core.clock import SECOND, format_short_clock
from bahnhofsplan.plan.columns import columns_of
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import process_text, resource_text
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.sheets.studies.report_sections import (
    NOTHING,
    ReportSection,
    StudyWording,
    ValueBar,
    add_sections,
    heading_for,
    period_sentence,
    without_empty_tables,
)
from bahnhofsplan.studies.capacity.compression import Compression
from bahnhofsplan.studies.capacity.occupation import BUFFER_LIMITS, Occupation
from bahnhofsplan.studies.capacity.spare import MOST_MOVES, SpareMoves
from bahnhofsplan.studies.day import conflicts_in

_BUSIEST = 12
_TIGHTEST = 15


def capacity_sections(
    plan: Plan, occupation: Occupation, spare: SpareMoves | None, theme: Theme
) -> list[ReportSection]:
    """Districts, tracks, switches, buffer times, deciding chains and spare moves."""
    words = StudyWording(theme, "capacity")
    areas = dict(occupation.districts)
    if occupation.station not in areas.values():
        areas[words("whole_station")] = occupation.station
    districts = []
    for name, area in areas.items():
        districts.append((name, *_load(words, occupation, area), deciding_text(area, theme)))
    tracks = []
    for track in occupation.tracks:
        held = words.percent(occupation.share(track.held))
        tracks.append((track.name, *_load(words, occupation, track.compression), held))
    notes = [period_sentence(plan, occupation.period, theme), words("method")]
    if plan.unplaced:
        notes.append(words("unplaced", count=len(plan.unplaced)))
    conflicts = conflicts_in(plan, occupation.period)
    if any(not conflict.a.entry or not conflict.b.entry for conflict in conflicts):
        notes.append(words("closed"))
    if any(area.reordered for area in areas.values()):
        notes.append(words("reordered"))
    sections = [
        words.table("districts", districts, *notes),
        words.table("tracks", tracks, on_screen=24),
        _switches(words, occupation),
        *_buffers(words, occupation),
    ]
    for name, area in areas.items():
        sections.append(_chain(words, name, area))
    if spare:
        sections += _spare(words, spare)
    return without_empty_tables(sections)


def _load(
    words: StudyWording, occupation: Occupation, compression: Compression
) -> tuple[str, str, str]:
    return (
        str(compression.rows),
        words.minutes(compression.occupation),
        words.percent(occupation.share(compression.occupation)),
    )


def deciding_text(compression: Compression, theme: Theme, between: str = ", ") -> str:
    """Where most of the chain's time is spent."""
    shares = compression.time_by_resource()
    texts = []
    for resource, time in shares.most_common(3):
        name = resource_text(resource, theme) or theme.word("capacity.own")
        texts.append(f"{name} ({theme.number(100 * time / shares.total())} %)")
    return between.join(texts) or NOTHING


def _switches(words: StudyWording, occupation: Occupation) -> ReportSection:
    rows, bars = [], []
    for switch in occupation.switches[:_BUSIEST]:
        name = resource_text(switch.resource, words.theme)
        share = words.percent(occupation.share(switch.held))
        rows.append((name, str(switch.movements), words.minutes(switch.held), share))
        bars.append(
            ValueBar(name, switch.held, words("switch_bar", share=share, count=switch.movements))
        )
    return replace(words.table("switches", rows, on_screen=5), bars=bars)


def _buffers(words: StudyWording, occupation: Occupation) -> Iterator[ReportSection]:
    limits = [limit // SECOND for limit in BUFFER_LIMITS]
    classes = [f"{low}–{high} s" for low, high in pairwise(limits)]
    names = [words("conflict"), *classes, f"≥ {limits[-1]} s"]
    rows, bars = [], []
    if occupation.buffers:
        for name, count in zip(names, occupation.buffer_counts, strict=True):
            rows.append((name, str(count)))
            bars.append(ValueBar(name, count, str(count)))
    yield replace(words.table("buffers", rows, words("buffers_note")), bars=bars)
    tightest = (
        (
            format_short_clock(buffer.before.time),
            buffer.before.movement.name,
            buffer.after.movement.name,
            resource_text(buffer.resource, words.theme),
            words.seconds(buffer.time),
        )
        for buffer in occupation.buffers[:_TIGHTEST]
    )
    yield words.table("tightest", tightest, on_screen=0)


def _spare(words: StudyWording, spare: SpareMoves) -> Iterator[ReportSection]:
    rows = []
    for pattern, count, alone in zip(spare.mix, spare.counts, spare.alone, strict=True):
        alone_text = f"≥ {alone}" if alone == MOST_MOVES else str(alone)
        rows.append((pattern.name, str(pattern.weight), str(count), alone_text))
    yield words.table("spare", rows, words("spare_note", count=len(spare.added)))
    added = []
    for pattern, working in spare.added:
        ways = [process_text(movement.process, words.theme) for movement in working.movements]
        time = format_short_clock(working.movements[0].time)
        added.append((time, pattern.name, words.listed(ways, 2)))
    yield words.table("added", added, on_screen=8)


def _chain(words: StudyWording, name: str, compression: Compression) -> ReportSection:
    rows = []
    for index, link in enumerate(compression.chain):
        train = link.movement.name
        if index == len(compression.chain) - 1:
            train = words("repeat", name=train)
        resource = resource_text(link.resource, words.theme) or words("own")
        way = process_text(link.movement.process, words.theme)
        time = format_short_clock(link.time)
        rows.append(
            [time, train, way, resource if index else NOTHING, words.seconds(link.compressed)]
        )
    return replace(words.table("chain", rows, on_screen=8), title=words("chain", name=name))


def _switch_sheet(plan: Plan, occupation: Occupation, theme: Theme, heading: Heading) -> Sheet:
    """The track plan with the busiest switches; no pages without a layout."""
    from bahnhofsplan.sheets.schematic.overlays import Highlight
    from bahnhofsplan.sheets.schematic.track_plan import schematic_sheet

    words = StudyWording(theme, "capacity")
    busiest = occupation.switches[:_BUSIEST]
    highlights = [
        Highlight(
            points=(switch.resource,),
            label=f"{words.percent(occupation.share(switch.held))} %",
            weight=switch.held / busiest[0].held,
        )
        for switch in busiest
    ]
    legend = [LegendItem(words("switch_legend"), theme.style("track_plan.mark"))]
    title = words("switches")
    return schematic_sheet(
        plan.station,
        theme,
        heading,
        highlights,
        name="busiest-switches",
        title=title,
        legend=legend,
    )


def capacity_sheets(
    plan: Plan, occupation: Occupation, spare: SpareMoves | None, proof: Plan | None, theme: Theme
) -> list[Sheet]:
    """`proof` is the plan with the spare moves in it."""
    from bahnhofsplan.sheets.behr.dependency_plan import dependency_plans

    period = occupation.period
    heading = heading_for(plan, period, theme)
    tables = Sheet("capacity", theme.word("capacity.title"), theme.turned("portrait"), heading)
    add_sections(tables, capacity_sections(plan, occupation, spare, theme))
    sheets = [tables, _switch_sheet(plan, occupation, theme, heading)]
    if proof:
        named = replace(heading, variant=joined(heading.variant, theme.word("capacity.proof")))
        selection = Selection(period.start, period.end, period.days, period_chosen=True)
        sheets += dependency_plans(proof, columns_of(proof), theme, named, selection)
    return sheets
