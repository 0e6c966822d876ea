"""What movements claim: switches, tracks, blocks of the line and the like."""

from enum import StrEnum
from functools import lru_cache


class ResourceKind(StrEnum):
    """Each value is the word with which files and reports begin such a resource's name."""

    SWITCH = "switch"  # slips too
    CROSSING = "crossing"
    TRACK = "track"  # a named track, or one sector of it
    SECTION = "section"  # plain track with no name of its own
    LINE_TO = "line to"  # a block of a line's outbound track
    LINE_FROM = "line from"
    LINE = "line"  # a block of a track for both directions, or its direction
    EXCLUSION = "exclusion"  # two routes that the table keeps apart
    ROUTE = "route"  # a row of the table that names no switch
    SIGNALLER = "signaller"
    OTHER = ""  # a name that a measured process has made up


_GERMAN = {
    ResourceKind.SWITCH: "Weiche",
    ResourceKind.CROSSING: "Kreuzung",
    ResourceKind.TRACK: "Gleis",
}
_JUNCTIONS = (ResourceKind.SWITCH, ResourceKind.CROSSING)
_LINES = (ResourceKind.LINE_TO, ResourceKind.LINE_FROM, ResourceKind.LINE)


class Resource(str):
    """It equals its full name, such as 'switch 2b', by which files and reports know it."""

    __slots__ = ("kind", "name")

    kind: ResourceKind
    name: str  # without the kind: '2b'

    def __new__(cls, kind: ResourceKind, name: str) -> "Resource":
        return _resource(kind, name)

    def __reduce__(self) -> tuple[type["Resource"], tuple[ResourceKind, str]]:
        return Resource, (self.kind, self.name)

    @property
    def german(self) -> str:
        """For a notice on a track or junction. Sheets take their words from the templates."""
        return f"{_GERMAN[self.kind]} {self.name}"

    @property
    def is_switch(self) -> bool:
        """A switch or a slip."""
        return self.kind is ResourceKind.SWITCH

    @property
    def is_junction(self) -> bool:
        """A switch, a slip or a crossing."""
        return self.kind in _JUNCTIONS

    @property
    def is_track(self) -> bool:
        """A named track, or a sector of one."""
        return self.kind is ResourceKind.TRACK

    @property
    def is_section(self) -> bool:
        """Plain track with no name of its own."""
        return self.kind is ResourceKind.SECTION

    @property
    def is_line(self) -> bool:
        """A block of the open line, or a line's direction."""
        return self.kind in _LINES


# A day has 100,000 claims on a few hundred resources, and one object for each compares fastest.
@lru_cache(maxsize=1 << 16)
def _resource(kind: ResourceKind, name: str) -> Resource:
    resource = str.__new__(Resource, f"{kind} {name}" if kind else name)
    resource.kind, resource.name = kind, name
    return resource


NO_RESOURCE = Resource(ResourceKind.OTHER, "")


def track_resource(track: str, sector: str = "") -> Resource:
    return Resource(ResourceKind.TRACK, f"{track} {sector}".rstrip())
