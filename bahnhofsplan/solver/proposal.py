"""From a plan to the solver's input, and from its outcome to a new timetable."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import gcd

from bahnhofsplan.plan.placement import with_rows
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.plan.programmes import Programme
from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.changes import Change, SolvedRun, describe, solved_row
from bahnhofsplan.solver.limits import SolverLimits
from bahnhofsplan.solver.offers import Offer
from bahnhofsplan.solver.problem import SolverProblem
from bahnhofsplan.solver.search import Outcome, search
from bahnhofsplan.solver.solution import Culprit, Solution
from bahnhofsplan.solver.status import Listener, Status
from bahnhofsplan.solver.translation import Shapes, closure_task
from bahnhofsplan.solver.widest import widest_buffer
from bahnhofsplan.timetable.entries import Entry

_GREATEST_WEIGHT = 1_000_000


def propose(
    plan: Plan, limits: SolverLimits, budget: Budget, listener: Listener | None = None
) -> tuple[Solution, tuple[Entry, ...]]:
    """The verdict and the new rows, which the caller must put through the checker."""
    usable = _with_usable_tracks(plan, limits)
    if usable.unplaced:
        culprits = (
            Culprit(own.entry.name, own.entry.times[0], own.reason) for own in usable.unplaced
        )
        return Solution(Status.INFEASIBLE, plan, limits, culprits=tuple(culprits)), ()
    shapes, weight = Shapes(), _weights(usable.timetable.entries)
    offers = [
        Offer(usable.arranger, working, limits, weight, shapes)
        for working in usable.workings
        if working.movements
    ]
    closures = [closure_task(own, shapes) for own in usable.workings if not own.movements]
    tasks = (*(offer.task for offer in offers), *closures)
    problem = SolverProblem(tasks, limits.buffer, calendar=usable.calendar)
    if limits.widest_buffer:
        outcome, buffer, is_widest = widest_buffer(problem, budget, listener)
    else:
        outcome, buffer, is_widest = search(problem, budget, listener), limits.buffer, False
    outcome, is_widest = _within_caps(outcome, offers), is_widest and not _any_capped(offers)
    solution = Solution(outcome.status, plan, limits, interrupted=outcome.interrupted)
    if not outcome.is_solved:
        named = sorted((tasks[task] for task in outcome.culprits), key=lambda task: task.time)
        return replace(solution, culprits=tuple(Culprit(t.name, t.time) for t in named)), ()
    rows, changes = _new_rows(plan, usable, offers, outcome)
    shift = outcome.weighted_shift
    return replace(
        solution,
        status=Status.FEASIBLE if limits.widest_buffer and not is_widest else outcome.status,
        changes=changes,
        gap=(shift - outcome.bound) / shift if shift else 0.0,
        buffer=buffer,
        is_widest=is_widest,
    ), rows


def _with_usable_tracks(plan: Plan, limits: SolverLimits) -> Plan:
    """A train that cannot be placed on the track that its row names may take another."""
    stuck = {
        id(own.entry) for own in plan.unplaced if own.entry.track and not own.entry.track_pinned
    }
    if not stuck or limits.keep_tracks:
        return plan
    entries = tuple(
        replace(entry, track="", route_in="", route_out="") if id(entry) in stuck else entry
        for entry in plan.timetable.entries
    )
    return with_rows(plan, entries)


def _weights(entries: Sequence[Entry]) -> Callable[[Entry], int]:
    """The priorities as the smallest whole numbers in the same ratio, to a thousandth."""
    priorities = {entry.priority for entry in entries}
    scale = min(1000.0, _GREATEST_WEIGHT / max([1.0, *priorities]))
    weights = {priority: max(1, round(priority * scale)) for priority in priorities}
    divisor = gcd(*weights.values())
    return lambda entry: weights[entry.priority] // divisor


def _any_capped(offers: Sequence[Offer]) -> bool:
    return any(offer.is_capped for offer in offers)


def _within_caps(outcome: Outcome, offers: Sequence[Offer]) -> Outcome:
    """Nothing is proven of alternatives that the solver was not shown."""
    if outcome.status is Status.INFEASIBLE:
        is_open = _any_capped([offers[task] for task in outcome.culprits if task < len(offers)])
        return replace(outcome, status=Status.UNKNOWN) if is_open else outcome
    if _any_capped(offers) and any(choice.cost for choice in outcome.choices.values()):
        return replace(outcome, status=Status.FEASIBLE, bound=0)
    return outcome


def _new_rows(
    plan: Plan, usable: Plan, offers: Sequence[Offer], outcome: Outcome
) -> tuple[tuple[Entry, ...], tuple[Change, ...]]:
    runs: defaultdict[int, list[tuple[SolvedRun, Programme]]] = defaultdict(list)
    for task, offer in enumerate(offers):
        for entry, run, usual in offer.runs(outcome.choices[task]):
            runs[id(entry)].append((run, usual))
    rows, changes = [], []
    for written, entry in zip(plan.timetable.entries, usable.timetable.entries, strict=True):
        rows.append(solved_row(entry, runs[id(entry)]))
        if change := describe(written, rows[-1], runs[id(entry)], written is not entry):
            changes.append(change)
    if not changes:
        return plan.timetable.entries, ()
    return tuple(rows), tuple(sorted(changes, key=lambda change: change.before.times))
