"""Finds a table's rows in the layout and reports where the two differ."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from bahnhofsplan.core.errors import InputError, Problems, refuse, suggest
from bahnhofsplan.station.berths import berth_of
from bahnhofsplan.station.exclusions import claimed, excluding, exclusions, with_exclusions
from bahnhofsplan.station.layout import SIGNALS, PointKind, Step
from bahnhofsplan.station.route_finding import Positions, RouteFinder
from bahnhofsplan.station.routes import Route, RouteElement, describe_setting
from bahnhofsplan.station.station import Difference, Line, Track
from bahnhofsplan.station.table import SwitchSetting, TableRow, resolve_end, typed_route, with_row

_CANDIDATES = 12
_DEAD_ENDS = (PointKind.BUFFER, PointKind.OPEN_END)


def table_routes(
    rows: Sequence[TableRow],
    finder: RouteFinder | None,
    tracks: Mapping[str, Track],
    lines: Mapping[str, Line],
    speed: float,
) -> tuple[dict[str, Route], tuple[Difference, ...]]:
    problems = Problems()
    found: dict[str, Route] = {}
    routes: dict[str, Route] = {}
    ids = [row.id for row in rows]
    for row in rows:
        for other in set(row.excludes or ()).difference(ids):
            problems.add(row.place, f"there is no route '{other}' to exclude", suggest(other, ids))
        try:
            if finder and (route := _find(row, finder, tracks, lines)):
                found[row.id] = route
                routes[row.id] = with_row(route, row)
            else:
                routes[row.id] = typed_route(row, tracks, lines, speed)
        except InputError as error:
            problems.extend(error.problems)
    problems.raise_if_any()
    written = {(row.id, other) for row in rows for other in row.excludes or ()}
    routes = with_exclusions(routes, written)
    if finder is None or not found:
        return routes, ()
    by_id = {row.id: row for row in rows if row.id in found}
    differences = (
        *(d for name, row in by_id.items() for d in _row_differences(row, found[name])),
        *_exclusion_differences(by_id, found, routes, written),
        *_missing_routes(finder, found.values()),
    )
    return routes, tuple(sorted(differences, key=lambda difference: not difference.is_error))


def _find(
    row: TableRow, finder: RouteFinder, tracks: Mapping[str, Track], lines: Mapping[str, Line]
) -> Route | None:
    """The layout's route for a row; None if the row names a track outside the layout."""
    points = finder.layout.points.values()
    signals = {p.name: p for p in points if p.kind in SIGNALS and not p.implied}
    buffers = {p.name: p for p in points if p.kind in _DEAD_ENDS and p.name}
    known: dict[str, Mapping[str, object]] = {"track": tracks, "line": lines, "signal": signals}
    origin = resolve_end(row.origin, known, row.place)
    is_known = any(row.destination in names for names in known.values())
    target = resolve_end(
        row.destination, known if is_known else known | {"buffer": buffers}, row.place
    )
    if any(kind == "track" and not tracks[name].edges for kind, name in (origin, target)):
        return None
    given = {setting.resource: setting.position for setting in row.switches or ()}
    for positions in (given, {}):
        if candidates := list(
            islice(_ways(row, finder, tracks, origin, target, positions), _CANDIDATES)
        ):
            return min(
                candidates,
                key=lambda r: len(given.keys() ^ {e.resource for e in r.switches}) if given else 0,
            )
    cause = (
        f"the layout has no way from {' '.join(origin)} to {' '.join(target)} for route '{row.id}'"
    )
    raise refuse(row.place, cause, "check its ends, and the direction of the signals and lines")


def _ways(
    row: TableRow,
    finder: RouteFinder,
    tracks: Mapping[str, Track],
    origin: tuple[str, str],
    target: tuple[str, str],
    positions: Positions,
) -> Iterator[Route]:
    if row.shunting and origin[0] == target[0] == "track":
        return finder.between_tracks(tracks[origin[1]], tracks[target[1]], positions)
    goals = _goals(finder, tracks, *target)
    walks = finder.walks(_starts(finder, tracks, *origin), goals.__contains__, positions)
    return map(finder.shunting_route if row.shunting else finder.train_route, walks)


def _starts(finder: RouteFinder, tracks: Mapping[str, Track], kind: str, name: str) -> list[Step]:
    layout = finder.layout
    keys = [f"signal {name}"]
    if kind == "track":
        keys = [berth_of(layout, tracks[name], "", way).signal for way in (True, False)]
    elif kind == "line":
        signals = (
            p for p in layout.points.values() if p.kind in SIGNALS - {PointKind.SHUNTING_SIGNAL}
        )
        keys = [p.key for p in signals if (end := finder.behind(p)[1]) and end.line == name]
    return [finder.first_step(layout.points[key]) for key in keys if key]


def _goals(finder: RouteFinder, tracks: Mapping[str, Track], kind: str, name: str) -> set[Step]:
    layout = finder.layout
    if kind == "track":
        return {berth_of(layout, tracks[name], "", way).last for way in (True, False)}
    goals = set()
    for point in (point for point in layout.points.values() if point.name == name):
        arriving = [Step(e, True) for e in point.left] + [Step(e, False) for e in point.right]
        if kind == "signal" and point.key == f"signal {name}":
            goals |= {step for step in arriving if step.rightward == point.rightward}
        elif kind == "line" and point.line_end:
            goals.update(arriving if point.line_end.outbound else ())
        elif kind == "buffer" and point.kind in _DEAD_ENDS:
            goals.update(arriving)
    return goals


def _row_differences(row: TableRow, found: Route) -> Iterator[Difference]:
    parts = (
        ("runs over", row.switches, found.switches),
        ("holds for flank protection", row.flank, found.locks),
        ("has in its overlap", row.overlap, found.overlap),
    )
    for verb, given, elements in parts:
        needed = [SwitchSetting(e.resource, e.mode.position) for e in elements if e.is_switch]
        listed = [setting for setting in given or () if setting.resource.is_switch]
        if given is not None and not _agree(listed, needed):
            cause = (
                f"in the table, route '{row.id}' {verb} {_listed(listed)}, "
                f"in the layout {_listed(needed)}"
            )
            yield Difference(row.id, cause, "correct whichever is wrong", place=row.place)


def _agree(listed: Sequence[SwitchSetting], needed: Sequence[SwitchSetting]) -> bool:
    """The same switches, in the same positions where both sides give one."""
    return {s.resource for s in listed} == {s.resource for s in needed} and all(
        any(
            one.resource == other.resource
            and all(
                a == b or "" in (a, b) for a, b in zip(one.position, other.position, strict=False)
            )
            for other in needed
        )
        for one in listed
    )


def _listed(settings: Iterable[SwitchSetting]) -> str:
    return ", ".join(describe_setting(*setting) for setting in settings) or "no switch"


def _stated(row: TableRow, route: Route) -> list[RouteElement]:
    """The track that a row owns up to. Plain track between its switches goes without saying."""
    if row.switches is None:
        return list(claimed(route)) if row.excludes is None else []
    listed = {setting.resource for setting in row.switches}
    return [
        e for e in claimed(route) if not e.is_junction or e.resource in listed or e in route.locks
    ]


def _exclusion_differences(
    rows: Mapping[str, TableRow],
    found: Mapping[str, Route],
    routes: Mapping[str, Route],
    written: set[tuple[str, str]],
) -> Iterator[Difference]:
    shared = excluding(
        {n: [e for e in claimed(r, overlap=False) if e not in r.locks] for n, r in found.items()}
    )
    stated = excluding({name: _stated(row, routes[name]) for name, row in rows.items()})
    in_layout = exclusions(found)
    in_table = exclusions({name: routes[name] for name in found})
    order = {name: index for index, name in enumerate(rows)}
    for name, row in rows.items():
        for other in sorted({*in_layout[name], *in_table[name]}, key=order.__getitem__):
            if order[other] < order[name]:
                continue
            pair = f"routes '{name}' and '{other}'"
            is_written = (name, other) in written or (other, name) in written
            remedy = f"add '{other}' to this route's 'excludes'"
            if other in shared[name] and other not in stated[name] and not is_written:
                theirs = {element.resource for element in claimed(found[other], overlap=False)}
                common = [e for e in claimed(found[name], overlap=False) if e.resource in theirs]
                where = min(common, key=lambda element: not element.is_junction).resource
                cause = f"{pair} both use {where}, but the table does not exclude them"
                yield Difference(name, cause, remedy, True, row.place)
            elif other not in in_table[name]:
                cause = f"by the layout's flank protection or overlap, {pair} exclude each other"
                yield Difference(
                    name, f"{cause}; by the table they do not", remedy, place=row.place
                )
            elif other not in in_layout[name]:
                cause = f"the table excludes {pair}, which the layout does not need"
                yield Difference(name, cause, "leave it if the interlocking is so", place=row.place)


def _missing_routes(finder: RouteFinder, in_table: Iterable[Route]) -> Iterator[Difference]:
    covered = [set(route.span.steps) for route in in_table if not route.shunting]
    for route in finder.all_routes().values():
        if not route.shunting and not any(steps.issuperset(route.span.steps) for steps in covered):
            over = _listed(SwitchSetting(e.resource, e.mode.position) for e in route.switches)
            cause = f"the layout has route {route.id} (over {over}), which the table lacks"
            yield Difference(route.id, cause, "add it if trains may use it", place=route.place)
