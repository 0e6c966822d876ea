"""Who stands on a track between a group's movements, and for how long."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.plan.lineup import Lineup
from bahnhofsplan.plan.movements import Anchor, Stay
from bahnhofsplan.plan.partners import Bond
from bahnhofsplan.station.station import ProcessKind, Station
from bahnhofsplan.timetable.calendar import Calendar

Moment = tuple[int, int]  # a movement, of so many days later


@dataclass(frozen=True, slots=True)
class StayFinder:
    station: Station
    calendar: Calendar
    lineup: Lineup
    bonds: Sequence[Bond]

    def stays_of(self, row: int) -> Iterator[Stay]:
        lineup = self.lineup
        entry, first, last = lineup.entries[row], lineup.first[row], lineup.last[row]
        if lineup.starts(row) and lineup.process(first).kind is not ProcessKind.SHUNTING:
            yield from self._before(row)
        if lineup.stops(row):
            yield self._stay(row, first, Anchor(first), self._leaving((last, 0)), lineup.days[row])
        if lineup.ends(row):
            yield from self._after(row)
        if not entry.is_train:
            yield from self._left_for_or_by(row)

    def _stay(
        self, row: int, at: int, begin: Anchor, end: Anchor, days: int, *, assumed: bool = False
    ) -> Stay:
        """On the track of movement `at`. A train that has grown meanwhile takes more of it."""
        lineup = self.lineup
        entry, process = lineup.entries[row], lineup.process(at)
        track, resources = process.to_track or process.from_track, process.standing
        onward = lineup.process(at if end.movement is None else end.movement)
        if onward.kind is ProcessKind.DEPARTURE and not assumed and onward.from_track == track:
            is_more = not onward.standing.keys() <= resources.keys()
            resources = {**onward.standing, **resources} if is_more else resources
        party = lineup.parties[row]
        return Stay(
            entry.name,
            track,
            resources,
            begin,
            end,
            days,
            party,
            entry,
            assumed=assumed,
            sector=process.sector,
        )

    def _leaving(self, moment: Moment) -> Anchor:
        movement, lap = moment
        return Anchor(movement, lap * DAY + self.lineup.process(movement).overhang_time)

    def _time(self, moment: Moment) -> int:
        return self.lineup.movements[moment[0]].time + moment[1] * DAY

    def _visits(self, row: int, *, joining: bool) -> list[Moment]:
        """The movements of those who meet a row and, if asked, of those who join it."""
        return [
            (movement, lap)
            for first, second, own_lap, hands_on in self.bonds
            for one, other, lap in ((first, second, own_lap), (second, first, -own_lap))
            if one == row and (not hands_on or (joining and second == row))
            for movement in (self.lineup.first[other], self.lineup.last[other])
        ]

    def _takers(self, row: int) -> list[tuple[Moment, int]]:
        """When each row takes this one's vehicles on, and on which of this one's days."""
        lineup = self.lineup
        return [
            ((lineup.taken_on(taker), lap), self.calendar.shift(lineup.days[taker], -lap))
            for giver, taker, lap, hands_on in self.bonds
            if hands_on and giver == row
        ]

    def _left_for_or_by(self, row: int) -> Iterator[Stay]:
        """Wagons that a move brings before the train it meets is in, or fetches once it is out."""
        lineup = self.lineup
        for first, second, own_lap, hands_on in self.bonds:
            train, lap = (second, own_lap) if first == row else (first, -own_lap)
            if hands_on or row not in (first, second) or not lineup.entries[train].is_train:
                continue
            legs, tracks = lineup.beside(row, train), lineup.tracks(train)
            comes, goes = (lineup.first[train], lap), (lineup.last[train], lap)
            days = lineup.days[row] & self.calendar.shift(lineup.days[train], -lap)
            brings, fetches = lineup.process(legs[-1]), lineup.process(legs[0])
            is_early = self._time((legs[-1], 0)) + brings.duration < self._time(comes)
            if is_early and brings.to_track in tracks and not lineup.starts(train):
                begin = Anchor(legs[-1], brings.duration)
                yield self._stay(row, comes[0], begin, Anchor(comes[0], lap * DAY), days)
            is_late = self._time(goes) < self._time((legs[0], 0))
            if is_late and fetches.from_track in tracks and not lineup.ends(train):
                yield self._stay(row, goes[0], Anchor(goes[0], lap * DAY), Anchor(legs[0]), days)

    def _splits_into_sectors(self, row: int) -> bool:
        takers = self._takers(row)
        return len(takers) > 1 and all(self.lineup.process(m).sector for (m, _), _ in takers)

    def _after(self, row: int) -> Iterator[Stay]:
        """Until the last portion has left; only until the first, if each has its own sector."""
        last, open_days = self.lineup.last[row], self.lineup.days[row]
        process = self.lineup.process(last)
        begin = Anchor(last, process.duration)
        takers = sorted(self._takers(row), key=lambda own: self._time(own[0]))
        for moment, runs in takers if self._splits_into_sectors(row) else reversed(takers):
            if days := open_days & runs:
                open_days &= ~days
                yield self._stay(row, last, begin, self._leaving(moment), days)
        if open_days and process.kind is not ProcessKind.SHUNTING:
            movement, lap = max([(last, 0), *self._visits(row, joining=True)], key=self._time)
            end = Anchor(movement, lap * DAY + self.station.removal_time)
            yield self._stay(row, last, begin, end, open_days, assumed=True)

    def _before(self, row: int) -> Iterator[Stay]:
        lineup = self.lineup
        first, open_days = lineup.first[row], lineup.days[row]
        for giver, _, lap, _ in (b for b in self.bonds if b.hands_on and b.second == row):
            days = open_days & self.calendar.shift(lineup.days[giver], lap)
            open_days &= ~days
            if days and (not lineup.ends(giver) or self._splits_into_sectors(giver)):
                # A portion that is split off stands there in its own right.
                begin = Anchor(lineup.handed_on(giver), -lap * DAY)
                yield self._stay(row, first, begin, Anchor(first), days)
        if open_days:
            movement, lap = min([(first, 0), *self._visits(row, joining=False)], key=self._time)
            begin = Anchor(movement, lap * DAY - self.station.provision_time)
            yield self._stay(row, first, begin, Anchor(first), open_days, assumed=True)
