"""How full a station is in a period, and how many more moves fit."""

import re
from collections.abc import Container, Mapping, Sequence
from typing import TYPE_CHECKING

from bahnhofsplan.api.arguments import listed
from bahnhofsplan.api.reports import Json, seconds
from bahnhofsplan.api.studies import Study, first_runs, period_json, period_of
from bahnhofsplan.core.clock import format_clock
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.io.values import parse_duration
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

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.sheet import Sheet
    from bahnhofsplan.sheets.drawing.theme import Theme
    from bahnhofsplan.sheets.studies.report_sections import ReportSection

__all__ = ["study_capacity"]

USUAL = "usual"  # as a mix: the commonest kinds of train in the period


def study_capacity(
    plan: Plan,
    start: str | None = None,
    end: str | None = None,
    *,
    day: str | None = None,
    mix: Sequence[str] = (),
    buffer: str | None = None,
) -> Study:
    """Times are HH:MM. `mix` names the processes, jobs or trains to add more of: '8a', 'RE 1=2'.

    Each added move keeps `buffer`, such as '30 s', from all others.
    """
    period = period_of(plan, start, end, day)
    found = occupation(plan, period)
    if buffer and not mix:
        raise refuse(Place("--buffer"), "it is kept by added moves", "name them with --mix")
    spare = spare_of(plan, period, read_mix(plan, period, mix), buffer)
    data = {"station": plan.station.name, **period_json(plan, period), **occupation_json(found)}
    data |= {"unplaced": len(plan.unplaced), "spare": spare and spare_json(spare)}

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.capacity_sheet import capacity_sections

        return capacity_sections(plan, found, spare, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.studies.capacity_sheet import capacity_sheets

        proof = None
        if spare and spare.added:
            proof = with_rows(plan, proving_rows(plan, spare.added))
        return capacity_sheets(plan, found, spare, proof, theme)

    def attachments() -> dict[str, bytes]:
        from bahnhofsplan.formats.timetable.timetable_writer import timetable_csv

        return {"filled.csv": timetable_csv(proving_rows(plan, spare.added))} if spare else {}

    return Study("capacity", data, sections, sheets, [plan], (), attachments)


def read_mix(plan: Plan, period: Period, typed: Sequence[str]) -> dict[str, int]:
    """The names with their shares."""
    mix: dict[str, int] = {}
    rows = first_runs(plan, period) | {name: name for name in known_names(plan)}
    for part in listed(typed, rows):
        name, has_share, share = (text.strip() for text in part.partition("="))
        if has_share and not re.fullmatch("[1-9][0-9]{0,2}", share):
            remedy = f"give a whole number from 1 to 999, as in '{name}=2'"
            raise refuse(Place("--mix"), f"'{share}' is no share", remedy)
        is_usual = name == USUAL and name not in rows
        mix |= usual_mix(plan, period) if is_usual else {rows.get(name, name): int(share or 1)}
    return mix


def spare_of(
    plan: Plan,
    period: Period,
    mix: Mapping[str, int],
    buffer: str | None,
    lacking: Container[str] = (),
) -> SpareMoves | None:
    """`lacking` are names that only other variants know."""
    kept = parse_duration(buffer, Place("--buffer")) if buffer else 0
    if kept > period.length:
        raise refuse(Place("--buffer"), "it is longer than the period", "give one such as '30 s'")
    patterns = [
        Pattern(name, share, ())
        if name in lacking
        else pattern_of(plan, period, name, share, Place("--mix"))
        for name, share in mix.items()
    ]
    return spare_moves(plan, period, patterns, kept) if patterns else None


def occupation_json(found: Occupation) -> Json:
    def compressed(own: Compression) -> Json:
        return {
            "occupation_s": seconds(own.occupation),
            "share": round(found.share(own.occupation), 4),
            "trains": own.rows,
        }

    def with_chain(own: Compression) -> Json:
        chain = [
            {"name": link.movement.name, "process": link.movement.process.id}
            | {"time": format_clock(link.time), "compressed_s": seconds(link.compressed)}
            | {"resource": link.resource or None}
            for link in own.chain
        ]
        return compressed(own) | {"reordered": own.reordered, "chain": chain}

    limits = [None, *map(seconds, BUFFER_LIMITS), None]
    return {
        "districts": [{"name": name, **with_chain(own)} for name, own in found.districts.items()],
        "whole_station": with_chain(found.station),
        "tracks": [
            {"name": own.name, **compressed(own.compression), "held_s": seconds(own.held)}
            for own in found.tracks
        ],
        "switches": [
            {"name": own.resource, "held_s": seconds(own.held), "movements": own.movements}
            for own in found.switches
        ],
        "buffer_classes": [
            {"from_s": limits[index], "below_s": limits[index + 1], "movements": count}
            for index, count in enumerate(found.buffer_counts)
        ],
        "buffers": [
            {"first": own.before.movement.name, "second": own.after.movement.name}
            | {"time": format_clock(own.before.time), "buffer_s": seconds(own.time)}
            | {"resource": own.resource}
            for own in found.buffers
        ],
    }


def spare_json(spare: SpareMoves) -> Json:
    return {
        "total": len(spare.added),
        "mix": [
            {"name": pattern.name, "share": pattern.weight, "added": count, "alone": alone}
            for pattern, count, alone in zip(spare.mix, spare.counts, spare.alone, strict=True)
        ],
        "moves": [
            {"like": pattern.name, "time": format_clock(working.movements[0].time)}
            | {"track": working.track, "paths": [own.process.path for own in working.movements]}
            for pattern, working in spare.added
        ],
    }
