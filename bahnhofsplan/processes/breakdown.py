"""A process taken apart, to show why its blocking times are what they are."""

from bahnhofsplan.core.claims import Claim
from bahnhofsplan.core.intervals import united
from bahnhofsplan.processes.process import Phase, Process

PHASES: dict[str, str] = {
    Phase.SETTING: "setting",
    Phase.MARGIN: "margin",
    Phase.STARTING_ORDER: "starting order",
    Phase.RUN: "run",
    Phase.RELEASE: "release",
    Phase.REPORTING: "reporting back",
    Phase.HALT: "reversal",
}


def phase_totals(process: Process) -> dict[str, int]:
    """How long each of t1 to t7 takes. People who work side by side count once."""
    totals = {}
    for phase in PHASES:
        spans = [(action.start, action.end) for action in process.actions if action.phase == phase]
        totals[phase] = sum(end - start for start, end in united(spans))
    return totals


def blocking_times(process: Process) -> dict[tuple[int, int], list[Claim]]:
    """The claims, gathered by their start and end, in the order of time."""
    by_span: dict[tuple[int, int], list[Claim]] = {}
    for claim in sorted(process.claims, key=lambda claim: (claim.start, claim.end)):
        by_span.setdefault((claim.start, claim.end), []).append(claim)
    return by_span
