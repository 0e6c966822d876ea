"""Writes a network as a station file that a planner can read and edit."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date

from bahnhofsplan.importers.network.track_network import Position
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.writing.arranging import ArrangedNetwork
from bahnhofsplan.importers.writing.safe_names import scalar
from bahnhofsplan.importers.writing.straight_ways import (
    NodeMark,
    SignalMark,
    StraightWay,
    WayStretch,
)
from bahnhofsplan.importers.writing.table_rows import table_rows
from bahnhofsplan.station.layout import JUNCTIONS, PointKind

WIDTH = 100
DEFAULT_SPEED = 60
# Line names for each neighbour, and a remark on how they were found.
NeighbourMap = Mapping[str, tuple[Sequence[str], str]]


def schematic_text(
    schematic: ArrangedNetwork,
    report: ImportReport,
    neighbours: NeighbourMap | None = None,
    validity: tuple[date | None, date | None] = (None, None),
) -> str:
    network = schematic.network
    speed = _usual_speed(schematic, report)
    lines = ["format: 1", f"name: {scalar(network.name)}"]
    lines += [f"credit: {scalar(network.credit)}"] if network.credit else []
    lines += [f"valid_{k}: {day}" for k, day in zip(("from", "to"), validity, strict=True) if day]
    lines += [f"speed: {speed}"]
    if not network.routes:
        lines += ["dual_flank: waive"]
        report.assumed.append(
            "Two routes that want one flank switch in opposite positions may be set together, "
            "with a signal protecting one of them (dual_flank: waive)."
        )
    ways = (_wrapped("  - [", _way_items(way, schematic, speed), "]") for way in schematic.ways)
    for heading, body in (
        ("neighbours", neighbour_lines(neighbours or {})),
        ("lines", _line_blocks(schematic)),
        ("layout", ways),
        ("signals", _signal_details(schematic)),
        ("districts", _districts(schematic, report)),
        ("routes", _routes(schematic, report)),
        ("coordinates", _coordinates(schematic)),
    ):
        if rows := list(body):
            lines += ["", f"{heading}:", *rows]
    return "\n".join(lines) + "\n"


def neighbour_lines(neighbours: NeighbourMap) -> Iterator[str]:
    for name, (lines, remark) in neighbours.items():
        value = ", ".join(map(scalar, lines))
        entry = f"  {scalar(name)}: {value if len(lines) == 1 else f'[{value}]'}"
        yield f"{entry}  # {remark}" if remark else entry


def _usual_speed(schematic: ArrangedNetwork, report: ImportReport) -> float:
    lengths: Counter[float | None] = Counter()
    for way in schematic.ways:
        for item in way:
            if isinstance(item, WayStretch):
                lengths[item.speed] += item.length
    if lengths[None] > len(schematic.ways):
        report.assumed.append(f"{DEFAULT_SPEED} km/h on {lengths[None]} m of track with no speed.")
        return DEFAULT_SPEED
    return next((speed for speed, _ in lengths.most_common() if speed), DEFAULT_SPEED)


def _wrapped(opening: str, items: Iterable[str], closing: str) -> str:
    """A flow list that breaks between items only."""
    lines, indent = [opening], " " * min(len(opening), 6)
    for index, item in enumerate(items):
        if index and len(lines[-1]) + len(item) + 3 > WIDTH:
            lines[-1] += ","
            lines.append(indent + item)
        else:
            lines[-1] += f", {item}" if index else item
    return "\n".join(lines) + closing


def _way_items(way: StraightWay, schematic: ArrangedNetwork, usual_speed: float) -> Iterator[str]:
    state = {"speed": usual_speed, "gradient": 0.0, "radius": 0.0}
    for item in way:
        if isinstance(item, WayStretch):
            values = (item.speed or usual_speed, item.gradient, item.radius)
            for key, value in zip(state, values, strict=True):
                if state[key] != value:
                    state[key] = value
                    yield f"{key} {value:.1f}".removesuffix(".0")
            name = f" {item.usage} {item.track}" if item.usage else ""
            yield f"{item.length} m{name}" + (f" sector {item.sector}" if item.sector else "")
        elif isinstance(item, SignalMark):
            kind, name = item.signal.kind, schematic.signals[item.signal.id]
            arrow = "" if kind is PointKind.RELEASE else " >" if item.rightward else " <"
            yield f"{kind} {name}{arrow}"
        else:
            yield _node_item(item, schematic)


def _node_item(mark: NodeMark, schematic: ArrangedNetwork) -> str:
    node = mark.node
    if node.kind is PointKind.SINGLE_SLIP:
        # The curve meets side 0 on leg 0 and side 1 on leg 1.
        left_side = 1 - schematic.orientation.right_side[node.id]
        role = "from" if mark.leg == left_side else "to"
        return f"{node.kind} {schematic.junctions[node.id]} {role}"
    if node.kind in JUNCTIONS:
        return f"{node.kind} {schematic.junctions[node.id]}"
    if node.kind is PointKind.LINE:
        use = "" if node.inbound == node.outbound else " in" if node.inbound else " out"
        return f"line {schematic.line_of(node)}{use}"
    return f"joint {node.name}" if node.kind is PointKind.JOINT else node.kind.value


def _line_blocks(schematic: ArrangedNetwork) -> Iterator[str]:
    network = schematic.network
    for source_name, name in schematic.lines.items():
        values = []
        for key, given in (("blocks", network.blocks), ("inbound_blocks", network.inbound_blocks)):
            if source_name in given:
                lengths = ", ".join(str(max(1, round(length))) for length in given[source_name])
                values.append(f"{key}: [{lengths}]")
        if values:
            yield f"  {scalar(name)}: {{{', '.join(values)}}}"


def _signal_marks(schematic: ArrangedNetwork) -> Iterator[SignalMark]:
    return (item for way in schematic.ways for item in way if isinstance(item, SignalMark))


def _signal_details(schematic: ArrangedNetwork) -> Iterator[str]:
    for mark in _signal_marks(schematic):
        given = {"distant": mark.signal.distant, "overlap": mark.signal.overlap}
        if values := [f"{key}: {value:.0f}" for key, value in given.items() if value is not None]:
            yield f"  {scalar(schematic.signals[mark.signal.id])}: {{{', '.join(values)}}}"


def _districts(schematic: ArrangedNetwork, report: ImportReport) -> Iterator[str]:
    """One for each end of a through station."""
    along = schematic.orientation.along
    ends = [node for node in schematic.network.nodes.values() if node.kind is PointKind.LINE]
    sides = []
    for right in (False, True):
        switches = [name for key, name in schematic.junctions.items() if (along[key] > 0) == right]
        lines = {schematic.line_of(end) for end in ends if (along[end.id] > 0) == right}
        sides.append((switches, sorted(lines)))
    if not all(switches and lines for switches, lines in sides):
        return
    names = _end_names(schematic)
    report.assumed.append(f"Two districts, one for each end: {' and '.join(names)}.")
    for name, (switches, side_lines) in zip(names, sides, strict=True):
        yield f"  {name}:"
        yield _wrapped("    lines: [", side_lines, "]")
        yield _wrapped("    switches: [", switches, "]")


def _end_names(schematic: ArrangedNetwork) -> tuple[str, str]:
    if schematic.network.straightened:
        return schematic.network.straightened
    east, north = schematic.orientation.axis
    if abs(east) >= abs(north):
        return "West", "Ost"
    return ("Süd", "Nord") if north > 0 else ("Nord", "Süd")


def _routes(schematic: ArrangedNetwork, report: ImportReport) -> Iterator[str]:
    for row in table_rows(schematic, report):
        items = []
        for key, value in row.items():
            text = value if isinstance(value, str) else f"[{', '.join(value)}]"
            items.append(f"{key}: {text}")
        yield _wrapped("  - {", items, "}")


def _coordinates(schematic: ArrangedNetwork) -> Iterator[str]:
    nodes = [schematic.network.nodes[key] for key in schematic.junctions]
    if not all(node.position for node in nodes):
        return
    places: dict[str, Position | None] = {schematic.junction_key(n): n.position for n in nodes}
    for mark in _signal_marks(schematic):
        if mark.signal.kind is not PointKind.RELEASE:
            places[f"signal {schematic.signals[mark.signal.id]}"] = mark.signal.position
    for key, position in places.items():
        if position:
            x, y = (round(value, 1) + 0.0 for value in schematic.orientation.project(position))
            yield f"  {scalar(key)}: [{x}, {y}]"
