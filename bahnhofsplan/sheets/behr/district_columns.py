"""The columns of one district's sheet: its paths, then the tracks on which vehicles stand."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from functools import partial
from typing import Literal, NamedTuple

from bahnhofsplan.core.claims import Claim, Part
from bahnhofsplan.core.resources import NO_RESOURCE, Resource, track_resource
from bahnhofsplan.core.text import natural
from bahnhofsplan.plan.columns import Column, Columns
from bahnhofsplan.plan.movements import Holder, Movement, Stay
from bahnhofsplan.processes.process import Process
from bahnhofsplan.sheets.behr.strips import Areas, Strips
from bahnhofsplan.sheets.drawing.sheet import joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import ends_text, resource_text, track_text
from bahnhofsplan.station.station import District, ProcessKind, Station

Section = Literal["trains", "shunting", "tracks"]


class ColumnHead(NamedTuple):
    """What stands above a column. A track's has no number."""

    section: Section
    number: str
    text: str


class DistrictColumns:
    """Knows each holder's column, and the areas that it marks in the columns' strips."""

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

    def sheet_names(self, name: str, title: str) -> tuple[str, str]:
        """A sheet's name and title, with the district in both if the station has several."""
        districts = self.station.districts
        if len(districts) <= 1:
            return name, title
        number = districts.index(self.district) + 1
        return f"{name}-district{number}", joined(title, self.district.name)

    def column_of(self, holder: Holder | Process) -> int | None:
        """None if its column is on another district's sheet."""
        if isinstance(holder, Stay):
            return self._places.get(_place_of(holder))
        process = holder.process if isinstance(holder, Movement) else holder
        return self._paths.get(process.path)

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

    def _add_path(self, column: Column, theme: Theme) -> None:
        districts = districts_of(self.station, column)
        if self.district not in districts:
            return
        section: Section = "shunting" if column.kind is ProcessKind.SHUNTING else "trains"
        self.heads.append(
            ColumnHead(section, column.number, ends_text(column, self.station, theme))
        )
        claims = [process.claims for process in column.processes]
        shows = partial(self._shows, districts)
        self._paths[column.processes[0].path] = self.strips.add_column(claims, shows)

    def _shows(self, districts: list[District], resource: Resource) -> bool:
        """A path through several districts leaves to each the resources that are its own."""
        return self.district.covers(resource) or not any(
            district.covers(resource) for district in districts
        )

    def _add_tracks(self, columns: Columns, stays: Iterable[Stay], theme: Theme) -> None:
        # Of the stays at a place, one for each way of holding it.
        examples: defaultdict[Resource, dict[Hashable, Stay]] = defaultdict(dict)
        for stay in stays:
            examples[_place_of(stay)][tuple(stay.resources.items())] = stay
        order = {track_resource(name): index for index, name in enumerate(self.station.tracks)}

        def rank(place: Resource) -> tuple[object, ...]:
            return not place.is_track, order.get(place, len(order)), natural(place)

        for place in sorted(examples, key=rank):
            stays_here = list(examples[place].values())
            if self.district not in self._districts_beside(columns, stays_here):
                continue
            text = track_text(place.name, theme) if place.is_track else resource_text(place, theme)
            self.heads.append(ColumnHead("tracks", "", text))
            self._places[place] = self.strips.add_column([_claims(stay, 1) for stay in stays_here])

    def _districts_beside(self, columns: Columns, stays: list[Stay]) -> list[District]:
        """Those whose paths lead to where the stays are, or that list it; else the first."""
        tracks: set[str] = set()
        resources: set[Resource] = set()
        for stay in stays:
            resources.update(stay.resources)
            if stay.track:
                tracks.add(stay.track)
        districts: list[District] = []
        for column in columns:
            if tracks & column.processes[0].tracks:
                districts += districts_of(self.station, column)
        for district in self.station.districts:
            if any(map(district.covers, resources)):
                districts.append(district)
        return districts or list(self.station.districts[:1])


def districts_of(station: Station, column: Column) -> list[District]:
    """Those that a column's path runs through; else the first."""
    names: set[str] = set()
    for process in column.processes:
        names.update(process.districts)
    districts = [district for district in station.districts if district.name in names]
    return districts or list(station.districts[:1])


def _place_of(stay: Stay) -> Resource:
    if stay.track:
        return track_resource(stay.track)
    # A rake that waits between two legs is filed under the first switch or section it stands on.
    return stay.closure.name if stay.closure else next(iter(stay.resources), NO_RESOURCE)


def _claims(stay: Stay, duration: int) -> list[Claim]:
    return [Claim(name, 0, duration, mode, Part.TRACK) for name, mode in stay.resources.items()]
