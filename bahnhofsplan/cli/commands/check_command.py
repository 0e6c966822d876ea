from collections.abc import Iterator
from typing import Any

import typer

from bahnhofsplan.cli.options import AsJson, Day, StationFolder, TimetableFile
from bahnhofsplan.cli.terminal import counted, duration_text, first_few, print_json, print_warnings

_RESOURCES_SHOWN = 4
_PROTECTION = {"overlap": "as the overlap behind its signal", "flank": "for flank protection"}


def command(
    station: StationFolder,
    timetable: TimetableFile = None,
    day: Day = None,
    as_json: AsJson = False,
) -> None:
    """List the conflicts. Exits with 1 if there is one, or a train with no place."""
    from bahnhofsplan.api.checking import check_report
    from bahnhofsplan.api.loading import load_plan

    plan = load_plan(station, timetable, need_timetable=True)
    report = check_report(plan, day)
    if as_json:
        print_json(report)
    else:
        print_warnings(plan.warnings)
        _print(report)
    if report["conflicts"] or report["unplaced"]:
        raise typer.Exit(1)


def _print(report: dict[str, Any]) -> None:
    for conflict in report["conflicts"]:
        _print_conflict(conflict)
    for displaced in report["closures"]:
        print(f"closure of {displaced['closure']}: {_way_out(displaced)}")
    for row in report["unplaced"]:
        print(f"not placed: {row['name']} (line {row['line']}): {row['reason']}")
    placed = counted(report["trains"], "movement")
    unplaced = f", {len(report['unplaced'])} not placed" if report["unplaced"] else ""
    conflicts = counted(len(report["conflicts"]), "conflict")
    print(f"{report['station']}: {placed} placed{unplaced}, {conflicts}")


def _print_conflict(conflict: dict[str, Any]) -> None:
    days = "" if conflict["days"] == "daily" else f" ({conflict['days']})"
    when = f"{conflict['from']} to {conflict['to']}{days}"
    print(f"{conflict['number']}. {conflict['a']} and {conflict['b']}, {when}")
    where = first_few(conflict["resources"], _RESOURCES_SHOWN)
    print(f"   on {where}; for {duration_text(conflict['overlap_s'])}")
    for reason in _reasons(conflict):
        print(f"   {reason}")
    if remedy := _remedy(conflict):
        print(f"   ends if {remedy}")


def _reasons(conflict: dict[str, Any]) -> Iterator[str]:
    """Where the two never run over the same track, the reader needs to be told why they clash."""
    uses = conflict["uses"]
    if all(use["a"] in _PROTECTION or use["b"] in _PROTECTION for use in uses):
        for side in "ab":
            its_uses = {use[side] for use in uses}
            needs = [text for use, text in _PROTECTION.items() if use in its_uses]
            if needs:
                yield f"{conflict[side]} needs track that it does not run on, {' and '.join(needs)}"
    for side in "ab":
        if all(use[side] == "standing" for use in uses):
            yield f"{conflict[side]} is standing there"


def _way_out(displaced: dict[str, Any]) -> str:
    name = displaced["name"]
    tracks = [
        track if track in displaced["free_tracks"] else f"{track} (with a conflict)"
        for track in displaced["open_tracks"]
    ]
    return f"{name} can use track {', '.join(tracks)}" if tracks else f"no track is open to {name}"


def _remedy(conflict: dict[str, Any]) -> str:
    """The least shift first."""
    shifts = {side: conflict[f"{side}_later_s"] for side in "ba"}
    sides = [side for side, shift in shifts.items() if shift is not None]
    sides.sort(key=shifts.__getitem__)
    ways = [f"{conflict[side]} runs {duration_text(shifts[side])} later" for side in sides]
    return ", or ".join(ways)
