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

    def trouble(start: int) -> tuple[int, float]:
        inner = range(start + _STEP // 2, start + _EXCERPT - _STEP // 2)
        conflicts, delay = 0, 0.0
        for variant in variants:
            conflicts += sum(conflict.start in inner for conflict in variant.conflicts)
            for cause in variant.delays.causes:
                if cause.time in inner:
                    delay += cause.delay.value
        return conflicts, delay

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
        for key in base | other:
            title, _ = key
            for pair in zip_longest(base.get(key, ()), other.get(key, ())):
                sheet.pages.append(_double_page(pair, title, theme))
    return sheet


class _HalfPage(NamedTuple):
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


def _double_page(pair: Sequence[_HalfPage | None], title: str, theme: Theme) -> Page:
    page = Page(2 * theme.width, theme.height, title)
    origin = max(half.origin for half in pair if half)
    for side, half in enumerate(pair):
        if half:
            page.shapes += half.placed(side * theme.width, origin)
    return page


def _halves(
    variant: Variant, spans: Sequence[Interval], theme: Theme, heading: Heading
) -> dict[tuple[str, Interval], list[_HalfPage]]:
    """A variant's pages, by their sheet's title and their period."""
    named = replace(heading, variant=variant.name)
    columns = columns_of(variant.plan)
    halves = {}
    for span in spans:
        selection = Selection(*span, variant.period.days, period_chosen=True)
        for sheet in dependency_plans(variant.plan, columns, theme, named, selection):
            halves[sheet.title, span] = [_HalfPage(page, sheet.body) for page in sheet.pages]
    return halves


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
