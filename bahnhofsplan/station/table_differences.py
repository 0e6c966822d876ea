"""Reports where a given interlocking table departs from what the layout yields."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from bahnhofsplan.core.resources import Resource
from bahnhofsplan.station.exclusions import claimed, excluding, exclusions
from bahnhofsplan.station.layout import tongues_agree
from bahnhofsplan.station.routes import Route, RouteElement, describe_setting
from bahnhofsplan.station.station import Difference
from bahnhofsplan.station.table import SwitchSetting, TableRow


def table_differences(
    rows: Mapping[str, TableRow],
    in_layout: Mapping[str, Route],
    in_table: Mapping[str, Route],
    all_in_layout: Mapping[str, Route],
) -> tuple[Difference, ...]:
    """The errors first. Each row's route is given as the layout has it and as the table does."""
    differences: list[Difference] = []
    for name, row in rows.items():
        differences += _switch_differences(row, in_layout[name])
    differences += _exclusion_differences(rows, in_layout, in_table)
    differences += _missing_routes(all_in_layout.values(), in_layout.values())
    return tuple(sorted(differences, key=lambda difference: not difference.is_error))


def _switch_differences(row: TableRow, in_layout: Route) -> Iterator[Difference]:
    uses = (
        ("runs over", row.switches, in_layout.switches),
        ("holds for flank protection", row.flank, in_layout.locks),
        ("has in its overlap", row.overlap, in_layout.overlap),
    )
    for verb, given, elements in uses:
        if given is None:
            continue
        listed = [setting for setting in given if setting.resource.is_switch]
        needed = _settings(elements)
        if not _agree(listed, needed):
            cause = (
                f"in the table, route '{row.id}' {verb} {_described(listed)}, "
                f"in the layout {_described(needed)}"
            )
            yield Difference(row.id, cause, "correct whichever is wrong", place=row.place)


def _settings(elements: Iterable[RouteElement]) -> list[SwitchSetting]:
    settings = []
    for element in elements:
        if element.is_switch:
            settings.append(SwitchSetting(element.resource, element.mode.position))
    return settings


def _agree(listed: Sequence[SwitchSetting], needed: Sequence[SwitchSetting]) -> bool:
    """The same switches, in the same positions where both sides give one."""
    if dict(listed).keys() != dict(needed).keys():
        return False
    for switch, position in listed:
        positions = [setting.position for setting in needed if setting.resource == switch]
        if not any(tongues_agree(position, other) for other in positions):
            return False
    return True


def _described(settings: Iterable[SwitchSetting]) -> str:
    return ", ".join(describe_setting(*setting) for setting in settings) or "no switch"


def _exclusion_differences(
    rows: Mapping[str, TableRow], in_layout: Mapping[str, Route], in_table: Mapping[str, Route]
) -> Iterator[Difference]:
    sharing_track = excluding({name: _run_over(route) for name, route in in_layout.items()})
    stated = excluding({name: _stated(row, in_table[name]) for name, row in rows.items()})
    by_layout = exclusions(in_layout)
    by_table = exclusions({name: in_table[name] for name in in_layout})
    order = {name: index for index, name in enumerate(rows)}
    for name, row in rows.items():
        for other in sorted({*by_layout[name], *by_table[name]}, key=order.__getitem__):
            if order[other] < order[name]:
                continue
            pair = f"routes '{name}' and '{other}'"
            is_written = other in (row.excludes or ()) or name in (rows[other].excludes or ())
            remedy = f"add '{other}' to this route's 'excludes'"
            if other in sharing_track[name] and other not in stated[name] and not is_written:
                shared = _shared_resource(in_layout[name], in_layout[other])
                cause = f"{pair} both use {shared}, but the table does not exclude them"
                yield Difference(name, cause, remedy, is_error=True, place=row.place)
            elif other not in by_table[name]:
                cause = (
                    f"by the layout's flank protection or overlap, {pair} exclude each other; "
                    "by the table they do not"
                )
                yield Difference(name, cause, remedy, place=row.place)
            elif other not in by_layout[name]:
                cause = f"the table excludes {pair}, which the layout does not need"
                yield Difference(name, cause, "leave it if the interlocking is so", place=row.place)


def _run_over(route: Route) -> list[RouteElement]:
    return [element for element in claimed(route, overlap=False) if element not in route.locks]


def _stated(row: TableRow, route: Route) -> list[RouteElement]:
    """What a row says that it claims. Plain track between its switches goes without saying."""
    if row.switches is None:
        return list(claimed(route)) if row.excludes is None else []
    listed = dict(row.switches)
    stated = []
    for element in claimed(route):
        if not element.is_junction or element.resource in listed or element in route.locks:
            stated.append(element)
    return stated


def _shared_resource(one: Route, other: Route) -> Resource:
    """The first junction that both claim; failing that, the first of anything."""
    theirs = {element.resource for element in claimed(other, overlap=False)}
    shared = [element for element in claimed(one, overlap=False) if element.resource in theirs]
    return min(shared, key=lambda element: not element.is_junction).resource


def _missing_routes(possible: Iterable[Route], listed: Iterable[Route]) -> Iterator[Difference]:
    """The train routes of the layout that are no part of any row."""
    covered = [set(route.span.steps) for route in listed if not route.shunting]
    for route in possible:
        if route.shunting or any(steps.issuperset(route.span.steps) for steps in covered):
            continue
        over = _described(_settings(route.switches))
        cause = f"the layout has route {route.id} (over {over}), which the table lacks"
        yield Difference(route.id, cause, "add it if trains may use it", place=route.place)
