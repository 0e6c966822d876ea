"""How far each of the station's tracks reaches, and the exit signals that the map lacks."""

from dataclasses import dataclass, field
from typing import NamedTuple

from bahnhofsplan.importers.network.track_network import EdgeBerth
from bahnhofsplan.importers.network.walking import Run
from bahnhofsplan.importers.osm.map_network import Post, Railway
from bahnhofsplan.importers.stages.track_anchors import SAMPLE, Anchor, Outline
from bahnhofsplan.station.layout import JUNCTIONS, MAIN_SIGNALS, PointKind, Usage

CLEARANCE = 40  # m from a switch to its fouling point, as the station file assumes
BEFORE_TOE = 5  # m from a signal to the tongues of a facing switch
LONGEST_HALF = 500  # m from an anchor to a track's end
UNMAPPED_HALF = 200  # the same with neither platform, signal nor switch to go by
SHORTEST_TRACK = 100  # m; signals closer together than this stand along the track


@dataclass(slots=True)
class StationTrack:
    name: str
    usage: Usage
    anchor: Anchor
    berths: list[tuple[int, EdgeBerth]] = field(default_factory=list)  # with their edges
    has_mapped_platform: bool = False
    assumed: list[tuple[Post, complex]] = field(default_factory=list)  # with their places
    revived: list[Post] = field(default_factory=list)
    turned: list[Post] = field(default_factory=list)


class _Leg(NamedTuple):
    run: Run
    start: float  # m from the anchor to the run's beginning; negative for the first


class _Half:
    """The track from an anchor in one direction, along the straight legs."""

    def __init__(self, railway: Railway, anchor: Anchor, forward: bool) -> None:
        self.railway = railway
        self.legs: list[_Leg] = []
        first = Run(anchor.spot.edge, forward)
        self.end = -railway.along(first, anchor.spot.at)
        for run in railway.tracks.straight_on(first):
            if self.legs and railway.tracks.diverges(self.legs[-1].run, run):
                break
            self.legs.append(_Leg(run, self.end))
            self.end += railway.length(run)
            if self.end > LONGEST_HALF:
                break
        self.posts = [
            (start + along, leaves, post)
            for run, start in self.legs
            for along, leaves, post in railway.posts(run)
            if start + along >= 0
        ]

    def locate(self, distance: float) -> tuple[Run, float]:
        run, start = next((leg for leg in self.legs[::-1] if leg.start < distance), self.legs[0])
        return run, distance - start

    def platform_end(self, outlines: list[Outline]) -> float | None:
        reached = None
        for distance in range(0, int(min(self.end, LONGEST_HALF)) + 1, SAMPLE):
            point = self.railway.point(*self.locate(distance))
            if any(outline.touches(point) for outline in outlines):
                reached = distance
            elif distance > (reached or 0) + 6 * SAMPLE:
                break
        return reached

    def obstacle(self, beyond: float) -> tuple[float, float, PointKind]:
        """The first junction or end: how far it is, and how near a train may stand."""
        for run, start in self.legs:
            distance, kind = start + self.railway.length(run), self.railway.kind_ahead(run)
            if (distance >= beyond and kind is not PointKind.JOINT) or run == self.legs[-1].run:
                facing = kind is PointKind.SWITCH and self.railway.tracks.ahead(run).side == 0
                margin = BEFORE_TOE if facing or kind not in JUNCTIONS else CLEARANCE
                margin = 0 if kind is PointKind.BUFFER else margin
                return distance, max(distance - margin, start + 1, 1), kind
        raise AssertionError("a half has a leg")

    def berths(self, length: float, name: str, usage: Usage) -> list[tuple[int, EdgeBerth]]:
        found = []
        for run, start in self.legs:
            low, high = max(0, -start), min(self.railway.length(run), length - start)
            if low < high:
                ends = sorted(self.railway.along(run, along) for along in (low, high))
                found.append((run.edge, EdgeBerth(ends[0], ends[1], name, usage)))
        return found


def lay_tracks(
    railway: Railway, anchors: list[Anchor], outlines: list[Outline]
) -> list[StationTrack]:
    tracks: list[StationTrack] = []
    for anchor in anchors:
        if not any(edge == anchor.spot.edge for track in tracks for edge, _ in track.berths):
            tracks.append(_lay(railway, anchor, outlines, tracks))
    return tracks


def _lay(
    railway: Railway, anchor: Anchor, outlines: list[Outline], earlier: list[StationTrack]
) -> StationTrack:
    track = StationTrack(anchor.name, anchor.usage, anchor)
    halves = [_Half(railway, anchor, forward) for forward in (True, False)]
    ends = [h.platform_end(outlines) if track.usage is Usage.PLATFORM else None for h in halves]
    track.has_mapped_platform = any(ends)
    limits = [_limit(half, end or 0, track) for half, end in zip(halves, ends, strict=True)]
    if track.usage is Usage.PLATFORM and not track.has_mapped_platform:
        # Signals along the platform let a train close up behind the one before it.
        inner = [
            min([limit, *(distance for distance, _, post in half.posts if post.is_main)])
            for half, limit in zip(halves, limits, strict=True)
        ]
        limits = inner if sum(inner) >= SHORTEST_TRACK else limits
    taken = {edge for other in earlier for edge, _ in other.berths}
    for half, end, limit in zip(halves, ends, limits, strict=True):
        if track.has_mapped_platform:
            track.berths += half.berths(min(end or 0, limit), track.name, Usage.PLATFORM)
        usage = Usage.TRACK if track.has_mapped_platform else track.usage
        track.berths += half.berths(limit, track.name, usage)
    track.berths = [(edge, berth) for edge, berth in track.berths if edge not in taken]
    return track


def _limit(half: _Half, platform_end: float, track: StationTrack) -> float:
    """How far the track reaches: to its exit signal, which is added if the map has none."""
    obstacle, room, kind = half.obstacle(platform_end)
    if track.usage is Usage.SIDING:
        return min(room, LONGEST_HALF)
    exits = [
        (distance, post)
        for distance, leaves, post in half.posts
        if leaves and post.kind in MAIN_SIGNALS and distance <= min(obstacle, LONGEST_HALF)
    ]
    active = [distance for distance, post in exits if post.active]
    # A platform may reach a little past its signal.
    if usable := [distance for distance in active if distance >= platform_end * 0.6]:
        return next((d for d in usable if d >= max(platform_end, SHORTEST_TRACK / 2)), usable[-1])
    if kind is PointKind.BUFFER and obstacle <= LONGEST_HALF:
        return obstacle
    if exits and exits[-1][0] >= platform_end * 0.6:
        distance, post = exits[-1]
        post.active = True
        track.revived.append(post)
        return distance
    for distance, leaves, post in half.posts:
        is_at_end = max(platform_end * 0.9, SHORTEST_TRACK / 2) <= distance <= obstacle
        if post.is_main and post.function == "exit" and not leaves and is_at_end:
            # An exit signal that looks into its own track has its direction tag wrong.
            post.forward = not post.forward
            track.turned.append(post)
            return distance
    distance = room if room <= LONGEST_HALF else (platform_end or UNMAPPED_HALF) + BEFORE_TOE
    run, along = half.locate(distance)
    post = Post(
        f"exit {run} {along}", "", half.railway.along(run, along), run.forward, function="exit"
    )
    half.railway.traces[run.edge].posts.append(post)
    track.assumed.append((post, half.railway.point(run, along)))
    return distance
