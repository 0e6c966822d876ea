"""The answer of `window` as text."""

from typing import Any

from bahnhofsplan.cli.terminal import counted, duration_text, print_table


def print_row_windows(report: dict[str, Any]) -> None:
    """For a row of the timetable."""
    windows = report["windows"]
    if windows:
        _print_table(windows, has_choice=False)
    print(f"{report['station']}: {counted(len(windows), 'window')} for {report['name']}")
    print(f"at {report['time']}, its present time, it {'fits' if report['fits'] else 'conflicts'}")
    if report.get("track_is_open") and report["track"]:
        print(
            f"the windows hold on track {report['track']}; write that into the row if you move it"
        )


def print_windows(report: dict[str, Any]) -> None:
    """For a new move or train."""
    windows = report["windows"]
    # A train's track says enough; its paths are in the JSON.
    ways = [] if windows and "track" in windows[0] else report["ways"]
    has_choice = len(ways) > 1
    for way in ways:
        print(f"way {way['way']}: {_way(way)}" if has_choice else f"{report['name']}: {_way(way)}")
    if windows:
        _print_table(windows, has_choice)
    print(f"{report['station']}: {counted(len(windows), 'window')} for {report['name']}")
    if not windows:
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
    if way["duration_s"]:
        text += f", {duration_text(way['duration_s'])}"
    if way["meets"]:
        text += f", meets {', '.join(way['meets'])}"
    return text


def _print_table(windows: list[dict[str, Any]], has_choice: bool) -> None:
    rows = [
        {
            "earliest": window["earliest"],
            "latest": window["latest"],
            "slack": duration_text(window["slack_s"]),
            "track": window.get("track", ""),
            "after": _bound(window["after"]),
            "before": _bound(window["before"]),
            "way": _ways(window["ways"]) if has_choice else "",
            "waits if earliest": _waits(window.get("waits_at_earliest_s")),
            "if latest": _waits(window.get("waits_at_latest_s")),
        }
        for window in windows
    ]
    filled_columns = {}
    for heading in rows[0]:
        cells = [row[heading] for row in rows]
        if any(cells):
            filled_columns[heading] = cells
    print_table(list(filled_columns), zip(*filled_columns.values(), strict=True))


def _print_way_out(report: dict[str, Any]) -> None:
    miss = report["nearest_miss"]
    print(f"nearest miss: at {miss['time']}")
    _print_shifts(miss["shifts"])
    if waiting := report["with_waiting"]:
        wait = f"{int(waiting['wait_s'])}s"
        print(f"it fits at {waiting['earliest']} if it may wait on the way: add --wait {wait}")
    if next_window := report["next_window"]:
        print(f"the next window opens at {next_window['earliest']}")
    elif report["searched_until"]:
        print(f"no window opens until {report['searched_until']} either")


def _print_shifts(shifts: list[dict[str, Any]]) -> None:
    for shift in shifts:
        print(f"   {shift['text']}")


def _bound(bound: dict[str, str] | None) -> str:
    return f"{bound['name']} ({bound.get('resource') or bound['time']})" if bound else ""


def _ways(ways: list[dict[str, Any]]) -> str:
    later = [f"from {way['earliest']} {way['way']}" for way in ways[1:]]
    return ", ".join([str(ways[0]["way"]), *later])


def _waits(waits: list[float] | None) -> str:
    return "" if waits is None else duration_text(sum(waits))
