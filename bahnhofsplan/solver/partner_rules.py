"""What the planned times say about partners, which must hold on any track and by any way.

The conflict rule excuses partners from each other, so without these rules the solver would find
room where there is none: an engine that leaves before it is back, two portions that enter at once,
or wagons that wait for their late train without holding a track.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple, cast

from bahnhofsplan.core.claims import Claim, Part, Use, rivals
from bahnhofsplan.core.clock import DAY, SECOND
from bahnhofsplan.core.links import Link
from bahnhofsplan.core.shifts import least_headway
from bahnhofsplan.plan.movements import Anchor, Holder, Movement, Stay, Working
from bahnhofsplan.solver.problem import Piece
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.entries import Entry

_FIRST, _LAST = 0, -1


class _RowLink(NamedTuple):
    """A link between two rows, whatever their ways.

    Its ends are the first or the last of the movements in which the rows meet, and its time counts
    beyond the earlier movement's busy time.
    """

    earlier: Entry
    later: Entry
    link: Link


class PartnerRules:
    """Read off the planned working, and applied to the same rows on other tracks and paths."""

    def __init__(self, planned: Working, turn_time: int) -> None:
        links = [link for link in planned.links if _joins_two_rows(planned, link)]
        links += _order_of_portions(planned)
        self._row_links = [_as_row_link(planned, link, turn_time) for link in links]
        self._entering_at_once: set[tuple[int, int]] = set()  # the ids of two rows
        for one, other in permutations(planned.movements, 2):
            if _both_enter(one, other) and _run_at_once(one, other):
                self._entering_at_once.add((id(one.entry), id(other.entry)))

    def links(self, working: Working) -> Iterator[Link]:
        """The working's links, with those between two rows as the planned working has them."""
        for link in working.links:
            if not _joins_two_rows(working, link):
                yield link
        for earlier, later, link in self._row_links:
            before = _meeting_movements(working, earlier, later)[link.before]
            after = _meeting_movements(working, later, earlier)[link.after]
            busy = _busy_time(working.movements[before], working.movements[after])
            yield Link(before, after, link.least + busy)

    def excuses(
        self, working: Working, one: Piece, claim: Claim, other: Piece, rival: Claim, same_day: bool
    ) -> bool:
        """As the checker does, but a portion stops before the next one's route is set."""
        first, second = cast(Holder, one.source), cast(Holder, other.source)
        is_planned_so = (id(first.entry), id(second.entry)) in self._entering_at_once
        if _both_enter(first, second) and _both_run(claim, rival) and not is_planned_so:
            return False
        return working.excuses(first, claim, second, rival, same_day)


def with_possible_stays(working: Working) -> Working:
    """With the stays that the planned times do not have, but shifted times would bring about."""
    if not working.meetings or working.group is None:
        return working
    stays = [*working.stays, *working.covered_stays]
    for bond in working.group.bonds:
        first, second = working.group.entries[bond.first], working.group.entries[bond.second]
        if bond.hands_on or first.is_train == second.is_train:
            continue
        if second.is_train:
            stays += _stays_of_waiting_wagons(working, first, second, bond.day_offset * DAY)
        else:
            stays += _stays_of_waiting_wagons(working, second, first, -bond.day_offset * DAY)
    return replace(working, stays=tuple(stays))


def _stays_of_waiting_wagons(
    working: Working, job: Entry, train: Entry, apart: int
) -> Iterator[Stay]:
    """Brought before their train is in, or fetched once it is out; empty while they are not.

    The train is the one that runs `apart` later than the working has it.
    """
    legs = _meeting_movements(working, job, train)
    runs = working.indexes_of(train)
    first_leg, last_leg = working.movements[legs[0]], working.movements[legs[-1]]
    first_run, last_run = working.movements[runs[0]], working.movements[runs[-1]]
    spans = []
    way_in = first_run.process
    if way_in.kind is ProcessKind.ARRIVAL and last_leg.process.to_track == way_in.to_track:
        brought = Anchor(legs[-1], last_leg.process.duration)
        spans.append((way_in.to_track, way_in.standing, brought, Anchor(runs[0], apart)))
    way_out = last_run.process
    if way_out.kind is ProcessKind.DEPARTURE and first_leg.process.from_track == way_out.from_track:
        fetched = Anchor(legs[0])
        spans.append((way_out.from_track, way_out.standing, Anchor(runs[-1], apart), fetched))
    days = last_leg.days if apart else last_leg.days & first_run.days
    for track, resources, begin, end in spans:
        if not any(stay.begin == begin and stay.end == end for stay in working.stays):
            yield Stay(job.name, track, resources, begin, end, days, last_leg.party, job)


def _joins_two_rows(working: Working, link: Link) -> bool:
    """Coupled portions, whose link is rigid, do not count as two."""
    one, other = working.movements[link.before], working.movements[link.after]
    return one.entry is not other.entry and not link.rigid


def _order_of_portions(working: Working) -> Iterator[Link]:
    """Portions come in their order and leave in their order, as they stand behind each other."""
    for (before, one), (after, other) in permutations(enumerate(working.movements), 2):
        if one.time < other.time and _follow_on_one_track(working, one, other):
            yield Link(before, after, min(other.time - one.time, SECOND))


def _follow_on_one_track(working: Working, one: Movement, other: Movement) -> bool:
    return (
        one.entry.is_train
        and one.process.kind is other.process.kind
        and one.party != other.party
        and bool(one.days & other.days and working.meeting_of(one, other))
    )


def _as_row_link(planned: Working, link: Link, turn_time: int) -> _RowLink:
    """Coupling keeps its time, and so does an engine between two moves, as far as planned."""
    one, other = planned.movements[link.before], planned.movements[link.after]
    gap = other.time - one.time
    busy = _busy_time(one, other)
    least = link.least
    takes_off = _is_train_run(one, ProcessKind.ARRIVAL) and not other.entry.is_train
    puts_on = _is_train_run(other, ProcessKind.DEPARTURE) and not one.entry.is_train
    if takes_off or puts_on:
        least = max(least, min(gap, busy + turn_time))
    elif _is_one_engine(one.entry, other.entry):
        least = max(least, min(gap, busy))
    from_last = link.before == _meeting_movements(planned, one.entry, other.entry)[_LAST]
    to_first = link.after == _meeting_movements(planned, other.entry, one.entry)[_FIRST]
    before = _LAST if from_last else _FIRST
    after = _FIRST if to_first else _LAST
    return _RowLink(one.entry, other.entry, Link(before, after, least - busy))


def _busy_time(one: Movement, other: Movement) -> int:
    """How long a shunting leg keeps `other` waiting; an engine must also free its own way back."""
    process = one.process
    if one.entry.is_train:
        return 0
    if not _is_one_engine(one.entry, other.entry):
        return process.duration
    run_over_twice = []
    for claim, rival in rivals(process.claims, other.process.claims):
        is_left = claim.part is not Part.TRACK and claim.resource not in process.standing
        if is_left and _both_run(claim, rival):
            run_over_twice.append((claim, rival))
    needed = least_headway(run_over_twice)
    return max(process.duration, needed.time) if needed else process.duration


def _meeting_movements(working: Working, entry: Entry, partner: Entry) -> tuple[int, ...]:
    """A job's legs on its partner's track; all movements of a train, or of one engine's rows."""
    indexes = working.indexes_of(entry)
    if entry.is_train or _is_one_engine(entry, partner):
        return indexes
    tracks = working.tracks_of(partner)
    there = tuple(index for index in indexes if tracks & working.movements[index].process.tracks)
    return there or indexes


def _is_one_engine(one: Entry, other: Entry) -> bool:
    return one.name == other.name and not (one.is_train or other.is_train)


def _is_train_run(holder: Holder, kind: ProcessKind) -> bool:
    return isinstance(holder, Movement) and holder.entry.is_train and holder.process.kind is kind


def _both_enter(one: Holder, other: Holder) -> bool:
    return (
        one.party != other.party
        and _is_train_run(one, ProcessKind.ARRIVAL)
        and _is_train_run(other, ProcessKind.ARRIVAL)
    )


def _both_run(one: Claim, other: Claim) -> bool:
    return one.mode.use is Use.RUN and other.mode.use is Use.RUN


def _run_at_once(one: Movement, other: Movement) -> bool:
    """Whether both are to run over some resource at the same time."""
    for claim, rival in rivals(one.claims(), other.claims()):
        if _both_run(claim, rival) and claim.start < rival.end and rival.start < claim.end:
            return True
    return False
