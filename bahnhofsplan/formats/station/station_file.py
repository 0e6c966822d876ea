"""Reads station.yaml, in stages, so that one bad reference gives one message."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from operator import itemgetter
from pathlib import Path

from bahnhofsplan.core.errors import Notice, Problems, suggest
from bahnhofsplan.core.resources import Resource, ResourceKind, track_resource
from bahnhofsplan.formats.io.located import LocatedDict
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
from bahnhofsplan.station.layout import MAIN_SIGNALS, Layout
from bahnhofsplan.station.lines import line_resources
from bahnhofsplan.station.route_finding import RouteFinder, SignalSetting
from bahnhofsplan.station.sections import tracks_of
from bahnhofsplan.station.station import District, Line, Station, Track
from bahnhofsplan.station.table_matching import table_routes

STATION_FILE = "station.yaml"


def station_from_document(document: Document, templates: Templates) -> Station:
    check_format(document)
    skipped: list[Notice] = []
    document = _with_route_table(document, skipped)
    problems = Problems()
    model = document.validate(StationModel, problems)
    if model is None:
        raise problems.error()
    layout = problems.attempt(read_layout, model, document)
    staff = problems.attempt(read_staff, model, document, templates)
    trains = read_catalogue(templates, document, problems)
    if model.valid_from and model.valid_to and model.valid_to < model.valid_from:
        problems.add(document.place("valid_to"), "'valid_to' is before 'valid_from'", "swap them")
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
        routes, differences = finder.all_routes() if finder else {}, ()
        routes = without_dual_locks(routes) if model.dual_flank == "waive" else routes
    station = Station(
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
    computed = dict.fromkeys(_computed_resources(station))
    measured = dict.fromkeys(claim.resource for spec in processes.values() for claim in spec.blocks)
    areas = AreaReader(model, document, station, computed | measured, problems)
    alike = lookalikes(processes.values(), computed if routes else ())
    notices = (*skipped, *alike, *_table_notice(station))
    station = replace(
        station, districts=areas.districts(), closures=areas.closures(), notices=notices
    )
    problems.raise_if_any()
    return station


def route_table_path(document: Document) -> Path | None:
    """`routes` may name a spreadsheet beside the file that says so."""
    name = document.get("routes")
    is_name = name and isinstance(name, str)
    return Path(document.place("routes").file).parent / name if is_name else None


def _with_route_table(document: Document, skipped: list[Notice]) -> Document:
    if (path := route_table_path(document)) is None:
        return document
    from bahnhofsplan.formats.station.route_table import read_route_table

    rows = read_route_table(path, skipped)
    return Document(LocatedDict({**document.data, "routes": rows}, document.place()), document.file)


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
    ends = [point.name for point in layout.points.values() if point.line_end] if layout else []
    in_table = {
        end.removeprefix("line ") for r in model.routes for end in (r.origin, r.destination)
    }
    lines = {}
    for name in dict.fromkeys((*ends, *model.lines)):
        place, line = document.place("lines", name), model.lines.get(name) or LineModel()
        if layout and name not in ends and name not in in_table:
            problems.add(place, f"the layout has no line '{name}'", suggest(name, ends))
        if name in ends and line.single_track:
            remedy = f"write 'line {name}' there, with no 'in' or 'out', and leave this out"
            problems.add(place, "the layout says which lines are single track", remedy)
        inbound = line.blocks if line.inbound_blocks is None else line.inbound_blocks
        lines[name] = Line(
            name,
            line.blocks,
            inbound,
            line.speed,
            line.gradient,
            line.block_post,
            line.single_track,
        )
    for neighbour, names in model.neighbours.items():
        for name in (name for name in names if name not in lines):
            place = document.place("neighbours", neighbour)
            problems.add(place, f"there is no line '{name}'", suggest(name, lines))
    return lines


def _signals(
    model: StationModel, document: Document, layout: Layout | None, problems: Problems
) -> Mapping[str, SignalSetting]:
    known = [p.name for p in layout.points.values() if p.kind in MAIN_SIGNALS] if layout else []
    for name in (name for name in model.signals if name not in known):
        remedy = suggest(name, known, "put it into the layout")
        problems.add(document.place("signals", name), f"there is no main signal '{name}'", remedy)
    return {name: SignalSetting(own.distant, own.overlap) for name, own in model.signals.items()}


def _computed_resources(station: Station) -> Iterator[Resource]:
    for track in station.tracks.values():
        yield from track.resources
    for route in station.routes.values():
        yield from map(itemgetter(0), route.elements)
        for end in filter(None, (route.entry, route.exit)):
            yield from line_resources(end, station.lines[end.line])
    yield from (
        Resource(ResourceKind.SIGNALLER, name)
        for name, box in station.boxes.items()
        if box.exclusive
    )


def _table_notice(station: Station) -> Iterator[Notice]:
    if count := len(station.differences):
        yield Notice(
            station.name,
            f"the table differs from the layout in {count} point(s); "
            "`bahnhofsplan routes` lists them",
            f"Der Verschlussplan weicht in {count} Punkt(en) vom Gleisplan ab",
        )
