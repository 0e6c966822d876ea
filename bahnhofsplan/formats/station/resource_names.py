"""Resources as a station file names them. Nowhere else is a kind read from a text."""

from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.station.layout import JUNCTIONS, Layout


def parse_resource(text: str) -> Resource:
    """'switch 2b' or 'line to West'; any other text is a resource of the user's own."""
    for kind in ResourceKind:
        if kind and text.startswith(f"{kind} "):
            return Resource(kind, text.removeprefix(f"{kind} "))
    return Resource(ResourceKind.OTHER, text)


def junction_resource(name: str, layout: Layout | None, place: Place) -> Resource:
    """'2b', 'switch 2b' or 'crossing 7' as a resource; with a layout, it must lie in it."""
    as_switch = Resource(ResourceKind.SWITCH, name)
    in_full = parse_resource(name)
    if layout is None:
        return in_full if in_full.is_junction else as_switch
    for resource in (as_switch, Resource(ResourceKind.CROSSING, name), in_full):
        if resource.is_junction and resource in layout.points:
            return resource
    names = (point.name for point in layout.points.values() if point.kind in JUNCTIONS)
    raise refuse(place, f"there is no switch {quoted(name)}", suggest(name, names))
