"""No proposal is handed out before the checker has placed it and found nothing wrong."""

from dataclasses import replace

from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.placement import build_plan
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.solver.solution import Culprit, Solution
from bahnhofsplan.solver.status import Status
from bahnhofsplan.timetable.entries import Timetable


def verified(proposal: Solution, timetable: Timetable) -> Solution:
    """With the timetable's plan as `after`; or rejected, with what the checker found."""
    before = proposal.before
    after = build_plan(before.book, timetable, before.arranger.composer)
    if culprits := _culprits(after):
        return Solution(Status.UNKNOWN, before, proposal.limits, culprits=culprits, rejected=True)
    return replace(proposal, after=after)


def _culprits(plan: Plan) -> tuple[Culprit, ...]:
    culprits = [Culprit(row.entry.name, row.entry.times[0], row.reason) for row in plan.unplaced]
    for conflict in plan.conflicts:
        other = conflict.b.name
        reason = Notice(conflict.a.name, f"conflict with {other}", f"Konflikt mit {other}")
        culprits.append(Culprit(conflict.a.name, conflict.start, reason))
    return tuple(culprits)
