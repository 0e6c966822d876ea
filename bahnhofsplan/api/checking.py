"""The results of `check` and `routes` as plain data, in the form of their JSON."""

from collections.abc import Iterable

from bahnhofsplan.api.arguments import day_option
from bahnhofsplan.api.reports import Json
from bahnhofsplan.core.claims import Use
from bahnhofsplan.core.clock import format_clock, to_seconds
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.plan.movements import Stay
from bahnhofsplan.plan.occupancy import Held
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.exclusions import excluding, exclusions, measured_paths
from bahnhofsplan.station.routes import Route, RouteElement, describe_setting
from bahnhofsplan.station.station import Station


def conflicts_on(plan: Plan, day: str | None = None) -> list[Conflict]:
    """The conflicts of a weekday or date; all of them by default."""
    days = day_option(plan, day)
    return [conflict for conflict in plan.conflicts if conflict.days_touched(plan.calendar) & days]


def check_report(plan: Plan, day: str | None = None) -> Json:
    conflicts = conflicts_on(plan, day)
    listed = set(conflicts)
    return {
        "station": plan.station.name,
        "trains": plan.placed,
        "conflicts": [_conflict(plan, conflict) for conflict in conflicts],
        "unplaced": [
            {"name": own.entry.name, "line": own.entry.place.line, "reason": own.reason.english}
            for own in plan.unplaced
        ],
        "closures": [
            {
                "closure": own.closure.name,
                "name": own.holder.name,
                "open_tracks": list(own.open_tracks),
                "free_tracks": list(own.free_tracks),
            }
            for own in plan.displaced
            if own.conflict in listed
        ],
        "warnings": [warning.english for warning in plan.warnings],
    }


def _conflict(plan: Plan, conflict: Conflict) -> Json:
    uses = {(_use(collision.a), _use(collision.b)) for collision in conflict.collisions}
    shifts = (conflict.shift_a, conflict.shift_b)
    shift_a, shift_b = (None if shift is None else to_seconds(shift) for shift in shifts)
    return {
        "number": conflict.number,
        "a": conflict.a.name,
        "b": conflict.b.name,
        "resources": list(conflict.resources),
        "from": format_clock(conflict.start),
        "to": format_clock(conflict.end),
        "overlap_s": to_seconds(conflict.overlap),
        "days": plan.calendar.describe(conflict.days),
        "a_later_s": shift_a,
        "b_later_s": shift_b,
        "uses": [{"a": a, "b": b} for a, b in sorted(uses)],
    }


def _use(held: Held) -> str:
    """In which way one side of a collision is there."""
    if isinstance(held.holder, Stay):
        return "closure" if held.holder.closure else "standing"
    if held.what.mode.use is Use.HOLD and held.what.resource.is_switch:
        return "flank"
    return "overlap" if held.what.mode.use is Use.OVERLAP else "route"


def routes_report(station: Station) -> Json:
    excluded = exclusions(station.routes)
    routes = [_route(station, route, excluded[name]) for name, route in station.routes.items()]
    return {
        "station": station.name,
        "routes": routes or _measured_routes(station),
        "differences": [
            {
                "route": own.route,
                "error": own.is_error,
                "line": own.place.line,
                "cause": own.cause,
                "remedy": own.remedy,
            }
            for own in station.differences
        ],
    }


def _settings(elements: Iterable[RouteElement]) -> list[str]:
    own = (describe_setting(e.resource, e.mode.position) for e in elements if e.is_junction)
    return list(dict.fromkeys(own))


def _route(station: Station, route: Route, excludes: Iterable[str]) -> Json:
    start = route.start_position
    clears = {e.resource: e.clear - start for e in route.span.elements if e.is_junction}
    known = {
        resource: round(clear, 1) for resource, clear in clears.items() if clear < float("inf")
    }
    release = (
        max(known.values(), default=None) if route.release_at is None else route.release_at - start
    )
    sectional = route.shunting or route.releases_by_switch or station.box_of(route).sectional
    return {
        "id": route.id,
        "kind": "shunting" if route.shunting else "train",
        "from": route.start,
        "to": route.end,
        "origin": route.origin,
        "destination": route.destination,
        "length_m": round(route.span.length - start, 1),
        "speed_kmh": min((stretch.speed for stretch in route.span.stretches), default=None),
        "switches": _settings(route.span.elements),
        "flank": _settings(route.locks),
        "flank_signals": list(route.flank_signals),
        "overlap": _settings(route.overlap),
        "overlap_m": route.overlap_length,
        "release_m": release,
        "section_releases_m": known if sectional else {},
        "box": station.box_of(route).name,
        "excludes": list(excludes),
    }


def _measured_routes(station: Station) -> list[Json]:
    """What a station with only measured blocking times has of a table."""
    specs = station.processes.values()
    paths = measured_paths(specs)
    kinds = {spec.path: "shunting" if spec.kind == "shunting" else "train" for spec in specs}
    excluded = excluding(paths)
    return [
        {
            "id": name,
            "kind": kinds[name],
            "switches": _settings(elements),
            "resources": list(dict.fromkeys(element.resource for element in elements)),
            "excludes": [other for other in paths if other in excluded[name]],
        }
        for name, elements in paths.items()
    ]
