"""A station: everything that its file says, checked and resolved."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from bahnhofsplan.core.claims import Claim
from bahnhofsplan.core.clock import MINUTE
from bahnhofsplan.core.errors import NOWHERE, Notice, Place
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.catalogue import TrainCatalogue
from bahnhofsplan.station.layout import Layout, LineEnd, Step, steps_along
from bahnhofsplan.station.routes import Route, junctions_of, line_ends_of
from bahnhofsplan.station.staff import Box, Chain
from bahnhofsplan.timetable.days import DAILY, OperatingDays

UNKNOWN_TRACK_LENGTH = 400.0  # m, for a run along a track whose length is not given


class ProcessKind(StrEnum):
    """What sort of movement a process is."""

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

    def direction_resource(self, end: LineEnd) -> Resource | None:
        """On a single track of several blocks, no train may come the other way in any of them."""
        has_several_blocks = max(len(self.blocks), len(self.inbound_blocks)) > 1
        if has_several_blocks and end.inbound and end.outbound:
            return end.part("direction")
        return None

    def resources_at(self, end: LineEnd) -> list[Resource]:
        """All that trains claim on one of its tracks."""
        lengths = max(self.blocks, self.inbound_blocks, key=len)
        resources = [block.resource for block in end.blocks(lengths)]
        if direction := self.direction_resource(end):
            resources.append(direction)
        return resources

    def __repr__(self) -> str:
        return f"<Line {self.name:.40}: {quantity(len(self.blocks), 'block')} outbound>"


@dataclass(frozen=True, slots=True)
class Track:
    """A named track on which vehicles stand. Lengths are metres."""

    name: str
    resources: tuple[Resource, ...]
    length: float | None = None
    platform: float | None = None  # its platform's length
    siding: bool = False
    sectors: Mapping[str, tuple[Resource, ...]] = field(default_factory=dict)
    edges: tuple[int, ...] = ()  # from left to right; empty without a layout

    @property
    def extent(self) -> float:
        """Its length, or the one that is assumed if none is given."""
        return self.length or UNKNOWN_TRACK_LENGTH

    def steps(self, rightward: bool) -> tuple[Step, ...]:
        """Its edges in the order in which a train in that direction passes them."""
        return steps_along(self.edges, rightward)

    def last_step(self, rightward: bool) -> Step:
        """The step on which a movement in that direction comes to the track's end."""
        return Step(self.edges[-1] if rightward else self.edges[0], rightward)

    @property
    def last_steps(self) -> tuple[Step, Step]:
        """For both directions, rightward first."""
        return self.last_step(rightward=True), self.last_step(rightward=False)

    def is_taken_whole(self, length: float | None, *, freight: bool) -> bool:
        """Whether a train draws up to the track's end, as the platform is no use or too short."""
        if self.platform is None or self.platform >= (self.length or 0):
            return False
        return freight or (length or 0) > self.platform

    def __repr__(self) -> str:
        facts = ["siding" if self.siding else "running track"]
        if self.length:
            facts.append(f"{self.length:g} m")
        if self.platform:
            facts.append(f"platform {self.platform:g} m")
        return f"<Track {self.name:.40}: {', '.join(facts)}>"


@dataclass(frozen=True, slots=True)
class District:
    """A part of the station that is planned on its own sheet (Abhängigkeitsbezirk)."""

    name: str
    resources: frozenset[Resource] | None = None  # None: the whole station
    box: str = ""

    def covers(self, resource: Resource) -> bool:
        """Whether the resource lies in it."""
        return self.resources is None or resource in self.resources

    def __repr__(self) -> str:
        if self.resources is None:
            return f"<District {self.name:.40}: the whole station>"
        return f"<District {self.name:.40}: {quantity(len(self.resources), 'resource')}>"


@dataclass(frozen=True, slots=True)
class Closure:
    """A track or switch that is out of use, from `start` to `end` (ms) on its `days`."""

    name: Resource  # 'track 3' or 'switch 5'
    resources: tuple[Resource, ...]
    start: int
    end: int
    days: OperatingDays = DAILY
    reason: str = ""
    place: Place = NOWHERE

    def __repr__(self) -> str:
        return f"<Closure of {self.name:.60}>"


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

    def __repr__(self) -> str:
        return f"<ProcessSpec {self.id:.60}: {self.kind}>"


@dataclass(frozen=True, slots=True)
class Difference:
    """Where the given table departs from what the layout yields."""

    route: str
    cause: str
    remedy: str
    is_error: bool = False
    place: Place = NOWHERE

    def __repr__(self) -> str:
        return f"<Difference at route {self.route:.40}: {self.cause:.130}>"


@dataclass(frozen=True, slots=True, eq=False)
class Station:
    """A station as its file describes it, checked and resolved.

    `tracks`, `lines`, `routes`, `processes` and `boxes` are keyed by name or id. The routes are
    the same whether they were found in the `layout` or typed as a table; if both are given,
    `differences` says where they disagree. Times are milliseconds and speeds km/h.
    """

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
        for choice in choices:
            resources = list(choice)
            names = []
            for district in self.districts:
                if any(map(district.covers, resources)):
                    names.append(district.name)
            if names:
                return tuple(names)
        return (self.districts[0].name,)

    def box_of(self, route: Route) -> Box:
        """The box that the route names, else that of its first switch or line, else the first."""
        if route.box:
            return self.boxes[route.box]
        for resource in junctions_of([route]) + line_ends_of([route]):
            for district in self.districts:
                if district.box and district.covers(resource):
                    return self.boxes[district.box]
        return next(iter(self.boxes.values()))

    def __repr__(self) -> str:
        name = f"{self.name:.40}"
        if self.variant:
            name += f", variant {self.variant:.40}"
        tracks = quantity(len(self.tracks), "track")
        lines = quantity(len(self.lines), "line")
        routes = quantity(len(self.routes), "route")
        return f"<Station {name}: {tracks}, {lines}, {routes}>"
