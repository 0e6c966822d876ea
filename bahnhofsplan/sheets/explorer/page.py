"""Puts index.html together."""

import json
from collections.abc import Mapping, Sequence
from importlib.resources import files

from markupsafe import Markup

from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.sheets.explorer import plain_lists
from bahnhofsplan.sheets.explorer.board import Board, Json
from bahnhofsplan.sheets.explorer.draggable_moves import Moves
from bahnhofsplan.sheets.explorer.holders import Holders
from bahnhofsplan.sheets.explorer.parcels import Parcels
from bahnhofsplan.sheets.explorer.templating import TemplateFiles, render
from bahnhofsplan.sheets.explorer.track_traces import TrackTraces
from bahnhofsplan.sheets.phrases import remedy_texts, warning_texts
from bahnhofsplan.sheets.printing.plan_set import PlanSet

_AREA = "explorer."
_FONTS = {"normal": "SourceSansPro-Regular.ttf", "bold": "SourceSansPro-Bold.ttf"}


def explorer_page(
    drawn: PlanSet, templates: TemplateFiles, svgs: Mapping[str, bytes], downloads: Sequence[str]
) -> str:
    """`svgs` are the sheets' pages by file name, `downloads` the other files beside the page."""
    theme, parcels = drawn.theme, Parcels()
    board, tracks = Board(drawn, parcels), TrackTraces(drawn.plan.station, theme)
    holders = Holders(drawn, board, tracks)
    outlined = board.conflict_columns()
    fonts = files("font_source_sans_pro") / "files"
    data = {
        "words": {
            k.removeprefix(_AREA): v for k, v in theme.wording.items() if k.startswith(_AREA)
        },
        "start": drawn.selection.start,
        "end": drawn.selection.end,
        "fonts": {key: parcels.add((fonts / name).read_bytes()) for key, name in _FONTS.items()},
        **board.data(svgs),
        **holders.data(),
        "conflicts": [
            _conflict(drawn, holders, tracks, each) | {"columns": outlined.get(each.number, [])}
            for each in drawn.conflicts
        ],
        "moves": Moves(drawn, board, tracks, holders, parcels).data(),
        "traces": tracks.traces,
    }
    return render(
        templates,
        language=theme.language,
        word=theme.word,
        heading=drawn.heading,
        district=drawn.selection.district,
        remarks=drawn.remarks,
        elsewhere=len(drawn.plan.conflicts) - len(drawn.conflicts),
        has_plan=bool(board.sheets),
        conflicts=plain_lists.conflict_rows(drawn),
        unplaced=plain_lists.unplaced_rows(drawn),
        warnings=warning_texts(drawn.plan, theme),
        sheets=plain_lists.sheet_rows(drawn),
        downloads=downloads,
        legend=[(Markup(svg), text) for svg, text in plain_lists.legend_rows(drawn, board)],
        track_plan=Markup(tracks.svg),
        data=_in_script(data),
        parcels=Markup("\n".join(parcels.packed)),
    )


def _conflict(drawn: PlanSet, holders: Holders, tracks: TrackTraces, conflict: Conflict) -> Json:
    span = (conflict.start, conflict.end)
    shift, _ = max(drawn.selection.appearances(drawn.plan.calendar, *span, conflict.days))
    involved = (held.holder for each in conflict.collisions for held in (each.a, each.b))
    return {
        "number": conflict.number,
        "start": conflict.start + shift,
        "end": conflict.end + shift,
        "holders": [holders.numbers[holder] for holder in dict.fromkeys(involved)],
        "trace": tracks.trace(conflict.resources),
        "remedies": remedy_texts(conflict, drawn.theme),
    }


def _in_script(data: Json) -> Markup:
    """With no '<', so that no name can end the element that holds it."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return Markup(text.replace("<", "\\u003c"))
