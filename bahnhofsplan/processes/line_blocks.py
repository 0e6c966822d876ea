"""How long a train holds the blocks of the open line (t6; Müller 1940, B.2)."""

from bahnhofsplan.core.claims import Claim, Mode, Part, Use
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.processes.chains import TimedPhase, time_phase
from bahnhofsplan.processes.process import Phase
from bahnhofsplan.processes.timeline import Timeline
from bahnhofsplan.processes.trip import BLOCK_OVERLAP, TripRun, element_time
from bahnhofsplan.station.layout import LineEnd
from bahnhofsplan.station.staff import ChainKind
from bahnhofsplan.station.station import Line

# The line's direction is held like a switch, in one position for each way.
_INBOUND = Mode(Use.HOLD, ("in",))
_OUTBOUND = Mode(Use.HOLD, ("out",))


def claim_line_in(timeline: Timeline, run: TripRun, end: LineEnd, awaited: int) -> int | None:
    """Returns from when the nearest block is claimed, if the line has any."""
    line = run.station.lines[end.line]
    layout_end = -run.path.lead.length
    claims_before = len(timeline.claims)
    nearest_locked = None
    for resource, near, far in end.blocks(line.inbound_blocks):
        locked = _block_locked(run, 0, line, layout_end - far)
        reporting = _reporting(run, 0, line, near)
        if near:
            reported = run.rear_past(layout_end - near + BLOCK_OVERLAP)
        else:
            # The nearest block reaches up to the entry signal, which stands at position 0.
            nearest_locked = locked
            cleared = run.rear_past(BLOCK_OVERLAP)
            timeline.note(cleared, "rear leaves the line", "Strecke geräumt")
            reported = timeline.free_from(reporting, cleared)
            timeline.perform(run.boxes[0], reporting, reported, awaited)
        timeline.claim(resource, locked, reported + reporting.frees, part=Part.LINE)
    _hold_direction(
        timeline, timeline.claims[claims_before:], line.direction_resource(end), _INBOUND
    )
    return nearest_locked


def claim_line_out(
    timeline: Timeline, run: TripRun, end: LineEnd, nearest_locked: int, awaited: int
) -> None:
    """The nearest block is locked with the exit route, and each further one by its block post."""
    line = run.station.lines[end.line]
    layout_end = run.path.offsets[-1]
    claims_before = len(timeline.claims)
    index = len(run.path.routes) - 1
    for resource, near, far in end.blocks(line.blocks):
        reporting = _reporting(run, index, line, near)
        cleared = run.rear_past(layout_end + far + BLOCK_OVERLAP)
        if near:
            locked = _block_locked(run, index, line, layout_end + near)
        else:
            locked = nearest_locked
            timeline.note(cleared, "rear clears the block post", "Blockstelle geräumt")
            timeline.perform(run.boxes[index], reporting, cleared, awaited)
        timeline.claim(resource, locked, cleared + reporting.frees, part=Part.LINE)
    _hold_direction(
        timeline, timeline.claims[claims_before:], line.direction_resource(end), _OUTBOUND
    )


def _reporting(run: TripRun, index: int, line: Line, near: float) -> TimedPhase:
    """The block beside the station is reported by the route's own chain."""
    box = run.boxes[index]
    chain = box.chains[ChainKind.BLOCK] if near else run.chain(index)
    return time_phase(box, chain.reporting, Phase.REPORTING, 0, line.post)


def _block_locked(run: TripRun, index: int, line: Line, signal: float) -> int:
    """When the block behind the signal at that position is locked for the train."""
    box = run.boxes[index]
    setting = time_phase(box, box.chains[ChainKind.BLOCK].setting, Phase.SETTING, 0, line.post)
    due = run.at(run.sighting_point(box, signal)) - element_time(box, "arrival margin")
    return due - setting.duration + setting.locks_line


def _hold_direction(
    timeline: Timeline, claims: list[Claim], direction: Resource | None, mode: Mode
) -> None:
    """For as long as any block among the claims is held."""
    blocks = [claim for claim in claims if claim.part is Part.LINE]
    if blocks and direction:
        start = min(claim.start for claim in blocks)
        end = max(claim.end for claim in blocks)
        timeline.claim(direction, start, end, mode, Part.LINE)
