"""Why a blocking time is what it is."""

from bahnhofsplan.api.reports import Json
from bahnhofsplan.core.clock import to_seconds
from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.core.intervals import united
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.process import Process

PHASES = {
    "t1": "setting",
    "t2": "margin",
    "t3": "starting order",
    "t4": "run",
    "t5": "release",
    "t6": "reporting back",
    "t7": "reversal",
}


def find_processes(plan: Plan, name: str) -> list[Process]:
    """A declared process by its id, or those of a train by its name or number."""
    if name in plan.book.declared:
        return [plan.book.declared[name]]
    found = [m.process for m in plan.movements() if name in (m.name, m.entry.number)]
    if not found:
        known = (*plan.book.declared, *(movement.name for movement in plan.movements()))
        reasons = (own.reason.english for own in plan.unplaced if own.entry.name == name)
        cause = f"there is no process or placed train '{name}'"
        raise refuse(Place("PROCESS"), cause, next(reasons, suggest(name, known)))
    return list(dict.fromkeys(found))


def explain_process(process: Process) -> Json:
    """Its actions t1 to t7 with their sources, and its blocking times, in seconds."""
    actions = sorted(process.actions, key=lambda action: (action.start, action.end))
    spans: dict[tuple[int, int], list[str]] = {}
    for claim in sorted(process.claims, key=lambda claim: (claim.start, claim.end)):
        use = {"run": "", "hold": " (held)", "overlap": " (overlap)"}[claim.mode.use]
        spans.setdefault((claim.start, claim.end), []).append(claim.resource + use)
    totals = dict.fromkeys(PHASES, 0)
    for phase in PHASES:
        # People who work side by side count once.
        own = united((action.start, action.end) for action in actions if action.phase == phase)
        totals[phase] = sum(end - start for start, end in own)
    return {
        "id": process.id,
        "kind": process.kind.value,
        "from": process.origin,
        "to": process.destination,
        "train": process.train,
        "totals_s": {phase: to_seconds(total) for phase, total in totals.items()},
        "actions": [
            {
                "phase": action.phase,
                "who": action.person,
                "what": action.english,
                "start_s": to_seconds(action.start),
                "seconds": to_seconds(action.end - action.start),
                "source": action.source,
            }
            for action in actions
        ],
        "milestones": [{"at_s": to_seconds(m.time), "what": m.english} for m in process.milestones],
        "blocking_times": [
            {"start_s": to_seconds(start), "end_s": to_seconds(end), "resources": resources}
            for (start, end), resources in spans.items()
        ],
    }
