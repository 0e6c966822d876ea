"""Answers 'does it fit?': the windows of a row over all its ways, or the nearest miss."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND
from bahnhofsplan.core.errors import InputError, Place, refuse
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.candidates import Candidate, Hindered, candidates, is_shunting
from bahnhofsplan.windows.misses import Miss, nearest_miss
from bahnhofsplan.windows.named_trains import Partner
from bahnhofsplan.windows.openings import (
    Barrier,
    Bound,
    Condition,
    Limit,
    LimitKind,
    Opening,
    Openings,
)

_WAIT_TRIED = 30 * MINUTE
_TRAIN_REACH = 3 * HOUR  # a train that runs later than this is another train
_MISS_REACH = HOUR  # a train's other claims decide how far it must move


@dataclass(frozen=True, slots=True)
class Enquiry:
    """The row's own time does not matter. All times count from one midnight."""

    entry: Entry
    start: int
    end: int
    buffer: int = 0
    longest_wait: int = 0  # of all its waits together
    deadline: int | None = None
    after: Partner | None = None
    before: Partner | None = None
    meets: tuple[Partner, ...] = ()
    wraps: bool = True  # else the period was typed as up to 24:10, and is answered so

    @property
    def limits(self) -> list[Limit]:
        deadline = None if self.deadline is None else Limit(LimitKind.DEADLINE, self.deadline)
        own = (self.after and self.after.arrives, self.before and self.before.leaves, deadline)
        return [limit for limit in own if limit]


class WayStarts(NamedTuple):
    """Starts at which one way fits."""

    earliest: int
    latest: int
    candidate: Candidate


@dataclass(slots=True)
class FreeWindow:
    """Every whole second from `earliest` to `latest` fits, by one of the `options`."""

    earliest: int
    latest: int
    after: Bound | None
    before: Bound | None
    options: list[WayStarts]

    @property
    def slack(self) -> int:
        return self.latest - self.earliest

    @property
    def track(self) -> str:
        return self.options[0].candidate.track


class Fit(NamedTuple):
    candidate: Candidate
    time: int
    waits: tuple[int, ...]

    @property
    def row(self) -> Entry:
        return self.candidate.row_at(self.time, self.waits)

    @property
    def ends(self) -> int:
        return self.time + sum(self.waits) + self.candidate.duration


class Answer:
    """Raises InputError if the row is impossible at any time."""

    def __init__(
        self,
        plan: Plan,
        enquiry: Enquiry,
        ways: Sequence[Candidate] = (),
        barriers: dict[Hashable, Barrier] | None = None,
    ) -> None:
        """`ways` and `barriers` save working out again what a related answer has."""
        self.plan, self.enquiry = plan, enquiry
        self._barriers = {} if barriers is None else barriers
        period = (enquiry.start, enquiry.end + max(enquiry.longest_wait, _WAIT_TRIED))
        self.candidates = list(ways or _all_candidates(plan, enquiry))
        self._openings = {
            own: Openings(
                map(self._condition, own.parts(plan, period, enquiry.buffer, enquiry.limits)),
                max(own.stints.values()) + 1,
                enquiry.longest_wait,
            )
            for own in [own for own in self.candidates if not own.oddities] or self.candidates
        }

    def _condition(self, part: Hindered) -> Condition:
        barrier = self._barriers.get(part.key)
        if barrier is None:
            barrier = Barrier(part.hindrances, one_stint=part.first == part.last)
            if part.key is not None:
                self._barriers[part.key] = barrier
        return part.first, part.last, barrier

    def with_waiting(self) -> "Answer | None":
        """If it might wait for up to half an hour; None if it may already, or has one leg."""
        if self.enquiry.longest_wait or all(len(own.movements) < 2 for own in self._openings):
            return None
        enquiry = replace(self.enquiry, longest_wait=_WAIT_TRIED)
        return Answer(self.plan, enquiry, barriers=self._barriers)

    @property
    def horizon(self) -> int:
        """How far `later` looks."""
        enquiry = self.enquiry
        reach = _TRAIN_REACH if enquiry.entry.is_train else DAY
        limits = (limit.time for limit in enquiry.limits if limit.kind is not LimitKind.AFTER)
        return max(enquiry.end, min(enquiry.end + reach, enquiry.start + DAY, *limits))

    def later(self) -> "Answer | None":
        """For the first hours after the period that have a window."""
        enquiry, length = self.enquiry, HOUR
        while enquiry.end < self.horizon:
            start, end = enquiry.end + SECOND, min(enquiry.end + length, self.horizon)
            enquiry, length = replace(enquiry, start=start, end=end), 4 * length
            if (answer := Answer(self.plan, enquiry, self.candidates)).windows:
                return answer
        return None

    @cached_property
    def windows(self) -> list[FreeWindow]:
        """In the order of time. An extra train has windows of its own on each track."""
        by_track: dict[str, list[tuple[Opening, Candidate]]] = {}
        for own, openings in self._openings.items():
            found = openings.stretches(self.enquiry.start, self.enquiry.end)
            by_track.setdefault(own.track, []).extend((stretch, own) for stretch in found)
        windows = [window for found in by_track.values() for window in _joined(found)]
        return sorted(windows, key=lambda window: window.earliest)

    def fit_at(self, time: int, track: str | None = None) -> Fit | None:
        """The way that ends first, for a start within the period."""
        if not self.enquiry.start <= time <= self.enquiry.end:
            return None
        own = (pair for pair in self._openings.items() if track in (None, pair[0].track))
        tried = ((candidate, openings.waits_at(time)) for candidate, openings in own)
        fits = (Fit(candidate, time, waits) for candidate, waits in tried if waits is not None)
        return min(fits, key=lambda fit: sum(fit.waits), default=None)

    def nearest_miss(self, at: int | None = None) -> tuple[Candidate, Miss]:
        """Within the period, or `at` one time in it."""
        enquiry = self.enquiry
        period = (enquiry.start, enquiry.end) if at is None else (at, at)
        named = {own.working for own in (enquiry.after, enquiry.before, *enquiry.meets) if own}
        # An extra train has hundreds of ways; its usual one on each track tells enough.
        usual = {own.track or id(own): own for own in reversed(self._openings)}

        def miss(own: Candidate) -> tuple[Candidate, Miss]:
            around = (period[0] - _MISS_REACH, period[1] + _MISS_REACH)
            parts = own.parts(self.plan, around, enquiry.buffer, enquiry.limits)
            return own, nearest_miss((h for part in parts for h in part.hindrances), *period, named)

        misses = (miss(own) for own in self._openings if own in usual.values())
        return min(misses, key=lambda found: found[1].cost)


def _joined(found: list[tuple[Opening, Candidate]]) -> list[FreeWindow]:
    windows: list[FreeWindow] = []
    for (earliest, latest, after, before), own in sorted(found, key=lambda pair: pair[0].earliest):
        if not windows or earliest > windows[-1].latest + SECOND:
            windows.append(
                FreeWindow(earliest, latest, after, before, [WayStarts(earliest, latest, own)])
            )
        elif latest > (window := windows[-1]).latest:
            last = window.options[-1]
            if last.candidate is own:
                window.options[-1] = last._replace(latest=latest)
            else:
                window.options.append(WayStarts(window.latest + SECOND, latest, own))
            window.latest, window.before = latest, before
    return windows


def _all_candidates(plan: Plan, enquiry: Enquiry) -> list[Candidate]:
    """A train named by `after` or `before` is met if the move uses the track on which it stands."""
    named = [own for own in (enquiry.after, enquiry.before) if own and own.track]
    may_wait = enquiry.longest_wait >= SECOND

    def arranged(partners: Sequence[Partner]) -> list[Candidate]:
        distinct = list({id(own.entry): own for own in partners}.values())
        return candidates(plan, _timed_for(enquiry.entry, distinct), distinct, may_wait=may_wait)

    if enquiry.entry.is_train or not (named or enquiry.meets):
        return arranged(())
    try:
        probe = arranged(enquiry.meets)[0]
    except InputError:
        probe = arranged([*enquiry.meets, *named])[0]
    for partner in enquiry.meets:
        _require_common_track(probe, partner)
    shared = [own for own in named if own.track in _tracks(probe) and is_shunting(probe)]
    needed = [*enquiry.meets, *_needed(probe, enquiry)] if shared else list(enquiry.meets)
    found = arranged([*enquiry.meets, *shared])
    if {id(own.entry) for own in shared} - {id(own.entry) for own in needed}:
        # A job that attaches wagons cannot do without its train.
        with suppress(InputError):
            found += arranged(needed)
    return found


def _tracks(candidate: Candidate) -> set[str]:
    return {track for movement in candidate.movements for track in movement.process.tracks}


def _needed(probe: Candidate, enquiry: Enquiry) -> Iterator[Partner]:
    """The arriving train on whose track it starts, and the leaving one that it brings wagons."""
    after, before, own = enquiry.after, enquiry.before, probe.movements
    if after and after.track and own[0].process.from_track == after.track:
        yield after
    if before and before.track and any(probe.brings_to(before.track, m) for m in own):
        yield before


def _require_common_track(probe: Candidate, partner: Partner) -> None:
    tracks, name = _tracks(probe), partner.entry.name
    if tracks and partner.track not in tracks:
        where = f"stands on track '{partner.track}'" if partner.track else "stands on no track"
        cause = f"{name} {where}, and the move uses only {', '.join(sorted(tracks))}"
        raise refuse(
            Place("--meets"), cause, "use --after or --before for a train that it does not meet"
        )


def _timed_for(entry: Entry, partners: Sequence[Partner]) -> Entry:
    """A partner's assumed stay follows the move, so put it on the side where it will lie."""
    if not partners:
        return entry
    arrival = next((own.stay[0] for own in partners if own.stay[0]), None)
    return replace(entry, time=arrival.time + SECOND if arrival else partners[0].leaves.time - HOUR)
