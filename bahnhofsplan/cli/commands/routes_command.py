from typing import Any

from bahnhofsplan.cli.options import AsJson, StationFolder
from bahnhofsplan.cli.terminal import counted, first_few, print_json, print_table

_EXCLUSIONS_SHOWN = 8


def command(station: StationFolder, as_json: AsJson = False) -> None:
    """Print the interlocking table, and where a given one differs from the layout."""
    from bahnhofsplan.api.checking import routes_report
    from bahnhofsplan.api.loading import load_station, require_sound_table

    loaded = load_station(station, strict=False)
    report = routes_report(loaded)
    if as_json:
        print_json(report)
    else:
        headings = (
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
        print_table(headings, map(_row, report["routes"]))
        print(f"{loaded.name}: {counted(len(report['routes']), 'route')}")
        for own in (own for own in loaded.differences if not own.is_error):
            print(f"difference: {own.place}: {own.cause}; {own.remedy}")
    require_sound_table(loaded)


def _row(route: dict[str, Any]) -> list[str]:
    def number(key: str, unit: str = "") -> str:
        return f"{route[key]:.0f}{unit}" if route.get(key) else ""

    def end(key: str, place: str) -> str:
        name, beside = route.get(key, ""), route.get(place, "")
        return f"{name} ({beside})" if beside not in ("", name) else name

    return [
        route["id"] + (" (shunting)" if route["kind"] == "shunting" else ""),
        end("from", "origin"),
        end("to", "destination"),
        number("length_m"),
        number("speed_kmh"),
        " ".join(route["switches"]),
        " ".join([*route.get("flank", ()), *(f"[{s}]" for s in route.get("flank_signals", ()))]),
        " ".join([number("overlap_m", " m"), *route.get("overlap", ())]).strip(),
        number("release_m", " m"),
        first_few(route["excludes"], _EXCLUSIONS_SHOWN),
    ]
