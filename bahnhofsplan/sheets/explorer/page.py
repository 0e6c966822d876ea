"""Puts index.html together."""

import json
from collections.abc import Mapping, Sequence
from importlib.resources import files

from markupsafe import Markup

from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.sheets.drawing.theme import Theme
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
    plan_set: PlanSet, templates: TemplateFiles, svgs: Mapping[str, bytes], downloads: Sequence[str]
) -> str:
    """`svgs` are the sheets' pages by file name, `downloads` the other files beside the page."""
    theme = plan_set.theme
    parcels = Parcels()
    board = Board(plan_set, parcels)
    tracks = TrackTraces(plan_set.plan.station, theme)
    holders = Holders(plan_set, board, tracks)
    outlined = board.conflict_columns()
    fonts = files("font_source_sans_pro") / "files"
    data = {
        "words": _words(theme),
        "start": plan_set.selection.start,
        "end": plan_set.selection.end,
        "fonts": {key: parcels.add((fonts / name).read_bytes()) for key, name in _FONTS.items()},
        **board.data(svgs),
        **holders.data(),
        "conflicts": [
            _conflict(plan_set, holders, tracks, conflict)
            | {"columns": outlined.get(conflict.number, [])}
            for conflict in plan_set.conflicts
        ],
        "moves": Moves(plan_set, board, tracks, holders, parcels).data(),
        "traces": tracks.traces,
    }
    return render(
        templates,
        language=theme.language,
        word=theme.word,
        heading=plan_set.heading,
        district=plan_set.selection.district,
        remarks=plan_set.remarks,
        elsewhere=len(plan_set.plan.conflicts) - len(plan_set.conflicts),
        has_plan=bool(board.sheets),
        conflicts=plain_lists.conflict_rows(plan_set),
        unplaced=plain_lists.unplaced_rows(plan_set),
        warnings=warning_texts(plan_set.plan, theme),
        sheets=plain_lists.sheet_rows(plan_set),
        downloads=downloads,
        legend=[(Markup(svg), text) for svg, text in plain_lists.legend_rows(plan_set, board)],
        track_plan=Markup(tracks.svg),
        data=_in_script(data),
        parcels=Markup("\n".join(parcels.packed)),
    )


def _words(theme: Theme) -> dict[str, str]:
    """The wording that the page's script needs."""
    words = {}
    for key, text in theme.wording.items():
        if key.startswith(_AREA):
            words[key.removeprefix(_AREA)] = text
    return words


def _conflict(plan_set: PlanSet, holders: Holders, tracks: TrackTraces, conflict: Conflict) -> Json:
    shift, _ = plan_set.selection.latest_appearance(plan_set.plan.calendar, conflict)
    involved = []
    for collision in conflict.collisions:
        involved += [holders.numbers[collision.a.holder], holders.numbers[collision.b.holder]]
    return {
        "number": conflict.number,
        "start": conflict.start + shift,
        "end": conflict.end + shift,
        "holders": list(dict.fromkeys(involved)),
        "trace": tracks.trace(conflict.resources),
        "remedies": remedy_texts(conflict, plan_set.theme),
    }


def _in_script(data: Json) -> Markup:
    """With no '<', so that no name can end the element that holds it."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return Markup(text.replace("<", "\\u003c"))
