"""Writes a network as a station file that a planner can read and edit."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from datetime import date

from bahnhofsplan.importers.network.plane import Position
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.writing.arranging import ArrangedNetwork
from bahnhofsplan.importers.writing.neighbours import Neighbour
from bahnhofsplan.importers.writing.safe_names import scalar
from bahnhofsplan.importers.writing.straight_ways import (
    StraightWay,
    UniformStretch,
    WayNode,
    WaySignal,
    signals_on,
    stretches_of,
)
from bahnhofsplan.importers.writing.table_rows import table_rows
from bahnhofsplan.station.layout import JUNCTIONS, PointKind

WIDTH = 100
DEFAULT_SPEED = 60


def station_file_text(
    arranged: ArrangedNetwork,
    report: ImportReport,
    neighbours: Mapping[str, Neighbour] | None = None,
    validity: tuple[date | None, date | None] = (None, None),
) -> str:
    network = arranged.network
    speed = _usual_speed(arranged, report)
    lines = ["format: 1", f"name: {scalar(network.name)}"]
    if network.credit:
        lines.append(f"credit: {scalar(network.credit)}")
    for key, day in zip(("valid_from", "valid_to"), validity, strict=True):
        if day:
            lines.append(f"{key}: {day}")
    lines.append(f"speed: {speed}")
    if not network.routes:
        lines.append("dual_flank: waive")
        report.assumed.append(
            "Two routes that want one flank switch in opposite positions may be set together, "
            "with a signal protecting one of them (dual_flank: waive)."
        )
    ways = (_wrapped("  - [", _way_items(way, arranged, speed), "]") for way in arranged.ways)
    for heading, body in (
        ("neighbours", _neighbours(neighbours or {})),
        ("lines", _line_blocks(arranged)),
        ("layout", ways),
        ("signals", _signal_details(arranged)),
        ("districts", _districts(arranged, report)),
        ("routes", _routes(arranged, report)),
        ("coordinates", _coordinates(arranged)),
    ):
        if rows := list(body):
            lines += ["", f"{heading}:", *rows]
    return "\n".join(lines) + "\n"


def _neighbours(neighbours: Mapping[str, Neighbour]) -> Iterator[str]:
    for name, (lines, remark) in neighbours.items():
        value = ", ".join(map(scalar, lines))
        if len(lines) != 1:
            value = f"[{value}]"
        entry = f"  {scalar(name)}: {value}"
        yield f"{entry}  # {remark}" if remark else entry


def _usual_speed(arranged: ArrangedNetwork, report: ImportReport) -> float:
    lengths: Counter[float | None] = Counter()
    for stretch in stretches_of(arranged.items()):
        lengths[stretch.speed] += stretch.length
    if lengths[None] > len(arranged.ways):
        report.assumed.append(f"{DEFAULT_SPEED} km/h on {lengths[None]} m of track with no speed.")
        return DEFAULT_SPEED
    return next((speed for speed, _ in lengths.most_common() if speed), DEFAULT_SPEED)


def _wrapped(opening: str, items: Iterable[str], closing: str) -> str:
    """A flow list that breaks between items only."""
    lines = [opening]
    indent = " " * min(len(opening), 6)
    for index, item in enumerate(items):
        if index == 0:
            lines[-1] += item
        elif len(lines[-1]) + len(item) + 3 > WIDTH:
            lines[-1] += ","
            lines.append(indent + item)
        else:
            lines[-1] += f", {item}"
    return "\n".join(lines) + closing


def _way_items(way: StraightWay, arranged: ArrangedNetwork, usual_speed: float) -> Iterator[str]:
    state = {"speed": usual_speed, "gradient": 0.0, "radius": 0.0}
    for item in way:
        if isinstance(item, UniformStretch):
            values = (item.speed or usual_speed, item.gradient, item.radius)
            for key, value in zip(state, values, strict=True):
                if state[key] != value:
                    state[key] = value
                    yield f"{key} {value:.1f}".removesuffix(".0")
            name = f" {item.usage} {item.track}" if item.usage else ""
            sector = f" sector {item.sector}" if item.sector else ""
            yield f"{item.length} m{name}{sector}"
        elif isinstance(item, WaySignal):
            yield _signal_item(item, arranged)
        else:
            yield _node_item(item, arranged)


def _signal_item(item: WaySignal, arranged: ArrangedNetwork) -> str:
    text = f"{item.signal.kind} {arranged.signals[item.signal.id]}"
    if item.signal.kind is PointKind.RELEASE:
        return text
    return f"{text} >" if item.rightward else f"{text} <"


def _node_item(item: WayNode, arranged: ArrangedNetwork) -> str:
    node = item.node
    if node.kind is PointKind.SINGLE_SLIP:
        # The curve meets side 0 on leg 0 and side 1 on leg 1.
        left_side = 1 - arranged.orientation.right_side[node.id]
        role = "from" if item.leg == left_side else "to"
        return f"{node.kind} {arranged.junctions[node.id]} {role}"
    if node.kind in JUNCTIONS:
        return f"{node.kind} {arranged.junctions[node.id]}"
    if node.kind is PointKind.LINE:
        text = f"line {arranged.line_of(node)}"
        if node.inbound == node.outbound:
            return text
        return f"{text} in" if node.inbound else f"{text} out"
    return f"joint {node.name}" if node.kind is PointKind.JOINT else node.kind.value


def _line_blocks(arranged: ArrangedNetwork) -> Iterator[str]:
    network = arranged.network
    for source_name, name in arranged.lines.items():
        values = []
        for key, given in (("blocks", network.blocks), ("inbound_blocks", network.inbound_blocks)):
            if source_name in given:
                lengths = ", ".join(str(max(1, round(length))) for length in given[source_name])
                values.append(f"{key}: [{lengths}]")
        if values:
            yield f"  {scalar(name)}: {{{', '.join(values)}}}"


def _signal_details(arranged: ArrangedNetwork) -> Iterator[str]:
    for signal in signals_on(arranged.items()):
        given = {"distant": signal.distant, "overlap": signal.overlap}
        if values := [f"{key}: {value:.0f}" for key, value in given.items() if value is not None]:
            yield f"  {scalar(arranged.signals[signal.id])}: {{{', '.join(values)}}}"


def _districts(arranged: ArrangedNetwork, report: ImportReport) -> Iterator[str]:
    """One for each end of a through station."""
    along = arranged.orientation.along
    switches: dict[bool, list[str]] = {False: [], True: []}  # by whether they lie on the right
    lines: dict[bool, set[str]] = {False: set(), True: set()}
    for key, name in arranged.junctions.items():
        switches[along[key] > 0].append(name)
    for end in arranged.network.nodes_of(PointKind.LINE):
        lines[along[end.id] > 0].add(arranged.line_of(end))
    if not all(switches.values()) or not all(lines.values()):
        return
    names = _end_names(arranged)
    report.assumed.append(f"Two districts, one for each end: {' and '.join(names)}.")
    for name, is_right in zip(names, (False, True), strict=True):
        yield f"  {name}:"
        yield _wrapped("    lines: [", sorted(lines[is_right]), "]")
        yield _wrapped("    switches: [", switches[is_right], "]")


def _end_names(arranged: ArrangedNetwork) -> tuple[str, str]:
    if arranged.network.straightened:
        return arranged.network.straightened
    east, north = arranged.orientation.axis
    if abs(east) >= abs(north):
        return "West", "Ost"
    return ("Süd", "Nord") if north > 0 else ("Nord", "Süd")


def _routes(arranged: ArrangedNetwork, report: ImportReport) -> Iterator[str]:
    for row in table_rows(arranged, report):
        items = []
        for key, value in row.items():
            text = value if isinstance(value, str) else f"[{', '.join(value)}]"
            items.append(f"{key}: {text}")
        yield _wrapped("  - {", items, "}")


def _coordinates(arranged: ArrangedNetwork) -> Iterator[str]:
    positions: dict[str, Position] = {}
    for key, name in arranged.junctions.items():
        node = arranged.network.nodes[key]
        if node.position is None:
            return
        word = "crossing" if node.kind is PointKind.CROSSING else "switch"
        positions[f"{word} {name}"] = node.position
    for signal in signals_on(arranged.items()):
        if signal.position and signal.kind is not PointKind.RELEASE:
            positions[f"signal {arranged.signals[signal.id]}"] = signal.position
    for key, position in positions.items():
        x, y = (round(value, 1) + 0.0 for value in arranged.orientation.project(position))
        yield f"  {scalar(key)}: [{x}, {y}]"
