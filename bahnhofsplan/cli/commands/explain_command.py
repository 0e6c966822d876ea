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
    from bahnhofsplan.api.explaining import PHASES, explain_process, find_processes
    from bahnhofsplan.api.loading import load_plan

    reports = [
        explain_process(own) for own in find_processes(load_plan(station, timetable), process)
    ]
    if as_json:
        print_json({"processes": reports})
        return
    for report in reports:
        ends = (
            f" from {report['from']} to {report['to']}" if report["from"] and report["to"] else ""
        )
        print(f"{report['id']}: {report['kind']}{ends}; seconds from the timetable time\n")
        _print(report, PHASES)


def _print(report: dict[str, Any], phases: dict[str, str]) -> None:
    if not report["actions"]:
        print("Its blocking times are measured: the station file gives them.\n")
    else:
        rows = [
            (a["start_s"], a["phase"], f"{a['seconds']:.1f}", a["who"], a["what"], a["source"])
            for a in report["actions"]
        ]
        rows += [(m["at_s"], "", "", "", m["what"], "") for m in report["milestones"]]
        rows.sort(key=lambda row: (row[0], bool(row[1])))
        headings = ("at", "part", "takes", "who", "what", "source")
        print_table(headings, ((f"{at:.1f}", *rest) for at, *rest in rows))
        totals = (f"{p} {phases[p]} {seconds:.0f} s" for p, seconds in report["totals_s"].items())
        print(f"\n{', '.join(totals)}\n")
    print_table(
        ("from", "to", "blocks"),
        (
            (f"{b['start_s']:.1f}", f"{b['end_s']:.1f}", ", ".join(b["resources"]))
            for b in report["blocking_times"]
        ),
    )
    print()
