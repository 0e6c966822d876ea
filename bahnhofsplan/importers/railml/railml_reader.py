"""Reads railML files: one layout, and the timetable of each."""

from pathlib import Path

from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.core.text import quantity
from bahnhofsplan.formats.io.xml_document import load_xml
from bahnhofsplan.importers.network.pieces import LinkedPieces
from bahnhofsplan.importers.network.track_network import Network
from bahnhofsplan.importers.railml import layout2, layout3, timetable2, timetable3
from bahnhofsplan.importers.railml.railml_document import RailmlDocument, name_of
from bahnhofsplan.importers.source import ImportRequest, Reading, choose_station, name_key
from bahnhofsplan.importers.stages.pipeline import network_of_pieces
from bahnhofsplan.importers.trains.journeys import ServicePeriod, TrainJourney, services_at
from bahnhofsplan.importers.trains.services import Services

_NOT_MODELLED = {
    "derailer": ("derailer", "derailerIS"),
    "level crossing": ("levelCrossings/levelCrossing", "levelCrossingIS"),
    "release group": ("releaseGroup", "routeReleaseGroupRear", "routeReleaseGroupAhead"),
    "vehicle": ("vehicles/vehicle",),
    "vehicle roster": ("rostering",),
}


def read(request: ImportRequest) -> Reading:
    documents = [RailmlDocument(load_xml(path)) for path in request.files]
    # A timetable may refer to the stations and tracks of another file.
    for document in documents:
        for other in documents:
            if other is not document and other.major == document.major:
                document.ids = other.ids | document.ids
    network = _network(list(filter(_has_layout, documents)), request)
    services = _services(documents, network, request)
    if not network and not services:
        cause = "it holds neither tracks with switches or signals nor trains"
        remedy = "export the infrastructure at track level, or the timetable"
        raise refuse(Place(str(request.files[0])), cause, remedy)
    return Reading(network, services)


def _has_layout(document: RailmlDocument) -> bool:
    """Timetable files list bare tracks between stations, which are no layout."""
    if document.root.find(".//netElement" if document.major == 3 else ".//trackBegin") is None:
        return False
    details = ("switch", "crossing", "signal", "switchIS", "signalIS", "bufferStop", "platformEdge")
    has_details = any(document.root.find(f".//{tag}") is not None for tag in details)
    return has_details or document.root.find(".//timetable/*") is None


def _title(document: RailmlDocument) -> str:
    return f"{Path(document.xml.file).name} (railML {document.version})"


def _network(documents: list[RailmlDocument], request: ImportRequest) -> Network | None:
    if not documents:
        return None

    def rank(document: RailmlDocument) -> tuple[bool, str]:
        points = [*document.root.iter("ocp"), *document.root.iter("operationalPoint")]
        wanted = name_key(request.station or "")
        return any(name_key(name_of(point)) == wanted for point in points), document.version

    document = max(documents, key=rank)
    report = request.report
    report.took.append(f"The layout of {_title(document)}.")
    report.left_out += [
        f"The layout of {_title(other)}: a station has one. To take it, import that file alone."
        for other in documents
        if other is not document
    ]
    name = name_of(document.root.find("infrastructure")) or Path(document.xml.file).stem
    # Drawing programs put the path of their own file here.
    name = Path(document.xml.file).stem if "\\" in name else name
    layout = LinkedPieces(Place(document.xml.file), name)
    version = layout3 if document.major == 3 else layout2
    version.read_layout(document, layout, report)
    document.problems.raise_if_any()
    for noun, paths in _NOT_MODELLED.items():
        if number := sum(len(document.root.findall(f".//{path}")) for path in paths):
            report.left_out.append(f"{quantity(number, noun)}.")
    network = network_of_pieces(layout, request)
    network.credit = " ".join(document.root.findtext("metadata/rights", "").split())
    return network


def _services(
    documents: list[RailmlDocument], network: Network | None, request: ImportRequest
) -> Services | None:
    report = request.report
    journeys: list[TrainJourney] = []
    periods = []
    file = request.files[0]
    for document in sorted(documents, key=lambda document: -document.major):
        version = timetable3 if document.major == 3 else timetable2
        of_document, period = version.read_journeys(document, report)
        if of_document:
            document.problems.raise_if_any()
            report.took.append(f"The timetable of {_title(document)}.")
            journeys += of_document
            periods.append(period)
            file = Path(document.xml.file)
    names: set[str] = set()
    for journey in journeys:
        names.update(stop.station for stop in journey.stops)
    if not names:
        return None
    wanted = request.station
    if network:
        wanted = wanted or network.name
        if len(names) > 1 and name_key(wanted) not in map(name_key, names):
            report.left_out.append(
                f"The timetable, since no train calls at '{wanted}'. For its trains use --station:"
                f" {', '.join(sorted(names)[:50])}."
            )
            return None
        wanted = wanted if len(names) > 1 else None
    return services_at(
        choose_station(wanted, names, file), journeys, ServicePeriod.over(periods), report
    )
