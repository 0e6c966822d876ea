"""Putting the same questions to every variant."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from bahnhofsplan.core.errors import InputError
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.shunting.job_lists import composer_of, job_list
from bahnhofsplan.shunting.shunting_list import Cost, costs_of
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.studies.capacity.patterns import known_names
from bahnhofsplan.studies.comparison.differences import closures_only_in
from bahnhofsplan.studies.comparison.shunting_room import JobFigures, openings
from bahnhofsplan.studies.day import Period, busiest_period


def common_period(plans: Sequence[Plan], period: Period, days: int) -> Period:
    """A closure that only some variants have is studied on those of the days on which it holds."""
    first = plans[0]
    for plan in plans[1:]:
        closures = [
            *closures_only_in(plan.station, first.station),
            *closures_only_in(first.station, plan.station),
        ]
        for closure in closures:
            if closed_days := days & first.calendar.mask(closure.days):
                days = closed_days
    return busiest_period(first, period.start, period.end, days)


def running_everywhere(plans: Iterable[Plan]) -> set[str]:
    """The trains and moves that every variant runs. Only their delays can be compared."""
    names = []
    for plan in plans:
        names.append({movement.name for movement in plan.movements()})
    return set.intersection(*names)


def known_only_elsewhere(plan: Plan, plans: Iterable[Plan]) -> set[str]:
    """The processes, jobs and trains that other variants know and this one does not."""
    known: set[str] = set()
    for other in plans:
        known.update(known_names(other))
    return known.difference(known_names(plan))


def job_figures(plan: Plan, period: Period) -> dict[str, JobFigures]:
    """Of the declared shunting processes, and the jobs that can be done on this station."""
    yard = composer_of(plan).yard

    def figures_of(name: str, duration: int, costs: Sequence[Cost]) -> JobFigures:
        cost = round(sum(cost.amount for cost in costs), 2) if costs else None
        try:
            return JobFigures(duration, cost, yard.currency, *openings(plan, period, name))
        except InputError:
            return JobFigures(duration, cost, yard.currency, None, None)

    figures = {}
    for name, process in plan.book.declared.items():
        if process.kind is ProcessKind.SHUNTING:
            costs = costs_of(yard.rates, process.duration)
            figures[name] = figures_of(name, process.duration, costs)
    for name in yard.jobs:
        with suppress(InputError):
            listed = job_list(plan, name)
            figures[name] = figures_of(name, listed.duration, listed.costs)
    return figures
