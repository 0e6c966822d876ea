"""The smallest change that removes a plan's conflicts."""

from dataclasses import asdict, dataclass, replace
from datetime import timedelta
from pathlib import Path
from typing import Any

from bahnhofsplan.api.arguments import Duration, read_duration
from bahnhofsplan.api.reports import Json, plain, sheet_theme
from bahnhofsplan.api.type_checks import Options, checked
from bahnhofsplan.core.clock import DAY, MINUTE, SECOND, format_clock, to_seconds
from bahnhofsplan.core.errors import InputError, Place, Problem, refuse
from bahnhofsplan.formats.io.output import write_file
from bahnhofsplan.formats.sources.python_types import converted
from bahnhofsplan.formats.sources.station_source import FilePath, plan_inputs
from bahnhofsplan.formats.timetable.timetable_file import find_timetable, parse_timetable
from bahnhofsplan.formats.timetable.timetable_writer import revised_timetable, timetable_csv
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.solution import Change, Listener, Solution, SolverLimits, Status
from bahnhofsplan.timetable.entries import Entry

_LONGEST_BUFFER = 366 * DAY  # the search takes the longer, the longer the buffer is


class NoTimetableError(InputError, ValueError):
    """A solution without a timetable cannot be written."""


@dataclass(frozen=True, slots=True, init=False, repr=False)
class Limits(SolverLimits, Options):
    """What the solver may do. A row's own `max_later` and `max_earlier` go before these.

    A number is milliseconds here, and so are the attributes; text and timedelta do as well.
    """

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
            max_later=_milliseconds(max_later, "--max-later"),
            max_earlier=_milliseconds(max_earlier, "--max-earlier"),
            buffer=_milliseconds(buffer, "--buffer"),
            keep_tracks=converted(keep_tracks, bool),
            keep_order=converted(keep_order, bool),
            widest_buffer=converted(widest_buffer, bool),
        )


def _milliseconds(value: Any, option: str) -> Any:
    """A number stays as it is: infinity, for one, is no limit."""
    return read_duration(value, option) if isinstance(value, str | timedelta) else value


@checked
def solve(
    plan: Plan,
    limits: Limits | None = None,
    *,
    seconds: Duration = 40.0,
    progress: Listener | None = None,
) -> Solution:
    """The smallest change that removes all conflicts, as far as `seconds` of search can tell.

    `progress` is called with a Progress now and then. Ctrl-C keeps the best so far.
    """
    from bahnhofsplan.solver.proposal import propose, verified

    if isinstance(limits, SolverLimits) and not isinstance(limits, Limits):
        return solve(plan, Limits(**asdict(limits)), seconds=seconds, progress=progress)
    if isinstance(seconds, str | timedelta):
        seconds = read_duration(seconds, "--time-limit") / SECOND
    limits = limits or Limits()
    if limits.buffer > _LONGEST_BUFFER:
        raise refuse(Place("--buffer"), "it is longer than a year", "check its unit")
    try:
        proposal, rows = propose(plan, limits, Budget(seconds), progress)
    except ValueError:
        if min(limits.max_later, limits.max_earlier) >= 0:
            raise
        cause = "a negative limit leaves a row no time to take"
        raise refuse(Place("limits"), cause, "give 0 or more") from None
    if proposal.status in (Status.INFEASIBLE, Status.UNKNOWN):
        return proposal
    # As written and read back, so that what is checked is what the user gets.
    timetable = parse_timetable(timetable_csv(rows), "the solved timetable.csv")
    return verified(proposal, replace(timetable, file=""))


@checked
def solution_report(solution: Solution) -> Json:
    """What `solve --json` prints, but for the files. Figures are None without a timetable."""
    is_solved = solution.after is not None
    report = {
        "status": solution.status,
        "verdict": solution.verdict.english,
        "total_shift_s": to_seconds(solution.total_shift) if is_solved else None,
        "gap_percent": solution.gap_percent if is_solved else None,
        "buffer_s": to_seconds(solution.buffer) if is_solved else None,
        "interrupted": solution.interrupted,
        "conflicts_before": len(solution.before.conflicts),
        "changes": [_change(change) for change in solution.changes],
        "culprits": [
            {"name": name, "time": format_clock(time), "reason": reason.english if reason else ""}
            for name, time, reason in solution.culprits
        ],
    }
    return plain(report)


def _change(change: Change) -> Json:
    return {
        "name": change.before.name,
        "line": change.before.place.line,
        "shift_s": to_seconds(change.shift),
        "text": change.words.english,
        "before": _times_and_track(change.before),
        "after": _times_and_track(change.after),
    }


def _times_and_track(row: Entry) -> Json:
    return {"times": [format_clock(time) for time in row.times], "track": row.track}


def timetable_target(plan: Plan, file: FilePath | None = None) -> Path:
    """Where the new timetable goes; by default beside the old. Refuses what cannot work."""
    target = Path(file) if file else _beside_old_timetable(plan)
    place = Place(str(target))
    if target.suffix.lower() not in (".csv", ".xlsx") or target.is_dir():
        raise refuse(place, "this is no name for a timetable", "name a .csv or .xlsx file")
    if target.exists() and any(map(target.samefile, filter(Path.exists, plan_inputs(plan)))):
        raise refuse(place, "this is an input and would be overwritten", "choose another output")
    if target.stem.casefold() in ("timetable", "fahrplan") and target.parent.is_dir():
        present = find_timetable(target.parent)
        if present and present.name != target.name:
            cause = f"beside {present.name}, the folder would have two timetables"
            raise refuse(place, cause, "choose another name")
    return target


def _beside_old_timetable(plan: Plan) -> Path:
    if not plan.timetable.file:
        cause = "the old timetable is no file, so the new one cannot go beside it"
        raise refuse(Place("file"), cause, "name a .csv or .xlsx file")
    old = Path(plan.timetable.file)
    return old.with_name(f"{old.stem}-solved.csv")


@checked
def write_solution(solution: Solution, file: FilePath | None = None) -> Path:
    """Writes the new timetable, as .csv or .xlsx; by default beside the old one."""
    rows = _solved_plan(solution).timetable.entries
    target = timetable_target(solution.before, file)
    is_workbook = target.suffix.lower() == ".xlsx"
    data = revised_timetable(solution.before.timetable, rows, as_workbook=is_workbook)
    write_file(target, data, inputs=plan_inputs(solution.before))
    return target


@checked
def write_solution_sheet(solution: Solution, target: FilePath, language: str = "de") -> list[Path]:
    """Writes the before-and-after sheet to a .pdf, an .svg or a folder."""
    from bahnhofsplan.sheets.printing.sheet_writer import write_sheets
    from bahnhofsplan.sheets.studies.before_after import before_after_sheet

    after = _solved_plan(solution)
    sheet = before_after_sheet(solution, after, sheet_theme(solution.before, language))
    return write_sheets([sheet], Path(target), "changes", inputs=plan_inputs(solution.before))


def _solved_plan(solution: Solution) -> Plan:
    if solution.after is None:
        cause = f"there is no timetable to write: {solution.verdict.english}"
        remedy = "look at its `culprits`, and solve again with wider limits or more time"
        raise NoTimetableError(Problem(Place("solution"), cause, remedy))
    return solution.after
