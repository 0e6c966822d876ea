"""The tracks open to trains that must share one, each with the slots that lead to and from it."""

from dataclasses import dataclass, replace
from itertools import combinations

from bahnhofsplan.core.grouping import components
from bahnhofsplan.plan.assembly import Role, days_of, time_of
from bahnhofsplan.plan.lengths import Lengths
from bahnhofsplan.plan.partners import Group
from bahnhofsplan.plan.programmes import UnplaceableError
from bahnhofsplan.plan.requests import Request, Spot
from bahnhofsplan.plan.slots import Came, Slot, SlotMaker
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.timetable.calendar import Calendar


@dataclass(frozen=True, slots=True)
class Berthing:
    track: str
    slots: tuple[Slot, ...]
    suits: bool


@dataclass(frozen=True, slots=True)
class Berther:
    book: ProcessBook
    calendar: Calendar
    any_track: bool
    any_path: bool

    def berthings(self, group: Group, requests: dict[int, Request], tied: str) -> list[Berthing]:
        """The named track first, if any; `tied` is one that a shunting partner dictates."""
        named = next((r.spot for r in requests.values() if r.spot), (tied, "") if tied else None)
        found = []
        if named:
            spots = {row: request.spot or named for row, request in requests.items()}
            found.append(self._berthing(group, requests, spots, self.any_path))
            if not self.any_track or tied or any(r.entry.track_pinned for r in requests.values()):
                return found
        others, faults = [], []
        names = [name for name, track in self.book.station.tracks.items() if not track.siding]
        if all(request.entry.passes for request in requests.values()):
            names.append("")  # past all named tracks
        for name in (name for name in names if not named or name not in (named[0], "")):
            try:
                spots = dict.fromkeys(requests, (name, ""))
                others.append(self._berthing(group, requests, spots, self.any_path or bool(named)))
            except UnplaceableError as fault:
                faults.append(fault)
        others.sort(key=lambda berthing: sum(slot.cost for slot in berthing.slots))
        suitable = [berthing for berthing in others if berthing.suits]
        found += suitable if suitable or named else others
        if not found:
            entry = faults[0].entry if faults else next(iter(requests.values())).entry
            example = f" ({faults[0].reason.english})" if faults else ""
            english = f"no track has a path for it{example}"
            raise UnplaceableError(entry, english, "Kein Gleis hat einen passenden Fahrweg")
        return found

    def _berthing(
        self, group: Group, requests: dict[int, Request], spots: dict[int, Spot], any_path: bool
    ) -> Berthing:
        slots: list[Slot] = []
        came: dict[int, Came] = {}
        suits = True
        lengths = Lengths(group, requests, self.calendar)
        for role in (Role.WHOLE, Role.ARRIVAL, Role.DEPARTURE):
            for rows in self._coupled(group, requests, role):
                request = requests[rows[0]]
                if len(requests) > 1:
                    leaves = role is not Role.ARRIVAL
                    length = lengths.leaving(rows) if leaves else lengths.arriving(rows, spots)
                    request = replace(request, length=length)
                spot = self._room_for(request, {spots[row] for row in rows})
                maker = SlotMaker(self.book, request, rows, spot, any_path)
                if role is Role.DEPARTURE:
                    slot = maker.departure(_came(came, rows[0]))
                else:
                    slot = maker.arrival() if role is Role.ARRIVAL else maker.passing()
                    came.update(dict.fromkeys(rows, Came(slot.paths[0][0], request.length)))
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
        tracks = self.book.station.tracks
        if request.entry.passes:
            return True
        needs_platform = not request.train.freight and any(t.platform for t in tracks.values())
        room = tracks[name].platform or 0.0 if needs_platform else tracks[name].length
        return room is None or (room > 0 and room >= (request.length or 0))

    def _coupled(
        self, group: Group, requests: dict[int, Request], role: Role
    ) -> list[tuple[int, ...]]:
        """Partners that run at the same time over the same line, on some day, are one train."""
        runs = {}
        for row, request in requests.items():
            entry = request.entry
            time = entry.departure if role is Role.DEPARTURE else entry.arrival
            if time is not None and entry.passes == (role is Role.WHOLE):
                lines = request.lines_out if role is Role.DEPARTURE else request.lines_in
                onward = request.lines_out if entry.passes else ()
                runs[row] = (time_of(group, row, role), lines + onward)
        pairs = (
            (one, other)
            for one, other in combinations(runs, 2)
            if runs[one] == runs[other]
            and days_of(group, one, self.calendar) & days_of(group, other, self.calendar)
        )
        leaders = components(len(group.entries), pairs)
        return [
            tuple(row for row in runs if leaders[row] == lead)
            for lead in runs
            if leaders[lead] == lead
        ]


def _came(came: dict[int, Came], row: int) -> Came | None:
    """A row's own arrival, or else its first partner's; with the longest that has arrived."""
    own = came.get(row) or next(iter(came.values()), None)
    return own and own._replace(length=max(each.length or 0 for each in came.values()) or None)
