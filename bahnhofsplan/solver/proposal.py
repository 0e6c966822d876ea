"""From a plan to the search's input, from its outcome to a new timetable, and that one's check."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import gcd

from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.placement import build_plan, with_rows
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.changes import SolvedRun, describe_change, solved_row
from bahnhofsplan.solver.problem import SolverProblem, Task, total_cost
from bahnhofsplan.solver.search import Outcome, search, search_widest_buffer
from bahnhofsplan.solver.solution import Change, Culprit, Listener, Solution, SolverLimits, Status
from bahnhofsplan.solver.working_task import Shapes, WorkingTask, closure_task
from bahnhofsplan.timetable.entries import Entry, Timetable

_GREATEST_WEIGHT = 1_000_000


def propose(
    plan: Plan, limits: SolverLimits, budget: Budget, listener: Listener | None = None
) -> tuple[Solution, tuple[Entry, ...]]:
    """The verdict and the new rows, which the caller must put through `verified`."""
    usable = _with_usable_tracks(plan, limits)
    if usable.unplaced:
        return Solution(Status.INFEASIBLE, plan, limits, culprits=tuple(_unplaced(usable))), ()

    workings, tasks = _tasks_of(usable, limits)
    problem = SolverProblem(tasks, limits.buffer, calendar=usable.calendar)
    buffer, is_widest = limits.buffer, False
    if limits.widest_buffer:
        outcome, buffer, is_widest = search_widest_buffer(problem, budget, listener)
    else:
        outcome = search(problem, budget, listener)
    outcome = _allowing_for_caps(outcome, workings)
    solution = Solution(outcome.status, plan, limits, interrupted=outcome.interrupted)

    if not outcome.is_solved:
        culprits = [Culprit(tasks[task].name, tasks[task].time) for task in outcome.culprits]
        culprits.sort(key=lambda culprit: culprit.time)
        return replace(solution, culprits=tuple(culprits)), ()
    is_widest = is_widest and not _any_capped(workings)
    if limits.widest_buffer and not is_widest:
        solution = replace(solution, status=Status.FEASIBLE)
    rows, changes = _new_rows(plan, usable, workings, outcome)
    shift = outcome.weighted_shift
    gap = (shift - outcome.bound) / shift if shift else 0.0
    return replace(solution, changes=changes, gap=gap, buffer=buffer, is_widest=is_widest), rows


def verified(proposal: Solution, timetable: Timetable) -> Solution:
    """With the timetable's plan as `after`; or rejected, with what the checker found.

    No proposal is handed out before the checker has placed it and found nothing wrong.
    """
    before = proposal.before
    after = build_plan(before.book, timetable, before.arranger.composer)
    culprits = _unplaced(after)
    for conflict in after.conflicts:
        one, other = conflict.a.name, conflict.b.name
        reason = Notice(one, f"conflict with {other}", f"Konflikt mit {other}")
        culprits.append(Culprit(one, conflict.start, reason))
    if not culprits:
        return replace(proposal, after=after)
    return Solution(
        Status.UNKNOWN, before, proposal.limits, culprits=tuple(culprits), rejected=True
    )


def _unplaced(plan: Plan) -> list[Culprit]:
    return [Culprit(row.entry.name, row.entry.times[0], row.reason) for row in plan.unplaced]


def _with_usable_tracks(plan: Plan, limits: SolverLimits) -> Plan:
    """A train that cannot be placed on the track that its row names may take another."""
    stuck = {
        id(row.entry) for row in plan.unplaced if row.entry.track and not row.entry.track_pinned
    }
    if not stuck or limits.keep_tracks:
        return plan
    entries = []
    for entry in plan.timetable.entries:
        if id(entry) in stuck:
            entry = replace(entry, track="", route_in="", route_out="")
        entries.append(entry)
    return with_rows(plan, tuple(entries))


def _tasks_of(plan: Plan, limits: SolverLimits) -> tuple[list[WorkingTask], tuple[Task, ...]]:
    """The workings that can move; and their tasks under the same numbers, then the closures'."""
    shapes = Shapes()
    weight_of = _weights(plan.timetable.entries)
    workings, closures = [], []
    for working in plan.workings:
        if working.movements:
            workings.append(WorkingTask(plan.arranger, working, limits, weight_of, shapes))
        else:
            closures.append(closure_task(working, shapes))
    tasks = [working.task for working in workings]
    return workings, (*tasks, *closures)


def _weights(entries: Sequence[Entry]) -> Callable[[Entry], int]:
    """The priorities as the smallest whole numbers in the same ratio, to a thousandth."""
    priorities = {entry.priority for entry in entries}
    scale = min(1000.0, _GREATEST_WEIGHT / max([1.0, *priorities]))
    weights = {priority: max(1, round(priority * scale)) for priority in priorities}
    divisor = gcd(*weights.values())
    return lambda entry: weights[entry.priority] // divisor


def _any_capped(workings: Sequence[WorkingTask]) -> bool:
    return any(working.is_capped for working in workings)


def _allowing_for_caps(outcome: Outcome, workings: Sequence[WorkingTask]) -> Outcome:
    """Nothing is proven of alternatives that the solver was not shown."""
    if outcome.status is Status.INFEASIBLE:
        blamed = [workings[task] for task in outcome.culprits if task < len(workings)]
        if _any_capped(blamed):
            return replace(outcome, status=Status.UNKNOWN)
    elif _any_capped(workings) and total_cost(outcome.choices.values()):
        return replace(outcome, status=Status.FEASIBLE, bound=0)
    return outcome


def _new_rows(
    plan: Plan, usable: Plan, workings: Sequence[WorkingTask], outcome: Outcome
) -> tuple[tuple[Entry, ...], tuple[Change, ...]]:
    """All rows of the new timetable, and the changes in the order of time."""
    runs_by_row: defaultdict[int, list[SolvedRun]] = defaultdict(list)
    for task, working in enumerate(workings):
        for entry, run in working.runs(outcome.choices[task]):
            runs_by_row[id(entry)].append(run)
    rows, changes = [], []
    for written, entry in zip(plan.timetable.entries, usable.timetable.entries, strict=True):
        runs = runs_by_row[id(entry)]
        row = solved_row(entry, runs)
        rows.append(row)
        if change := describe_change(written, row, runs, track_was_unusable=written is not entry):
            changes.append(change)
    if not changes:
        return plan.timetable.entries, ()
    changes.sort(key=lambda change: change.before.times)
    return tuple(rows), tuple(changes)
