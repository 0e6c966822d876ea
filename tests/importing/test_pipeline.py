"""The shared stages, fed as a new format's reader would feed them.

West ------- 1 ------------------------ 2 ---------------- Halt ---------------- East
       A >    \\  P <   Mitte   N >    /    F <
0      2700  3000 3100         3500  3600  3900            8000                12000 m
"""

from pathlib import Path

from bahnhofsplan.core.errors import Place
from bahnhofsplan.importers.network.joining import join_pieces
from bahnhofsplan.importers.network.pieces import LinkedPieces, PieceEnd
from bahnhofsplan.importers.network.track_network import (
    Marker,
    PlatformEdge,
    Purpose,
    Signal,
    TrackLabel,
)
from bahnhofsplan.importers.network.walking import TrackGraph, spot_on
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.source import ImportRequest
from bahnhofsplan.importers.stages.pipeline import network_of_pieces
from tests.importing.exchange_samples import station_text


def pieces(names=("1", "2")):
    layout = LinkedPieces(Place("sample"), "Sample")
    west = layout.add_piece("west", 4000)
    west.signals.append(Signal("A", 3700, name="A"))
    east = layout.add_piece("east", 8400)
    east.signals.append(Signal("F", 300, forward=False, name="F"))
    east.signals.append(Marker("", 4400, name="Halt", purpose=Purpose.STOP))
    for key, name in zip("ab", names, strict=True):
        track = layout.add_piece(key, 600)
        track.labels.append(TrackLabel(0, 600, name))
        track.signals.append(Signal(f"P{key}", 100, forward=False, name=f"P{key}"))
        track.signals.append(Signal(f"N{key}", 500, name=f"N{key}"))
        layout.link(PieceEnd("west", True), PieceEnd(key, False))
        layout.link(PieceEnd(key, True), PieceEnd("east", False))
    layout.pieces["a"].platforms.append(PlatformEdge(150, 450))
    layout.pieces["a"].signals.append(Marker("", 300, name="Mitte", purpose=Purpose.STOP))
    return layout


def text_of(layout, station=None):
    request = ImportRequest((Path("sample"),), station)
    return " ".join(station_text(network_of_pieces(layout, request), request.report).split())


def test_a_station_ends_outside_its_home_signals_and_keeps_the_loop_with_no_stop():
    text = text_of(pieces(), "Mitte")
    # 100 m are kept outside A and F. The platform lies 50 m from each of its signals.
    assert (
        "[line L1, 100 m, signal A >, 300 m, switch W1, 100 m, signal Pa <, 50 m track 1,"
        " 300 m platform 1, 50 m track 1, signal Na >, 100 m, switch W2, 300 m, signal F <,"
        " 100 m, line Halt]"
    ) in text
    assert "signal Pb <, 400 m track 2, signal Nb >" in text


def test_a_halt_with_no_signals_gets_none_and_reaches_400_m_each_way():
    # Its track takes half of each side.
    assert "[line Mitte, 200 m, 400 m track 1, 200 m, line L1]" in text_of(pieces(), "Halt")


def test_a_walk_counts_from_its_start_and_turns_back_only_if_it_may():
    graph = TrackGraph(join_pieces(pieces(), ImportReport()).network)
    start = spot_on([edge.id for edge in graph.edges].index("a"), 250)

    def reached(visits):
        return {(graph.edges[visit.step.edge].id, visit.distance) for visit in visits}

    # 600 - 250 m remain to switch 2. Back through the loop, switch 1 lies 600 m further.
    assert reached(graph.follow(start)) == reached(graph.explore([start]))
    assert reached(graph.explore([start])) == {("a", -250), ("east", 350)}
    assert {("b", 350), ("west", 950)} <= reached(graph.explore([start], may_reverse=True))


def test_a_ring_that_passes_another_station_is_a_line_at_both_ends():
    layout = LinkedPieces(Place("sample"), "Ring")
    ring = layout.add_piece("ring", 9000)
    for at, station in ((300, "Mitte"), (4000, "Halt"), (6000, "Mitte"), (7500, "Zell")):
        ring.signals.append(Marker("", at, name=station, purpose=Purpose.STOP))
    layout.add_piece("stub", 150)
    layout.link(PieceEnd("ring", True), PieceEnd("ring", False))
    layout.link(PieceEnd("ring", True), PieceEnd("stub", False))
    # With no signals, 400 m are kept beyond each stop of Mitte and before its switch.
    text = text_of(layout, "Mitte")
    assert "[line Zell, 400 m, switch W1, 500 m track 1, 200 m, line Halt]" in text
    assert "[line Halt, 200 m, 400 m track 2, 200 m, line Zell]" in text
