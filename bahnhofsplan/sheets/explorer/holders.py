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

    def __init__(self, plan_set: PlanSet, board: Board, tracks: TrackTraces) -> None:
        self._plan_set, self._board, self._tracks = plan_set, board, tracks
        self._keys = holder_keys(plan_set.plan)
        self.numbers = {holder: number for number, holder in enumerate(self._keys)}
        self._appearances: defaultdict[str, list[tuple[PlanSheet, Appearance]]] = defaultdict(list)
        for sheet in board.sheets:
            for appearance in sheet.scene.appearances:
                self._appearances[appearance.key].append((sheet, appearance))
        self._exclusions: dict[Areas, int] = {}
        self._excluded: list[list[tuple[int, int, int]]] = []

    def data(self) -> Json:
        holders = []
        for number, working in enumerate(self._plan_set.plan.workings):
            for holder in working.holders:
                holders.append(self._holder(number, working, holder))
        return {"holders": holders, "exclusions": self._excluded, "columnTraces": self._traces()}

    def shown_at(self, holder: Holder) -> int | None:
        """Its time on the board. Of two, across midnight, the one within the period."""
        selection = self._plan_set.selection
        times = [appearance.time for _, appearance in self._appearances.get(self._keys[holder], ())]
        return min(
            times, key=lambda time: not selection.start <= time < selection.end, default=None
        )

    def _holder(self, number: int, working: Working, holder: Holder) -> Json:
        theme = self._plan_set.theme
        key = self._keys[holder]
        if isinstance(holder, Movement):
            time = holder.time
            trace = self._tracks.of_process(holder.process)
            details: Json = {"label": self._plan_set.columns.label(holder.process)}
        else:
            time = working.time_of(holder.begin)
            trace = self._tracks.trace(holder.resources)
            details = {"lasts": working.time_of(holder.end) - time}
        at = self.shown_at(holder)
        listed_at = time if at is None else at
        columns, excludes = [], []
        for sheet, shown in self._appearances.get(key, ()):
            if shown.time == at:
                excludes.append(self._exclusion(sheet, shown.areas))
                if shown.column is not None:
                    columns.append(self._board.columns[sheet, shown.column])
        if days := self._days(holder, time, listed_at):
            details["days"] = days
        if entry := holder.entry:
            if entry.number not in entry.name:
                details["number"] = entry.number
            if entry.remarks:
                details["remarks"] = entry.remarks
        return {
            "key": key,
            "working": number,
            "name": holder_name(holder, theme),
            "text": holder_text(holder, theme),
            "time": listed_at,
            "shown": at is not None,
            "trace": trace,
            "columns": columns,
            "excludes": excludes,
            **details,
        }

    def _days(self, holder: Holder, time: int, at: int) -> str:
        calendar = self._plan_set.plan.calendar
        days = calendar.shift(holder.days, (time - at) // DAY)
        return days_note(calendar, days, self._plan_set.theme, self._plan_set.selection, at)

    def _exclusion(self, sheet: PlanSheet, areas: Areas) -> int:
        if areas not in self._exclusions:
            self._exclusions[areas] = len(self._excluded)
            self._excluded.append(list(self._hatched(sheet, areas)))
        return self._exclusions[areas]

    def _hatched(self, sheet: PlanSheet, areas: Areas) -> Iterator[tuple[int, int, int]]:
        """Each column in which the sheet hatches these areas, from when to when."""
        strips = sheet.grid.district.strips
        by_column: defaultdict[int, list[Interval]] = defaultdict(list)
        for hatching in areas.hatchings:
            by_column[strips.column_of(hatching)].append((hatching.start, hatching.end))
        for column, intervals in by_column.items():
            for start, end in united(intervals):
                yield self._board.columns[sheet, column], start, end

    def _traces(self) -> dict[int, int]:
        """Each column's path, or its track."""
        stays = [stay for working in self._plan_set.plan.workings for stay in working.stays]
        traces = {}
        for sheet in self._board.sheets:
            column_of, numbers = sheet.grid.district.column_of, self._board.columns
            for path_column in self._plan_set.columns:
                first = path_column.processes[0]
                if (column := column_of(first)) is not None:
                    traces[numbers[sheet, column]] = self._tracks.trace((), first.steps)
            for column, stay in {column_of(stay): stay for stay in stays}.items():
                if column is not None:
                    traces[numbers[sheet, column]] = self._tracks.trace(stay.resources)
        return traces
