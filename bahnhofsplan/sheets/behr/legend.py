"""The legends of the Fahrtenabhängigkeitsplan and its pictures."""

from collections.abc import Sequence
from functools import partial

from bahnhofsplan.sheets.behr.district_columns import DistrictColumns
from bahnhofsplan.sheets.behr.lane_names import draw_arrow
from bahnhofsplan.sheets.behr.scene import Appearance
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page
from bahnhofsplan.sheets.drawing.sheet import LegendItem
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.station.station import ProcessKind


def legend_of(
    theme: Theme, district: DistrictColumns, appearances: Sequence[Appearance]
) -> list[LegendItem]:
    """Behr's signs, and of the others those that the sheet uses."""
    style = theme.style
    trains = (s for s in appearances if s.process and s.process.kind is not ProcessKind.SHUNTING)
    stepped = any(black.narrows < black.end for s in trains for black in s.areas.blacks)
    standing = any(not s.process and not s.closed for s in appearances)
    items = (
        (True, "train", style("behr.movement")),
        (stepped, "stepped", partial(_stepped, theme)),
        (any(s.process and s.areas.locks for s in appearances), "lock", partial(_stem, theme)),
        (True, "shunting", partial(_triangle, theme, False)),
        (True, "light_engine", partial(_triangle, theme, True)),
        (True, "against", partial(_arrow, theme)),
        (True, "excluded", style("behr.excluded")),
        (any(s.visit for s in appearances), "visit", None),
        (True, "time_line", style("behr.time_line")),
        (standing, "standing", style("behr.standing")),
        (standing, "occupied", style("behr.occupied")),
        (any(s.closed for s in appearances), "closed", style("frame.closure")),
        (any(s.candidate for s in appearances), "candidate", style("behr.candidate")),
    )
    legend = [
        LegendItem(theme.word(f"behr.legend_{k}"), sample) for used, k, sample in items if used
    ]
    divided = (own for own in district.strips.of_column if len(own) > 1)
    if parts := dict.fromkeys(strip.part for own in divided for strip in own):
        names = (f"{theme.word(f'behr.letter_{p}')} {theme.word(f'behr.part_{p}')}" for p in parts)
        legend.append(LegendItem(theme.word("behr.legend_strips", strips=", ".join(names))))
    return legend


def scale_item(theme: Theme) -> LegendItem:
    minutes = theme.number(theme.minutes_per_cm, 2).rstrip("0").rstrip(".,")
    return LegendItem(theme.word("behr.legend_scale", minutes=minutes))


def conflict_item(theme: Theme) -> LegendItem:
    def draw(page: Page, bounds: Bounds) -> None:
        page.rect(bounds.grown(-0.3), theme.style("frame.conflict"))

    return LegendItem(theme.word("behr.legend_conflict"), draw)


def _triangle(theme: Theme, light_engine: bool, page: Page, bounds: Bounds) -> None:
    x, _ = bounds.centre
    points = [(x - 2, bounds.top), (x + 2, bounds.top), (x, bounds.bottom)]
    page.polygon(points, theme.style("behr.movement"))
    if light_engine:
        page.circle(x, bounds.top + 0.95, 0.55, theme.style("behr.light_engine"))


def _arrow(theme: Theme, page: Page, bounds: Bounds) -> None:
    x, y = bounds.centre
    draw_arrow(page, x - 2, x + 2, y, theme)


def _stem(theme: Theme, page: Page, bounds: Bounds) -> None:
    x, _ = bounds.centre
    page.rect(Bounds(x - 0.5, bounds.top, x + 0.5, bounds.bottom), theme.style("behr.lock"))


def _stepped(theme: Theme, page: Page, bounds: Bounds) -> None:
    x, y = bounds.centre
    page.rect(Bounds(x - 1.6, bounds.top, x + 1.6, y), theme.style("behr.movement"))
    page.rect(Bounds(x - 1.6, bounds.top, x - 0.2, bounds.bottom), theme.style("behr.movement"))
