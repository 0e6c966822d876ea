"""Reads station.yaml, in stages, so that one bad reference gives one message."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from bahnhofsplan.core.clock import WEEK
from bahnhofsplan.core.errors import Notice, Problems, suggest
from bahnhofsplan.core.resources import Resource, ResourceKind, track_resource
from bahnhofsplan.formats.io.located import with_value
from bahnhofsplan.formats.rolling_stock.train_reader import read_catalogue
from bahnhofsplan.formats.station.area_reader import AreaReader
from bahnhofsplan.formats.station.layout_reader import read_layout
from bahnhofsplan.formats.station.process_reader import lookalikes, read_processes
from bahnhofsplan.formats.station.route_reader import read_rows
from bahnhofsplan.formats.station.staff_reader import read_staff
from bahnhofsplan.formats.station.station_model import LineModel, StationModel
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import Document, check_format
from bahnhofsplan.station.exclusions import without_dual_locks
from bahnhofsplan.station.layout import MAIN_SIGNALS, Layout, Point
from bahnhofsplan.station.route_finding import RouteFinder, SignalSetting
from bahnhofsplan.station.sections import tracks_of
from bahnhofsplan.station.station import District, Line, Station, Track
from bahnhofsplan.station.table_matching import table_routes

STATION_FILE = "station.yaml"


def station_from_document(document: Document, templates: Templates) -> Station:
    """The station that a file describes. A stage begins only if those it builds on had no fault."""
    check_format(document)
    table_notices: list[Notice] = []
    document = with_route_table(document, table_notices)
    model = document.read_as(StationModel)
    station = _station_without_areas(model, document, templates)

    problems = Problems()
    computed = dict.fromkeys(_computed_resources(station))
    measured = dict.fromkeys(_measured_resources(station))
    areas = AreaReader(model, document, station, computed | measured, problems)
    districts = areas.districts()
    closures = areas.closures()
    problems.raise_if_any()

    name_notices = lookalikes(station.processes.values(), computed if station.routes else ())
    notices = (*table_notices, *name_notices, *_difference_notice(station))
    return replace(station, districts=districts, closures=closures, notices=notices)


def _station_without_areas(
    model: StationModel, document: Document, templates: Templates
) -> Station:
    """All but districts and closures, which are checked against what the routes claim."""
    problems = Problems()
    layout = problems.attempt(read_layout, model, document)
    staff = problems.attempt(read_staff, model, document, templates)
    trains = read_catalogue(templates, document, problems)
    if model.valid_from and model.valid_to and model.valid_to < model.valid_from:
        problems.add(document.place("valid_to"), "'valid_to' is before 'valid_from'", "swap them")
    for key in ("provision_time", "removal_time"):
        if getattr(model, key) > WEEK:
            problems.add(document.place(key), f"'{key}' is longer than a week", "check its unit")
    if staff is None or (layout is None and model.layout):
        raise problems.error()

    tracks = _tracks(model, document, layout, problems)
    lines = _lines(model, document, layout, problems)
    signals = _signals(model, document, layout, problems)
    processes = read_processes(model.processes, document, staff.chains, model.districts, problems)
    outside = [name for name, track in tracks.items() if not track.edges]
    rows = problems.attempt(read_rows, model.routes, document, layout, outside, staff.boxes)
    problems.raise_if_any()

    finder = RouteFinder(layout, signals) if layout else None
    if rows:
        routes, differences = table_routes(rows, finder, tracks, lines, model.speed)
    else:
        routes = finder.all_routes() if finder else {}
        differences = ()
        if model.dual_flank == "waive":
            routes = without_dual_locks(routes)
    return Station(
        model.name,
        trains,
        staff.boxes,
        (District(model.name),),
        variant=model.variant,
        credit=model.credit,
        speed=model.speed,
        valid_from=model.valid_from,
        valid_to=model.valid_to,
        layout=layout,
        lines=lines,
        neighbours=dict(model.neighbours),
        tracks=tracks,
        routes=routes,
        differences=differences,
        processes=processes,
        provision_time=model.provision_time,
        removal_time=model.removal_time,
        turn_time=model.turn_time,
        own_trains=frozenset(model.trains),
        file=document.file,
    )


def route_table_path(document: Document) -> Path | None:
    """`routes` may name a spreadsheet beside the file that says so."""
    name = document.get("routes")
    if not name or not isinstance(name, str):
        return None
    return Path(document.place("routes").file).parent / name


def with_route_table(document: Document, notices: list[Notice] | None = None) -> Document:
    """With the rows of the spreadsheet that `routes` names in the place of that name."""
    if (path := route_table_path(document)) is None:
        return document
    from bahnhofsplan.formats.station.route_table import read_route_table

    rows = read_route_table(path, notices)
    return Document(with_value(document.data, "routes", rows), document.file)


def _tracks(
    model: StationModel, document: Document, layout: Layout | None, problems: Problems
) -> dict[str, Track]:
    tracks = tracks_of(layout) if layout else {}
    for name, track in model.tracks.items():
        if name in tracks:
            cause = f"track '{name}' is in the layout already"
            problems.add(document.place("tracks", name), cause, "take it out of 'tracks'")
        tracks[name] = Track(
            name, (track_resource(name),), track.length, track.platform, track.siding
        )
    return tracks


def _lines(
    model: StationModel, document: Document, layout: Layout | None, problems: Problems
) -> dict[str, Line]:
    in_layout = [point.name for point in _points(layout) if point.line_end]
    in_table = set()
    for route in model.routes:
        in_table.add(route.origin.removeprefix("line "))
        in_table.add(route.destination.removeprefix("line "))
    lines = {}
    for name in dict.fromkeys((*in_layout, *model.lines)):
        place = document.place("lines", name)
        line = model.lines.get(name) or LineModel()
        if layout and name not in in_layout and name not in in_table:
            problems.add(place, f"the layout has no line '{name}'", suggest(name, in_layout))
        if name in in_layout and line.single_track:
            remedy = f"write 'line {name}' there, with no 'in' or 'out', and leave this out"
            problems.add(place, "the layout says which lines are single track", remedy)
        lines[name] = Line(
            name=name,
            blocks=line.blocks,
            inbound_blocks=line.blocks if line.inbound_blocks is None else line.inbound_blocks,
            speed=line.speed,
            gradient=line.gradient,
            block_post=line.block_post,
            single_track=line.single_track,
        )
    for neighbour, names in model.neighbours.items():
        place = document.place("neighbours", neighbour)
        for name in names:
            if name not in lines:
                problems.add(place, f"there is no line '{name}'", suggest(name, lines))
    return lines


def _signals(
    model: StationModel, document: Document, layout: Layout | None, problems: Problems
) -> Mapping[str, SignalSetting]:
    known = [point.name for point in _points(layout) if point.kind in MAIN_SIGNALS]
    settings = {}
    for name, signal in model.signals.items():
        if name not in known:
            cause = f"there is no main signal '{name}'"
            remedy = suggest(name, known, "put it into the layout")
            problems.add(document.place("signals", name), cause, remedy)
        settings[name] = SignalSetting(signal.distant, signal.overlap)
    return settings


def _points(layout: Layout | None) -> Iterable[Point]:
    return layout.points.values() if layout else ()


def _computed_resources(station: Station) -> Iterator[Resource]:
    """What the processes that the program works out can claim."""
    for track in station.tracks.values():
        yield from track.resources
    for route in station.routes.values():
        for element in route.elements:
            yield element.resource
        for end in (route.entry, route.exit):
            if end:
                yield from station.lines[end.line].resources_at(end)
    for name, box in station.boxes.items():
        if box.exclusive:
            yield Resource(ResourceKind.SIGNALLER, name)


def _measured_resources(station: Station) -> Iterator[Resource]:
    for spec in station.processes.values():
        for claim in spec.blocks:
            yield claim.resource


def _difference_notice(station: Station) -> Iterator[Notice]:
    if count := len(station.differences):
        yield Notice(
            station.name,
            f"the table differs from the layout in {count} point(s); "
            "`bahnhofsplan routes` lists them",
            f"Der Verschlussplan weicht in {count} Punkt(en) vom Gleisplan ab",
        )
