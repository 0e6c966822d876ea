"""How full a station is in a period, and how many more moves fit."""

import re
from collections.abc import Container, Mapping, Sequence
from typing import TYPE_CHECKING

from bahnhofsplan.api.arguments import (
    DayChoice,
    Duration,
    TimeOfDay,
    listed,
    read_duration,
)
from bahnhofsplan.api.reports import Json, seconds
from bahnhofsplan.api.studies import Study, period_json, period_of
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.clock import format_clock
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.placement import with_rows
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.studies.capacity.compression import Compression
from bahnhofsplan.studies.capacity.occupation import BUFFER_LIMITS, Occupation, occupation
from bahnhofsplan.studies.capacity.patterns import (
    Pattern,
    known_names,
    pattern_of,
    proving_rows,
    usual_mix,
)
from bahnhofsplan.studies.capacity.spare import SpareMoves, spare_moves
from bahnhofsplan.studies.day import Period
from bahnhofsplan.studies.periods import first_runs

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.sheet import Sheet
    from bahnhofsplan.sheets.drawing.theme import Theme
    from bahnhofsplan.sheets.studies.report_sections import ReportSection

USUAL = "usual"  # as a mix: the commonest kinds of train in the period


@checked
def study_capacity(
    plan: Plan,
    start: TimeOfDay | None = None,
    end: TimeOfDay | None = None,
    *,
    day: DayChoice | None = None,
    mix: Sequence[str] = (),
    buffer: Duration | None = None,
) -> Study:
    """How full the districts, tracks and switches are, and how many more moves fit.

    `mix` names the processes, jobs or trains to add more of: '8a', 'RE 1=2'. Each added move
    keeps `buffer` from all others.
    """
    period = period_of(plan, start, end, day)
    occupied = occupation(plan, period)
    if buffer and not mix:
        raise refuse(Place("--buffer"), "it is kept by added moves", "name them with --mix")
    spare = spare_of(plan, period, read_mix(plan, period, mix), buffer)
    data = {"station": plan.station.name, **period_json(plan, period), **occupation_json(occupied)}
    data |= {"unplaced": len(plan.unplaced), "spare": spare and spare_json(spare)}

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.capacity_sheet import capacity_sections

        return capacity_sections(plan, occupied, spare, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.studies.capacity_sheet import capacity_sheets

        proof = None
        if spare and spare.added:
            proof = with_rows(plan, proving_rows(plan, spare.added))
        return capacity_sheets(plan, occupied, spare, proof, theme)

    def attachments() -> dict[str, bytes]:
        from bahnhofsplan.formats.timetable.timetable_writer import timetable_csv

        return {"filled.csv": timetable_csv(proving_rows(plan, spare.added))} if spare else {}

    return Study("capacity", data, sections, sheets, [plan], (), attachments)


def read_mix(plan: Plan, period: Period, typed: Sequence[str]) -> dict[str, int]:
    """The names with their shares."""
    mix: dict[str, int] = {}
    rows = first_runs(plan, period) | {name: name for name in known_names(plan)}
    for part in listed(typed, rows):
        name, has_share, share = map(str.strip, part.partition("="))
        if has_share and not re.fullmatch("[1-9][0-9]{0,2}", share):
            remedy = f"give a whole number from 1 to 999, as in '{name}=2'"
            raise refuse(Place("--mix"), f"'{share}' is no share", remedy)
        if name == USUAL and name not in rows:
            mix |= usual_mix(plan, period)
        else:
            mix[rows.get(name, name)] = int(share or 1)
    return mix


def spare_of(
    plan: Plan,
    period: Period,
    mix: Mapping[str, int],
    buffer: Duration | None,
    lacking: Container[str] = (),
) -> SpareMoves | None:
    """The moves of the mix that still fit. `lacking` are names that only other variants know."""
    kept = read_duration(buffer or 0, "--buffer")
    if kept > period.length:
        raise refuse(Place("--buffer"), "it is longer than the period", "give one such as '30 s'")
    patterns = []
    for name, share in mix.items():
        if name in lacking:
            patterns.append(Pattern(name, share, ()))
        else:
            patterns.append(pattern_of(plan, period, name, share, Place("--mix")))
    return spare_moves(plan, period, patterns, kept) if patterns else None


def occupation_json(occupied: Occupation) -> Json:
    """The part of the report that says how full the station is."""
    limits = [None, *map(seconds, BUFFER_LIMITS), None]
    return {
        "districts": [
            {"name": name, **_with_chain(occupied, compression)}
            for name, compression in occupied.districts.items()
        ],
        "whole_station": _with_chain(occupied, occupied.station),
        "tracks": [
            {
                "name": track.name,
                **_compressed(occupied, track.compression),
                "held_s": seconds(track.held),
            }
            for track in occupied.tracks
        ],
        "switches": [
            {"name": switch.resource, "held_s": seconds(switch.held), "movements": switch.movements}
            for switch in occupied.switches
        ],
        "buffer_classes": [
            {"from_s": limits[index], "below_s": limits[index + 1], "movements": count}
            for index, count in enumerate(occupied.buffer_counts)
        ],
        "buffers": [
            {
                "first": buffer.before.movement.name,
                "second": buffer.after.movement.name,
                "time": format_clock(buffer.before.time),
                "buffer_s": seconds(buffer.time),
                "resource": buffer.resource,
            }
            for buffer in occupied.buffers
        ],
    }


def _compressed(occupied: Occupation, compression: Compression) -> Json:
    return {
        "occupation_s": seconds(compression.occupation),
        "share": round(occupied.share(compression.occupation), 4),
        "trains": compression.rows,
    }


def _with_chain(occupied: Occupation, compression: Compression) -> Json:
    chain = [
        {
            "name": link.movement.name,
            "process": link.movement.process.id,
            "time": format_clock(link.time),
            "compressed_s": seconds(link.compressed),
            "resource": link.resource or None,
        }
        for link in compression.chain
    ]
    return _compressed(occupied, compression) | {"reordered": compression.reordered, "chain": chain}


def spare_json(spare: SpareMoves) -> Json:
    """The part of the report that lists the added moves."""
    return {
        "total": len(spare.added),
        "mix": [
            {"name": pattern.name, "share": pattern.weight, "added": count, "alone": alone}
            for pattern, count, alone in zip(spare.mix, spare.counts, spare.alone, strict=True)
        ],
        "moves": [_added_move(pattern, working) for pattern, working in spare.added],
    }


def _added_move(pattern: Pattern, working: Working) -> Json:
    return {
        "like": pattern.name,
        "time": format_clock(working.movements[0].time),
        "track": working.track,
        "paths": [movement.process.path for movement in working.movements],
    }
