"""What the page lists in plain HTML, so that it can be read without JavaScript."""

from collections.abc import Iterator

from bahnhofsplan.core.clock import format_clock, format_duration
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.sheets.behr.legend import conflict_item, legend_of
from bahnhofsplan.sheets.drawing.rendering import svg_name
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page
from bahnhofsplan.sheets.drawing.sheet import draw_sample
from bahnhofsplan.sheets.drawing.svg import svg_text
from bahnhofsplan.sheets.explorer.board import Board, Json
from bahnhofsplan.sheets.explorer.track_traces import telling_names
from bahnhofsplan.sheets.phrases import days_note, holder_name, unplaced_texts
from bahnhofsplan.sheets.printing.plan_set import PlanSet

_SAMPLE = Bounds(0.3, 0.3, 6.1, 3.2)
_MOST_RESOURCES = 3


def conflict_rows(plan_set: PlanSet) -> list[Json]:
    """The conflicts of the chosen period, days and district."""
    theme = plan_set.theme
    return [
        {
            "number": conflict.number,
            "time": format_clock(conflict.start),
            "days": _days(plan_set, conflict),
            "a": holder_name(conflict.a, theme),
            "b": holder_name(conflict.b, theme),
            "resources": _resources(plan_set, conflict),
            "overlap": format_duration(conflict.overlap),
        }
        for conflict in plan_set.conflicts
    ]


def unplaced_rows(plan_set: PlanSet) -> list[Json]:
    return [
        {"name": name, "time": time, "reason": reason}
        for name, time, reason in unplaced_texts(plan_set.plan, plan_set.theme)
    ]


def sheet_rows(plan_set: PlanSet) -> list[Json]:
    """Each sheet's title, with the file and the title of each of its pages."""
    rows: list[Json] = []
    for sheet in plan_set.sheets:
        pages = [(svg_name(sheet, index), page.title) for index, page in enumerate(sheet.pages)]
        rows.append({"title": sheet.title, "pages": pages})
    return rows


def legend_rows(plan_set: PlanSet, board: Board) -> Iterator[tuple[str, str]]:
    """Each sign as an SVG, with its meaning."""
    theme = plan_set.theme
    by_text = {}
    for sheet in board.sheets:
        legend = legend_of(theme, sheet.grid.district, sheet.scene.appearances)
        for item in (*legend, conflict_item(theme)):
            by_text[item.text] = item
    for item in by_text.values():
        page = Page(_SAMPLE.right + _SAMPLE.left, _SAMPLE.bottom + _SAMPLE.top)
        draw_sample(page, item, _SAMPLE)
        yield svg_text(page), item.text


def _days(plan_set: PlanSet, conflict: Conflict) -> str:
    calendar, selection = plan_set.plan.calendar, plan_set.selection
    shift, days = selection.latest_appearance(calendar, conflict)
    return days_note(calendar, days, plan_set.theme, selection, conflict.start + shift)


def _resources(plan_set: PlanSet, conflict: Conflict) -> str:
    names = telling_names(conflict.resources, plan_set.theme)[:_MOST_RESOURCES]
    if more := len(conflict.resources) - len(names):
        names.append(plan_set.theme.word("conflict_list.more", count=more))
    return "; ".join(names)
