"""The signs for the staff's actions, after Müller 1940, figure 82."""

from bahnhofsplan.sheets.drawing.shapes import Bounds, Page
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.station.staff import Symbol

SIDE = 2.2
# Strokes across the sign's square, whose corners are (0, 0) and (1, 1).
_STROKES: dict[Symbol, tuple[tuple[float, float, float, float], ...]] = {
    Symbol.ROUTE_LEVER: ((0, 0, 1, 1), (1, 0, 0, 1)),
    Symbol.BLOCK_FIELD: ((0.5, 0, 0.5, 1), (0, 0.5, 1, 0.5)),
    Symbol.HAND_SIGNAL: ((0, 1, 0.5, 0), (0.5, 0, 1, 1)),
    Symbol.NOTICE: ((0, 0.15, 1, 0.15), (0, 0.5, 1, 0.5), (0, 0.85, 1, 0.85)),
    Symbol.ORDER: ((0, 0.5, 0.5, 0), (0, 1, 1, 0), (0.5, 1, 1, 0.5)),
    Symbol.MESSAGE: ((0, 0.7, 0.33, 0.25), (0.33, 0.25, 0.66, 0.75), (0.66, 0.75, 1, 0.3)),
    Symbol.WAIT: ((0.35, 0, 0.35, 1), (0.65, 0, 0.65, 1)),
}
_UNFRAMED = (Symbol.NOTICE, Symbol.WAIT)


def draw_symbol(symbol: Symbol, theme: Theme, page: Page, room: Bounds) -> None:
    """In the middle of `room`."""
    x, y = room.centre
    box = Bounds(x, y, x, y).grown(SIDE / 2)
    if symbol is Symbol.BUTTON:
        page.circle(x, y, SIDE / 2, theme.style("frame.white"))
    elif symbol not in _UNFRAMED:
        page.rect(box, theme.style("frame.black" if symbol is Symbol.RUN else "frame.white"))
    for x1, y1, x2, y2 in _STROKES.get(symbol, ()):
        ends = (
            box.left + x1 * SIDE,
            box.top + y1 * SIDE,
            box.left + x2 * SIDE,
            box.top + y2 * SIDE,
        )
        page.line(*ends, theme.style("frame.line"))
