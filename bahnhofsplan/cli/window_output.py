"""The answer of `window` as text."""

from typing import Any

from bahnhofsplan.cli.terminal import counted, duration_text, print_table


def print_row_windows(report: dict[str, Any]) -> None:
    if found := report["windows"]:
        _print_table(found, has_choice=False)
    print(f"{report['station']}: {counted(len(found), 'window')} for {report['name']}")
    print(f"at {report['time']}, its present time, it {'fits' if report['fits'] else 'conflicts'}")


def print_windows(report: dict[str, Any]) -> None:
    found = report["windows"]
    # A train's track says enough; its paths are in the JSON.
    ways = [] if found and "track" in found[0] else report["ways"]
    has_choice = len(ways) > 1
    for way in ways:
        print(f"way {way['way']}: {_way(way)}" if has_choice else f"{report['name']}: {_way(way)}")
    if found:
        _print_table(found, has_choice)
    print(f"{report['station']}: {counted(len(found), 'window')} for {report['name']}")
    if not found:
        _print_way_out(report)
    if tried := report["at"]:
        waits = f", waiting {duration_text(sum(tried['waits_s']))}" if any(tried["waits_s"]) else ""
        verdict = f"fits{waits} and ends at {tried['ends']}" if tried["fits"] else "does not fit:"
        print(f"at {tried['time']} it {verdict}")
        _print_shifts(tried["shifts"])
    for warning in report["warnings"]:
        print(f"note: {warning}")
    if "files" in report:
        print(f"{report['name']} at {report['proposed']} drawn into {report['files'][0]}")
    if "added_to" in report:
        print(f"{report['name']} at {report['proposed']} added to {report['added_to']}")


def _way(way: dict[str, Any]) -> str:
    legs = way["legs"]
    stops = [legs[0]["from"], *(leg["to"] for leg in legs)]
    text = " > ".join(stops) if all(stops) else f"path {legs[0]['path']}"
    text += f", {duration_text(way['duration_s'])}" if way["duration_s"] else ""
    return text + (f", meets {', '.join(way['meets'])}" if way["meets"] else "")


def _print_table(found: list[dict[str, Any]], has_choice: bool) -> None:
    rows = [
        {
            "earliest": own["earliest"],
            "latest": own["latest"],
            "slack": duration_text(own["slack_s"]),
            "track": own.get("track", ""),
            "after": _bound(own["after"]),
            "before": _bound(own["before"]),
            "way": _ways(own["ways"]) if has_choice else "",
            "waits if earliest": _waits(own.get("waits_at_earliest_s")),
            "if latest": _waits(own.get("waits_at_latest_s")),
        }
        for own in found
    ]
    headings = [heading for heading in rows[0] if any(row[heading] for row in rows)]
    print_table(headings, ([row[heading] for heading in headings] for row in rows))


def _print_way_out(report: dict[str, Any]) -> None:
    miss = report["nearest_miss"]
    print(f"nearest miss: at {miss['time']}")
    _print_shifts(miss["shifts"])
    if own := report["with_waiting"]:
        wait = f"{int(own['wait_s'])}s"
        print(f"it fits at {own['earliest']} if it may wait on the way: add --wait {wait}")
    if own := report["next_window"]:
        print(f"the next window opens at {own['earliest']}")
    elif report["searched_until"]:
        print(f"no window opens until {report['searched_until']} either")


def _print_shifts(shifts: list[dict[str, Any]]) -> None:
    for shift in shifts:
        print(f"   {shift['text']}")


def _bound(bound: dict[str, str] | None) -> str:
    return f"{bound['name']} ({bound.get('resource') or bound['time']})" if bound else ""


def _ways(ways: list[dict[str, Any]]) -> str:
    later = (f"from {own['earliest']} {own['way']}" for own in ways[1:])
    return ", ".join([str(ways[0]["way"]), *later])


def _waits(waits: list[float] | None) -> str:
    return "" if waits is None else duration_text(sum(waits))
