"""A station: everything that its file says, checked and resolved."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from bahnhofsplan.core.claims import Claim
from bahnhofsplan.core.clock import MINUTE
from bahnhofsplan.core.errors import NOWHERE, Notice, Place
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.dynamics.catalogue import TrainCatalogue
from bahnhofsplan.station.layout import Layout
from bahnhofsplan.station.routes import Route
from bahnhofsplan.station.staff import Box, Chain
from bahnhofsplan.timetable.days import DAILY, OperatingDays


class ProcessKind(StrEnum):
    ARRIVAL = "arrival"
    DEPARTURE = "departure"
    PASSING = "passing"
    SHUNTING = "shunting"


@dataclass(frozen=True, slots=True)
class Line:
    """The open line beyond the layout. Lengths and the gradient count away from the station."""

    name: str
    blocks: tuple[float, ...]
    inbound_blocks: tuple[float, ...]
    speed: float | None = None  # None: as at the layout's end
    gradient: float = 0.0
    block_post: str = ""
    single_track: bool = False  # a layout says this at each line end instead

    @property
    def post(self) -> str:
        """Who works the first block signal; 'Bk' is the usual short form."""
        return self.block_post or f"Bk {self.name}"


@dataclass(frozen=True, slots=True)
class Track:
    """A named track on which vehicles stand."""

    name: str
    resources: tuple[Resource, ...]
    length: float | None = None
    platform: float | None = None  # its platform's length
    siding: bool = False
    sectors: Mapping[str, tuple[Resource, ...]] = field(default_factory=dict)
    edges: tuple[int, ...] = ()  # from left to right; empty without a layout

    def is_taken_whole(self, length: float | None, *, freight: bool) -> bool:
        """Whether a train draws up to the track's end, as the platform is no use or too short."""
        is_part = self.platform is not None and self.platform < (self.length or 0)
        return is_part and (freight or (length or 0) > (self.platform or 0))


@dataclass(frozen=True, slots=True)
class District:
    name: str
    resources: frozenset[Resource] | None = None  # None: the whole station
    box: str = ""

    def covers(self, resource: Resource) -> bool:
        return self.resources is None or resource in self.resources


@dataclass(frozen=True, slots=True)
class Closure:
    name: Resource  # 'track 3' or 'switch 5'
    resources: tuple[Resource, ...]
    start: int
    end: int
    days: OperatingDays = DAILY
    reason: str = ""
    place: Place = NOWHERE


@dataclass(frozen=True, slots=True)
class ProcessSpec:
    """A process as the file declares it."""

    id: str
    kind: ProcessKind
    routes: tuple[str, ...] = ()
    origin: str = ""
    destination: str = ""
    via: tuple[str, ...] = ()  # tracks on which a shunting move reverses
    track: str = ""
    reverse: bool = False  # a shunting move against its route's direction
    blocks: tuple[Claim, ...] = ()  # measured; if given, nothing is computed
    train: str = ""
    length: float | None = None
    wagons: int | None = None
    speed: float | None = None
    propelled: bool = False
    shunter: bool | None = None
    switches_thrown: int | None = None
    chain: Chain | None = None
    district: str = ""
    title: str = ""
    place: Place = NOWHERE

    @property
    def path(self) -> str:
        """The column of a measured process."""
        return " ".join(self.routes) or self.id


@dataclass(frozen=True, slots=True)
class Difference:
    """Where the given table departs from what the layout yields."""

    route: str
    cause: str
    remedy: str
    is_error: bool = False
    place: Place = NOWHERE


@dataclass(frozen=True, slots=True, eq=False)
class Station:
    name: str
    trains: TrainCatalogue
    boxes: Mapping[str, Box]  # never empty; the first works whatever no other does
    districts: tuple[District, ...]  # never empty
    variant: str = ""
    credit: str = ""  # whose data it is made from
    speed: float = 60.0  # where nothing else gives one
    valid_from: date | None = None
    valid_to: date | None = None
    layout: Layout | None = None
    lines: Mapping[str, Line] = field(default_factory=dict)
    neighbours: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    tracks: Mapping[str, Track] = field(default_factory=dict)  # in the order of the file
    routes: Mapping[str, Route] = field(default_factory=dict)
    differences: tuple[Difference, ...] = ()
    processes: Mapping[str, ProcessSpec] = field(default_factory=dict)
    closures: tuple[Closure, ...] = ()
    provision_time: int = 5 * MINUTE  # a starting train that nothing brings stands this long
    removal_time: int = 5 * MINUTE  # and an ending train that nothing takes away
    turn_time: int = 3 * MINUTE  # the least for a turn, where the timetable gives more
    own_trains: frozenset[str] = frozenset()  # the train kinds that the file itself defines
    notices: tuple[Notice, ...] = ()
    file: str = ""

    def districts_of(self, *choices: Iterable[Resource]) -> tuple[str, ...]:
        """The districts of the first set of resources that lies in any; else the first one."""
        for resources in map(list, choices):
            if names := tuple(d.name for d in self.districts if any(map(d.covers, resources))):
                return names
        return (self.districts[0].name,)

    def box_of(self, route: Route) -> Box:
        ends = (end.resource for end in (route.entry, route.exit) if end)
        resources = (*(e.resource for e in route.span.elements if e.is_junction), *ends)
        by_district = (
            d.box for resource in resources for d in self.districts if d.covers(resource)
        )
        name = route.box or next(filter(None, by_district), "")
        return self.boxes[name] if name else next(iter(self.boxes.values()))
