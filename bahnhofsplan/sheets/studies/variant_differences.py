"""How variants differ, in words and on the track plan."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bahnhofsplan.core.resources import track_resource
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, legend_item
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import resource_text
from bahnhofsplan.sheets.schematic.overlays import Highlight
from bahnhofsplan.sheets.schematic.track_plan import closure_text, schematic_sheet
from bahnhofsplan.sheets.studies.report_sections import StudyWording
from bahnhofsplan.station.layout import JUNCTIONS, SIGNALS, Point
from bahnhofsplan.studies.comparison.differences import Differences, LayoutPart
from bahnhofsplan.studies.comparison.variants import Variant

_MOST_ALTERED = 8
_STYLES = {
    "added": "track_plan.mark",
    "moved": "track_plan.mark_dark",
    "removed": "track_plan.mark_hatched",
    "closed": "track_plan.closure",
}


def change_phrases(differences: Differences, theme: Theme) -> Iterator[str]:
    """One for each way in which a variant differs from the first."""
    words = StudyWording(theme, "compare")
    for key, part in (("added", differences.added), ("removed", differences.removed)):
        names = [resource_text(track_resource(track), theme) for track in part.tracks]
        names += [_point(point, theme) for point in part.points]
        if names:
            yield f"{words(key)}: {words.listed(names)}"
    for point, shift in differences.moved.items():
        yield f"{_point(point, theme)} {_shift(words, shift)}"
    for kind, name, *values in differences.altered[:_MOST_ALTERED]:
        before, after = (
            theme.term("compare", f"kind_{value}").removeprefix("kind_") for value in values
        )
        yield " ".join(words(f"altered_{kind}", name=name, before=before, after=after).split())
    if len(differences.altered) > _MOST_ALTERED:
        yield words.more(len(differences.altered) - _MOST_ALTERED)
    for closure in differences.closed:
        yield f"{resource_text(closure.name, theme)}: {closure_text(closure, theme)}"
    for closure in differences.reopened:
        yield words("reopened", name=resource_text(closure.name, theme))
    for key, routes in (
        ("routes_added", differences.routes_added),
        ("routes_removed", differences.routes_removed),
    ):
        if routes:
            yield words(key, list=words.listed(routes))


def _point(point: Point, theme: Theme) -> str:
    if point.kind in SIGNALS:
        return theme.word("compare.signal", name=point.name)
    if point.kind in JUNCTIONS:
        return resource_text(point.resource, theme)
    return resource_text(point.line_end.resource, theme) if point.line_end else point.key


def _shift(words: StudyWording, shift: float) -> str:
    return words("to_the_right" if shift > 0 else "to_the_left", metres=f"{abs(shift):.0f}")


def track_plans(variants: Sequence[Variant], theme: Theme, heading: Heading) -> Iterator[Sheet]:
    """The first shows what the others take away, each other what it adds, moves and closes."""
    words = StudyWording(theme, "compare")
    for number, variant in enumerate(variants, 1):
        highlights = list(_changes(variant, words))
        if number == 1:
            for other in variants[1:]:
                text = words("not_in", name=other.name)
                highlights += _highlights(other.differences.removed, text, "removed")
        used = {highlight.style for highlight in highlights}
        legend = []
        for kind, style in _STYLES.items():
            if style in used:
                legend.append(legend_item(theme, f"compare.{kind}", style))
        if changes := "; ".join(change_phrases(variant.differences, theme)):
            legend.append(LegendItem(words("changes", list=changes)))
        named = replace(heading, variant=variant.name)
        name = f"track-plan-variant{number}"
        yield schematic_sheet(
            variant.plan.station, theme, named, highlights, name=name, legend=legend
        )


def _changes(variant: Variant, words: StudyWording) -> Iterator[Highlight]:
    differences = variant.differences
    yield from _highlights(differences.added, words("added"), "added")
    for point, shift in differences.moved.items():
        yield Highlight(points=(point.key,), label=_shift(words, shift), style=_STYLES["moved"])
    if layout := variant.plan.station.layout:
        for closure in differences.closed:
            text = closure_text(closure, words.theme)
            yield Highlight.on(layout, closure.resources, text, _STYLES["closed"])


def _highlights(part: LayoutPart, text: str, kind: str) -> Iterator[Highlight]:
    if part.edges or part.points:
        keys = tuple(point.key for point in part.points)
        yield Highlight(part.edges, keys, label=text, style=_STYLES[kind])
