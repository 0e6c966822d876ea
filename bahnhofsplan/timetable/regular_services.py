"""Regular-interval services: one row written out as its runs, with partners following along."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, HOUR, format_short_clock
from bahnhofsplan.core.text import packed
from bahnhofsplan.timetable.days import OperatingDays
from bahnhofsplan.timetable.entries import Entry

# Among several rows of one name, one that begins later than this is another part of the day.
_LONGEST_TURN = 2 * HOUR


class Repetition(NamedTuple):
    """A row stands for so many `runs`, one `every` so many milliseconds."""

    every: int
    runs: int
    number_step: int = 0  # with none, each run is named after its time


class _Service(NamedTuple):
    row: Entry
    repetition: Repetition | None
    runs: list[Entry]


class _PartnerRun(NamedTuple):
    time: int
    name: str


def names_of(entries: Iterable[Entry]) -> set[str]:
    """The packed names and numbers by which other rows can name these."""
    names = set()
    for entry in entries:
        for name in (entry.name, entry.number):
            if name:
                names.add(packed(name))
    return names


def written_out(rows: Sequence[tuple[Entry, Repetition | None]]) -> list[Entry]:
    """The runs of all rows. Where a row names a partner, each run names the matching run of it."""
    services = [_Service(row, repetition, runs_of(row, repetition)) for row, repetition in rows]
    finder = None
    entries = []
    for service in services:
        if not (service.row.becomes or service.row.meets):
            entries += service.runs
            continue
        finder = finder or _PartnerFinder(services)
        becomes = finder.for_each_run(service, service.row.becomes, follows=True)
        meets = finder.for_each_run(service, service.row.meets, follows=False)
        for index, run in enumerate(service.runs):
            entries.append(replace(run, becomes=becomes[index], meets=meets[index]))
    return entries


def runs_of(row: Entry, repetition: Repetition | None) -> list[Entry]:
    """Each with its own name, and still with the row's partners."""
    if repetition is None:
        return [row]
    runs = []
    for index in range(repetition.runs):
        shift = index * repetition.every
        if repetition.number_step:
            number = str(int(row.number) + index * repetition.number_step).zfill(len(row.number))
            before, old_number, after = row.name.rpartition(row.number)
            name = f"{before}{number}{after}" if old_number else f"{row.name} {number}"
        else:
            number = row.number
            name = f"{row.name} ({format_short_clock(row.times[0] + shift)})"
        runs.append(row.repeated(shift, name, number))
    return runs


class _PartnerFinder:
    """A partner that `follows` a run leaves after it arrives; any other is there about then."""

    def __init__(self, services: list[_Service]) -> None:
        self._by_name: dict[str, list[_Service]] = defaultdict(list)
        for service in services:
            for name in names_of([service.row]):
                self._by_name[name].append(service)
        self._later_runs: dict[str, tuple[_Service, Entry]] = {}  # by names that no row has
        for service in services:
            for run in service.runs[1:]:
                for name in names_of([run]):
                    if name not in self._by_name:
                        self._later_runs[name] = (service, run)

    def for_each_run(
        self, service: _Service, names: Sequence[str], follows: bool
    ) -> list[tuple[str, ...]]:
        """For each run of the service, the names of its partners."""
        matchings: list[list[str]] = []
        for name in names:
            matchings += self._matchings(service, name, follows)
        partners_of_runs = []
        for index in range(len(service.runs)):
            partners = [matching[index] for matching in matchings if matching[index]]
            partners_of_runs.append(tuple(dict.fromkeys(partners)))
        return partners_of_runs

    def _matchings(self, service: _Service, name: str, follows: bool) -> list[list[str]]:
        """A partner with other times on other days is followed on each of them."""
        if service.repetition and packed(name) in self._later_runs:
            other, run = self._later_runs[packed(name)]
            gap = _partner_time(run, follows) - service.row.times[0]
            return [_at_gap(service, _partner_runs([other], follows), gap)]
        by_days: dict[OperatingDays, list[_Service]] = defaultdict(list)
        for other in self._by_name.get(packed(name), ()):
            if other is not service:
                by_days[other.row.days].append(other)
        if not by_days:
            return [[name] * len(service.runs)]
        if service.row.days in by_days:
            return [_matching(service, name, by_days[service.row.days], follows)]
        return [_matching(service, name, named, follows) for named in by_days.values()]


def _matching(service: _Service, name: str, named: list[_Service], follows: bool) -> list[str]:
    """For each run the name of its partner, or '' where it has none."""
    if service.repetition is None and all(map(_first_run_keeps_name, named)):
        return [name]
    partners = _partner_runs(named, follows)
    every = service.repetition.every if service.repetition else 0
    alike = [other for other in named if other.repetition and other.repetition.every == every]
    if alike:
        start = service.runs[0].times[0]
        gap = _nearest(start, _partner_runs(alike, follows), follows).time - start
        if len(alike) == len(named) or abs(gap) <= _LONGEST_TURN:
            if not follows and abs(gap) > every / 2:
                gap = (gap + every // 2) % every - every // 2  # within half an interval
            return _at_gap(service, partners, gap)
    return _by_closeness(service, partners, follows)


def _first_run_keeps_name(service: _Service) -> bool:
    return service.runs[0].name == service.row.name


def _at_gap(service: _Service, partners: list[_PartnerRun], gap: int) -> list[str]:
    by_time = {partner.time % DAY: partner.name for partner in partners}
    return [by_time.get((run.times[0] + gap) % DAY, "") for run in service.runs]


def _by_closeness(service: _Service, partners: list[_PartnerRun], follows: bool) -> list[str]:
    """With unequal intervals, a partner goes to the run that is closest to it."""
    # For each partner, the distance and the index of each run to which it is the nearest.
    candidates: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for index, run in enumerate(service.runs):
        partner = _nearest(run.times[0], partners, follows)
        candidates[partner.name].append((abs(partner.time - run.times[0]), index))
    names = [""] * len(service.runs)
    for name, runs in candidates.items():
        _, closest = min(runs)
        names[closest] = name
    return names


def _partner_time(run: Entry, follows: bool) -> int:
    return run.times[-1] if follows else run.times[0]


def _partner_runs(services: list[_Service], follows: bool) -> list[_PartnerRun]:
    """In order of time."""
    partners = []
    for service in services:
        for run in service.runs:
            partners.append(_PartnerRun(_partner_time(run, follows), run.name))
    return sorted(partners)


def _nearest(time: int, partners: list[_PartnerRun], follows: bool) -> _PartnerRun:
    """The first run at or after the time, if need be the next day; or the closest either way."""
    index = bisect_left(partners, time, key=lambda partner: partner.time)
    if index < len(partners):
        after = partners[index]
    else:
        after = _PartnerRun(partners[0].time + DAY, partners[0].name)
    if follows or index == 0:
        return after
    return min(partners[index - 1], after, key=lambda partner: abs(partner.time - time))
