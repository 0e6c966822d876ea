"""Why a blocking time is what it is."""

from bahnhofsplan.api.reports import Json, plain
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.claims import Claim, Use
from bahnhofsplan.core.clock import to_seconds
from bahnhofsplan.core.errors import InputError, Place, refuse, suggest
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.breakdown import blocking_times, phase_totals
from bahnhofsplan.processes.process import Process

_USE_NOTES = {Use.RUN: "", Use.HOLD: " (held)", Use.OVERLAP: " (overlap)"}


@checked
def find_processes(plan: Plan, name: str) -> list[Process]:
    """A declared process by its id, or those of a train by its name or number."""
    if name in plan.book.declared:
        return [plan.book.declared[name]]
    processes = [
        movement.process
        for movement in plan.movements()
        if name in (movement.name, movement.entry.number)
    ]
    if not processes:
        raise _unknown(plan, name)
    return list(dict.fromkeys(processes))


def _unknown(plan: Plan, name: str) -> InputError:
    place = Place("PROCESS")
    cause = f"there is no process or placed train '{name}'"
    for unplaced in plan.unplaced:
        if unplaced.entry.name == name:
            return refuse(place, cause, unplaced.reason.english)
    known = [*plan.book.declared, *(movement.name for movement in plan.movements())]
    return refuse(place, cause, suggest(name, known))


@checked
def explain_process(process: Process) -> Json:
    """Its actions t1 to t7 with their sources, and its blocking times, in seconds."""
    actions = sorted(process.actions, key=lambda action: (action.start, action.end))
    report = {
        "id": process.id,
        "kind": process.kind,
        "from": process.origin,
        "to": process.destination,
        "train": process.train,
        "totals_s": {phase: to_seconds(total) for phase, total in phase_totals(process).items()},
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
        "milestones": [
            {"at_s": to_seconds(milestone.time), "what": milestone.english}
            for milestone in process.milestones
        ],
        "blocking_times": [
            {"start_s": to_seconds(start), "end_s": to_seconds(end), "resources": _names(claims)}
            for (start, end), claims in blocking_times(process).items()
        ],
    }
    return plain(report)


def _names(claims: list[Claim]) -> list[str]:
    return [claim.resource + _USE_NOTES[claim.mode.use] for claim in claims]
