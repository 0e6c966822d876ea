"""Answers 'does it fit?': the windows of a new row over all its ways, or the nearest miss."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND
from bahnhofsplan.core.errors import InputError, Notice, Place, refuse
from bahnhofsplan.core.text import quantity
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.plan.warnings import plan_warnings
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.candidates import Candidate, candidates
from bahnhofsplan.windows.finder import WindowFinder
from bahnhofsplan.windows.misses import Miss, nearest_miss
from bahnhofsplan.windows.named_trains import Partner
from bahnhofsplan.windows.obstacles import Limit, LimitKind, Obstacle
from bahnhofsplan.windows.starts import Starts, Window, joined

_WAIT_TRIED = 30 * MINUTE
_TRAIN_REACH = 3 * HOUR  # a train that runs later than this is another train
_MISS_REACH = HOUR  # a train's other claims decide how far it must move


@dataclass(frozen=True, slots=True)
class Enquiry:
    """A planner's question, read against a plan.

    The row's own time does not matter. All times count from one midnight.
    """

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
        limits = []
        if self.after:
            limits.append(self.after.arrives)
        if self.before:
            limits.append(self.before.leaves)
        if self.deadline is not None:
            limits.append(Limit(LimitKind.DEADLINE, self.deadline))
        return limits

    @property
    def named(self) -> list[Partner]:
        return [partner for partner in (self.after, self.before, *self.meets) if partner]


class WayStarts(NamedTuple):
    """Starts at which one way fits."""

    earliest: int
    latest: int
    candidate: Candidate


@dataclass(slots=True, repr=False)
class FreeWindow(Window):
    """A window of a new row. Each of its starts fits by one of the `options`."""

    options: list[WayStarts] = field(default_factory=list)

    @property
    def track(self) -> str:
        """An extra train's; empty for a shunting move."""
        return self.options[0].candidate.track


class Fit(NamedTuple):
    """A start, with the way and the waits by which it fits."""

    candidate: Candidate
    time: int
    waits: tuple[int, ...]

    @property
    def row(self) -> Entry:
        return self.candidate.row_at(self.time, self.waits)

    @property
    def ends(self) -> int:
        return self.time + sum(self.waits) + self.candidate.duration

    def warnings(self, plan: Plan) -> list[Notice]:
        """What `check` would say of the row in addition."""
        if self.candidate.partners:
            return self.candidate.warnings
        working = candidates(plan, self.row)[0].working
        notices = list(plan_warnings(plan.station, plan.calendar, [working]))
        if composer := plan.arranger.composer:
            notices += composer.warnings(plan.calendar, [*plan.workings, working])
        return [notice for notice in notices if notice not in plan.warnings]


class Answer:
    """The `windows` of a new row. Raises InputError if the row is impossible at any time."""

    def __init__(
        self,
        plan: Plan,
        enquiry: Enquiry,
        ways: Sequence[Candidate] = (),
        finder: WindowFinder | None = None,
    ) -> None:
        """`ways` and `finder` save working out again what a related answer has."""
        self.plan, self.enquiry = plan, enquiry
        last_stage = enquiry.end + max(enquiry.longest_wait, _WAIT_TRIED)
        self._finder = finder or WindowFinder(
            plan.occupancy, enquiry.start, last_stage, enquiry.buffer
        )
        self.candidates = list(ways or _all_candidates(plan, enquiry))
        sound = [way for way in self.candidates if not way.warnings]
        self._starts: dict[Candidate, Starts] = {}
        for way in sound or self.candidates:
            limits = way.conditions(enquiry.limits, enquiry.buffer)
            self._starts[way] = self._finder.starts(way.trial, limits, enquiry.longest_wait)

    def __repr__(self) -> str:
        return f"<Answer for {self.enquiry.entry.name!r}: {quantity(len(self.windows), 'window')}>"

    @cached_property
    def windows(self) -> list[FreeWindow]:
        """In the order of time. An extra train has windows of its own on each track."""
        by_track: defaultdict[str, list[tuple[Window, Candidate]]] = defaultdict(list)
        for way, starts in self._starts.items():
            stretches = starts.stretches(self.enquiry.start, self.enquiry.end)
            by_track[way.track] += [(stretch, way) for stretch in stretches]
        windows: list[FreeWindow] = []
        for stretches_of_ways in by_track.values():
            windows += _over_all_ways(stretches_of_ways)
        return sorted(windows, key=lambda window: window.earliest)

    def fit_at(self, time: int, track: str | None = None) -> Fit | None:
        """The way that waits least, for a start within the period; None if none fits."""
        if not self.enquiry.start <= time <= self.enquiry.end:
            return None
        fits = []
        for way, starts in self._starts.items():
            if track in (None, way.track) and (waits := starts.waits_at(time)) is not None:
                fits.append(Fit(way, time, waits))
        return min(fits, key=lambda fit: sum(fit.waits), default=None)

    def with_waiting(self) -> "Answer | None":
        """If it might wait for up to half an hour; None if it may already, or has one leg."""
        if self.enquiry.longest_wait or all(len(way.movements) < 2 for way in self._starts):
            return None
        enquiry = replace(self.enquiry, longest_wait=_WAIT_TRIED)
        return Answer(self.plan, enquiry, finder=self._finder)

    @property
    def horizon(self) -> int:
        """How far `later` looks."""
        enquiry = self.enquiry
        reach = _TRAIN_REACH if enquiry.entry.is_train else DAY
        limits = [limit.time for limit in enquiry.limits if limit.kind is not LimitKind.AFTER]
        return max(enquiry.end, min(enquiry.end + reach, enquiry.start + DAY, *limits))

    def later(self) -> "Answer | None":
        """For the first hours after the period that have a window."""
        enquiry, length = self.enquiry, HOUR
        while enquiry.end < self.horizon:
            end = min(enquiry.end + length, self.horizon)
            enquiry = replace(enquiry, start=enquiry.end + SECOND, end=end)
            answer = Answer(self.plan, enquiry, self.candidates)
            if answer.windows:
                return answer
            length *= 4
        return None

    def nearest_miss(self, at: int | None = None) -> tuple[Candidate, Miss]:
        """The way and start for which others must move least, in the period or `at` one time."""
        enquiry = self.enquiry
        start, end = (enquiry.start, enquiry.end) if at is None else (at, at)
        finder = WindowFinder(
            self.plan.occupancy, start - _MISS_REACH, end + _MISS_REACH, enquiry.buffer
        )
        named = {partner.working for partner in enquiry.named}
        misses = []
        for way in self._usual_ways():
            obstacles: list[Obstacle] = []
            for moving in way.trial.moving_claims:
                obstacles += finder.obstacles(way.trial, moving)
            for condition in way.conditions(enquiry.limits, enquiry.buffer):
                obstacles += condition.obstacles
            misses.append((way, nearest_miss(obstacles, start, end, named)))
        return min(misses, key=lambda way_and_miss: way_and_miss[1].cost)

    def _usual_ways(self) -> Iterator[Candidate]:
        """An extra train has hundreds of ways; its usual one on each track tells enough."""
        tracks: set[str] = set()
        for way in self._starts:
            if not way.track or way.track not in tracks:
                tracks.add(way.track)
                yield way


def _over_all_ways(stretches: list[tuple[Window, Candidate]]) -> list[FreeWindow]:
    """Within a window, a way is kept for as long as it fits."""
    union = joined(stretch for stretch, _ in stretches)
    windows = [FreeWindow(w.earliest, w.latest, w.after, w.before) for w in union]
    number = 0
    for stretch, way in sorted(stretches, key=lambda pair: pair[0].earliest):
        if stretch.earliest > windows[number].latest:
            number += 1
        options = windows[number].options
        if not options:
            options.append(WayStarts(stretch.earliest, stretch.latest, way))
        elif stretch.latest <= options[-1].latest:
            continue
        elif options[-1].candidate is way:
            options[-1] = options[-1]._replace(latest=stretch.latest)
        else:
            options.append(WayStarts(options[-1].latest + SECOND, stretch.latest, way))
    return windows


def _all_candidates(plan: Plan, enquiry: Enquiry) -> list[Candidate]:
    """A train named by `after` or `before` is met if the move uses the track on which it stands."""
    standing = [partner for partner in (enquiry.after, enquiry.before) if partner and partner.track]
    may_wait = enquiry.longest_wait >= SECOND

    def meeting(partners: Sequence[Partner]) -> list[Candidate]:
        distinct = list({id(partner.entry): partner for partner in partners}.values())
        return candidates(plan, _timed_for(enquiry.entry, distinct), distinct, may_wait=may_wait)

    if enquiry.entry.is_train or not (standing or enquiry.meets):
        return meeting(())
    try:
        probe = meeting(enquiry.meets)[0]
    except InputError:
        probe = meeting([*enquiry.meets, *standing])[0]
    for partner in enquiry.meets:
        _require_common_track(probe, partner)
    met = [partner for partner in standing if probe.is_shunting and partner.track in probe.tracks]
    ways = meeting([*enquiry.meets, *met])
    needed = [*enquiry.meets, *_needed(probe, enquiry)]
    needed_rows = {id(partner.entry) for partner in needed}
    if any(id(partner.entry) not in needed_rows for partner in met):
        with suppress(InputError):  # a job that attaches wagons cannot do without its train
            ways += meeting(needed)
    return ways


def _needed(probe: Candidate, enquiry: Enquiry) -> Iterator[Partner]:
    """The arriving train on whose track it starts, and the leaving one that it brings wagons."""
    after, before, legs = enquiry.after, enquiry.before, probe.movements
    if after and after.track and legs[0].process.from_track == after.track:
        yield after
    if before and before.track and any(probe.brings_to(before.track, leg) for leg in legs):
        yield before


def _require_common_track(probe: Candidate, partner: Partner) -> None:
    if probe.tracks and partner.track not in probe.tracks:
        where = f"stands on track '{partner.track}'" if partner.track else "stands on no track"
        used = ", ".join(sorted(probe.tracks))
        cause = f"{partner.entry.name} {where}, and the move uses only {used}"
        remedy = "use --after or --before for a train that it does not meet"
        raise refuse(Place("--meets"), cause, remedy)


def _timed_for(entry: Entry, partners: Sequence[Partner]) -> Entry:
    """A partner's assumed stay follows the move, so put it on the side where it will lie."""
    if not partners:
        return entry
    for partner in partners:
        arrival, _ = partner.stay
        if arrival:
            return replace(entry, time=arrival.time + SECOND)
    return replace(entry, time=partners[0].leaves.time - HOUR)
