"""Tells from the angles at which tracks meet what kind of junction a map node is."""

import cmath
from enum import Enum
from itertools import combinations
from typing import NamedTuple

from bahnhofsplan.importers.network.plane import Position
from bahnhofsplan.importers.network.track_network import Network, Node, Port, TrackEdge
from bahnhofsplan.importers.osm.tags import Tags
from bahnhofsplan.station.layout import PointKind


class Doubt(Enum):
    """What had to be assumed of a junction, as the report says it."""

    SINGLE_SLIP = (
        "The map does not say on which side a single slip has its curve. These are "
        "written as double slips, which allows one move too many at each"
    )
    UNTAGGED_SLIP = "Switches with four legs and no type are taken as double slips"
    UNTAGGED_CROSSING = "Tracks that cross at an untagged node are taken as plain crossings"


class JunctionLeg(NamedTuple):
    """A track that meets others at a map node."""

    heading: complex  # of length 1, away from the node
    is_side_track: bool


class Junctions:
    """Adds the nodes to a network, and notes for each what had to be assumed."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.links: list[TrackEdge] = []  # of no length, within a junction of more than four legs
        self.doubts: dict[str, Doubt] = {}
        self.curved_mains: set[str] = set()  # switches whose leg 0 is the curved one

    def add(
        self, key: str, position: Position, tags: Tags, legs: list[JunctionLeg]
    ) -> dict[int, Port]:
        """The port of each leg."""
        node = Node(key, PointKind.JOINT, tags.get("ref", ""), position)
        if len(legs) == 1:
            is_buffer = tags.get("railway") == "buffer_stop"
            node.kind = PointKind.BUFFER if is_buffer else PointKind.OPEN_END
            self.network.add(node)
            return {0: Port(key)}
        near, far = _sides(legs)
        if len(near) == len(far) == 2:
            return self._four_legs(node, tags, near, far)
        if len(near) == 1 and len(far) == 2:
            return self._switch(node, tags, legs, near[0], far)
        if not near:
            # The map ends at a switch's toe.
            self.network.add(Node(f"{key} end", PointKind.OPEN_END, position=position))
            return self._fan(node, far, Port(f"{key} end"))
        self.network.add(node)
        return self._fan(node, near, Port(key, 0)) | self._fan(node, far, Port(key, 1))

    def _switch(
        self, node: Node, tags: Tags, legs: list[JunctionLeg], toe: int, branches: list[int]
    ) -> dict[int, Port]:
        def deflection(leg: int) -> float:
            return abs(cmath.phase(-legs[leg].heading / legs[toe].heading))

        right, left = branches
        tagged = {"left": [right, left], "right": [left, right]}
        straight, diverging = tagged.get(
            tags.get("railway:turnout_side", ""), sorted(branches, key=deflection)
        )
        # The normal position is along the running line, even where that takes the curve.
        is_main_curved = not legs[toe].is_side_track and not legs[diverging].is_side_track
        if legs[straight].is_side_track and is_main_curved:
            straight, diverging = diverging, straight
            self.curved_mains.add(node.id)
        node.kind = PointKind.SWITCH
        self.network.add(node)
        return {toe: Port(node.id), straight: Port(node.id, 1), diverging: Port(node.id, 1, 1)}

    def _four_legs(
        self, node: Node, tags: Tags, near: list[int], far: list[int]
    ) -> dict[int, Port]:
        kind = tags.get("railway:switch", "")
        is_switch = tags.get("railway") == "switch" or kind.endswith("slip")
        node.kind = PointKind.DOUBLE_SLIP if is_switch else PointKind.CROSSING
        if kind == "single_slip":
            self.doubts[node.id] = Doubt.SINGLE_SLIP
        elif kind != "double_slip" and tags.get("railway") != "railway_crossing":
            self.doubts[node.id] = Doubt.UNTAGGED_SLIP if is_switch else Doubt.UNTAGGED_CROSSING
        self.network.add(node)
        # Seen from the node, the right leg of one side lies in line with that of the other.
        ports = {}
        for side, indices in enumerate((near, far)):
            for leg, index in enumerate(indices):
                ports[index] = Port(node.id, side, leg)
        return ports

    def _fan(self, node: Node, legs: list[int], stem: Port) -> dict[int, Port]:
        """A three-way switch, or any other bundle, as plain switches at one spot."""
        ports = {}
        for leg in legs[1:]:
            key = f"{node.id} {leg}"
            self.network.add(Node(key, PointKind.SWITCH, node.name, node.position))
            self.links.append(TrackEdge(key, stem, Port(key), 0))
            ports[leg] = Port(key, 1, 1)
            stem = Port(key, 1)
        return ports | {legs[0]: stem}


def _sides(legs: list[JunctionLeg]) -> tuple[list[int], list[int]]:
    """The legs of the two sides, the smaller side first, each from right to left."""
    headings = [leg.heading for leg in legs]
    axis = cmath.sqrt(sum(heading * heading for heading in headings)) or headings[0]
    if len(legs) == 4 and not _is_fan(headings):
        # Even at right angles, a crossing's legs alternate between its two tracks.
        circle = sorted(range(4), key=lambda index: cmath.phase(headings[index]))
        first, second, third, _ = (headings[index] for index in circle)
        if abs(first - second) > abs(second - third):
            circle = circle[1:] + circle[:1]
        return circle[:2], circle[2:]
    ahead = [index for index, heading in enumerate(headings) if (heading / axis).real > 0]
    behind = [index for index in range(len(legs)) if index not in ahead]
    sides = [ahead, behind]
    for side in sides:
        if side:
            mean = sum(headings[index] for index in side) or axis
            side.sort(key=lambda index: cmath.phase(headings[index] / mean))
    near, far = sorted(sides, key=len)
    return near, far


def _is_fan(headings: list[complex]) -> bool:
    """Three legs lie within 60 degrees of each other."""
    for three in combinations(headings, 3):
        if all(abs(one - other) < 1 for one, other in combinations(three, 2)):
            return True
    return False
