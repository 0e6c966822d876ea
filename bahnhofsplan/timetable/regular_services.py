"""Regular-interval services: one row written out as its runs, with partners following along."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, HOUR, format_short_clock
from bahnhofsplan.core.text import packed
from bahnhofsplan.timetable.days import OperatingDays
from bahnhofsplan.timetable.entries import Entry

# Among several rows of one name, one that begins later than this is another part of the day.
_LONGEST_TURN = 2 * HOUR


class Repetition(NamedTuple):
    every: int
    runs: int
    number_step: int = 0  # with none, each run is named after its time


class _Service(NamedTuple):
    row: Entry
    interval: Repetition | None
    runs: list[Entry]


def names_of(entries: Iterable[Entry]) -> set[str]:
    """The packed names and numbers by which other rows can name these."""
    return {packed(name) for entry in entries for name in (entry.name, entry.number) if name}


def written_out(rows: Sequence[tuple[Entry, Repetition | None]]) -> list[Entry]:
    services = [_Service(row, interval, runs_of(row, interval)) for row, interval in rows]
    if not any(row.becomes or row.meets for row, _ in rows):
        return [run for service in services for run in service.runs]
    by_name: dict[str, list[_Service]] = defaultdict(list)
    for service in services:
        for name in names_of([service.row]):
            by_name[name].append(service)
    later_runs = {
        name: (service, run)
        for service in services
        for run in service.runs[1:]
        for name in names_of([run])
        if name not in by_name
    }
    partners = _Partners(by_name, later_runs)
    entries = []
    for service in services:
        if not (service.row.becomes or service.row.meets):
            entries += service.runs
            continue
        becomes = list(partners.lists(service, service.row.becomes, follows=True))
        meets = list(partners.lists(service, service.row.meets, follows=False))
        entries += [
            replace(run, becomes=_names_at(becomes, index), meets=_names_at(meets, index))
            for index, run in enumerate(service.runs)
        ]
    return entries


def _names_at(partners: list[list[str]], index: int) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names[index] for names in partners if names[index]))


class _Partners(NamedTuple):
    by_name: dict[str, list[_Service]]
    later_runs: dict[str, tuple[_Service, Entry]]

    def lists(self, service: _Service, names: Sequence[str], follows: bool) -> Iterator[list[str]]:
        """A partner with other times on other days is followed on each of them."""
        for name in names:
            if service.interval and packed(name) in self.later_runs:
                other, run = self.later_runs[packed(name)]
                gap = run.times[-1 if follows else 0] - service.row.times[0]
                yield _at_gap(service, _times([other], follows), gap)
                continue
            by_days: dict[OperatingDays, list[_Service]] = defaultdict(list)
            for other in self.by_name.get(packed(name), ()):
                if other is not service:
                    by_days[other.row.days].append(other)
            own = by_days.get(service.row.days)
            for named in [own] if own else list(by_days.values()) or [[]]:
                yield _partners(service, name, named, follows)


def runs_of(row: Entry, interval: Repetition | None) -> list[Entry]:
    if interval is None:
        return [row]
    runs = []
    for index in range(interval.runs):
        shift = index * interval.every
        time, arrival, departure = (
            None if t is None else t + shift for t in (row.time, row.arrival, row.departure)
        )
        name, number = f"{row.name} ({format_short_clock(row.times[0] + shift)})", row.number
        if interval.number_step:
            number = str(int(row.number) + index * interval.number_step).zfill(len(row.number))
            before, found, after = row.name.rpartition(row.number)
            name = f"{before}{number}{after}" if found else f"{row.name} {number}"
        runs.append(
            replace(row, name=name, number=number, time=time, arrival=arrival, departure=departure)
        )
    return runs


def _partners(service: _Service, name: str, named: list[_Service], follows: bool) -> list[str]:
    """For each run the name of its partner, or '' where it has none."""
    is_one_run = all(not other.interval or other.runs[0].name == other.row.name for other in named)
    if not named or (service.interval is None and is_one_run):
        return [name] * len(service.runs)
    own = [run.times[0] for run in service.runs]
    theirs = _times(named, follows)
    every = service.interval.every if service.interval else 0
    alike = [other for other in named if other.interval and other.interval.every == every]
    gap = _nearest(own[0], _times(alike, follows), follows)[0] - own[0] if alike else 0
    if alike and (len(alike) == len(named) or abs(gap) <= _LONGEST_TURN):
        gap = gap if follows or abs(gap) <= every / 2 else (gap + every // 2) % every - every // 2
        return _at_gap(service, theirs, gap)
    # With unequal intervals, a partner goes to the run that is closest to it.
    closest: dict[str, tuple[int, int]] = {}
    for index, time in enumerate(own):
        found, partner = _nearest(time, theirs, follows)
        claim = (abs(found - time), index)
        closest[partner] = min(closest.get(partner, claim), claim)
    chosen = {index: partner for partner, (_, index) in closest.items()}
    return [chosen.get(index, "") for index in range(len(own))]


def _at_gap(service: _Service, theirs: list[tuple[int, str]], gap: int) -> list[str]:
    by_time = {time % DAY: partner for time, partner in theirs}
    return [by_time.get((run.times[0] + gap) % DAY, "") for run in service.runs]


def _times(services: list[_Service], leaving: bool) -> list[tuple[int, str]]:
    runs = (run for service in services for run in service.runs)
    return sorted((run.times[-1 if leaving else 0], run.name) for run in runs)


def _nearest(time: int, runs: list[tuple[int, str]], follows: bool) -> tuple[int, str]:
    """The first run at or after the time, if need be the next day; or the closest either way."""
    index = bisect_left(runs, (time, ""))
    after = runs[index] if index < len(runs) else (runs[0][0] + DAY, runs[0][1])
    if follows or index == 0:
        return after
    return min(runs[index - 1], after, key=lambda run: abs(run[0] - time))
