"""The smallest change that removes a plan's conflicts."""

from dataclasses import dataclass, replace
from pathlib import Path

from bahnhofsplan.api.arguments import Duration, read_duration
from bahnhofsplan.api.loading import FilePath, plan_inputs, plan_templates
from bahnhofsplan.api.reports import Json
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.clock import MINUTE, format_clock, to_seconds
from bahnhofsplan.core.errors import Notice, Place, refuse
from bahnhofsplan.formats.io.output import write_file
from bahnhofsplan.formats.timetable.timetable_file import find_timetable, parse_timetable
from bahnhofsplan.formats.timetable.timetable_writer import revised_timetable, timetable_csv
from bahnhofsplan.plan.placement import build_plan
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.changes import Change
from bahnhofsplan.solver.limits import SolverLimits
from bahnhofsplan.solver.solution import Culprit, Solution
from bahnhofsplan.solver.status import Listener, Progress, Status

__all__ = [
    "Change",
    "Limits",
    "Progress",
    "Solution",
    "Status",
    "solution_report",
    "solve",
    "write_solution",
    "write_solution_sheet",
]


@dataclass(frozen=True, slots=True, init=False)
class Limits(SolverLimits):
    """What the solver may do. A row's own `max_later` and `max_earlier` go before these.

    A number is milliseconds here, and so are the attributes; text and timedelta do as well.
    """

    @checked
    def __init__(
        self,
        max_later: Duration = 30 * MINUTE,
        max_earlier: Duration = 0,
        buffer: Duration = 0,
        keep_tracks: bool = False,
        keep_order: bool = True,
        widest_buffer: bool = False,
    ) -> None:
        SolverLimits.__init__(
            self,
            max_later=read_duration(max_later, "--max-later", number_unit=1),
            max_earlier=read_duration(max_earlier, "--max-earlier", number_unit=1),
            buffer=read_duration(buffer, "--buffer", number_unit=1),
            keep_tracks=keep_tracks,
            keep_order=keep_order,
            widest_buffer=widest_buffer,
        )


def solve(
    plan: Plan,
    limits: SolverLimits | None = None,
    *,
    seconds: float = 40.0,
    progress: Listener | None = None,
) -> Solution:
    """Searches for at most `seconds`. Ctrl-C ends the search, and keeps the best so far."""
    from bahnhofsplan.solver.proposal import propose

    solution, rows = propose(plan, limits or Limits(), Budget(seconds), progress)
    if solution.status in (Status.INFEASIBLE, Status.UNKNOWN):
        return solution
    # As written and read back, so that what is checked is what the user gets.
    timetable = parse_timetable(timetable_csv(rows), "the solved timetable.csv")
    after = build_plan(plan.book, timetable, plan.arranger.composer)
    if faults := _faults(after):
        return Solution(Status.UNKNOWN, plan, solution.limits, culprits=faults, rejected=True)
    return replace(solution, after=after)


def _faults(plan: Plan) -> tuple[Culprit, ...]:
    faults = [Culprit(own.entry.name, own.entry.times[0], own.reason) for own in plan.unplaced]
    for conflict in plan.conflicts:
        other = conflict.b.name
        reason = Notice(conflict.a.name, f"conflict with {other}", f"Konflikt mit {other}")
        faults.append(Culprit(conflict.a.name, conflict.start, reason))
    return tuple(faults)


def solution_report(solution: Solution) -> Json:
    """What `solve --json` prints, but for the files. Figures are None without a timetable."""
    found = solution.after is not None
    return {
        "status": solution.status.value,
        "verdict": solution.verdict.english,
        "total_shift_s": to_seconds(solution.total_shift) if found else None,
        "gap_percent": solution.gap_percent if found else None,
        "buffer_s": to_seconds(solution.buffer) if found else None,
        "interrupted": solution.interrupted,
        "conflicts_before": len(solution.before.conflicts),
        "changes": [_change_report(change) for change in solution.changes],
        "culprits": [
            {"name": name, "time": format_clock(time), "reason": reason.english if reason else ""}
            for name, time, reason in solution.culprits
        ],
    }


def _change_report(change: Change) -> Json:
    sides = {"before": change.before, "after": change.after}
    return {
        "name": change.before.name,
        "line": change.before.place.line,
        "shift_s": to_seconds(change.shift),
        "text": change.words.english,
    } | {
        side: {"times": [format_clock(time) for time in row.times], "track": row.track}
        for side, row in sides.items()
    }


def timetable_target(plan: Plan, file: FilePath | None = None) -> Path:
    """Where the new timetable goes; by default beside the old. Refuses what cannot work."""
    old = Path(plan.timetable.file or "timetable")
    target = Path(file) if file else old.with_name(f"{old.stem}-solved.csv")
    place = Place(str(target))
    if target.suffix.lower() not in (".csv", ".xlsx") or target.is_dir():
        raise refuse(place, "this is no name for a timetable", "name a .csv or .xlsx file")
    if target.exists() and any(own.exists() and target.samefile(own) for own in plan_inputs(plan)):
        raise refuse(place, "this is an input and would be overwritten", "choose another output")
    if target.stem.casefold() in ("timetable", "fahrplan") and target.parent.is_dir():
        present = find_timetable(target.parent)
        if present and present.name != target.name:
            cause = f"beside {present.name}, the folder would have two timetables"
            raise refuse(place, cause, "choose another name")
    return target


def write_solution(solution: Solution, file: FilePath | None = None) -> Path:
    """Writes the new timetable, as .csv or .xlsx; by default beside the old one."""
    rows = _found(solution).timetable.entries
    target = timetable_target(solution.before, file)
    is_workbook = target.suffix.lower() == ".xlsx"
    data = revised_timetable(solution.before.timetable, rows, as_workbook=is_workbook)
    write_file(target, data, inputs=plan_inputs(solution.before))
    return target


def write_solution_sheet(solution: Solution, target: FilePath, language: str = "de") -> list[Path]:
    """Writes the before-and-after sheet to a .pdf, an .svg or a folder."""
    from bahnhofsplan.sheets.printing.sheet_writer import write_sheets
    from bahnhofsplan.sheets.studies.before_after import before_after_sheet

    sheet = before_after_sheet(solution, _found(solution), sheet_theme(solution.before, language))
    return write_sheets([sheet], Path(target), "changes", inputs=plan_inputs(solution.before))


def sheet_theme(plan: Plan, language: str) -> Theme:
    from bahnhofsplan.sheets.printing.theme_reader import load_theme

    return load_theme(plan_templates(plan), language)


def _found(solution: Solution) -> Plan:
    if solution.after is None:
        raise ValueError(f"there is no timetable to write: {solution.verdict.english}")
    return solution.after
