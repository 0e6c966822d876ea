"""Adds the entry signals that a map lacks, and names the exit signals that were added."""

from bahnhofsplan.importers.network.track_network import Signal
from bahnhofsplan.importers.network.walking import TrackGraph
from bahnhofsplan.importers.stages.line_ends import LineTrack
from bahnhofsplan.importers.stages.measures import ENTRY_DISTANCE
from bahnhofsplan.importers.stages.track_extents import StationTrack
from bahnhofsplan.station.layout import Usage

_NAMESAKES = 1000  # m around the station within which no two signals share a name


def add_entry_signal(graph: TrackGraph, end: LineTrack) -> bool:
    """An arriving train must meet a signal before the first switch or track. True if added."""
    if end.outbound:
        return False
    step, limit = end.limit
    edge = graph.edges[step.edge]
    inside = 0.0
    for berth in edge.berths:
        inside = max(inside, *graph.on_edge(step, berth.start, berth.end))
    for sighting in graph.main_signals(step, inside):
        if not sighting.faces_train and sighting.offset <= limit:
            return False
    offset = min(inside + ENTRY_DISTANCE, max(limit - 1, inside))
    edge.signals.append(Signal(f"entry {step}", graph.along(step, offset), not step.forward))
    return True


def name_exit_signals(graph: TrackGraph, tracks: list[StationTrack]) -> None:
    """As in Germany: N and P with the track's number, for the two directions."""
    if not tracks:
        return
    taken = set()
    for index, edge in enumerate(graph.edges):
        for signal in edge.true_signals():
            if abs(graph.course(index).point(signal.at)) < _NAMESAKES:
                taken.add(signal.name)
    axis = graph.heading(*tracks[0].anchor.spot)
    for track in tracks:
        number = track.anchor.name
        if not number or track.usage is Usage.SIDING:
            continue
        middle = graph.point(*track.anchor.spot)
        for signal, spot in track.added_signals:
            is_ahead = ((graph.point(*spot) - middle) / axis).real > 0
            letters = "NP" if is_ahead else "PN"
            for letter in letters:
                if letter + number not in taken:
                    signal.name = letter + number
                    taken.add(signal.name)
                    break
