"""What must stay in order when a group's times are changed: stops, turns and an engine's moves."""

from collections.abc import Iterator, Sequence
from itertools import product

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.links import Link
from bahnhofsplan.plan.lineup import Lineup
from bahnhofsplan.plan.partners import Bond


def links_of(lineup: Lineup, bonds: Sequence[Bond], turn_time: int) -> Iterator[Link]:
    for bond in bonds:
        if bond.hands_on:
            yield _handing_on(lineup, bond, turn_time)
        else:
            yield from _meeting(lineup, bond)
    if len(lineup.entries) > 1:
        yield from _engines(lineup)
    for row, entry in enumerate(lineup.entries):
        if lineup.stops(row):
            yield _link(lineup, lineup.first[row], lineup.last[row], entry.min_stop)


def _link(lineup: Lineup, before: int, after: int, most: int | None, lap: int = 0) -> Link:
    """No closer than `most`, or than the timetable has them, whichever is less."""
    gap = lineup.movements[after].time - lineup.movements[before].time
    return Link(before, after, gap if most is None else min(gap, most - lap * DAY))


def _handing_on(lineup: Lineup, bond: Bond, turn_time: int) -> Link:
    before, after = lineup.handed_on(bond.first), lineup.taken_on(bond.second)
    is_turn = lineup.entries[bond.first].is_train and lineup.entries[bond.second].is_train
    most = turn_time if is_turn else lineup.process(before).duration
    return _link(lineup, before, after, most, bond.lap)


def _meeting(lineup: Lineup, bond: Bond) -> Iterator[Link]:
    """Whatever comes before something of the other's on their track goes on doing so."""
    first, second, lap, _ = bond
    for one, other, apart in ((first, second, lap), (second, first, -lap)):
        for before, after in product(lineup.beside(one, other), lineup.beside(other, one)):
            if lineup.movements[before].time <= lineup.movements[after].time + apart * DAY:
                yield _link(lineup, before, after, lineup.process(before).duration, apart)


def _engines(lineup: Lineup) -> Iterator[Link]:
    """Rows of one name are one vehicle, which makes its moves one after the other."""
    latest: dict[int, int] = {}
    for row in sorted(lineup.first, key=lambda row: lineup.movements[lineup.first[row]].time):
        earlier = latest.get(lineup.parties[row])
        if earlier is not None and lineup.days[earlier] & lineup.days[row]:
            before = lineup.last[earlier]
            yield _link(lineup, before, lineup.first[row], lineup.process(before).duration)
        latest[lineup.parties[row]] = row
