"""One timetable on several variants of a station."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from bahnhofsplan.api.arguments import DayChoice, Duration, TimeOfDay, day_option
from bahnhofsplan.api.capacity_study import USUAL, occupation_json, read_mix, spare_json, spare_of
from bahnhofsplan.api.delay_study import DelayOptions, delays_json, diversion_json, settings_of
from bahnhofsplan.api.reports import Json, rounded, seconds
from bahnhofsplan.api.studies import Study, period_json, period_of
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.clock import format_clock
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.sources.plan_reader import StationLike, TimetableLike
from bahnhofsplan.formats.sources.variant_plans import VariantPlan, variant_plans
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.layout import Point
from bahnhofsplan.station.station import Station
from bahnhofsplan.studies.capacity.occupation import occupation
from bahnhofsplan.studies.comparison.common_ground import (
    common_period,
    job_figures,
    known_only_elsewhere,
    running_everywhere,
)
from bahnhofsplan.studies.comparison.differences import Differences, differences
from bahnhofsplan.studies.comparison.shunting_room import planned_moves
from bahnhofsplan.studies.comparison.variants import Measure, Variant, measures, ranking
from bahnhofsplan.studies.day import Period
from bahnhofsplan.studies.delays.simulation import simulate
from bahnhofsplan.studies.diversion import Diversion, divert

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.sheet import Sheet
    from bahnhofsplan.sheets.drawing.theme import Theme
    from bahnhofsplan.sheets.studies.report_sections import ReportSection


@checked
def compare_variants(
    stations: Sequence[StationLike],
    timetable: TimetableLike | None = None,
    *,
    start: TimeOfDay | None = None,
    end: TimeOfDay | None = None,
    day: DayChoice | None = None,
    mix: Sequence[str] = (),
    buffer: Duration | None = None,
    keep_tracks: bool = False,
    options: DelayOptions | None = None,
    progress: Callable[[int], None] | None = None,
) -> Study:
    """Each station against the first, whose timetable all of them run unless another is given.

    Stations and timetable are as for `load_plan`. A train whose track is closed or gone takes
    another, unless `keep_tracks` is set.
    """
    if isinstance(stations, str) or len(stations) < 2:
        raise refuse(Place(), "there is nothing to compare", "name two stations or more")
    loaded = variant_plans(stations, timetable or None)
    plans = [variant.plan for variant in loaded]
    first = plans[0]
    period = common_period(plans, period_of(first, start, end, day), day_option(first, day))
    settings = settings_of(first, options or DelayOptions())
    shares = read_mix(first, period, mix or [USUAL])
    diversions = [_diverted(variant, period, keep_tracks) for variant in loaded]
    running = running_everywhere(diversion.plan for diversion in diversions)
    variants = []
    for name, diversion in zip(_names(plans, stations), diversions, strict=True):
        plan = diversion.plan
        variant = Variant(
            name,
            diversion,
            differences(first.station, plan.station),
            occupation(plan, period),
            spare_of(plan, period, shares, buffer, known_only_elsewhere(plan, plans)),
            tuple(planned_moves(plan, period)),
            job_figures(plan, period),
            simulate(plan, period, settings, progress, running),
        )
        variants.append(variant)
    data = {
        "station": first.station.name,
        **period_json(first, period),
        "ranking": [
            {"variant": variants[index].name, "ahead_by": why or None}
            for index, why in ranking(variants)
        ],
        "measures": [_measure_json(measure, variants) for measure in measures(variants)],
        "variants": [_variant_json(variant) for variant in variants],
    }

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.comparison_sheet import comparison_sections

        return comparison_sections(variants, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.studies.comparison_sheet import comparison_sheets

        return comparison_sheets(variants, theme)

    return Study("comparison", data, sections, sheets, plans)


def _diverted(variant: VariantPlan, period: Period, keep_tracks: bool) -> Diversion:
    diversion = divert(variant.plan, period, keep_tracks=keep_tracks)
    return replace(diversion, no_path=(*variant.no_path, *diversion.no_path))


def _names(plans: Sequence[Plan], stations: Sequence[StationLike]) -> list[str]:
    """Those that would be the same are numbered."""
    names = [_name(plan.station, given) for plan, given in zip(plans, stations, strict=True)]
    return [
        f"{name} ({number})" if names.count(name) > 1 else name
        for number, name in enumerate(names, 1)
    ]


def _name(station: Station, given: StationLike) -> str:
    if station.variant:
        return station.variant
    if not isinstance(given, Station | Plan):
        return Path(given).resolve().name
    return Path(station.file).resolve().parent.name if station.file else station.name


def _measure_json(measure: Measure, variants: Sequence[Variant]) -> Json:
    values = []
    for index, variant in enumerate(variants):
        noise = measure.noise[index] if measure.noise else None
        value = {
            "variant": variant.name,
            "value": rounded(measure.values[index], 4),
            "difference": rounded(measure.difference(index), 4),
            "verdict": measure.verdict(index),
            "margin": round(noise.margin, 4) if noise else None,
        }
        values.append(value)
    return {"name": measure.key, "subject": measure.subject, "unit": measure.unit, "values": values}


def _variant_json(variant: Variant) -> Json:
    spare = spare_json(variant.spare) if variant.spare else None
    return {
        "name": variant.name,
        "differences": _differences_json(variant.differences),
        **diversion_json(variant.diversion),
        "conflicts": [
            {
                "a": conflict.a.name,
                "b": conflict.b.name,
                "from": format_clock(conflict.start),
                "resources": conflict.resources,
                "overlap_s": seconds(conflict.overlap),
            }
            for conflict in variant.conflicts
        ],
        "capacity": occupation_json(variant.occupation) | {"spare": spare},
        "moves": [
            {
                "name": move.name,
                "time": format_clock(move.time),
                "duration_s": seconds(move.duration),
                "slack_s": seconds(move.window.slack) if move.window else None,
            }
            for move in variant.moves
        ],
        "jobs": [
            {
                "name": name,
                "duration_s": seconds(job.duration),
                "cost": job.cost,
                "currency": job.currency,
                "windows": job.windows,
                "open_share": rounded(job.share, 4),
            }
            for name, job in variant.jobs.items()
        ],
        "delays": delays_json(variant.delays),
    }


def _differences_json(changes: Differences) -> Json:
    return {
        "added": _part_names(changes.added.tracks, changes.added.points),
        "removed": _part_names(changes.removed.tracks, changes.removed.points),
        "moved": [{"name": point.key, "right_m": shift} for point, shift in changes.moved.items()],
        "altered": [altered._asdict() for altered in changes.altered],
        "closed": [closure.name for closure in changes.closed],
        "reopened": [closure.name for closure in changes.reopened],
        "routes_added": list(changes.routes_added),
        "routes_removed": list(changes.routes_removed),
        "exclusions_gained": list(changes.exclusions_gained),
        "exclusions_lost": list(changes.exclusions_lost),
    }


def _part_names(tracks: Iterable[str], points: Iterable[Point]) -> list[str]:
    return [f"track {name}" for name in tracks] + [point.key for point in points]
