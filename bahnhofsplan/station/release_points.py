"""Where a route and its switches are released, as the interlocking table gives it."""

from math import inf

from bahnhofsplan.core.resources import Resource
from bahnhofsplan.station.routes import Route
from bahnhofsplan.station.station import Station


def release_point(route: Route) -> float | None:
    """Metres from the route's start at which all of it is released; None if that is not known."""
    if route.release_at is not None:
        return route.release_at - route.start_position
    return max(_clearing_points(route).values(), default=None)


def section_release_points(station: Station, route: Route) -> dict[Resource, float]:
    """The same for each switch; none where the route is only released as a whole."""
    if route.shunting or route.releases_by_switch or station.box_of(route).sectional:
        return _clearing_points(route)
    return {}


def _clearing_points(route: Route) -> dict[Resource, float]:
    clear = {
        element.resource: element.clear - route.start_position
        for element in route.span.elements
        if element.is_junction
    }
    return {resource: round(metres, 1) for resource, metres in clear.items() if metres < inf}
