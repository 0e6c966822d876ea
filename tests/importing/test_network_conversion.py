"""A network keeps its connections, lengths and routes when it is written as a station file."""

import heapq

import pytest
from hypothesis import given, strategies as st

from bahnhofsplan.api.loading import load_station
from bahnhofsplan.importers.network.track_network import (
    EdgeBerth,
    GivenRoute,
    JunctionSetting,
    Network,
    Node,
    Port,
    Signal,
    TrackEdge,
    Zone,
)
from bahnhofsplan.importers.network.walking import TrackGraph
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.stages.further_tracks import add_further_tracks
from bahnhofsplan.station.layout import PointKind, Step
from tests.importing.exchange_samples import station_text

# The moves through each kind of node, as pairs of (side, leg), written out from Port's docstring.
STRAIGHT_ON = [((0, 0), (1, 0)), ((0, 1), (1, 1))]
MOVES = {
    PointKind.JOINT: [((0, 0), (1, 0))],
    PointKind.SWITCH: [((0, 0), (1, 0)), ((0, 0), (1, 1))],
    PointKind.CROSSING: STRAIGHT_ON,
    PointKind.SINGLE_SLIP: [*STRAIGHT_ON, ((0, 0), (1, 1))],
    PointKind.DOUBLE_SLIP: [*STRAIGHT_ON, ((0, 0), (1, 1)), ((0, 1), (1, 0))],
}


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    def run(network, report=None):
        folder = tmp_path_factory.mktemp("converted")
        text = station_text(network, report or ImportReport())
        (folder / "station.yaml").write_text(text, encoding="utf-8")
        return load_station(folder)

    return run


@st.composite
def tangles(draw):
    """Junctions joined at random, so with loops, triangles and rings."""
    network, ports = Network("Tangle"), []
    for number, kind in enumerate(draw(st.lists(st.sampled_from(list(MOVES)), max_size=6))):
        network.add(Node(f"n{number}", kind))
        ports += sorted({Port(f"n{number}", *port) for move in MOVES[kind] for port in move})
    for number in range(2 + len(ports) % 2):
        ports.append(Port(network.add(Node(f"L{number}", PointKind.LINE, f"L{number}")).id))
    ports = draw(st.permutations(ports))
    for start, end in zip(ports[::2], ports[1::2], strict=True):
        network.edges.append(TrackEdge(str(start), start, end, draw(st.integers(1, 90)) * 10))
    return network


def shortest(start, length, onward):
    queue, found = [(length(start), start)], {}
    while queue:
        distance, step = heapq.heappop(queue)
        if step not in found:
            found[step] = distance
            for following in onward(step):
                heapq.heappush(queue, (distance + length(following), following))
    return found


def runs_in_network(network):
    across = {e.start: (e.end, e.length) for e in network.edges}
    across |= {e.end: (e.start, e.length) for e in network.edges}

    def onward(port):
        node, *here = across[port][0]
        moves = MOVES.get(network.nodes[node].kind, [])
        return [Port(node, *b) for move in moves for a, b in (move, move[::-1]) if list(a) == here]

    return {
        (line, across[port][0].node): distance
        for line in network.nodes
        if line.startswith("L")
        for port, distance in shortest(Port(line), lambda p: across[p][1], onward).items()
        if across[port][0].node.startswith("L")
    }


def runs_in_layout(layout):
    runs = {}
    for point in (point for point in layout.points.values() if point.line_end):
        first = Step((point.right or point.left)[0], bool(point.right))
        found = shortest(
            first,
            lambda step: layout.edges[step.edge].length,
            lambda step: [passage.step for passage in layout.passages[step]],
        )
        for step, distance in found.items():
            if end := layout.ahead(step).line_end:
                runs[point.line_end.line, end.line] = distance
    return runs


@given(network=tangles())
def test_every_run_between_two_lines_keeps_its_length(converted, network):
    expected = runs_in_network(network)
    assert runs_in_layout(converted(network).layout) == expected


def terminus(switch="1", signal="A", track="1", line="K"):
    """A line, a switch and two tracks, of which the second is drawn from its buffer."""
    network = Network("Ende")
    network.add(Node("k", PointKind.LINE, line))
    network.add(Node("w", PointKind.SWITCH, switch))
    for buffer in "xy":
        network.add(Node(buffer, PointKind.BUFFER))
    approach = TrackEdge("a", Port("k"), Port("w"), 500, [Signal("in", 100, True, name=signal)])
    first = TrackEdge("b", Port("w", 1, 0), Port("x"), 360, [Signal("p1", 60, False, name=signal)])
    second = TrackEdge("c", Port("y"), Port("w", 1, 1), 260, [Signal("p2", 200, True, name="P2")])
    first.berths, second.berths = [EdgeBerth(60, 360, track)], [EdgeBerth(0, 200, "2")]
    second.gradients, second.speeds = [Zone(0, 260, 2.5)], [Zone(0, 260, 40)]
    network.edges = [approach, first, second]
    return network


def test_an_edge_drawn_backwards_keeps_its_signal_and_its_slope(converted):
    station = converted(terminus())
    (route,) = (r for r in station.routes.values() if r.start == "P2" and not r.shunting)
    assert route.span.length == 60 + 500
    # It rises from the buffer, as this train runs.
    assert (route.span.stretches[0].gradient, route.span.stretches[0].speed) == (2.5, 40)


@pytest.mark.parametrize(
    "name",
    [
        "a, b",
        "[x]: #y",
        "1+",
        "in",
        "K in",
        '<b>&"=1+1',
        "NO",
        "Děčín",
        "",
        "a\nb",
        "1 sector A",
        "2",
    ],
)
def test_any_name_in_the_source_gives_a_station_that_loads(converted, name):
    network = terminus(name, name, name, name)
    network.name = name or "Ende"
    station = converted(network)
    assert sorted(track.length for track in station.tracks.values()) == [200, 300]
    assert len([route for route in station.routes.values() if not route.shunting]) == 4


def test_given_routes_become_the_table_and_an_impossible_one_is_reported(converted):
    network, report = terminus(), ImportReport()
    network.routes = [
        GivenRoute("in 2", "in", "y"),
        GivenRoute("out 2", "p2", "k", (JunctionSetting("w", (0, 1)),), excludes=("in 2", "gone")),
        GivenRoute("gone", "p1", "k", (JunctionSetting("w", (0, 1)),)),
    ]
    station = converted(network, report)
    assert [name for name, route in station.routes.items() if not route.shunting] == [
        "in 2",
        "out 2",
    ]
    assert station.routes["in 2"].switches[0].mode.position == ("-",)
    assert [sentence.split(":")[0] for sentence in report.left_out] == ["Route gone"]


def test_a_source_with_no_track_names_gets_tracks_behind_its_exit_signals(converted):
    network = terminus()
    for edge in network.edges:
        edge.berths = []
    network.is_complete = True
    add_further_tracks(TrackGraph(network))
    assert sorted(track.length for track in converted(network).tracks.values()) == [200, 300]
