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
    plan: Plan, found: Occupation, spare: SpareMoves | None, theme: Theme
) -> list[ReportSection]:
    words = StudyWording(theme, "capacity")
    areas = dict(found.districts)
    if found.station not in areas.values():
        areas[words("whole_station")] = found.station
    districts = (
        (name, *_load(words, found, own), deciding_text(own, theme)) for name, own in areas.items()
    )
    tracks = (
        (own.name, *_load(words, found, own.compression), words.percent(found.share(own.held)))
        for own in found.tracks
    )
    conflicts = conflicts_in(plan, found.period)
    notes = (
        period_sentence(plan, found.period, theme),
        words("method"),
        words("unplaced", count=len(plan.unplaced)) * bool(plan.unplaced),
        words("closed") * any(not own.a.entry or not own.b.entry for own in conflicts),
        words("reordered") * any(own.reordered for own in areas.values()),
    )
    return without_empty_tables(
        [
            words.table("districts", districts, *notes),
            words.table("tracks", tracks, on_screen=24),
            _switches(words, found),
            *_buffers(words, found),
            *(_chain(words, name, own) for name, own in areas.items()),
            *(_spare(words, spare) if spare else ()),
        ]
    )


def _load(words: StudyWording, found: Occupation, own: Compression) -> tuple[str, str, str]:
    return str(own.rows), words.minutes(own.occupation), words.percent(found.share(own.occupation))


def deciding_text(own: Compression, theme: Theme, between: str = ", ") -> str:
    """Where most of the chain's time is spent."""
    shares = own.time_by_resource()
    named = (
        f"{resource_text(name, theme) or theme.word('capacity.own')} "
        f"({theme.number(100 * time / shares.total())} %)"
        for name, time in shares.most_common(3)
    )
    return between.join(named) or NOTHING


def _switches(words: StudyWording, found: Occupation) -> ReportSection:
    rows, bars = [], []
    for own in found.switches[:_BUSIEST]:
        name, share = resource_text(own.resource, words.theme), words.percent(found.share(own.held))
        rows.append((name, str(own.movements), words.minutes(own.held), share))
        bars.append(ValueBar(name, own.held, words("switch_bar", share=share, count=own.movements)))
    return replace(words.table("switches", rows, on_screen=5), bars=bars)


def _buffers(words: StudyWording, found: Occupation) -> Iterator[ReportSection]:
    limits = [limit // SECOND for limit in BUFFER_LIMITS]
    names = [words("conflict"), *(f"{a}–{b} s" for a, b in pairwise(limits)), f"≥ {limits[-1]} s"]
    counts = list(zip(names, found.buffer_counts, strict=True)) if found.buffers else []
    table = words.table("buffers", ((name, str(n)) for name, n in counts), words("buffers_note"))
    yield replace(table, bars=[ValueBar(name, count, str(count)) for name, count in counts])
    tightest = (
        (
            format_short_clock(own.before.time),
            own.before.movement.name,
            own.after.movement.name,
            resource_text(own.resource, words.theme),
            words.seconds(own.time),
        )
        for own in found.buffers[:_TIGHTEST]
    )
    yield words.table("tightest", tightest, on_screen=0)


def _spare(words: StudyWording, spare: SpareMoves) -> Iterator[ReportSection]:
    rows = (
        (pattern.name, str(pattern.weight), str(count), f"{'≥ ' * (alone == MOST_MOVES)}{alone}")
        for pattern, count, alone in zip(spare.mix, spare.counts, spare.alone, strict=True)
    )
    yield words.table("spare", rows, words("spare_note", count=len(spare.added)))
    added = (
        (
            format_short_clock(working.movements[0].time),
            pattern.name,
            words.listed([process_text(own.process, words.theme) for own in working.movements], 2),
        )
        for pattern, working in spare.added
    )
    yield words.table("added", added, on_screen=8)


def _chain(words: StudyWording, name: str, own: Compression) -> ReportSection:
    rows = [
        [
            format_short_clock(link.time),
            link.movement.name,
            process_text(link.movement.process, words.theme),
            (resource_text(link.resource, words.theme) or words("own")) if index else NOTHING,
            words.seconds(link.compressed),
        ]
        for index, link in enumerate(own.chain)
    ]
    for row in rows[-1:]:
        row[1] = words("repeat", name=row[1])
    return replace(words.table("chain", rows, on_screen=8), title=words("chain", name=name))


def _switch_sheet(plan: Plan, found: Occupation, theme: Theme, heading: Heading) -> Sheet:
    """The track plan with the busiest switches; no pages without a layout."""
    from bahnhofsplan.sheets.schematic.overlays import Highlight
    from bahnhofsplan.sheets.schematic.track_plan import schematic_sheet

    words, busiest = StudyWording(theme, "capacity"), found.switches[:_BUSIEST]
    highlights = [
        Highlight(
            points=(own.resource,),
            label=f"{words.percent(found.share(own.held))} %",
            weight=own.held / busiest[0].held,
        )
        for own in busiest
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
    plan: Plan, found: Occupation, spare: SpareMoves | None, proof: Plan | None, theme: Theme
) -> list[Sheet]:
    """`proof` is the plan with the spare moves in it."""
    from bahnhofsplan.sheets.behr.dependency_plan import dependency_plans

    period = found.period
    heading = heading_for(plan, period, theme)
    tables = Sheet("capacity", theme.word("capacity.title"), theme.turned("portrait"), heading)
    add_sections(tables, capacity_sections(plan, found, spare, theme))
    sheets = [tables, _switch_sheet(plan, found, theme, heading)]
    if proof:
        named = replace(heading, variant=joined(heading.variant, theme.word("capacity.proof")))
        selection = Selection(period.start, period.end, period.days, period_chosen=True)
        sheets += dependency_plans(proof, columns_of(proof), theme, named, selection)
    return sheets
