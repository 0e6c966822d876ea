from typing import Any

from bahnhofsplan.cli.options import AsJson, StationFolder
from bahnhofsplan.cli.terminal import counted, first_few, print_json, print_table

_EXCLUSIONS_SHOWN = 8
_HEADINGS = (
    "route",
    "from",
    "to",
    "m",
    "km/h",
    "switches",
    "flank",
    "overlap",
    "release",
    "excludes",
)


def command(station: StationFolder, as_json: AsJson = False) -> None:
    """Print the interlocking table, and where a given one differs from the layout."""
    from bahnhofsplan.api.checking import routes_report
    from bahnhofsplan.api.loading import load_station

    loaded = load_station(station, strict=False)
    report = routes_report(loaded)
    if as_json:
        print_json(report)
    else:
        print_table(_HEADINGS, map(_row, report["routes"]))
        print(f"{loaded.name}: {counted(len(report['routes']), 'route')}")
        for difference in loaded.differences:
            if not difference.is_error:
                print(f"difference: {difference.place}: {difference.cause}; {difference.remedy}")
    load_station(loaded)  # refuses a table that lacks an exclusion, now that it has been shown


def _row(route: dict[str, Any]) -> list[str]:
    def number(key: str, unit: str = "") -> str:
        return f"{route[key]:.0f}{unit}" if route.get(key) else ""

    def end(key: str, place: str) -> str:
        name = route.get(key, "")
        beside = route.get(place, "")
        return f"{name} ({beside})" if beside not in ("", name) else name

    flank_signals = [f"[{signal}]" for signal in route.get("flank_signals", ())]
    return [
        route["id"] + (" (shunting)" if route["kind"] == "shunting" else ""),
        end("from", "origin"),
        end("to", "destination"),
        number("length_m"),
        number("speed_kmh"),
        " ".join(route["switches"]),
        " ".join([*route.get("flank", ()), *flank_signals]),
        " ".join([number("overlap_m", " m"), *route.get("overlap", ())]).strip(),
        number("release_m", " m"),
        first_few(route["excludes"], _EXCLUSIONS_SHOWN),
    ]
