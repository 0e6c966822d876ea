"""The tracks open to trains that must share one, each with the slots that lead to and from it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import inf

from bahnhofsplan.core.grouping import components
from bahnhofsplan.plan.assembly import Role, days_of, time_of
from bahnhofsplan.plan.partners import Group
from bahnhofsplan.plan.programmes import UnplaceableError
from bahnhofsplan.plan.requests import Request, Spot
from bahnhofsplan.plan.slots import Arrived, Slot, SlotMaker
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.timetable.calendar import Calendar

Requests = Mapping[int, Request]  # by row of the group


@dataclass(frozen=True, slots=True)
class Berthing:
    """Trains on one track."""

    track: str  # as a timetable writes it, with the sector
    slots: tuple[Slot, ...]
    suits: bool  # long enough, and with a platform if passengers need one


@dataclass(frozen=True, slots=True)
class Berther:
    """With `any_track` and `any_path`, it also offers others than the rows name."""

    book: ProcessBook
    calendar: Calendar
    any_track: bool
    any_path: bool

    def berthings(self, group: Group, requests: Requests, dictated: str) -> list[Berthing]:
        """The named track first, if any; a shunting partner may have `dictated` one."""
        named = next((request.spot for request in requests.values() if request.spot), None)
        if named is None and dictated:
            named = (dictated, "")
        if named is None:
            return self._on_any_track(group, requests)
        spots = {row: request.spot or named for row, request in requests.items()}
        as_named = self._berthing(group, requests, spots, self.any_path)
        is_pinned = any(request.entry.track_pinned for request in requests.values())
        if not self.any_track or dictated or is_pinned:
            return [as_named]
        tracks = [name for name in self._running_tracks() if name != named[0]]
        others, _ = self._on_each(group, requests, tracks, any_path=True)
        return [as_named, *(berthing for berthing in others if berthing.suits)]

    def _on_any_track(self, group: Group, requests: Requests) -> list[Berthing]:
        """Those that suit; if none does, all that can be reached."""
        tracks = self._running_tracks()
        if all(request.entry.passes for request in requests.values()):
            tracks.append("")  # past all named tracks
        berthings, faults = self._on_each(group, requests, tracks, self.any_path)
        if not berthings:
            entry = faults[0].entry if faults else next(iter(requests.values())).entry
            example = f" ({faults[0].reason.english})" if faults else ""
            english = f"no track has a path for it{example}"
            raise UnplaceableError(entry, english, "Kein Gleis hat einen passenden Fahrweg")
        return [berthing for berthing in berthings if berthing.suits] or berthings

    def _running_tracks(self) -> list[str]:
        return [name for name, track in self.book.station.tracks.items() if not track.siding]

    def _on_each(
        self, group: Group, requests: Requests, tracks: Iterable[str], any_path: bool
    ) -> tuple[list[Berthing], list[UnplaceableError]]:
        """The quickest first, and why the other tracks will not do."""
        berthings, faults = [], []
        for name in tracks:
            try:
                spots = dict.fromkeys(requests, (name, ""))
                berthings.append(self._berthing(group, requests, spots, any_path))
            except UnplaceableError as fault:
                faults.append(fault)
        berthings.sort(key=lambda berthing: sum(slot.cost for slot in berthing.slots))
        return berthings, faults

    def _berthing(
        self, group: Group, requests: Requests, spots: Mapping[int, Spot], any_path: bool
    ) -> Berthing:
        slots: list[Slot] = []
        arrivals: dict[int, Arrived] = {}
        suits = True
        lengths = _Lengths(group, requests, self.calendar)
        for role in (Role.WHOLE, Role.ARRIVAL, Role.DEPARTURE):
            for rows in self._coupled(group, requests, role):
                request = requests[rows[0]]
                if len(requests) > 1:
                    arrives = role is Role.ARRIVAL
                    length = lengths.arriving(rows, spots) if arrives else lengths.leaving(rows)
                    request = replace(request, length=length)
                spot = self._room_for(request, {spots[row] for row in rows})
                maker = SlotMaker(self.book, request, rows, spot, any_path)
                if role is Role.DEPARTURE:
                    slot = maker.departure(_arrival_of(arrivals, rows[0]))
                else:
                    slot = maker.arrival() if role is Role.ARRIVAL else maker.passing()
                    arrivals.update(dict.fromkeys(rows, Arrived(slot.paths[0][0], request.length)))
                slots.append(slot)
                suits = suits and self._suits(request, spot[0])
        name, sector = next(iter(spots.values()))
        return Berthing(f"{name} {sector}".rstrip(), tuple(slots), suits)

    def _room_for(self, request: Request, spots: set[Spot]) -> Spot:
        """A train that is longer than its sector takes the whole track."""
        name, sector = min(spots)
        station = self.book.station
        if sector and station.layout and len(spots) == 1:
            edges = (station.layout.edges[index] for index in station.tracks[name].edges)
            if (request.length or 0) <= sum(edge.length for edge in edges if edge.sector == sector):
                return name, sector
        return name, ""

    def _suits(self, request: Request, name: str) -> bool:
        if request.entry.passes:
            return True
        tracks = self.book.station.tracks
        has_platforms = any(track.platform for track in tracks.values())
        room = tracks[name].length
        if has_platforms and not request.train.freight:
            room = tracks[name].platform or 0.0
        return room is None or (room > 0 and room >= (request.length or 0))

    def _coupled(self, group: Group, requests: Requests, role: Role) -> list[tuple[int, ...]]:
        """Partners that run at the same time over the same line, on some day, are one train."""
        runs = {}
        for row, request in requests.items():
            entry = request.entry
            time = entry.departure if role is Role.DEPARTURE else entry.arrival
            if time is not None and entry.passes == (role is Role.WHOLE):
                lines = request.lines_out if role is Role.DEPARTURE else request.lines_in
                onward = request.lines_out if entry.passes else ()
                runs[row] = (time_of(group, row, role), lines + onward)
        pairs = []
        for one, other in combinations(runs, 2):
            days = days_of(group, one, self.calendar) & days_of(group, other, self.calendar)
            if days and runs[one] == runs[other]:
                pairs.append((one, other))
        leaders = components(len(group.entries), pairs)
        trains: dict[int, list[int]] = {}
        for row in runs:
            trains.setdefault(leaders[row], []).append(row)
        return [tuple(rows) for rows in trains.values()]


def _arrival_of(arrivals: Mapping[int, Arrived], row: int) -> Arrived | None:
    """A row's own arrival, or else its first partner's; with the longest that has arrived."""
    if not arrivals:
        return None
    arrival = arrivals.get(row) or next(iter(arrivals.values()))
    longest = max(other.length or 0 for other in arrivals.values())
    return arrival._replace(length=longest or None)


@dataclass(frozen=True, slots=True)
class _Lengths:
    """How long the trains on one track are, as they come, join, turn and leave.

    In metres; None where nobody has given one.
    """

    group: Group
    requests: Requests
    calendar: Calendar

    def arriving(self, rows: Sequence[int], spots: Mapping[int, Spot]) -> float | None:
        """With the partners that stand there already, since its rear stops behind them all."""
        time, spot = time_of(self.group, rows[0], Role.ARRIVAL), spots[rows[0]]
        ahead = []
        for row, request in self.requests.items():
            if request.entry.arrival is None or request.entry.passes or spots[row] != spot:
                continue
            if time_of(self.group, row, Role.ARRIVAL) < time < self._gone(row):
                ahead.append(row)
        return self._together(rows, ahead)

    def leaving(self, rows: Sequence[int]) -> float | None:
        """With the portions that end by joining it, unless its own length takes them in."""
        entry = self.requests[rows[0]].entry
        givers = [row for row in self._givers(rows) if self.requests[row].entry.departure is None]
        if entry.arrival is not None:
            return self._together(rows, givers)
        takes_all = givers and all(len(self._takers(row)) == 1 for row in givers)
        if takes_all and len(rows) == 1 and entry.length is None and not entry.train:
            return self._together(givers, ()) or self._together(rows, ())
        return self._together(rows, ())

    def _together(self, rows: Sequence[int], others: Iterable[int]) -> float | None:
        """The most on any one day of `rows`."""
        known = {row: length for row in (*rows, *others) if (length := self.requests[row].length)}
        if len(known) < 2:
            return next((known[row] for row in rows if row in known), None)
        masks = {row: days_of(self.group, row, self.calendar) for row in (*rows, *known)}
        longest = 0.0
        for days in self.calendar.distinct(masks.values()):
            if any(masks[row] & days for row in rows):
                total = sum(length for row, length in known.items() if masks[row] & days)
                longest = max(longest, total)
        return longest or None

    def _takers(self, row: int) -> list[int]:
        return [bond.second for bond in self.group.bonds if bond.hands_on and bond.first == row]

    def _givers(self, rows: Sequence[int]) -> list[int]:
        givers = (bond.first for bond in self.group.bonds if bond.hands_on and bond.second in rows)
        return [row for row in dict.fromkeys(givers) if row in self.requests and row not in rows]

    def _gone(self, row: int) -> float:
        """When its vehicles leave the track, under whatever name."""
        if self.requests[row].entry.departure is not None:
            return time_of(self.group, row, Role.DEPARTURE)
        departures = []
        for taker in self._takers(row):
            entry = self.group.entries[taker]
            if entry.arrival is None or entry.departure is not None:
                departures.append(time_of(self.group, taker, Role.DEPARTURE))
        return max(departures, default=inf)
