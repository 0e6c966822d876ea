"""The numbers of the conflicts that a page of the plan outlines."""

from collections.abc import Sequence

from bahnhofsplan.sheets.behr.scene import ConflictMark
from bahnhofsplan.sheets.drawing.fonts import POINT, shorten, text_width
from bahnhofsplan.sheets.drawing.labels import LabelPlacer
from bahnhofsplan.sheets.drawing.shapes import BLACK, WHITE, Bounds, Page, Poly, Rect, Style, tag
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import LABEL_WIDTH
from bahnhofsplan.sheets.phrases import ranges_text

_NEAR, _FAR = 6.5, 30.0  # how far a conflict's number may stand from its mark
_MOST_FAILURES = 40
_HALO = 0.55
_KEPT_CLEAR = (tag(role="black"), tag(role="against"))


def write_numbers(
    page: Page, area: Bounds, marks: Sequence[tuple[ConflictMark, Bounds]], theme: Theme
) -> None:
    """Each conflict's number beside its marks; further away only if it would else be missing."""
    placer = LabelPlacer(page, area, gap=0.8)
    outlines = dict.fromkeys(bounds for _, bounds in marks)
    for bounds in outlines:
        placer.block(bounds)
    for shape in page.shapes:
        if isinstance(shape, Poly) and shape.tag[:1] in _KEPT_CLEAR:
            placer.block(Bounds.around(shape.points).grown(-0.3))
    for top in dict.fromkeys(bounds.top for bounds in outlines):
        _point_at(page, area, top, theme)
    missing = {mark.number for mark, _ in marks}
    for reach in (_NEAR, _FAR):
        failures = 0
        for mark, bounds in marks:
            if reach == _FAR and mark.number not in missing:
                continue
            if _write_number(placer, mark.number, bounds, reach, theme):
                missing.discard(mark.number)
            else:
                failures += 1
            if failures > _MOST_FAILURES:
                break  # the page is full
    if missing:
        _write_missing(page, area, sorted(missing), theme)


def _write_missing(page: Page, area: Bounds, numbers: list[int], theme: Theme) -> None:
    """Below the plan; too many for one line are counted."""
    words = theme.word("behr.unnumbered", numbers=ranges_text(numbers))
    if text_width(words, 6, True) > area.width:
        count, first, last = len(numbers), numbers[0], numbers[-1]
        words = theme.word("behr.unnumbered_count", count=count, first=first, last=last)
    words = shorten(words, area.width, 6, True)
    page.text(area.right, area.bottom + 0.4, words, 6, bold=True, anchor="end", level="top")


def _point_at(page: Page, area: Bounds, y: float, theme: Theme) -> None:
    """Arrowheads in both margins, so that no conflict is overlooked on a full page."""
    for edge, inward in ((area.left - LABEL_WIDTH, 1.9), (area.right + LABEL_WIDTH, -1.9)):
        corners = [(edge, y - 1.2), (edge + inward, y), (edge, y + 1.2)]
        page.polygon(corners, theme.style("behr.conflict_badge"))


def _write_number(
    placer: LabelPlacer, number: int, bounds: Bounds, reach: float, theme: Theme
) -> bool:
    """White on a dark badge with a white rim, which sets it off from the bars in a grey print."""
    beneath = len(placer.page.shapes)
    text = placer.place_near(
        bounds._replace(bottom=min(bounds.bottom, bounds.top + 7 * POINT)).grown(0.3),
        theme.word("behr.conflict_number", number=number),
        7.5,
        bold=True,
        colour=WHITE,
        reach=reach,
        leader=theme.style("frame.conflict")._replace(width=0.25),
        backing=theme.style("behr.conflict_badge").fill or BLACK,
        tag=tag(role="conflict-number", conflict=number),
    )
    if text:
        placer.page.shapes.insert(beneath, Rect(text.bounds.grown(_HALO), Style(WHITE), text.tag))
    return text is not None
