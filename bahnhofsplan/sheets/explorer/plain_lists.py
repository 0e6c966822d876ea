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


def conflict_rows(drawn: PlanSet) -> list[Json]:
    theme = drawn.theme
    return [
        {
            "number": conflict.number,
            "time": format_clock(conflict.start),
            "days": _days(drawn, conflict),
            "a": holder_name(conflict.a, theme),
            "b": holder_name(conflict.b, theme),
            "resources": _resources(drawn, conflict),
            "overlap": format_duration(conflict.overlap),
        }
        for conflict in drawn.conflicts
    ]


def unplaced_rows(drawn: PlanSet) -> list[Json]:
    return [
        {"name": name, "time": time, "reason": reason}
        for name, time, reason in unplaced_texts(drawn.plan, drawn.theme)
    ]


def sheet_rows(drawn: PlanSet) -> list[Json]:
    return [
        {
            "title": sheet.title,
            "pages": [(svg_name(sheet, i), page.title) for i, page in enumerate(sheet.pages)],
        }
        for sheet in drawn.sheets
    ]


def legend_rows(drawn: PlanSet, board: Board) -> Iterator[tuple[str, str]]:
    """Each sign as an SVG, with its meaning."""
    theme = drawn.theme
    legends = [legend_of(theme, s.grid.district, s.scene.appearances) for s in board.sheets]
    items = [item for legend in legends for item in (*legend, conflict_item(theme))]
    for item in {item.text: item for item in items}.values():
        page = Page(_SAMPLE.right + _SAMPLE.left, _SAMPLE.bottom + _SAMPLE.top)
        draw_sample(page, item, _SAMPLE)
        yield svg_text(page), item.text


def _days(drawn: PlanSet, conflict: Conflict) -> str:
    calendar, selection = drawn.plan.calendar, drawn.selection
    shift, days = max(selection.appearances(calendar, conflict.start, conflict.end, conflict.days))
    return days_note(calendar, days, drawn.theme, selection, conflict.start + shift)


def _resources(drawn: PlanSet, conflict: Conflict) -> str:
    names = telling_names(conflict.resources, drawn.theme)[:_MOST_RESOURCES]
    if more := len(conflict.resources) - len(names):
        names.append(drawn.theme.word("conflict_list.more", count=more))
    return "; ".join(names)
