"""The figures of each variant, and how each stands against the first."""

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
Unit = Literal["count", "seconds", "percent", "money"]
_ONLY_IF_ANY = ("diverted", "other_conflicts")
_LOAD_IS_NO_MATTER = ("no_path", "cost")
_TIGHT = 60 * SECOND
# Of the simulated measures: the unit, the factor that gives it, and whether more is better.
_SIMULATED: dict[str, tuple[Unit, float, bool]] = {
    "knock_on": ("seconds", 1 / SECOND, False),
    "delay": ("seconds", 1 / SECOND, False),
    "punctuality": ("percent", 100, True),
    "windows_kept": ("percent", 100, True),
}


@dataclass(frozen=True, eq=False)
class Variant:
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
    unit: Unit
    more_is_better: bool
    values: tuple[float | None, ...]
    noise: tuple[Estimate | None, ...] = ()  # of each difference, for a simulated measure
    lost: tuple[int, ...] = ()  # each variant's trains with no path, if they flatter this measure

    def difference(self, index: int) -> float | None:
        first, own = self.values[0], self.values[index]
        return None if first is None or own is None else own - first

    def verdict(self, index: int) -> Verdict:
        difference = self.difference(index)
        if not difference:
            return "same"
        if self.noise and (noise := self.noise[index]) and noise.is_within_noise:
            return "noise"
        is_better = (difference > 0) == self.more_is_better
        more_lost = self.lost[index] - self.lost[0] if self.lost else 0
        if more_lost and (more_lost > 0) == is_better:
            return "unequal_load"
        return "better" if is_better else "worse"


def measures(variants: Sequence[Variant]) -> list[Measure]:
    jobs = [name for name in variants[0].jobs if all(name in own.jobs for own in variants)]
    figures = [{line[:4]: line[4] for line in _figures(variant, jobs)} for variant in variants]
    keys = dict.fromkeys(key for own in figures for key in own)
    exact = [Measure(*key, tuple(own.get(key) for own in figures)) for key in keys]
    exact = [own for own in exact if any(own.values) or own.key not in _ONLY_IF_ANY]
    lost = tuple(len(own.diversion.no_path) for own in variants)
    found = (*exact, *_simulated(variants))
    return [own if own.key in _LOAD_IS_NO_MATTER else own._replace(lost=lost) for own in found]


def ranking_figures(own: Variant) -> dict[str, float]:
    """What the ranking counts, the weightiest first."""
    return {
        "no_path": len(own.diversion.no_path),
        "conflicts": own.diversion.conflicts,
        "knock_on": float(own.delays.daily["knock_on"].mean()),
    }


def ranking(variants: Sequence[Variant]) -> list[tuple[int, str]]:
    """The variants' indexes, the best first, each with what puts it ahead of the next.

    The reason is 'noise' where chance may have made the difference, 'same' where there is none,
    and empty for the last.
    """
    delays = [own.delays.daily["knock_on"] for own in variants]
    scores = [ranking_figures(own) for own in variants]
    order = sorted(range(len(variants)), key=lambda index: list(scores[index].values()))
    found = []
    for one, other in pairwise(order):
        differing = (key for key, value in scores[one].items() if value != scores[other][key])
        reason = next(differing, "same")
        is_noise = reason == "knock_on" and mean_of(delays[one] - delays[other]).is_within_noise
        found.append((one, "noise" if is_noise else reason))
    return [*found, (order[-1], "")]


def _figures(own: Variant, common_jobs: list[str]) -> Iterator[tuple[str, str, Unit, bool, float]]:
    occupation = own.occupation
    yield "no_path", "", "count", False, len(own.diversion.no_path)
    yield "diverted", "", "count", False, len(own.diversion.diverted)
    yield "conflicts", "", "count", False, len(own.conflicts)
    yield "other_conflicts", "", "count", False, own.diversion.conflicts - len(own.conflicts)
    if len(occupation.districts) > 1:
        for name, district in occupation.districts.items():
            yield "occupation", name, "percent", False, 100 * occupation.share(district.occupation)
    whole = 100 * occupation.share(occupation.station.occupation)
    yield "station_occupation", "", "percent", False, whole
    yield "tight_buffers", "", "count", False, sum(b.time < _TIGHT for b in occupation.buffers)
    if own.spare:
        yield "spare_moves", "", "count", True, len(own.spare.added)
        for pattern, alone in zip(own.spare.mix, own.spare.alone, strict=True):
            if len(own.spare.mix) > 1:
                yield "spare_alone", pattern.name, "count", True, alone
    if own.moves:
        slacks = (move.window.slack if move.window else 0 for move in own.moves)
        yield "least_slack", "", "seconds", True, min(slacks) / SECOND
        yield "shunting_time", "", "seconds", False, fmean(m.duration for m in own.moves) / SECOND
    jobs = [own.jobs[name] for name in common_jobs]
    if shares := [job.share for job in jobs if job.share is not None]:
        yield "openings", "", "percent", True, 100 * fmean(shares)
    if costs := [job.cost for job in jobs if job.cost is not None]:
        yield "cost", jobs[0].currency, "money", False, round(sum(costs), 2)


def _simulated(variants: Sequence[Variant]) -> Iterator[Measure]:
    """Day n has the same entry delays in every variant, so the differences are taken day by day."""
    for key, (unit, factor, more_is_better) in _SIMULATED.items():
        series = [variant.delays.daily.get(key) for variant in variants]
        if (first := series[0]) is not None and variants[0].delays.trains:
            values = (None if own is None else float(own.mean()) * factor for own in series)
            noise = (None if own is None else mean_of((own - first) * factor) for own in series)
            yield Measure(key, "", unit, more_is_better, tuple(values), tuple(noise))
