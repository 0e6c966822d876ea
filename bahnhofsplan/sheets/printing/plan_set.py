"""The set of sheets that `plan` prints."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from bahnhofsplan.plan.columns import Columns, columns_of
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.process import Process
from bahnhofsplan.sheets.behr.dependency_plan import dependency_plans
from bahnhofsplan.sheets.behr.district_columns import districts_of
from bahnhofsplan.sheets.behr.process_chart import process_charts
from bahnhofsplan.sheets.behr.process_pictures import process_pictures
from bahnhofsplan.sheets.drawing.sheet import Heading, Sheet
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import period_text
from bahnhofsplan.sheets.phrases import days_shown
from bahnhofsplan.sheets.printing.contents_sheet import contents_sheet
from bahnhofsplan.sheets.schematic.track_plan import track_plan_sheet
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.sheets.staff.conflict_list import conflict_list_sheet
from bahnhofsplan.sheets.staff.duty_sheets import duty_sheets
from bahnhofsplan.sheets.staff.interlocking import interlocking_sheet
from bahnhofsplan.sheets.staff.occupation_sheet import occupation_sheet
from bahnhofsplan.sheets.staff.station_order import station_order_sheet

CONTENTS = "contents"
_MOST_PROCESSES = 40  # beyond that, one process stands for each column


@dataclass(frozen=True, eq=False)
class PlanSet:
    """`candidate` is one of the plan's workings, drawn as a proposal."""

    plan: Plan
    theme: Theme
    selection: Selection = field(default_factory=Selection)
    kinds: Collection[str] = ()  # keys of KINDS and 'contents'; none means all
    process_names: Collection[str] = ()  # for the pictures and charts; none means the usual ones
    candidate: Working | None = None

    @cached_property
    def heading(self) -> Heading:
        plan, selection = self.plan, self.selection
        heading = Heading.of(plan.station, self.theme, period_text(selection.start, selection.end))
        # A page on the wall is read without the contents, which name these trains.
        caution = self.theme.word("contents.caution", count=len(plan.unplaced))
        day = days_shown(plan.calendar, self.theme, selection)
        return replace(heading, day=day, caution=caution if plan.unplaced else "")

    @cached_property
    def columns(self) -> Columns:
        return columns_of(self.plan, self.candidate)

    @cached_property
    def conflicts(self) -> list[Conflict]:
        """Those in the chosen period, days and district."""
        return self.selection.conflicts(self.plan)

    @cached_property
    def sheets(self) -> list[Sheet]:
        sheets: list[Sheet] = []
        for kind, draw in KINDS.items():
            if self.wants(kind):
                drawn = draw(self)
                sheets += [drawn] if isinstance(drawn, Sheet) else drawn
        sheets = [sheet for sheet in sheets if sheet.pages]
        # Whoever reads the sheets must learn that trains are missing from them.
        if self.wants(CONTENTS) or self.plan.unplaced:
            sheets.insert(
                0, contents_sheet(self.plan, sheets, self.theme, self.heading, self.remarks)
            )
        return sheets

    @cached_property
    def remarks(self) -> list[str]:
        """A summary, then whatever else a reader should know first."""
        word, plan = self.theme.word, self.plan
        remarks = [
            word(
                "contents.summary",
                placed=plan.placed,
                unplaced=len(plan.unplaced),
                conflicts=len(self.conflicts),
            )
        ]
        if hidden := len(plan.conflicts) - len(self.conflicts):
            remarks.append(word("contents.conflicts_elsewhere", count=hidden))
        if self.candidate:
            names = ", ".join(dict.fromkeys(holder.name for holder in self.candidate.holders))
            remarks.append(word("contents.candidate", name=names))
        if self._is_abridged and (self.wants("pictures") or self.wants("charts")):
            remarks.append(word("contents.abridged"))
        return remarks

    @cached_property
    def processes(self) -> list[Process]:
        """Those that get a picture and a chart."""
        if self.process_names:
            return list(filter(self._is_named, self._all_processes))
        if not self._is_abridged:
            return self._all_processes
        uses = Counter(movement.process.id for movement in self.plan.movements())
        commonest = {}  # on each path
        for process in sorted(self._all_processes, key=lambda process: uses[process.id]):
            commonest[process.path] = process
        return [
            process
            for process in self._all_processes
            if process.declared or commonest[process.path] is process
        ]

    def wants(self, kind: str) -> bool:
        """Whether the sheets of this kind were asked for."""
        return not self.kinds or kind in self.kinds

    def _is_named(self, process: Process) -> bool:
        """By its own label, or by its column's number."""
        names = self.process_names
        return self.columns.label(process) in names or self.columns.of(process).number in names

    @cached_property
    def _all_processes(self) -> list[Process]:
        station = self.plan.station
        chosen = self.selection.districts(station)
        processes: list[Process] = []
        for column in self.columns:
            if any(district in chosen for district in districts_of(station, column)):
                processes += self.columns.by_label(column).values()
        return processes

    @property
    def _is_abridged(self) -> bool:
        processes = self._all_processes
        paths = [process.path for process in processes if not process.declared]
        shares = len(set(paths)) < len(paths)
        return not self.process_names and shares and len(processes) > _MOST_PROCESSES


Drawer = Callable[[PlanSet], Sheet | Sequence[Sheet]]


def _plain(draw: Callable[[Plan, Theme, Heading, Selection], Sheet | Sequence[Sheet]]) -> Drawer:
    """For a sheet that needs nothing but these four."""
    return lambda plan_set: draw(
        plan_set.plan, plan_set.theme, plan_set.heading, plan_set.selection
    )


def _plans(plan_set: PlanSet) -> list[Sheet]:
    return dependency_plans(
        plan_set.plan,
        plan_set.columns,
        plan_set.theme,
        plan_set.heading,
        plan_set.selection,
        plan_set.candidate,
    )


def _pictures(plan_set: PlanSet) -> list[Sheet]:
    return process_pictures(
        plan_set.plan.station,
        plan_set.columns,
        plan_set.processes,
        plan_set.theme,
        plan_set.heading,
        plan_set.selection,
    )


def _charts(plan_set: PlanSet) -> Sheet:
    return process_charts(
        plan_set.plan.station,
        plan_set.columns,
        plan_set.processes,
        plan_set.theme,
        plan_set.heading,
    )


# In the order of the set.
KINDS: dict[str, Drawer] = {
    "plan": _plans,
    "conflicts": _plain(conflict_list_sheet),
    "occupation": _plain(occupation_sheet),
    "order": _plain(station_order_sheet),
    "tracks": _plain(track_plan_sheet),
    "interlocking": _plain(interlocking_sheet),
    "duties": _plain(duty_sheets),
    "pictures": _pictures,
    "charts": _charts,
}
