"""Least headways between processes, and the blocking-time stairway of trains."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from bahnhofsplan.api.arguments import names_among
from bahnhofsplan.api.reports import Json, seconds
from bahnhofsplan.api.studies import Study
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.clock import format_clock
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.plan.columns import columns_of
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.process import Process
from bahnhofsplan.studies.headways import Following, Stair, headway_matrix, stairway
from bahnhofsplan.studies.periods import first_runs

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.sheet import Sheet
    from bahnhofsplan.sheets.drawing.theme import Theme
    from bahnhofsplan.sheets.studies.report_sections import ReportSection


@checked
def study_headways(
    plan: Plan, *, processes: Sequence[str] = (), district: str | None = None
) -> Study:
    """The least times between all processes, or those named by their label or their column."""
    labelled = labelled_processes(plan)
    if processes:
        labelled = _named(plan, labelled, processes)
    if district:
        labelled = _in_district(plan, labelled, district)
    if not labelled:
        remedy = "give it a timetable or 'processes', or choose others"
        raise refuse(Place(plan.station.file), "there is no process to compare", remedy)
    matrix = headway_matrix(labelled)
    data = {
        "station": plan.station.name,
        "processes": [
            {
                "id": label,
                "kind": process.kind,
                "from": process.origin,
                "to": process.destination,
                "path": process.path,
                "train": process.train,
            }
            for label, process in labelled.items()
        ],
        "headways": [
            {
                "first": matrix.labels[first],
                "second": matrix.labels[second],
                "headway_s": seconds(headway.time),
                "resource": headway.resource,
            }
            for (first, second), headway in matrix.cells.items()
        ],
    }

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.headway_sheet import headway_sections

        return headway_sections(matrix, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.drawing.sheet import Heading
        from bahnhofsplan.sheets.studies.headway_sheet import headway_sheets

        return headway_sheets(matrix, theme, Heading.of(plan.station, theme))

    return Study("headways", data, sections, sheets, [plan])


def labelled_processes(plan: Plan) -> dict[str, Process]:
    """All processes of the plan, by their labels on it."""
    columns = columns_of(plan)
    labelled: dict[str, Process] = {}
    for column in columns:
        labelled |= columns.by_label(column)
    return labelled


def _named(plan: Plan, labelled: dict[str, Process], typed: Sequence[str]) -> dict[str, Process]:
    columns = columns_of(plan)
    known = [*labelled, *(column.number for column in columns)]
    names = names_among(typed, known, "--process", "process")
    return {
        label: process
        for label, process in labelled.items()
        if label in names or columns.of(process).number in names
    }


def _in_district(plan: Plan, labelled: dict[str, Process], typed: str) -> dict[str, Process]:
    known = [district.name for district in plan.station.districts]
    names = set(names_among([typed], known, "--district", "district"))
    return {
        label: process
        for label, process in labelled.items()
        if names.intersection(process.districts)
    }


@checked
def study_stairway(plan: Plan, trains: Sequence[str]) -> Study:
    """The blocking-time stairway of the timetable's rows with these names."""
    names = _placed_trains(plan, trains)
    rows = []
    for working in plan.workings:
        rows += [(working, entry) for entry in working.entries if entry.name in names]
    stairs = stairway(sorted(rows, key=lambda row: names.index(row[1].name)))
    conflicts = [
        conflict
        for conflict in plan.conflicts
        if conflict.a.name in names and conflict.b.name in names
    ]
    data = {
        "station": plan.station.name,
        "trains": [_stair(stair) for stair in stairs.stairs],
        "followings": [_following(following) for following in stairs.followings],
        "conflicts": [{"a": conflict.a.name, "b": conflict.b.name} for conflict in conflicts],
    }

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.stairway import stairway_sections

        return stairway_sections(stairs, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.drawing.sheet import Heading
        from bahnhofsplan.sheets.studies.stairway import stairway_sheet

        return [stairway_sheet(stairs, conflicts, theme, Heading.of(plan.station, theme))]

    return Study("stairway", data, sections, sheets, [plan])


def _placed_trains(plan: Plan, typed: Sequence[str]) -> list[str]:
    runs = first_runs(plan)
    names = [runs[name] for name in names_among(typed, list(runs), "--trains", "train")]
    for unplaced in plan.unplaced:
        if unplaced.entry.name in names:
            cause = f"{unplaced.entry.name} could not be placed"
            raise refuse(unplaced.entry.place, cause, unplaced.reason.english)
    if not names:
        raise refuse(Place("--trains"), "no train is named", "list them with commas between")
    return names


def _stair(stair: Stair) -> Json:
    blocks = [
        {
            "resource": claim.resource,
            "use": claim.mode.use,
            "from": format_clock(claim.start),
            "to": format_clock(claim.end),
            "start_s": seconds(claim.start - stair.time),
            "end_s": seconds(claim.end - stair.time),
        }
        for claim in stair.claims
    ]
    return {"name": stair.name, "time": format_clock(stair.time), "blocks": blocks}


def _following(following: Following) -> Json:
    least = following.least
    return {
        "first": following.first.name,
        "second": following.second.name,
        "planned_s": seconds(following.planned),
        "headway_s": seconds(least.time) if least else None,
        "resource": least.resource if least else None,
    }
