"""The results of `check` and `routes` as plain data, in the form of their JSON."""

from collections.abc import Iterable

from bahnhofsplan.api.arguments import DayChoice, day_option
from bahnhofsplan.api.reports import Json, plain
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.claims import Use
from bahnhofsplan.core.clock import format_clock, to_seconds
from bahnhofsplan.formats.sources.plan_reader import StationLike, station_of
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.plan.movements import Stay
from bahnhofsplan.plan.occupancy import HeldClaim
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.exclusions import excluding, exclusions, measured_paths
from bahnhofsplan.station.release_points import release_point, section_release_points
from bahnhofsplan.station.routes import Route, RouteElement, describe_setting
from bahnhofsplan.station.station import Station


@checked
def conflicts_on(plan: Plan, day: DayChoice | None = None) -> list[Conflict]:
    """The conflicts of a weekday or date; all of them by default."""
    days = day_option(plan, day)
    return [conflict for conflict in plan.conflicts if conflict.days_touched(plan.calendar) & days]


@checked
def check_report(plan: Plan, day: DayChoice | None = None) -> Json:
    """What `check --json` prints: the conflicts, the rows with no place, closures and warnings."""
    conflicts = conflicts_on(plan, day)
    listed = set(conflicts)
    report = {
        "station": plan.station.name,
        "trains": plan.placed,
        "conflicts": [_conflict(plan, conflict) for conflict in conflicts],
        "unplaced": [
            {"name": row.entry.name, "line": row.entry.place.line, "reason": row.reason.english}
            for row in plan.unplaced
        ],
        "closures": [
            {
                "closure": displaced.closure.name,
                "name": displaced.holder.name,
                "open_tracks": displaced.open_tracks,
                "free_tracks": displaced.free_tracks,
            }
            for displaced in plan.displaced
            if displaced.conflict in listed
        ],
        "warnings": [warning.english for warning in plan.warnings],
    }
    return plain(report)


def _conflict(plan: Plan, conflict: Conflict) -> Json:
    uses = {(_use(collision.a), _use(collision.b)) for collision in conflict.collisions}
    return {
        "number": conflict.number,
        "a": conflict.a.name,
        "b": conflict.b.name,
        "resources": conflict.resources,
        "from": format_clock(conflict.start),
        "to": format_clock(conflict.end),
        "overlap_s": to_seconds(conflict.overlap),
        "days": plan.calendar.describe(conflict.days),
        "a_later_s": None if conflict.shift_a is None else to_seconds(conflict.shift_a),
        "b_later_s": None if conflict.shift_b is None else to_seconds(conflict.shift_b),
        "uses": [{"a": use_a, "b": use_b} for use_a, use_b in sorted(uses)],
    }


def _use(held: HeldClaim) -> str:
    """In which way one side of a collision is there."""
    if isinstance(held.holder, Stay):
        return "closure" if held.holder.closure else "standing"
    if held.claim.mode.use is Use.HOLD and held.claim.resource.is_switch:
        return "flank"
    return "overlap" if held.claim.mode.use is Use.OVERLAP else "route"


@checked
def routes_report(station: StationLike) -> Json:
    """What `routes --json` prints: the interlocking table, and where it differs from the layout."""
    station = station_of(station, strict=False)
    excluded = exclusions(station.routes)
    routes = [_route(station, route, excluded[name]) for name, route in station.routes.items()]
    report = {
        "station": station.name,
        "routes": routes or _measured_routes(station),
        "differences": [
            {
                "route": difference.route,
                "error": difference.is_error,
                "line": difference.place.line,
                "cause": difference.cause,
                "remedy": difference.remedy,
            }
            for difference in station.differences
        ],
    }
    return plain(report)


def _settings(elements: Iterable[RouteElement]) -> list[str]:
    settings = [
        describe_setting(element.resource, element.mode.position)
        for element in elements
        if element.is_junction
    ]
    return list(dict.fromkeys(settings))


def _route(station: Station, route: Route, excludes: Iterable[str]) -> Json:
    return {
        "id": route.id,
        "kind": "shunting" if route.shunting else "train",
        "from": route.start,
        "to": route.end,
        "origin": route.origin,
        "destination": route.destination,
        "length_m": round(route.span.length - route.start_position, 1),
        "speed_kmh": min((stretch.speed for stretch in route.span.stretches), default=None),
        "switches": _settings(route.span.elements),
        "flank": _settings(route.locks),
        "flank_signals": list(route.flank_signals),
        "overlap": _settings(route.overlap),
        "overlap_m": route.overlap_length,
        "release_m": release_point(route),
        "section_releases_m": section_release_points(station, route),
        "box": station.box_of(route).name,
        "excludes": list(excludes),
    }


def _measured_routes(station: Station) -> list[Json]:
    """What a station with only measured blocking times has of a table."""
    specs = station.processes.values()
    paths = measured_paths(specs)
    kinds = {spec.path: "shunting" if spec.kind == "shunting" else "train" for spec in specs}
    excluded = excluding(paths)
    routes = []
    for name, elements in paths.items():
        route = {
            "id": name,
            "kind": kinds[name],
            "switches": _settings(elements),
            "resources": list(dict.fromkeys(element.resource for element in elements)),
            "excludes": [other for other in paths if other in excluded[name]],
        }
        routes.append(route)
    return routes
