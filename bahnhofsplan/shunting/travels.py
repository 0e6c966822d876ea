"""When the switches come free behind kicked wagons and behind the cuts of a hump."""

from dataclasses import replace

from bahnhofsplan.core.claims import EXCLUSIVE, Part
from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.dynamics.kicking import KickRun
from bahnhofsplan.dynamics.units import KMH
from bahnhofsplan.processes.shunting_process import Leg, Travel
from bahnhofsplan.shunting.state import PlannedLeg
from bahnhofsplan.station.routes import RouteElement


def kick_travel(planned: PlannedLeg, kick: KickRun) -> Travel:
    leg, rake = planned.leg, planned.handling.rake
    size = planned.kicked * rake.wagon_length
    engine_reach = leg.start - size + kick.engine.distance

    def cleared(part: RouteElement) -> int:
        seconds = 0.0
        if part.clear > leg.start - size:
            seconds = kick.cut.time_at(min(part.clear + size - leg.start, kick.cut.distance))
        if part.enter < engine_reach:
            way = min(part.clear + rake.length - leg.start, kick.engine.distance)
            seconds = max(seconds, kick.engine.time_at(max(way, 0.0)))
        # The wagons hold their track as standing ones from when the engine has stopped.
        return from_seconds(max(seconds, kick.engine.time * (part.clear >= leg.stop)))

    source = f"kicked at {kick.speed:.0f} km/h to run {leg.distance:.0f} m"
    duration = from_seconds(kick.engine.time)
    return Travel(duration, cleared, source, kick.engine.distance, kick.speed)


def hump_travel(planned: PlannedLeg) -> tuple[Leg, Travel]:
    """The leg with all that lies below the crest added, each part held until its last cut."""
    leg, cuts = planned.leg, planned.cuts
    pushed, duration = sum(cut.length for cut in cuts), cuts[-1].pushed_until
    below: dict[str, RouteElement] = {}
    free: dict[str, float] = {}
    for cut in cuts:
        for part in cut.descent.span.elements:
            clear = max(cut.passes(part.clear + cut.length))
            clear = max(clear, duration) if part.part is Part.TRACK else clear
            free[part.resource] = max(free.get(part.resource, 0.0), clear)
            below[part.resource] = part._replace(
                mode=EXCLUSIVE, enter=leg.stop + part.enter, clear=leg.stop + part.clear
            )

    def cleared(part: RouteElement) -> int:
        if below.get(part.resource) == part:
            return from_seconds(free[part.resource])
        way = part.clear + planned.handling.rake.length - leg.start
        for cut in cuts:
            if way <= cut.length:
                return from_seconds(cut.start + max(way, 0.0) / cut.feed)
            way -= cut.length
        return from_seconds(duration)

    span = leg.route.span
    tracks = ", ".join(dict.fromkeys(cut.order.to for cut in cuts))
    span = replace(span, elements=(*span.elements, *below.values()))
    source = f"{len(cuts)} cuts, fed at {pushed / duration:.2f} m/s on average"
    travel = Travel(from_seconds(duration), cleared, source, pushed, pushed / duration * KMH)
    return replace(leg, route=replace(leg.route, span=span, end=tracks)), travel
