from typing import Annotated, Any

from bahnhofsplan.cli.options import AsJson, StationFolder, text_option
from bahnhofsplan.cli.terminal import print_json, print_table


def command(
    station: StationFolder,
    hump: Annotated[str | None, text_option("--hump", "NAME", "By default, every hump.")] = None,
    as_json: AsJson = False,
) -> None:
    """Roll good and bad runners over a hump, and find the feed that its switches allow."""
    from bahnhofsplan.api.humps import hump_report
    from bahnhofsplan.api.loading import load_plan

    report = hump_report(load_plan(station), hump)
    if as_json:
        print_json(report)
        return
    for result in report["humps"]:
        _print(result)


def _print(hump: dict[str, Any]) -> None:
    feed = hump["highest_feed_m_per_s"]
    verdict = f"single wagons can be fed at {feed} m/s" if feed else "no feed is slow enough"
    print(f"hump {hump['name']}: {verdict}")
    headings = ["track", "runner", "enters after (s)", "rolls (m)", "time (s)", "at its end"]
    print_table(headings, map(_run, hump["runs"]))
    limits = [
        (limit["switch"], limit["position_m"], limit["highest_feed_m_per_s"] or limit["cause"])
        for limit in hump["switches"]
    ]
    if limits:
        print()
        print_table(["switch", "from the crest (m)", "highest feed (m/s)"], limits)


def _run(run: dict[str, Any]) -> list[object]:
    end = f"{run['end_speed_m_per_s']} m/s" if run["end_speed_m_per_s"] else "stops"
    if run["too_fast"]:
        end += ", too fast for a skid"
    enters = "never" if run["entrance_s"] is None else run["entrance_s"]
    return [run["track"], run["runner"], enters, run["distance_m"], run["time_s"], end]
