"""When the switches come free behind kicked wagons and behind the cuts of a hump."""

from dataclasses import replace

from bahnhofsplan.core.claims import EXCLUSIVE, Part
from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.dynamics.kicking import KickRun
from bahnhofsplan.dynamics.units import KMH
from bahnhofsplan.processes.shunting_process import Leg, Travel
from bahnhofsplan.shunting.state import PlannedLeg
from bahnhofsplan.station.routes import RouteElement


def kick_travel(planned: PlannedLeg, kick: KickRun) -> Travel:
    """The engine brakes and the wagons roll on; an element is clear when both are off it."""
    leg = planned.leg
    rake = planned.handling.rake
    kicked_length = planned.kicked * rake.wagon_length
    parting = leg.start - kicked_length  # where the rake is uncoupled
    engine_reach = parting + kick.engine.distance

    def cleared(element: RouteElement) -> int:
        seconds = 0.0
        if element.clear > parting:
            rolled = element.clear + kicked_length - leg.start
            seconds = kick.cut.time_at(min(rolled, kick.cut.distance))
        if element.enter < engine_reach:
            driven = min(element.clear + rake.length - leg.start, kick.engine.distance)
            seconds = max(seconds, kick.engine.time_at(max(driven, 0.0)))
        if element.clear >= leg.stop:
            # The wagons hold their track as standing ones from when the engine has stopped.
            seconds = max(seconds, kick.engine.time)
        return from_seconds(seconds)

    source = f"kicked at {kick.speed:.0f} km/h to run {leg.distance:.0f} m"
    duration = from_seconds(kick.engine.time)
    return Travel(duration, cleared, source, kick.engine.distance, kick.speed)


def hump_travel(planned: PlannedLeg) -> tuple[Leg, Travel]:
    """The leg with all that lies below the crest added, each element held until its last cut."""
    leg = planned.leg
    cuts = planned.cuts
    pushed = sum(cut.length for cut in cuts)
    duration = cuts[-1].pushed_until
    below: dict[Resource, RouteElement] = {}
    free_after: dict[Resource, float] = {}
    for cut in cuts:
        for element in cut.descent.span.elements:
            seconds = max(cut.passes(element.clear + cut.length))
            if element.part is Part.TRACK:
                seconds = max(seconds, duration)
            free_after[element.resource] = max(free_after.get(element.resource, 0.0), seconds)
            below[element.resource] = element._replace(
                mode=EXCLUSIVE, enter=leg.stop + element.enter, clear=leg.stop + element.clear
            )

    def cleared(element: RouteElement) -> int:
        if below.get(element.resource) == element:
            return from_seconds(free_after[element.resource])
        # Above the crest, the rear moves up at the feed of one cut after the other.
        to_go = element.clear + planned.handling.rake.length - leg.start
        for cut in cuts:
            if to_go <= cut.length:
                return from_seconds(cut.start + max(to_go, 0.0) / cut.feed)
            to_go -= cut.length
        return from_seconds(duration)

    span = replace(leg.route.span, elements=(*leg.route.span.elements, *below.values()))
    tracks = ", ".join(dict.fromkeys(cut.order.to for cut in cuts))
    mean_feed = pushed / duration
    source = f"{len(cuts)} cuts, fed at {mean_feed:.2f} m/s on average"
    travel = Travel(from_seconds(duration), cleared, source, pushed, mean_feed * KMH)
    return replace(leg, route=replace(leg.route, span=span, end=tracks)), travel
