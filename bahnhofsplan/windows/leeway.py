"""How far a row of the plan can move: it keeps its track, its paths and its turn among partners."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, HOUR, SECOND
from bahnhofsplan.core.links import lower_bounds
from bahnhofsplan.plan.movements import Movement, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.finder import WindowFinder
from bahnhofsplan.windows.obstacles import NEVER, Limit, LimitKind
from bahnhofsplan.windows.starts import Window
from bahnhofsplan.windows.trial import ANY_DAY, Trial

USUAL_REACH = HOUR  # how far a row's windows are followed to either side, unless asked otherwise


class Turn(NamedTuple):
    """The row cannot go beyond `time` without changing places with `movement`."""

    kind: LimitKind  # whether the row stays after or before it
    time: int
    movement: Movement | None = None

    def limit_at(self, edge: int) -> Limit | None:
        """As what bounds a window there; None if it does not."""
        if self.movement and abs(self.time - edge) < SECOND:
            return Limit(self.kind, self.movement.time, self.movement)
        return None


@dataclass(frozen=True, eq=False)
class Leeway:
    """Times are those of the row's first movement, on its working's clock."""

    plan: Plan
    working: Working
    entry: Entry
    days: int = ANY_DAY  # on which it must fit, counted as the working counts them

    @cached_property
    def trial(self) -> Trial:
        indexes = self.working.indexes_of(self.entry)
        time = self.working.movements[indexes[0]].time
        return Trial(self.working, indexes, time, frozenset([self.working]), days=self.days)

    @property
    def time(self) -> int:
        return self.trial.time

    def windows(self, start: int, end: int) -> list[Window]:
        """The stays that the row begins or ends grow and shrink with it."""
        return self.windows_by(WindowFinder(self.plan.occupancy, start, end))

    def windows_by(self, finder: WindowFinder) -> list[Window]:
        """The same in the period of a finder that several rows share."""
        earliest, latest = self.earliest, self.latest
        start, end = max(finder.start, earliest.time), min(finder.end, latest.time)
        windows = finder.starts(self.trial).windows(start, end)
        for window in windows:
            window.after = window.after or earliest.limit_at(window.earliest)
            window.before = window.before or latest.limit_at(window.latest)
        return windows

    def present_window(self) -> Window | None:
        """The one in which the row lies; None if it is in a conflict."""
        windows = self.windows(self.time - USUAL_REACH, self.time + USUAL_REACH)
        return next((window for window in windows if window.holds(self.time)), None)

    @property
    def earliest(self) -> Turn:
        turns = (turn for turn in self._turns if turn.kind is LimitKind.AFTER)
        return max(turns, key=lambda turn: turn.time, default=Turn(LimitKind.AFTER, -NEVER))

    @property
    def latest(self) -> Turn:
        turns = (turn for turn in self._turns if turn.kind is LimitKind.BEFORE)
        return min(turns, key=lambda turn: turn.time, default=Turn(LimitKind.BEFORE, NEVER))

    @cached_property
    def _turns(self) -> list[Turn]:
        return [*self._by_links(), *self._among_moves(), *self._during_stays()]

    def _after(self, movement: Movement, shift: int) -> Turn:
        return Turn(LimitKind.AFTER, self.time + shift, movement)

    def _before(self, movement: Movement, shift: int) -> Turn:
        return Turn(LimitKind.BEFORE, self.time + shift, movement)

    def _by_links(self) -> Iterator[Turn]:
        movements, indexes = self.working.movements, self.trial.indexes
        times = [movement.time for movement in movements]
        for link in lower_bounds(self.working.links):
            leads, follows = link.before in indexes, link.after in indexes
            other = movements[link.after if leads else link.before]
            if leads == follows or not other.days & self.days:
                continue
            spare = link.spare(times)
            yield self._before(other, spare) if leads else self._after(other, -spare)

    def _among_moves(self) -> Iterator[Turn]:
        """It overtakes no other move of its engine, nor one that works on the same train."""
        calendar, trial = self.plan.calendar, self.trial
        party = trial.movements[0].party
        colleagues = self._partners_of(self._partners_of({self.entry}))
        # An assumed stay lasts until its train's last visit, whatever the days of that.
        anchors: set[int | None] = set()
        for stay in self.working.stays:
            if stay.assumed:
                anchors.update((stay.begin.movement, stay.end.movement))
        for number, other in enumerate(self.working.movements):
            is_near = other.party == party or other.entry in colleagues
            if not is_near or other.entry is self.entry or other.entry.is_train:
                continue
            other_days = calendar.every_day if number in anchors else other.days
            for index, movement in zip(trial.indexes, trial.movements, strict=True):
                day_offset, behind = divmod(movement.time - other.time, DAY)
                if not behind and number > index:  # at one time, the later row is the later move
                    day_offset, behind = day_offset - 1, DAY
                days = movement.days & self.days
                if days & calendar.shift(other_days, -day_offset):
                    yield self._after(other, min(0, other.process.duration - behind))
                if days & calendar.shift(other_days, -day_offset - 1):
                    yield self._before(other, max(0, DAY - behind - movement.process.duration))

    def _during_stays(self) -> Iterator[Turn]:
        """A leg that comes to a partner's track while that stands there goes on doing so."""
        partners = self._partners_of({self.entry})
        for train, movement in product(self.working.movements, self.trial.movements):
            is_train = train.process.kind is not ProcessKind.SHUNTING
            if not (is_train and train.entry in partners and train.days & self.days):
                continue
            leg, spare = movement.process, train.time - movement.time
            if train.process.to_track in leg.tracks and spare <= 0:
                yield self._after(train, spare)
            leaves = train.process.from_track
            if leaves and leaves == leg.to_track and spare >= leg.duration:
                yield self._before(train, spare - leg.duration)

    def _partners_of(self, entries: set[Entry]) -> set[Entry]:
        group = self.plan.arranger.group_of(self.working)
        partners = set()
        for bond in group.bonds:
            first, second = group.entries[bond.first], group.entries[bond.second]
            if first in entries:
                partners.add(second)
            if second in entries:
                partners.add(first)
        return partners
