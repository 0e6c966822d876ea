"""Least headways between processes, and the blocking-time stairway of trains."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from bahnhofsplan.api.arguments import names_among
from bahnhofsplan.api.reports import Json, seconds
from bahnhofsplan.api.studies import Study, first_runs
from bahnhofsplan.core.clock import format_clock
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.plan.columns import columns_of
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.process import Process
from bahnhofsplan.studies.headways import Following, headway_matrix, stairway

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.sheet import Sheet
    from bahnhofsplan.sheets.drawing.theme import Theme
    from bahnhofsplan.sheets.studies.report_sections import ReportSection

__all__ = ["study_headways", "study_stairway"]


def study_headways(
    plan: Plan, *, processes: Sequence[str] = (), district: str | None = None
) -> Study:
    """Between all processes of the plan, or those named by their label or their column."""
    labelled = labelled_processes(plan)
    if processes:
        columns = columns_of(plan)
        known = [*labelled, *(column.number for column in columns)]
        named = set(names_among(processes, known, "--process", "process"))
        labelled = {k: p for k, p in labelled.items() if {k, columns.of(p).number} & named}
    if district:
        known = [own.name for own in plan.station.districts]
        named = set(names_among([district], known, "--district", "district"))
        labelled = {k: p for k, p in labelled.items() if named.intersection(p.districts)}
    if not labelled:
        remedy = "give it a timetable or 'processes', or choose others"
        raise refuse(Place(plan.station.file), "there is no process to compare", remedy)
    matrix = headway_matrix(labelled)
    data = {
        "station": plan.station.name,
        "processes": [
            {"id": label, "kind": str(p.kind), "from": p.origin, "to": p.destination}
            | {"path": p.path, "train": p.train}
            for label, p in labelled.items()
        ],
        "headways": [
            {"first": matrix.labels[first], "second": matrix.labels[second]}
            | {"headway_s": seconds(cell.time), "resource": cell.resource}
            for (first, second), cell in matrix.cells.items()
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
    """By their labels on the plan."""
    columns = columns_of(plan)
    return {label: own for column in columns for label, own in columns.by_label(column).items()}


def study_stairway(plan: Plan, trains: Sequence[str]) -> Study:
    """Of the timetable's rows with these names."""
    runs = first_runs(plan)
    names = [runs[name] for name in names_among(trains, list(runs), "--trains", "train")]
    for own in (own for own in plan.unplaced if own.entry.name in names):
        cause = f"{own.entry.name} could not be placed"
        raise refuse(own.entry.place, cause, own.reason.english)
    if not names:
        raise refuse(Place("--trains"), "no train is named", "list them with commas between")
    rows = [(w, entry) for w in plan.workings for entry in w.entries if entry.name in names]
    found = stairway(sorted(rows, key=lambda row: names.index(row[1].name)))
    conflicts = [own for own in plan.conflicts if own.a.name in names and own.b.name in names]
    data = {
        "station": plan.station.name,
        "trains": [
            {
                "name": stair.name,
                "time": format_clock(stair.time),
                "blocks": [
                    {"resource": c.resource, "use": str(c.mode.use)}
                    | {"from": format_clock(c.start), "to": format_clock(c.end)}
                    | {
                        "start_s": seconds(c.start - stair.time),
                        "end_s": seconds(c.end - stair.time),
                    }
                    for c in stair.claims
                ],
            }
            for stair in found.stairs
        ],
        "followings": [_following(own) for own in found.followings],
        "conflicts": [{"a": own.a.name, "b": own.b.name} for own in conflicts],
    }

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.stairway import stairway_sections

        return stairway_sections(found, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.drawing.sheet import Heading
        from bahnhofsplan.sheets.studies.stairway import stairway_sheet

        return [stairway_sheet(found, conflicts, theme, Heading.of(plan.station, theme))]

    return Study("stairway", data, sections, sheets, [plan])


def _following(own: Following) -> Json:
    return {
        "first": own.first.name,
        "second": own.second.name,
        "planned_s": seconds(own.planned),
        "headway_s": own.least and seconds(own.least.time),
        "resource": own.least and own.least.resource,
    }
