from typing import Annotated, Any

import typer

from bahnhofsplan.cli.options import AsJson, StationFolder, TimetableFile
from bahnhofsplan.cli.terminal import print_json, print_table


def command(
    station: StationFolder,
    process: Annotated[
        str, typer.Argument(metavar="PROCESS", help="A process's id, or a train's name.")
    ],
    timetable: TimetableFile = None,
    as_json: AsJson = False,
) -> None:
    """List t1 to t7 of a process, with the source of each number."""
    from bahnhofsplan.api.explaining import explain_process, find_processes
    from bahnhofsplan.api.loading import load_plan

    plan = load_plan(station, timetable)
    reports = list(map(explain_process, find_processes(plan, process)))
    if as_json:
        print_json({"processes": reports})
        return
    for report in reports:
        _print(report)


def _print(report: dict[str, Any]) -> None:
    ends = f" from {report['from']} to {report['to']}" if report["from"] and report["to"] else ""
    print(f"{report['id']}: {report['kind']}{ends}; seconds from the timetable time\n")
    if report["actions"]:
        _print_actions(report)
    else:
        print("Its blocking times are measured: the station file gives them.\n")
    rows = [
        (f"{block['start_s']:.1f}", f"{block['end_s']:.1f}", ", ".join(block["resources"]))
        for block in report["blocking_times"]
    ]
    print_table(("from", "to", "blocks"), rows)
    print()


def _print_actions(report: dict[str, Any]) -> None:
    from bahnhofsplan.processes.breakdown import PHASES

    # At the same moment, a milestone comes before the action that begins then.
    timed = []
    for milestone in report["milestones"]:
        timed.append((milestone["at_s"], ["", "", "", milestone["what"], ""]))
    for action in report["actions"]:
        takes = f"{action['seconds']:.1f}"
        cells = [action["phase"], takes, action["who"], action["what"], action["source"]]
        timed.append((action["start_s"], cells))
    timed.sort(key=lambda row: row[0])
    rows = [[f"{at:.1f}", *cells] for at, cells in timed]
    print_table(("at", "part", "takes", "who", "what", "source"), rows)
    totals = [f"{key} {PHASES[key]} {seconds:.0f} s" for key, seconds in report["totals_s"].items()]
    print(f"\n{', '.join(totals)}\n")
