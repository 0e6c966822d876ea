"""The columns of one district's sheet: its paths, then the tracks on which vehicles stand."""

from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Literal, NamedTuple

from bahnhofsplan.core.claims import Claim, Part
from bahnhofsplan.core.resources import NO_RESOURCE, Resource, track_resource
from bahnhofsplan.plan.columns import Column, Columns, natural
from bahnhofsplan.plan.movements import Holder, Movement, Stay
from bahnhofsplan.processes.process import Process
from bahnhofsplan.sheets.behr.strips import Areas, Strips
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import ends_text, resource_text, track_text
from bahnhofsplan.station.station import District, ProcessKind, Station

Section = Literal["trains", "shunting", "tracks"]


class ColumnHead(NamedTuple):
    section: Section
    number: str
    text: str


class DistrictColumns:
    def __init__(
        self,
        station: Station,
        district: District,
        columns: Columns,
        theme: Theme,
        stays: Iterable[Stay] = (),
    ) -> None:
        self.station, self.district = station, district
        self.heads: list[ColumnHead] = []
        self.strips = Strips()
        self._paths: dict[str, int] = {}
        self._places: dict[Resource, int] = {}
        self._areas: dict[Hashable, Areas] = {}
        for column in columns:
            self._add_path(column, theme)
        if len(station.districts) == 1:
            self.strips.path_strips = frozenset(range(len(self.strips.all)))
        self._add_tracks(columns, stays, theme)

    def column_of(self, holder: Holder | Process) -> int | None:
        if isinstance(holder, Stay):
            return self._places.get(_place_of(holder))
        return self._paths.get((holder.process if isinstance(holder, Movement) else holder).path)

    def areas_of(self, process: Process) -> Areas:
        if process not in self._areas:
            pointed = process.kind is ProcessKind.SHUNTING
            self._areas[process] = self.strips.areas(
                process.claims, self.column_of(process), pointed
            )
        return self._areas[process]

    def areas_of_stay(self, stay: Stay, duration: int) -> Areas:
        """Timed from the stay's beginning."""
        key = (_place_of(stay), tuple(stay.resources.items()), duration)
        if key not in self._areas:
            self._areas[key] = self.strips.areas(_claims(stay, duration), self.column_of(stay))
        return self._areas[key]

    def _add(
        self, head: ColumnHead, users: list[Iterable[Claim]], shows: Callable[[Resource], bool]
    ) -> int:
        self.heads.append(head)
        return self.strips.add_column(users, shows)

    def _add_path(self, column: Column, theme: Theme) -> None:
        homes = districts_of(self.station, column)
        if self.district in homes:
            section: Section = "shunting" if column.kind is ProcessKind.SHUNTING else "trains"
            head = ColumnHead(section, column.number, ends_text(column, self.station, theme))
            users: list[Iterable[Claim]] = [process.claims for process in column.processes]
            self._paths[column.processes[0].path] = self._add(
                head, users, partial(self._shows, homes)
            )

    def _shows(self, homes: list[District], resource: Resource) -> bool:
        """A path through several districts leaves to each the resources that are its own."""
        return self.district.covers(resource) or not any(d.covers(resource) for d in homes)

    def _add_tracks(self, columns: Columns, stays: Iterable[Stay], theme: Theme) -> None:
        places: dict[Resource, dict[Hashable, Stay]] = {}
        for stay in stays:
            places.setdefault(_place_of(stay), {})[tuple(stay.resources.items())] = stay
        order = {track_resource(name): index for index, name in enumerate(self.station.tracks)}
        ranked = sorted(
            places, key=lambda p: (not p.is_track, order.get(p, len(order)), natural(p))
        )
        for place in ranked:
            own = places[place].values()
            if self.district not in self._districts_beside(columns, own):
                continue
            if place.is_track:
                head = ColumnHead("tracks", "", track_text(place.name, theme))
            else:
                head = ColumnHead("tracks", "", resource_text(place, theme))
            self._places[place] = self._add(
                head, [_claims(stay, 1) for stay in own], lambda _: True
            )

    def _districts_beside(self, columns: Columns, stays: Iterable[Stay]) -> list[District]:
        """Those whose paths lead there or that list it; else the first."""
        stays = list(stays)
        tracks = {stay.track for stay in stays} - {""}
        resources = {resource for stay in stays for resource in stay.resources}
        homes = [
            district
            for column in columns
            if tracks & column.processes[0].tracks
            for district in districts_of(self.station, column)
        ]
        homes += (d for d in self.station.districts if any(map(d.covers, resources)))
        return homes or list(self.station.districts[:1])


def districts_of(station: Station, column: Column) -> list[District]:
    names = {name for process in column.processes for name in process.districts}
    return [d for d in station.districts if d.name in names] or list(station.districts[:1])


def _place_of(stay: Stay) -> Resource:
    if stay.track:
        return track_resource(stay.track)
    # A rake that waits between two legs is filed under the first switch or section it stands on.
    return stay.closure.name if stay.closure else next(iter(stay.resources), NO_RESOURCE)


def _claims(stay: Stay, duration: int) -> list[Claim]:
    return [Claim(name, 0, duration, mode, Part.TRACK) for name, mode in stay.resources.items()]
