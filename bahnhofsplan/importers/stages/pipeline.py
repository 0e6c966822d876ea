"""The stages of a layout's import, in their order. Every format passes through the same."""

from pathlib import Path

from bahnhofsplan.core.errors import refuse
from bahnhofsplan.importers.network.conventions import convention_of
from bahnhofsplan.importers.network.joining import join_pieces
from bahnhofsplan.importers.network.pieces import LinkedPieces
from bahnhofsplan.importers.network.survey import StationSite, Survey
from bahnhofsplan.importers.network.track_network import Network
from bahnhofsplan.importers.network.walking import TrackGraph
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.source import ImportRequest, choose_station, name_key, station_needed
from bahnhofsplan.importers.stages import map_remarks
from bahnhofsplan.importers.stages.added_signals import add_entry_signal, name_exit_signals
from bahnhofsplan.importers.stages.cutting_out import cut_out
from bahnhofsplan.importers.stages.further_tracks import add_further_tracks
from bahnhofsplan.importers.stages.line_ends import describe_lines, find_lines, number_lines
from bahnhofsplan.importers.stages.measures import LONGEST_EDGE, WHOLE_JUNCTIONS, WHOLE_STATIONS
from bahnhofsplan.importers.stages.route_fitting import fit_routes
from bahnhofsplan.importers.stages.route_laying import lay_routes
from bahnhofsplan.importers.stages.station_area import StationArea
from bahnhofsplan.importers.stages.station_limits import find_area
from bahnhofsplan.importers.stages.straightening import straighten
from bahnhofsplan.importers.stages.track_anchors import at_platform_edges, find_anchors
from bahnhofsplan.importers.stages.track_extents import StationTrack, enter_berths, lay_tracks
from bahnhofsplan.importers.stages.track_values import keep_in_range, spread_values
from bahnhofsplan.importers.writing.track_names import name_after_stations, number_tracks
from bahnhofsplan.station.layout import JUNCTIONS


def station_network(survey: Survey, site: StationSite | None, report: ImportReport) -> Network:
    """The station at `site`; with none, all the survey's tracks as one station."""
    graph = TrackGraph(survey.network)
    spread_values(graph)
    laid_routes = lay_routes(graph, survey)

    area, tracks = _area_and_tracks(graph, survey, site)
    if site is None and _spans_several_stations(survey, tracks):
        name_after_stations([track.anchor for track in tracks], convention_of(survey.network))
    for serial, track in enumerate(tracks):
        enter_berths(graph, track, serial)
    ends = find_lines(area, survey, site, tracks)
    unsignalled = []
    if not survey.network.is_complete:
        unsignalled = [end for end in ends if add_entry_signal(graph, end)]
        name_exit_signals(graph, tracks)

    network = cut_out(area, ends, is_whole=site is None)
    if site:
        network.name = site.name
    if site and network.is_complete:
        report.assumed.append(
            f"{site.name} ends just outside its home signals; each line is named after the next"
            " station on it."
        )
    _refuse_endless_edges(network, survey)
    keep_in_range(network, report)
    describe_lines(network, graph, ends)
    number_lines(network, report)
    if not network.is_complete:
        map_remarks.report_tracks(tracks, report)
        map_remarks.report_lines(network, ends, unsignalled, report)
        map_remarks.report_left_out(network, area, report)

    station_graph = TrackGraph(network)
    add_further_tracks(station_graph)
    number_tracks(network, report)
    network.routes = fit_routes(station_graph, laid_routes, report)
    for edge in network.edges:
        edge.signals = edge.true_signals()
    if site and tracks and survey.network.has_courses:
        straighten(network, area, tracks)
    return network


def _area_and_tracks(
    graph: TrackGraph, survey: Survey, site: StationSite | None
) -> tuple[StationArea, list[StationTrack]]:
    anchors = find_anchors(graph, survey, [site] if site else survey.sites)
    everything = StationArea.everything(graph)
    if site is None:
        return everything, lay_tracks(everything, at_platform_edges(everything) + anchors)
    if survey.network.is_complete:
        # Its signals tell the limits, and no track reaches beyond those.
        area, _ = find_area(graph, survey, site, [])
        anchors = [anchor for anchor in anchors if area.contains(anchor.spot)]
        return area, lay_tracks(area, at_platform_edges(area) + anchors)
    # A map's limits are measured from the exit signals, which only its tracks supply.
    if not anchors:
        cause = f"no track lies at the station '{site.name}'"
        raise refuse(survey.place, cause, "export the area with its tracks")
    return find_area(graph, survey, site, lay_tracks(everything, anchors))


def _spans_several_stations(survey: Survey, tracks: list[StationTrack]) -> bool:
    """A complete source also marks places at which no train stops, and those do not count."""
    if survey.network.is_complete:
        return len({track.anchor.station for track in tracks} - {""}) > 1
    return len(survey.sites) > 1


def _refuse_endless_edges(network: Network, survey: Survey) -> None:
    for edge in network.edges:
        if edge.length > LONGEST_EDGE:
            cause = f"track '{edge.id}' runs {edge.length / 1000:.0f} km with no junction"
            raise refuse(survey.place, cause, "correct its length, or choose one --station on it")


def choose_site(
    sites: list[StationSite], wanted: str | None, file: Path, *, is_small: bool
) -> StationSite | None:
    """The station that is wanted, or the only one. None stands for a small source as a whole."""
    by_name = {site.name: site for site in sites}
    if wanted is None and len(sites) != 1:
        if is_small or not sites:
            return None
        raise station_needed(by_name, file)
    if wanted and (key := name_key(wanted)) not in map(name_key, by_name):
        also_called = [site for site in sites if key in map(name_key, site.aliases)]
        if len(also_called) == 1:
            return also_called[0]
    return by_name[choose_station(wanted, by_name, file)]


def network_of_pieces(layout: LinkedPieces, request: ImportRequest) -> Network:
    """The station that is asked for, from the pieces of track of an exchange format."""
    report = request.report
    survey = join_pieces(layout, report)
    sites = survey.sites
    if not sites:
        survey.network.name = request.station or layout.name
        return station_network(survey, None, report)
    junctions = len(survey.network.nodes_of(*JUNCTIONS))
    is_small = len(sites) <= WHOLE_STATIONS and junctions <= WHOLE_JUNCTIONS
    site = choose_site(sites, request.station, request.files[0], is_small=is_small)
    if site is None:
        report.took.append(
            f"The whole layout as one station. For one of its own with lines to its neighbours,"
            f" use --station: {', '.join(other.name for other in sites)}."
        )
    elif len(sites) == 1:
        # Its author has cut the station out already.
        survey.network.name = site.name
        site = None
    return station_network(survey, site, report)
