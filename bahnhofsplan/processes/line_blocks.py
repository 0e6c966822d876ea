"""How long a train holds the blocks of the open line (t6; Müller 1940, B.2)."""

from bahnhofsplan.core.claims import Mode, Part, Use
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.processes.chains import TimedPhase, time_phase
from bahnhofsplan.processes.timeline import Timeline
from bahnhofsplan.processes.trip import BLOCK_OVERLAP, TripRun, element_time
from bahnhofsplan.station.layout import LineEnd
from bahnhofsplan.station.lines import blocks, direction_resource
from bahnhofsplan.station.station import Line


def claim_line_in(timeline: Timeline, run: TripRun, end: LineEnd, awaited: int) -> int | None:
    """Returns from when the nearest block is claimed, if the line has any."""
    line, edge, first = run.station.lines[end.line], -run.path.lead.length, len(timeline.claims)
    nearest = None
    for resource, near, far in blocks(end, line.inbound_blocks):
        phase, start = _reporting(run, 0, line, near), _block_locked(run, 0, line, edge - far)
        clear = run.rear_past((edge - near if near else 0.0) + BLOCK_OVERLAP)
        if not near:
            nearest = start
            timeline.note(clear, "rear leaves the line", "Strecke geräumt")
            clear = timeline.free_from(phase, clear)
            timeline.perform(run.boxes[0], phase, clear, awaited)
        timeline.claim(resource, start, clear + phase.frees, part=Part.LINE)
    _hold_direction(timeline, first, direction_resource(end, line), "in")
    return nearest


def claim_line_out(
    timeline: Timeline, run: TripRun, end: LineEnd, locked: int, awaited: int
) -> None:
    line, edge, first = run.station.lines[end.line], run.path.offsets[-1], len(timeline.claims)
    index = len(run.boxes) - 1
    for resource, near, far in blocks(end, line.blocks):
        phase, clear = _reporting(run, index, line, near), run.rear_past(edge + far + BLOCK_OVERLAP)
        if not near:
            timeline.note(clear, "rear clears the block post", "Blockstelle geräumt")
            timeline.perform(run.boxes[index], phase, clear, awaited)
        start = _block_locked(run, index, line, edge + near) if near else locked
        timeline.claim(resource, start, clear + phase.frees, part=Part.LINE)
    _hold_direction(timeline, first, direction_resource(end, line), "out")


def _reporting(run: TripRun, index: int, line: Line, near: float) -> TimedPhase:
    """The block beside the station is reported by the route's own chain."""
    box = run.boxes[index]
    chain = box.chains["block"] if near else run.chain(index)
    return time_phase(box, chain.reporting, "t6", 0, line.post)


def _block_locked(run: TripRun, index: int, line: Line, signal: float) -> int:
    box = run.boxes[index]
    setting = time_phase(box, box.chains["block"].setting, "t1", 0, line.post)
    due = run.at(run.sighting_point(box, signal)) - element_time(box, "arrival margin")
    return due - setting.duration + setting.locks_line


def _hold_direction(timeline: Timeline, first: int, resource: Resource | None, way: str) -> None:
    own = [claim for claim in timeline.claims[first:] if claim.part is Part.LINE]
    if own and resource:
        span = (min(claim.start for claim in own), max(claim.end for claim in own))
        timeline.claim(resource, *span, Mode(Use.HOLD, (way,)), Part.LINE)
