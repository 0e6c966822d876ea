"""The figures of each variant, and how each stands against the first."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import fmean
from typing import Literal, NamedTuple

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.studies.capacity.occupation import Occupation
from bahnhofsplan.studies.capacity.spare import SpareMoves
from bahnhofsplan.studies.comparison.differences import Differences
from bahnhofsplan.studies.comparison.shunting_room import JobFigures, PlannedMove
from bahnhofsplan.studies.day import Period, conflicts_in
from bahnhofsplan.studies.delays.estimates import Estimate, mean_of
from bahnhofsplan.studies.delays.simulation import Delays
from bahnhofsplan.studies.diversion import Diversion

Verdict = Literal["better", "worse", "same", "noise", "unequal_load"]
MeasureUnit = Literal["count", "seconds", "percent", "money"]
_ONLY_IF_ANY = ("diverted", "other_conflicts")  # measures that are left out where all are 0
_WHATEVER_THE_LOAD = ("no_path", "cost")  # measures that fewer trains do not flatter
_TIGHT_BUFFER = 60 * SECOND
# Of the simulated measures: the unit, the factor that gives it, and whether more is better.
_SIMULATED: dict[str, tuple[MeasureUnit, float, bool]] = {
    "knock_on": ("seconds", 1 / SECOND, False),
    "delay": ("seconds", 1 / SECOND, False),
    "punctuality": ("percent", 100, True),
    "windows_kept": ("percent", 100, True),
}


@dataclass(frozen=True, eq=False)
class Variant:
    """One variant of the station, with the results of all studies on it."""

    name: str
    diversion: Diversion
    differences: Differences  # from the first variant
    occupation: Occupation
    spare: SpareMoves | None
    moves: tuple[PlannedMove, ...]
    jobs: dict[str, JobFigures]
    delays: Delays

    @property
    def plan(self) -> Plan:
        return self.diversion.plan

    @property
    def period(self) -> Period:
        return self.occupation.period

    @cached_property
    def conflicts(self) -> list[Conflict]:
        return conflicts_in(self.plan, self.period)


class Measure(NamedTuple):
    """One line of the comparison. A value is None where a variant has nothing to measure."""

    key: str
    subject: str
    unit: MeasureUnit
    more_is_better: bool
    values: tuple[float | None, ...]
    noise: tuple[Estimate | None, ...] = ()  # of each difference, for a simulated measure
    lost: tuple[int, ...] = ()  # each variant's trains with no path, if they flatter this measure

    def difference(self, index: int) -> float | None:
        """Of one variant from the first."""
        first, value = self.values[0], self.values[index]
        return None if first is None or value is None else value - first

    def verdict(self, index: int) -> Verdict:
        """How one variant stands against the first.

        'unequal_load' says that the one that looks better also runs fewer trains.
        """
        difference = self.difference(index)
        if not difference:
            return "same"
        noise = self.noise[index] if self.noise else None
        if noise and noise.is_within_noise:
            return "noise"
        is_better = (difference > 0) == self.more_is_better
        more_lost = self.lost[index] - self.lost[0] if self.lost else 0
        if more_lost and (more_lost > 0) == is_better:
            return "unequal_load"
        return "better" if is_better else "worse"


class _Heading(NamedTuple):
    """What a line of the comparison measures."""

    key: str
    unit: MeasureUnit
    subject: str = ""
    more_is_better: bool = False


def measures(variants: Sequence[Variant]) -> list[Measure]:
    """The lines of the comparison: first the calculated ones, then the simulated."""
    lost = tuple(len(variant.diversion.no_path) for variant in variants)
    lines = []
    for measure in (*_calculated(variants), *_simulated(variants)):
        if measure.key not in _WHATEVER_THE_LOAD:
            measure = measure._replace(lost=lost)
        lines.append(measure)
    return lines


def ranking_figures(variant: Variant) -> dict[str, float]:
    """What the ranking counts, the weightiest first."""
    return {
        "no_path": len(variant.diversion.no_path),
        "conflicts": variant.diversion.conflicts,
        "knock_on": float(variant.delays.daily["knock_on"].mean()),
    }


def ranking(variants: Sequence[Variant]) -> list[tuple[int, str]]:
    """The variants' indexes, the best first, each with what puts it ahead of the next.

    The reason is 'noise' where chance may have made the difference, 'same' where there is none,
    and empty for the last.
    """
    scores = [list(ranking_figures(variant).values()) for variant in variants]
    order = sorted(range(len(variants)), key=lambda index: scores[index])
    ranked = [(one, _why_ahead(variants[one], variants[other])) for one, other in pairwise(order)]
    return [*ranked, (order[-1], "")]


def _why_ahead(one: Variant, other: Variant) -> str:
    other_figures = ranking_figures(other)
    for key, value in ranking_figures(one).items():
        if value == other_figures[key]:
            continue
        if key == "knock_on":
            difference = mean_of(one.delays.daily[key] - other.delays.daily[key])
            if difference.is_within_noise:
                return "noise"
        return key
    return "same"


def _calculated(variants: Sequence[Variant]) -> Iterator[Measure]:
    common_jobs = list(variants[0].jobs)
    for variant in variants[1:]:
        common_jobs = [name for name in common_jobs if name in variant.jobs]
    values: defaultdict[_Heading, list[float | None]] = defaultdict(lambda: [None] * len(variants))
    for index, variant in enumerate(variants):
        for heading, value in (*_train_figures(variant), *_shunting_figures(variant, common_jobs)):
            values[heading][index] = value
    for (key, unit, subject, more_is_better), line in values.items():
        if any(line) or key not in _ONLY_IF_ANY:
            yield Measure(key, subject, unit, more_is_better, tuple(line))


def _train_figures(variant: Variant) -> Iterator[tuple[_Heading, float]]:
    diversion, occupation, spare = variant.diversion, variant.occupation, variant.spare
    yield _Heading("no_path", "count"), len(diversion.no_path)
    yield _Heading("diverted", "count"), len(diversion.diverted)
    yield _Heading("conflicts", "count"), len(variant.conflicts)
    yield _Heading("other_conflicts", "count"), diversion.conflicts - len(variant.conflicts)
    if len(occupation.districts) > 1:
        for name, district in occupation.districts.items():
            percent = 100 * occupation.share(district.occupation)
            yield _Heading("occupation", "percent", name), percent
    percent = 100 * occupation.share(occupation.station.occupation)
    yield _Heading("station_occupation", "percent"), percent
    tight = sum(buffer.time < _TIGHT_BUFFER for buffer in occupation.buffers)
    yield _Heading("tight_buffers", "count"), tight
    if spare:
        yield _Heading("spare_moves", "count", more_is_better=True), len(spare.added)
        if len(spare.mix) > 1:
            for pattern, alone in zip(spare.mix, spare.alone, strict=True):
                yield _Heading("spare_alone", "count", pattern.name, more_is_better=True), alone


def _shunting_figures(variant: Variant, job_names: list[str]) -> Iterator[tuple[_Heading, float]]:
    if variant.moves:
        least_slack = min(move.window.slack if move.window else 0 for move in variant.moves)
        yield _Heading("least_slack", "seconds", more_is_better=True), least_slack / SECOND
        mean_duration = fmean(move.duration for move in variant.moves)
        yield _Heading("shunting_time", "seconds"), mean_duration / SECOND
    jobs = [variant.jobs[name] for name in job_names]
    if shares := [job.share for job in jobs if job.share is not None]:
        yield _Heading("openings", "percent", more_is_better=True), 100 * fmean(shares)
    if costs := [job.cost for job in jobs if job.cost is not None]:
        yield _Heading("cost", "money", jobs[0].currency), round(sum(costs), 2)


def _simulated(variants: Sequence[Variant]) -> Iterator[Measure]:
    """Day n has the same entry delays in every variant, so the differences are taken day by day."""
    base = variants[0].delays
    for key, (unit, factor, more_is_better) in _SIMULATED.items():
        if key not in base.daily or not base.trains:
            continue
        values: list[float | None] = []
        noise: list[Estimate | None] = []
        for variant in variants:
            daily = variant.delays.daily.get(key)
            values.append(None if daily is None else float(daily.mean()) * factor)
            noise.append(None if daily is None else mean_of((daily - base.daily[key]) * factor))
        yield Measure(key, "", unit, more_is_better, tuple(values), tuple(noise))
