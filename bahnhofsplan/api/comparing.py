"""One timetable on several variants of a station."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from bahnhofsplan.api.arguments import day_option
from bahnhofsplan.api.capacity_study import USUAL, occupation_json, read_mix, spare_json, spare_of
from bahnhofsplan.api.delay_study import DelayOptions, delays_json, diversion_json, settings_of
from bahnhofsplan.api.loading import FilePath
from bahnhofsplan.api.reports import Json, seconds
from bahnhofsplan.api.shunting_lists import shunting_lists
from bahnhofsplan.api.studies import Study, period_json, period_of
from bahnhofsplan.core.clock import format_clock
from bahnhofsplan.core.errors import InputError, Place, refuse
from bahnhofsplan.formats.sources.variant_plans import VariantPlan, variant_plans
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.shunting.job_lists import composer_of
from bahnhofsplan.shunting.shunting_list import costs_of
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.studies.capacity.occupation import occupation
from bahnhofsplan.studies.capacity.patterns import known_names
from bahnhofsplan.studies.comparison.differences import Differences, closures_only_in, differences
from bahnhofsplan.studies.comparison.shunting_room import JobFigures, openings, planned_moves
from bahnhofsplan.studies.comparison.variants import Measure, Variant, measures, ranking
from bahnhofsplan.studies.day import Period, busiest_period
from bahnhofsplan.studies.delays.simulation import simulate
from bahnhofsplan.studies.diversion import Diversion, divert

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.sheet import Sheet
    from bahnhofsplan.sheets.drawing.theme import Theme
    from bahnhofsplan.sheets.studies.report_sections import ReportSection

__all__ = ["compare_variants"]


def compare_variants(
    stations: Sequence[FilePath],
    timetable: FilePath | None = None,
    *,
    start: str | None = None,
    end: str | None = None,
    day: str | None = None,
    mix: Sequence[str] = (),
    buffer: str | None = None,
    keep_tracks: bool = False,
    options: DelayOptions | None = None,
    progress: Callable[[int], None] | None = None,
) -> Study:
    """Each station against the first, whose timetable all of them run unless another is named.

    A train whose track is closed or gone takes another, unless `keep_tracks` is set.
    """
    if isinstance(stations, str) or len(stations) < 2:
        raise refuse(Place(), "there is nothing to compare", "name two stations or more")
    loaded = variant_plans(stations, timetable)
    plans = [own.plan for own in loaded]
    period = _common_period(plans, period_of(plans[0], start, end, day), day)
    settings = settings_of(plans[0], options or DelayOptions())
    shares = read_mix(plans[0], period, mix or [USUAL])
    known = {name for plan in plans for name in known_names(plan)}
    diversions = [_diverted(own, period, keep_tracks) for own in loaded]
    running = set.intersection(*({m.name for m in own.plan.movements()} for own in diversions))
    variants = [
        Variant(
            name,
            own,
            differences(plans[0].station, own.plan.station),
            occupation(own.plan, period),
            spare_of(own.plan, period, shares, buffer, known.difference(known_names(own.plan))),
            tuple(planned_moves(own.plan, period)),
            dict(_jobs(own.plan, period)),
            simulate(own.plan, period, settings, progress, running),
        )
        for name, own in zip(_names(plans, stations), diversions, strict=True)
    ]
    data = {
        "station": plans[0].station.name,
        **period_json(plans[0], period),
        "ranking": [
            {"variant": variants[n].name, "ahead_by": why or None} for n, why in ranking(variants)
        ],
        "measures": [_measure_json(own, variants) for own in measures(variants)],
        "variants": [_variant_json(variant) for variant in variants],
    }

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.comparison_sheet import comparison_sections

        return comparison_sections(variants, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.studies.comparison_sheet import comparison_sheets

        return comparison_sheets(variants, theme)

    return Study("comparison", data, sections, sheets, plans)


def _diverted(own: VariantPlan, period: Period, keep_tracks: bool) -> Diversion:
    found = divert(own.plan, period, keep_tracks=keep_tracks)
    return replace(found, no_path=(*own.no_path, *found.no_path))


def _common_period(plans: Sequence[Plan], period: Period, day: str | None) -> Period:
    """A closure that only some variants have is studied on the days on which it holds."""
    calendar, first = plans[0].calendar, plans[0].station
    allowed = day_option(plans[0], day)
    for plan in plans[1:]:
        own = plan.station
        for closure in (*closures_only_in(own, first), *closures_only_in(first, own)):
            allowed = allowed & calendar.mask(closure.days) or allowed
    return busiest_period(plans[0], period.start, period.end, allowed)


def _names(plans: Sequence[Plan], stations: Sequence[FilePath]) -> list[str]:
    folders = (Path(station).resolve().name for station in stations)
    names = [plan.station.variant or own for plan, own in zip(plans, folders, strict=True)]
    counts = Counter(names)
    return [f"{name} ({n})" if counts[name] > 1 else name for n, name in enumerate(names, 1)]


def _jobs(plan: Plan, period: Period) -> Iterator[tuple[str, JobFigures]]:
    """The declared shunting processes, and the jobs that can be done on this station."""
    yard = composer_of(plan).yard if plan.arranger.composer else None
    rates, currency = (yard.rates, yard.currency) if yard else ((), "")
    figures = {
        name: (process.duration, costs_of(rates, process.duration))
        for name, process in plan.book.declared.items()
        if process.kind is ProcessKind.SHUNTING
    }
    for name in yard.jobs if yard else ():
        with suppress(InputError):
            (listed,) = shunting_lists(plan, name)
            figures[name] = (listed.duration, listed.costs)
    for name, (duration, costs) in figures.items():
        cost = round(sum(own.amount for own in costs), 2) if costs else None
        job = JobFigures(duration, cost, currency, None, None)
        with suppress(InputError):
            windows, share = openings(plan, period, name)
            job = job._replace(windows=windows, share=share)
        yield name, job


def _measure_json(own: Measure, variants: Sequence[Variant]) -> Json:
    def rounded(value: float | None) -> float | None:
        return None if value is None else round(value, 4)

    values = [
        {"variant": variant.name, "value": rounded(own.values[index])}
        | {"difference": rounded(own.difference(index)), "verdict": own.verdict(index)}
        | {"margin": rounded(noise.margin if own.noise and (noise := own.noise[index]) else None)}
        for index, variant in enumerate(variants)
    ]
    return {"name": own.key, "subject": own.subject, "unit": own.unit, "values": values}


def _variant_json(own: Variant) -> Json:
    return {
        "name": own.name,
        "differences": _differences_json(own.differences),
        **diversion_json(own.diversion),
        "conflicts": [
            {"a": c.a.name, "b": c.b.name, "from": format_clock(c.start)}
            | {"resources": list(c.resources), "overlap_s": seconds(c.overlap)}
            for c in own.conflicts
        ],
        "capacity": occupation_json(own.occupation)
        | {"spare": own.spare and spare_json(own.spare)},
        "moves": [
            {"name": move.name, "time": format_clock(move.time)}
            | {"duration_s": seconds(move.duration)}
            | {"slack_s": move.window and seconds(move.window.slack)}
            for move in own.moves
        ],
        "jobs": [
            {"name": name, "duration_s": seconds(job.duration), "cost": job.cost}
            | {"currency": job.currency, "windows": job.windows}
            | {"open_share": job.share and round(job.share, 4)}
            for name, job in own.jobs.items()
        ],
        "delays": delays_json(own.delays),
    }


def _differences_json(own: Differences) -> Json:
    added, removed = (
        [*(f"track {name}" for name in part.tracks), *(point.key for point in part.points)]
        for part in (own.added, own.removed)
    )
    return {
        "added": added,
        "removed": removed,
        "moved": [{"name": point.key, "right_m": shift} for point, shift in own.moved.items()],
        "altered": [altered._asdict() for altered in own.altered],
        "closed": [closure.name for closure in own.closed],
        "reopened": [closure.name for closure in own.reopened],
        "routes_added": list(own.routes_added),
        "routes_removed": list(own.routes_removed),
        "exclusions_gained": [list(pair) for pair in own.exclusions_gained],
        "exclusions_lost": [list(pair) for pair in own.exclusions_lost],
    }
