"""The Fahrtenabhängigkeitsplan of the first variant beside that of each other, true to scale."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from bahnhofsplan.core.clock import MINUTE
from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.plan.columns import columns_of
from bahnhofsplan.sheets.behr.dependency_plan import dependency_plans
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, Picture, Rect, Shape, Text
from bahnhofsplan.sheets.drawing.sheet import Heading, Sheet
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.studies.comparison.variants import Variant

_EXCERPT = 40 * MINUTE
_WHOLE = 120 * MINUTE  # a period up to this long is drawn in full
_STEP = 10 * MINUTE


def excerpt(variants: Sequence[Variant]) -> Interval:
    """Where the variants have the most conflicts, or then the most knock-on delay."""
    period = variants[0].period
    if period.length <= _WHOLE:
        return period.start, period.end
    conflicts = [conflict.start for variant in variants for conflict in variant.conflicts]
    hindrances = [own for variant in variants for own in variant.delays.hindrances]

    def trouble(start: int) -> tuple[int, float]:
        inner = range(start + _STEP // 2, start + _EXCERPT - _STEP // 2)
        delay = sum(own.delay.value for own in hindrances if own.time in inner)
        return sum(time in inner for time in conflicts), delay

    start = max(range(period.start, period.end - _EXCERPT + 1, _STEP), key=trouble)
    return start, start + _EXCERPT


def plans_side_by_side(variants: Sequence[Variant], theme: Theme, heading: Heading) -> Sheet:
    """Two upright pages on one of twice the width."""
    theme = replace(theme, orientation="portrait", orientation_fixed=True)
    sheet = Sheet("plans", theme.word("compare.plans"), theme, heading)
    start, end = excerpt(variants)
    # In slices that fill no page, so that taller headings on one side break no page sooner.
    spans = [(time, min(time + _EXCERPT, end)) for time in range(start, end, _EXCERPT)]
    base, *others = (_halves(variant, spans, theme, heading) for variant in variants)
    for other in others:
        for key in dict.fromkeys((*base, *other)):
            for pair in zip_longest(base.get(key, ()), other.get(key, ())):
                page = Page(2 * theme.width, theme.height, key[0])
                origin = max(half.origin for half in pair if half)
                for side, half in enumerate(pair):
                    page.shapes += half.placed(side * theme.width, origin) if half else ()
                sheet.pages.append(page)
    return sheet


class _Half(NamedTuple):
    page: Page
    body: Bounds

    @property
    def origin(self) -> float:
        """Where its time axis begins."""
        return float(self.page.facts["origin"])

    def placed(self, left: float, origin: float) -> Iterator[Shape]:
        """The body moves down to the other half's axis, as far as there is room."""
        facts, body = self.page.facts, self.body
        minutes = (int(facts["end"]) - int(facts["start"])) / MINUTE
        lowest = body.bottom - minutes * float(facts["mm-per-minute"])
        down = max(0.0, min(origin, lowest) - self.origin)
        for shape in self.page.shapes:
            yield _moved(shape, left, down if body.top - 1 <= _top(shape) <= body.bottom else 0)


def _halves(
    variant: Variant, spans: Sequence[Interval], theme: Theme, heading: Heading
) -> dict[tuple[str, Interval], list[_Half]]:
    plan, named = variant.plan, replace(heading, variant=variant.name)
    columns, days = columns_of(plan), variant.period.days
    return {
        (sheet.title, span): [_Half(page, sheet.body) for page in sheet.pages]
        for span in spans
        for sheet in dependency_plans(
            plan, columns, theme, named, Selection(*span, days, period_chosen=True)
        )
    }


def _top(shape: Shape) -> float:
    if isinstance(shape, Text):
        return shape.y
    return (
        shape.bounds.top if isinstance(shape, Rect | Picture) else Bounds.around(shape.points).top
    )


def _moved(shape: Shape, right: float, down: float) -> Shape:
    if isinstance(shape, Text):
        return shape._replace(x=shape.x + right, y=shape.y + down)
    if isinstance(shape, Rect | Picture):
        bounds = shape.bounds
        moved = Bounds(
            bounds.left + right, bounds.top + down, bounds.right + right, bounds.bottom + down
        )
        return shape._replace(bounds=moved)
    return shape._replace(points=tuple((x + right, y + down) for x, y in shape.points))
