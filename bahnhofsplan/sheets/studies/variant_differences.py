"""How variants differ, in words and on the track plan."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bahnhofsplan.core.resources import track_resource
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet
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


def change_phrases(own: Differences, theme: Theme) -> Iterator[str]:
    words = StudyWording(theme, "compare")
    for key, part in (("added", own.added), ("removed", own.removed)):
        names = [resource_text(track_resource(track), theme) for track in part.tracks]
        names += [_point(point, theme) for point in part.points]
        if names:
            yield f"{words(key)}: {words.listed(names)}"
    for point, shift in own.moved.items():
        yield f"{_point(point, theme)} {_shift(words, shift)}"
    for kind, name, *values in own.altered[:_MOST_ALTERED]:
        before, after = (theme.term("compare", f"kind_{v}").removeprefix("kind_") for v in values)
        yield " ".join(words(f"altered_{kind}", name=name, before=before, after=after).split())
    if len(own.altered) > _MOST_ALTERED:
        yield theme.word("capacity.more", count=len(own.altered) - _MOST_ALTERED)
    for closure in own.closed:
        yield f"{resource_text(closure.name, theme)}: {closure_text(closure, theme)}"
    for closure in own.reopened:
        yield words("reopened", name=resource_text(closure.name, theme))
    for key, routes in (("routes_added", own.routes_added), ("routes_removed", own.routes_removed)):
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
    for index, variant in enumerate(variants):
        station, own = variant.plan.station, variant.differences
        highlights = list(_highlights(own.added, words("added"), "added"))
        highlights += (
            Highlight(points=(point.key,), label=_shift(words, shift), style=_STYLES["moved"])
            for point, shift in own.moved.items()
        )
        for closure in own.closed if station.layout else ():
            assert station.layout
            text = closure_text(closure, theme)
            highlights.append(
                Highlight.on(station.layout, closure.resources, text, _STYLES["closed"])
            )
        for other in variants[1:] if index == 0 else ():
            highlights += _highlights(
                other.differences.removed, words("not_in", name=other.name), "removed"
            )
        used = {mark.style for mark in highlights}
        legend = [LegendItem(words(k), theme.style(s)) for k, s in _STYLES.items() if s in used]
        if changes := "; ".join(change_phrases(own, theme)):
            legend.append(LegendItem(words("changes", list=changes)))
        named = replace(heading, variant=variant.name)
        yield schematic_sheet(
            station, theme, named, highlights, name=f"track-plan-variant{index + 1}", legend=legend
        )


def _highlights(part: LayoutPart, text: str, kind: str) -> Iterator[Highlight]:
    if part.edges or part.points:
        keys = tuple(point.key for point in part.points)
        yield Highlight(part.edges, keys, label=text, style=_STYLES[kind])
