"""The legends of the Fahrtenabhängigkeitsplan and its pictures."""

from collections.abc import Sequence
from functools import partial

from bahnhofsplan.core.claims import Part
from bahnhofsplan.sheets.behr.district_columns import DistrictColumns
from bahnhofsplan.sheets.behr.lane_names import draw_arrow
from bahnhofsplan.sheets.behr.scene import Appearance
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page
from bahnhofsplan.sheets.drawing.sheet import LegendItem
from bahnhofsplan.sheets.drawing.theme import Theme


def legend_of(
    theme: Theme, district: DistrictColumns, appearances: Sequence[Appearance]
) -> list[LegendItem]:
    """Behr's signs, and of the others those that the sheet uses."""
    style = theme.style
    movements = [shown for shown in appearances if shown.process]
    standing = any(not shown.process and not shown.closed for shown in appearances)
    signs = (
        (True, "train", style("behr.movement")),
        (any(map(_is_stepped, movements)), "stepped", partial(_stepped, theme)),
        (any(shown.areas.locks for shown in movements), "lock", partial(_stem, theme)),
        (True, "shunting", partial(_triangle, theme, False)),
        (True, "light_engine", partial(_triangle, theme, True)),
        (True, "against", partial(_arrow, theme)),
        (True, "excluded", style("behr.excluded")),
        (any(shown.foreign for shown in movements), "visit", None),
        (True, "time_line", style("behr.time_line")),
        (standing, "standing", style("behr.standing")),
        (standing, "occupied", style("behr.occupied")),
        (any(shown.closed for shown in appearances), "closed", style("frame.closure")),
        (any(shown.candidate for shown in appearances), "candidate", style("behr.candidate")),
    )
    legend = []
    for is_used, key, sample in signs:
        if is_used:
            legend.append(LegendItem(theme.word(f"behr.legend_{key}"), sample))
    if letters := _strip_letters(theme, district):
        legend.append(LegendItem(theme.word("behr.legend_strips", strips=letters)))
    return legend


def _is_stepped(shown: Appearance) -> bool:
    return shown.is_train and any(black.narrows < black.end for black in shown.areas.blacks)


def _strip_letters(theme: Theme, district: DistrictColumns) -> str:
    """What the letters above the strips of divided columns mean."""
    meanings: dict[Part, str] = {}
    for strips in district.strips.of_column:
        if len(strips) > 1:
            for strip in strips:
                letter = theme.word(f"behr.letter_{strip.part}")
                meanings[strip.part] = f"{letter} {theme.word(f'behr.part_{strip.part}')}"
    return ", ".join(meanings.values())


def scale_item(theme: Theme) -> LegendItem:
    """Says how many minutes a centimetre stands for."""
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
