"""Stations grown at random from left to right. Shapely judges the drawn lines."""

import random
from itertools import count

from shapely import LineString, MultiPoint, STRtree

from bahnhofsplan.station.building import build_layout
from bahnhofsplan.station.layout import PointKind, Usage
from bahnhofsplan.station.ways import Way, WayPoint, WayStretch


def grown_layout(seed, junctions, *, tracks=8, flyovers=False, surveyed=False, shuffled=False):
    """Only neighbouring tracks meet, so without flyovers the station is flat."""
    chance, numbers = random.Random(seed), count(1)
    lanes = [Way([WayPoint(PointKind.LINE, f"W{n}")]) for n in range(tracks)]
    ways, places, coordinates = list(lanes), dict.fromkeys(map(id, lanes), 0), {}
    height = {id(way): float(n) for n, way in enumerate(lanes)}

    def add(way, mark, x):
        named = x - places[id(way)] > 200 and chance.random() < 0.3
        usage, track = (Usage.PLATFORM, str(next(numbers))) if named else (None, "")
        way.stretches.append(WayStretch(x - places[id(way)], 60, usage=usage, track=track))
        way.points.append(mark)
        places[id(way)] = x

    def begin(mark, x, y):
        way = Way([mark])
        ways.append(way)
        places[id(way)], height[id(way)] = x, y
        return way

    for number in range(1, junctions + 1):
        x, at = 60 * number, chance.randrange(len(lanes) - 1)
        one, other = lanes[at : at + 2][:: chance.choice((1, -1))]
        between = (height[id(one)] + height[id(other)]) / 2
        switch, second = (WayPoint(PointKind.SWITCH, f"{number}{end}") for end in ("", "b"))
        coordinates[f"switch {number}"] = (x, height[id(one)])
        act = chance.choice(["over"] * 3 + ["branch", "join", "slip", "stub"] + ["fly"] * flyovers)
        if act == "over":
            add(one, switch, x)
            add(begin(switch, x, between), second, x + 30)
            add(other, second, x + 30)
            coordinates[f"switch {number}b"] = (x + 30, height[id(other)])
        elif act == "join" and len(lanes) > tracks - 2:
            add(one, switch, x)
            add(other, switch, x)
            lanes = [way for way in lanes if way is not other]
        elif act == "stub" and len(lanes) > tracks:
            add(other, WayPoint(PointKind.BUFFER), x)
            lanes = [way for way in lanes if way is not other]
        elif act in ("slip", "fly"):
            lanes[at : at + 2] = lanes[at : at + 2][::-1]
            for way in (one, other) if act == "slip" else ():
                add(way, WayPoint(PointKind.DOUBLE_SLIP, str(number)), x)
            coordinates[f"switch {number}"] = (x, between)
            height[id(one)], height[id(other)] = height[id(other)], height[id(one)]
        elif len(lanes) < tracks + 4:
            add(one, switch, x)
            lanes.insert(at + 1, begin(switch, x, between))
    for way in lanes:
        add(way, WayPoint(PointKind.LINE, f"E{next(numbers)}"), 60 * junctions + 100)
    ways.sort(key=lambda way: chance.random() if shuffled else height[id(way)])
    return build_layout(ways, 40, coordinates if surveyed else {})


def false_contacts(schematic):
    """Pairs of edges that touch anywhere but at a common point or a bridge."""
    lines = [LineString(line) for line in schematic.edges]
    bridges = [bridge.at for bridge in schematic.bridges]
    found = []
    for one, other in STRtree(lines).query(lines, "dwithin", distance=1.0).T:
        ends = [
            {schematic.layout.edges[i].left, schematic.layout.edges[i].right} for i in (one, other)
        ]
        allowed = [schematic.points[key] for key in ends[0] & ends[1]] + bridges
        if one < other and lines[one].difference(MultiPoint(allowed).buffer(2.5)).dwithin(
            lines[other], 1.0
        ):
            found.append(ends)
    return found
