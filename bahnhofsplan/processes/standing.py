"""What a standing train claims."""

from math import inf

from bahnhofsplan.core.claims import EXCLUSIVE, Mode
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.processes.trip import TOLERANCE
from bahnhofsplan.station.paths import Path
from bahnhofsplan.station.station import Station


def fouled(station: Station, path: Path, head: float, rear: float) -> dict[Resource, Mode]:
    """Its track or sector, and whatever else lies under it."""
    track = station.tracks.get(path.track)
    own = (track.sectors.get(path.sector) or track.resources) if track else ()
    claimed = dict.fromkeys(own, EXCLUSIVE)
    first = path.routes[0]
    if first.entry and not first.span.steps:
        # A table does not say where its switches lie: a train that is too long fouls them all.
        if track and track.length and head - rear > track.length + TOLERANCE:
            exclusions = (lock for lock in first.locks if not lock.is_junction)
            claimed.update((e.resource, e.mode) for e in (*first.span.elements, *exclusions))
        return claimed
    spans = (path.lead, *(route.span for route in path.routes))
    for span, offset in zip(spans, (-path.lead.length, *path.offsets), strict=False):
        for element in span.elements:
            is_reached = offset + element.enter < head - TOLERANCE
            if is_reached and rear + TOLERANCE < offset + element.clear < inf:
                claimed[element.resource] = element.mode
    if first.entry and rear < -TOLERANCE:
        claimed[first.entry.resource] = EXCLUSIVE
    return claimed
