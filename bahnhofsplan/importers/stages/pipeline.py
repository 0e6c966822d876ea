"""From a source's pieces of track to the network of one station."""

from bahnhofsplan.core.errors import refuse
from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.joining import build_topology
from bahnhofsplan.importers.network.pieces import LinkedPieces, Marker, Purpose, marks
from bahnhofsplan.importers.network.track_network import Network, Port, Zone
from bahnhofsplan.importers.rails.cut import cut_station, stations
from bahnhofsplan.importers.rails.graph import Graph, Spot, is_straight
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.source import ImportRequest, choose_station, station_needed
from bahnhofsplan.importers.stages.further_tracks import name_tracks
from bahnhofsplan.importers.stages.route_laying import Table, lay_routes, routes_onward, within
from bahnhofsplan.station.layout import JUNCTIONS, MAIN_SIGNALS, PointKind, Usage

# A file of several stations is taken whole up to this size.
SMALL_STATIONS = 10
SMALL_JUNCTIONS = 150
LONGEST_ID = 12  # characters; longer ids are machine-made
LONGEST_STRETCH = 200_000.0  # m that a station file takes
TIGHTEST, STRAIGHT_RADIUS = 60.0, 100_000.0  # m
STEEPEST = 300.0  # per mille
FURTHEST_DISTANT = 3000.0  # m


def station_network(rails: LinkedPieces, request: ImportRequest) -> Network:
    if not rails.pieces:
        raise refuse(rails.place, "it holds no tracks", "export the infrastructure with them")
    report = request.report
    topology = build_topology(rails, report)
    graph = Graph(topology.network)
    station = _chosen(topology.network, request)
    _spread_speeds(graph)
    _spread_gradients(graph)
    _drop_generic_names(topology.network)
    _measure_distants(graph)
    _close_sidings(graph)
    _direct_lines(graph, rails.usually_out)
    table = lay_routes(graph, rails.routes, topology.ports)
    if station:
        graph = Graph(cut_station(graph, station))
        report.assumed.append(
            f"{station} ends just outside its home signals; each line is named after the next"
            " station on it."
        )
    network = graph.network
    for edge in network.edges:
        if edge.length > LONGEST_STRETCH:
            cause = f"track '{edge.id}' runs {edge.length / 1000:.0f} km with no junction"
            raise refuse(rails.place, cause, "correct its length, or choose one --station on it")
    _keep_in_range(network, report)
    _name_lines(network, report)
    name_tracks(graph, report)
    _add_routes(graph, table, report)
    for edge in network.edges:
        edge.signals = [signal for signal in edge.signals if not isinstance(signal, Marker)]
    return network


def _chosen(network: Network, request: ImportRequest) -> str | None:
    """The station to cut out, or None for the whole layout, which it then names."""
    names = stations(network)
    if len(names) < 2:
        if names:
            network.name = choose_station(request.station, names, request.files[0])
        elif request.station:
            network.name = request.station
        return None
    if request.station is not None:
        return choose_station(request.station, names, request.files[0])
    junctions = sum(node.kind in JUNCTIONS for node in network.nodes.values())
    if len(names) > SMALL_STATIONS or junctions > SMALL_JUNCTIONS:
        raise station_needed(names, request.files[0])
    request.report.took.append(
        f"The whole layout as one station. For one of its own with lines to its neighbours,"
        f" use --station: {', '.join(names)}."
    )
    return None


def _spread_speeds(graph: Graph) -> None:
    """A speed holds along the straight legs until the next of its profile and direction."""
    for edge in graph.network.edges:
        for mark in marks(edge, Purpose.SPEED):
            if not mark.value:
                continue
            for (step, offset), distance in graph.run(graph.spot(edge, mark), is_straight):
                ends = [
                    at
                    for other in marks(graph.edges[step.edge], Purpose.SPEED)
                    if other.name == mark.name and other.forward == step.forward
                    if distance + (at := graph.along(step, other.at)) > 0
                ]
                end = min(ends, default=graph.length(step))
                low, high = sorted((graph.along(step, offset), graph.along(step, end)))
                graph.edges[step.edge].speeds += [Zone(low, high, mark.value)] if high > low else []
                if ends:
                    break


def _spread_gradients(graph: Graph) -> None:
    """A gradient holds on every branch until the next change."""
    seen: set[Spot] = set()
    for edge in graph.network.edges:
        for mark in marks(edge, Purpose.GRADIENT):
            spots = [graph.spot(edge, mark)] if mark.value else []
            for step, offset in spots:
                here = graph.edges[step.edge]
                changes = [
                    (at, other.forward == step.forward)
                    for other in marks(here, Purpose.GRADIENT)
                    if (at := graph.along(step, other.at)) > offset
                    or (at == offset and len(spots) > 1 and other is not mark)
                ]
                end, same_way = min(changes, default=(here.length, True))
                low, high = sorted((graph.along(step, offset), graph.along(step, end)))
                if same_way and high > low:
                    here.gradients.append(Zone(low, high, mark.value * (1 if step.forward else -1)))
                onward = [] if changes else [Spot(way, 0.0) for _, way in graph.onward(step)]
                spots += [spot for spot in onward if spot not in seen]
                seen.update(onward)


def _drop_generic_names(network: Network) -> None:
    """Where a program calls every switch 'V.' and every signal 'Hs.', their ids tell more."""
    junctions = [node for node in network.nodes.values() if node.kind in JUNCTIONS]
    signals = [s for edge in network.edges for s in edge.signals if not isinstance(s, Marker)]
    for group in (junctions, signals):
        if len(group) > 2 and len({item.name for item in group}) == 1:
            for item in group:
                is_readable = len(item.id) <= LONGEST_ID and "#" not in item.id
                item.name = item.id if is_readable else ""


def _measure_distants(graph: Graph) -> None:
    for edge in graph.network.edges:
        for mark in marks(edge, Purpose.DISTANT):
            ahead = (
                (distance + sight.offset, sight.signal)
                for spot, distance in graph.run(graph.spot(edge, mark))
                for sight in graph.sights(*spot)
                if sight.stops and distance + sight.offset > 0
            )
            gap, signal = next(ahead, (0.0, None))
            if signal and gap <= FURTHEST_DISTANT:
                signal.distant = max(signal.distant or 0.0, gap)


def _close_sidings(graph: Graph) -> None:
    """An open end is a line, unless it is that of a siding with no main signal."""
    for edge in graph.network.edges:
        if any(signal.kind in MAIN_SIGNALS for signal in edge.signals):
            continue
        for at, port in ((0.0, edge.start), (edge.length, edge.end)):
            node = graph.network.nodes[port.node]
            if node.kind is PointKind.LINE and any(
                berth.usage is Usage.SIDING and berth.start <= at <= berth.end
                for berth in edge.berths
            ):
                node.kind = PointKind.OPEN_END


def _direct_lines(graph: Graph, usually_out: dict[str, bool]) -> None:
    """A line's track is used in its main direction only, unless a signal serves the other."""
    ends = [(graph.leaving[Port(key)], key) for key in usually_out if Port(key) in graph.leaving]
    outward = {usually_out[key] for _, key in ends}
    # With only one track, or all one way, the main direction cannot be the only one.
    if len(ends) <= 2 or len(outward) < 2:
        return
    for step, key in ends:
        node = graph.network.nodes[key]
        signals = [sight for sight in graph.sights(step) if sight.signal.kind in MAIN_SIGNALS]
        node.inbound = not usually_out[key] or any(sight.facing for sight in signals)
        node.outbound = usually_out[key] or any(not sight.facing for sight in signals)


def _keep_in_range(network: Network, report: ImportReport) -> None:
    """Programs write a huge radius for straight track, and a station file takes none."""
    odd = 0
    for edge in network.edges:
        odd += sum(zone.value < TIGHTEST for zone in edge.radii) + len(edge.gradients)
        edge.radii = [
            zone._replace(value=max(zone.value, TIGHTEST))
            for zone in edge.radii
            if zone.value <= STRAIGHT_RADIUS
        ]
        edge.gradients = [zone for zone in edge.gradients if abs(zone.value) <= STEEPEST]
        edge.speeds = [zone._replace(value=max(zone.value, 1.0)) for zone in edge.speeds]
        odd -= len(edge.gradients)
    if odd:
        report.assumed.append(
            f"On {quantity(odd, 'stretch')}, a radius under {TIGHTEST:g} m is {TIGHTEST:g} m, or a"
            f" gradient over {STEEPEST:g} per mille is level."
        )


def _name_lines(network: Network, report: ImportReport) -> None:
    lines = [node for node in network.nodes.values() if node.kind is PointKind.LINE]
    known = {node.name for node in lines}
    names = (f"L{n}" for n in range(1, 2 * len(lines) + 1) if f"L{n}" not in known)
    unnamed = [node for node in lines if not node.name]
    for node in unnamed:
        node.name = next(names)
    if unnamed:
        report.assumed.append(
            f"Open track ends with no name are lines: {', '.join(node.name for node in unnamed)}."
        )
    if not lines:
        report.left_out.append(
            "Lines: every track ends at a buffer, so no train can arrive. Import with --station,"
            " or write 'line NAME' for a buffer in station.yaml."
        )


def _add_routes(graph: Graph, table: Table, report: ImportReport) -> None:
    def inside(key: str) -> bool:
        return key in graph.signals or key in graph.network.nodes

    whole = all(inside(route.start) for route in table.routes)
    routes = within(graph, table.routes)
    report.assumed += [text for start, text in table.assumed if inside(start)]
    report.left_out += [text for start, text in table.left_out if whole or inside(start)]
    if number := sum(map(inside, table.from_ends)):
        report.left_out.append(
            f"Of {quantity(number, 'route')} from a buffer or an open end, the way up to the first"
            " signal: a route starts at a signal."
        )
    if number := sum(map(inside, table.divided)):
        report.assumed.append(
            f"{quantity(number, 'route')} past main or block signals, divided at each of them."
        )
    if added := routes_onward(graph, routes):
        names = ", ".join(route.name for route in added)
        report.assumed.append(f"Routes on from signals where those of the file end: {names}.")
    if routes:
        report.took.append(
            "The file's routes, and trains use no others. To use all that the tracks allow,"
            " delete 'routes:' from station.yaml."
        )
    graph.network.routes = routes + added
