"""The movements and stays as the page lists them: what, when, where, and what each excludes."""

from collections import defaultdict
from collections.abc import Iterator

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.intervals import Interval, united
from bahnhofsplan.plan.movements import Holder, Movement, Working
from bahnhofsplan.sheets.behr.dependency_plan import PlanSheet
from bahnhofsplan.sheets.behr.scene import Appearance, holder_keys
from bahnhofsplan.sheets.behr.strips import Areas
from bahnhofsplan.sheets.explorer.board import Board, Json
from bahnhofsplan.sheets.explorer.track_traces import TrackTraces
from bahnhofsplan.sheets.phrases import days_note, holder_name, holder_text
from bahnhofsplan.sheets.printing.plan_set import PlanSet


class Holders:
    """The page knows a holder by its number, and its shapes by their `holder` tag."""

    def __init__(self, drawn: PlanSet, board: Board, tracks: TrackTraces) -> None:
        self._drawn, self._board, self._tracks = drawn, board, tracks
        self._keys = holder_keys(drawn.plan)
        self.numbers = {holder: number for number, holder in enumerate(self._keys)}
        self._appearances: defaultdict[str, list[tuple[PlanSheet, Appearance]]] = defaultdict(list)
        for sheet in board.sheets:
            for appearance in sheet.scene.appearances:
                self._appearances[appearance.key].append((sheet, appearance))
        self._exclusions: dict[Areas, int] = {}
        self._excluded: list[list[tuple[int, int, int]]] = []

    def data(self) -> Json:
        holders = [
            self._holder(number, working, holder)
            for number, working in enumerate(self._drawn.plan.workings)
            for holder in working.holders
        ]
        return {"holders": holders, "exclusions": self._excluded, "columnTraces": self._traces()}

    def shown_at(self, holder: Holder) -> int | None:
        """Its time on the board. Of two, across midnight, the one within the period."""
        selection = self._drawn.selection
        times = [appearance.time for _, appearance in self._appearances.get(self._keys[holder], ())]
        return min(times, key=lambda t: not selection.start <= t < selection.end, default=None)

    def _holder(self, number: int, working: Working, holder: Holder) -> Json:
        theme, entry, key = self._drawn.theme, holder.entry, self._keys[holder]
        if isinstance(holder, Movement):
            time, trace = holder.time, self._tracks.of_process(holder.process)
            more: Json = {"label": self._drawn.columns.label(holder.process)}
        else:
            time, trace = working.time_of(holder.begin), self._tracks.trace(holder.resources)
            more = {"lasts": working.time_of(holder.end) - time}
        at = self.shown_at(holder)
        shown = [(sheet, s) for sheet, s in self._appearances.get(key, ()) if s.time == at]
        words = {
            "days": self._days(holder, time, time if at is None else at),
            "number": entry and entry.number not in entry.name and entry.number,
            "remarks": entry and entry.remarks,
        }
        return {
            "key": key,
            "working": number,
            "name": holder_name(holder, theme),
            "text": holder_text(holder, theme),
            "time": time if at is None else at,
            "shown": at is not None,
            "trace": trace,
            "columns": [
                self._board.columns[sheet, s.column] for sheet, s in shown if s.column is not None
            ],
            "excludes": [self._exclusion(sheet, appearance.areas) for sheet, appearance in shown],
            **more,
            **{name: text for name, text in words.items() if text},
        }

    def _days(self, holder: Holder, time: int, at: int) -> str:
        calendar = self._drawn.plan.calendar
        days = calendar.shift(holder.days, (time - at) // DAY)
        return days_note(calendar, days, self._drawn.theme, self._drawn.selection, at)

    def _exclusion(self, sheet: PlanSheet, areas: Areas) -> int:
        if areas not in self._exclusions:
            self._exclusions[areas] = len(self._excluded)
            self._excluded.append(list(self._hatched(sheet, areas)))
        return self._exclusions[areas]

    def _hatched(self, sheet: PlanSheet, areas: Areas) -> Iterator[tuple[int, int, int]]:
        """Each column in which the sheet hatches these areas, from when to when."""
        strips = sheet.grid.district.strips.all
        spans: defaultdict[int, list[Interval]] = defaultdict(list)
        for hatching in areas.hatchings:
            spans[strips[hatching.first].column].append((hatching.start, hatching.end))
        for column, own in spans.items():
            for start, end in united(own):
                yield self._board.columns[sheet, column], start, end

    def _traces(self) -> dict[int, int]:
        """Each column's path, or its track."""
        stays = [stay for working in self._drawn.plan.workings for stay in working.stays]
        traces = {}
        for sheet in self._board.sheets:
            column_of, numbers = sheet.grid.district.column_of, self._board.columns
            for first in (column.processes[0] for column in self._drawn.columns):
                if (column := column_of(first)) is not None:
                    traces[numbers[sheet, column]] = self._tracks.trace((), first.steps)
            for column, stay in {column_of(stay): stay for stay in stays}.items():
                if column is not None:
                    traces[numbers[sheet, column]] = self._tracks.trace(stay.resources)
        return traces
