"""Who stands on a track between a group's movements, and for how long."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.plan.draft import Draft
from bahnhofsplan.plan.movements import Anchor, Stay
from bahnhofsplan.plan.partners import Bond
from bahnhofsplan.station.station import ProcessKind, Station
from bahnhofsplan.timetable.calendar import Calendar


class _DatedMovement(NamedTuple):
    """A movement of the draft, as it runs `day_offset` days later."""

    movement: int
    day_offset: int = 0

    def anchor(self, offset: int = 0) -> Anchor:
        return Anchor(self.movement, self.day_offset * DAY + offset)


@dataclass(frozen=True, slots=True)
class StayFinder:
    """Rows and movements are the draft's indexes."""

    station: Station
    calendar: Calendar
    draft: Draft
    bonds: Sequence[Bond]

    def stays_of(self, row: int) -> Iterator[Stay]:
        draft = self.draft
        first, last = draft.first[row], draft.last[row]
        if draft.starts(row) and draft.process(first).kind is not ProcessKind.SHUNTING:
            yield from self._before(row)
        if draft.stops(row):
            end = self._leaving(_DatedMovement(last))
            yield self._stay(row, first, Anchor(first), end, draft.days[row])
        if draft.ends(row):
            yield from self._after(row)
        if not draft.entries[row].is_train:
            yield from self._wagons_without_their_train(row)

    def covered_stays_of(self, row: int) -> Iterator[Stay]:
        """A stay lasts until the last of several movements, or from the first. These are the stays
        to and from each of them: at other times, another may be the one that decides."""
        draft = self.draft
        first, last, days = draft.first[row], draft.last[row], draft.days[row]
        if draft.ends(row):
            begin = Anchor(last, draft.process(last).duration)
            untaken = days
            for leaving, its_days in self._takers(row):
                untaken &= ~its_days
                if days & its_days and not self._splits_into_sectors(row):
                    yield self._stay(row, last, begin, self._leaving(leaving), days & its_days)
            if untaken and draft.process(last).kind is not ProcessKind.SHUNTING:
                for visit in self._visits(row, joining=True):
                    end = visit.anchor(self.station.removal_time)
                    yield self._stay(row, last, begin, end, untaken, assumed=True)
        if draft.starts(row) and draft.process(first).kind is not ProcessKind.SHUNTING:
            for stay in self._before(row):
                if stay.assumed:
                    for visit in self._visits(row, joining=False):
                        yield replace(stay, begin=visit.anchor(-self.station.provision_time))

    def _before(self, row: int) -> Iterator[Stay]:
        """Since it was split off; or, on days on which nothing brings it, for an assumed time."""
        draft = self.draft
        first, open_days = draft.first[row], draft.days[row]
        for giver, taker, day_offset, hands_on in self.bonds:
            if not hands_on or taker != row:
                continue
            days = open_days & self.calendar.shift(draft.days[giver], day_offset)
            open_days &= ~days
            if days and (not draft.ends(giver) or self._splits_into_sectors(giver)):
                # A portion that is split off stands there in its own right.
                begin = Anchor(draft.handed_on(giver), -day_offset * DAY)
                yield self._stay(row, first, begin, Anchor(first), days)
        if open_days:
            visits = [_DatedMovement(first), *self._visits(row, joining=False)]
            begin = min(visits, key=self._time).anchor(-self.station.provision_time)
            yield self._stay(row, first, begin, Anchor(first), open_days, assumed=True)

    def _after(self, row: int) -> Iterator[Stay]:
        """Until the last portion has left; only until the first, if each has its own sector."""
        last, open_days = self.draft.last[row], self.draft.days[row]
        process = self.draft.process(last)
        begin = Anchor(last, process.duration)
        takers = sorted(self._takers(row), key=lambda taker: self._time(taker[0]))
        if not self._splits_into_sectors(row):
            takers.reverse()
        for leaving, its_days in takers:
            if days := open_days & its_days:
                open_days &= ~days
                yield self._stay(row, last, begin, self._leaving(leaving), days)
        if open_days and process.kind is not ProcessKind.SHUNTING:
            visits = [_DatedMovement(last), *self._visits(row, joining=True)]
            end = max(visits, key=self._time).anchor(self.station.removal_time)
            yield self._stay(row, last, begin, end, open_days, assumed=True)

    def _wagons_without_their_train(self, row: int) -> Iterator[Stay]:
        """Those that a move brings before the train it meets is in, or fetches once it is out."""
        draft = self.draft
        for train, day_offset in self._met_by(row):
            if not draft.entries[train].is_train:
                continue
            legs, tracks = draft.beside(row, train), draft.tracks(train)
            days = draft.days[row] & self.calendar.shift(draft.days[train], -day_offset)

            comes, brings = (
                _DatedMovement(draft.first[train], day_offset),
                draft.movements[legs[-1]],
            )
            is_early = brings.time + brings.process.duration < self._time(comes)
            if is_early and brings.process.to_track in tracks and not draft.starts(train):
                begin = Anchor(legs[-1], brings.process.duration)
                yield self._stay(row, comes.movement, begin, comes.anchor(), days)

            goes, fetches = _DatedMovement(draft.last[train], day_offset), draft.movements[legs[0]]
            is_late = self._time(goes) < fetches.time
            if is_late and fetches.process.from_track in tracks and not draft.ends(train):
                yield self._stay(row, goes.movement, goes.anchor(), Anchor(legs[0]), days)

    def _stay(
        self, row: int, at: int, begin: Anchor, end: Anchor, days: int, *, assumed: bool = False
    ) -> Stay:
        """On the track of movement `at`. A train that has grown meanwhile takes more of it."""
        entry, process = self.draft.entries[row], self.draft.process(at)
        track, resources = process.to_track or process.from_track, process.standing
        onward = self.draft.process(at if end.movement is None else end.movement)
        leaves = onward.kind is ProcessKind.DEPARTURE and onward.from_track == track
        if leaves and not assumed and not onward.standing.keys() <= resources.keys():
            resources = {**onward.standing, **resources}
        return Stay(
            entry.name,
            track,
            resources,
            begin,
            end,
            days,
            self.draft.parties[row],
            entry,
            assumed=assumed,
            sector=process.sector,
        )

    def _leaving(self, departure: _DatedMovement) -> Anchor:
        return departure.anchor(self.draft.process(departure.movement).overhang_time)

    def _time(self, dated: _DatedMovement) -> int:
        return self.draft.movements[dated.movement].time + dated.day_offset * DAY

    def _met_by(self, row: int, *, joining: bool = False) -> Iterator[tuple[int, int]]:
        """The rows that meet it and, if asked, those that join it; each with its day offset."""
        for bond in self.bonds:
            if bond.hands_on and not (joining and bond.second == row):
                continue
            for one, other, day_offset in bond.both_ways():
                if one == row:
                    yield other, day_offset

    def _visits(self, row: int, *, joining: bool) -> Iterator[_DatedMovement]:
        for other, day_offset in self._met_by(row, joining=joining):
            yield _DatedMovement(self.draft.first[other], day_offset)
            yield _DatedMovement(self.draft.last[other], day_offset)

    def _takers(self, row: int) -> list[tuple[_DatedMovement, int]]:
        """When each row takes this one's vehicles on, and on which of this one's days."""
        takers = []
        for giver, taker, day_offset, hands_on in self.bonds:
            if hands_on and giver == row:
                days = self.calendar.shift(self.draft.days[taker], -day_offset)
                takers.append((_DatedMovement(self.draft.taken_on(taker), day_offset), days))
        return takers

    def _splits_into_sectors(self, row: int) -> bool:
        portions = [self.draft.process(leaving.movement) for leaving, _ in self._takers(row)]
        return len(portions) > 1 and all(portion.sector for portion in portions)
