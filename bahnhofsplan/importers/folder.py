"""Turns what was read into the files of a station folder, and replaces none of the user's."""

from collections import Counter
from pathlib import Path

from bahnhofsplan.core.errors import Place, Problems
from bahnhofsplan.core.text import quantity
from bahnhofsplan.formats.io.output import write_files
from bahnhofsplan.formats.io.size_limits import read_bytes
from bahnhofsplan.formats.station.station_file import STATION_FILE
from bahnhofsplan.formats.timetable.timetable_file import find_timetable, read_timetable
from bahnhofsplan.formats.timetable.timetable_writer import timetable_csv
from bahnhofsplan.importers.network.track_network import Network
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.trains.services import Call, Services
from bahnhofsplan.importers.trains.timetabling import (
    calls_of,
    entries_for,
    entries_of,
    with_known_tracks,
)
from bahnhofsplan.importers.writing.arranging import ArrangedNetwork, arrange
from bahnhofsplan.importers.writing.neighbours import find_neighbours
from bahnhofsplan.importers.writing.station_text import station_file_text
from bahnhofsplan.importers.writing.straight_ways import stretches_of
from bahnhofsplan.station.layout import JUNCTIONS, Usage
from bahnhofsplan.station.station import Station

TIMETABLE_FILE = "timetable.csv"


def layout_files(
    network: Network, services: Services | None, folder: Path, report: ImportReport
) -> dict[str, bytes]:
    """The station file, and the timetable if there is one."""
    arranged = arrange(network, report)
    sectors: dict[str, set[str]] = {}
    usages: dict[str, set[Usage]] = {}
    for stretch in stretches_of(arranged.items()):
        if stretch.usage:
            usages.setdefault(stretch.track, set()).add(stretch.usage)
            sectors.setdefault(stretch.track, set())
        if stretch.sector:
            sectors[stretch.track].add(stretch.sector)
    report.took.append(_summary(arranged, usages))
    for_trains = {name: sectors[name] for name in sectors if usages[name] != {Usage.SIDING}}
    calls = with_known_tracks(services.calls, for_trains, report) if services else []
    neighbours = find_neighbours(arranged, calls or _existing_calls(folder), report)
    validity = (services.valid_from, services.valid_to) if services else (None, None)
    files = {STATION_FILE: station_file_text(arranged, report, neighbours, validity).encode()}
    if services:
        files[TIMETABLE_FILE] = timetable_csv(entries_of(calls))
    return files


def _existing_timetable(folder: Path) -> Path | None:
    return find_timetable(folder) if folder.is_dir() else None


def _existing_calls(folder: Path) -> list[Call]:
    file = _existing_timetable(folder)
    return calls_of(read_timetable(file).entries) if file else []


def timetable_files(
    services: Services, station: Station | None, report: ImportReport
) -> dict[str, bytes]:
    """The timetable alone, fitted to the station that the folder has."""
    if station is None:
        report.took.append(
            "A timetable only. It needs a station: import a layout into the same folder, or"
            " start one there with `bahnhofsplan init`."
        )
        return {TIMETABLE_FILE: timetable_csv(entries_of(services.calls))}
    sectors = {name: track.sectors for name, track in station.tracks.items() if not track.siding}
    calls = with_known_tracks(services.calls, sectors, report)
    known = [*station.neighbours, *station.lines]
    return {TIMETABLE_FILE: timetable_csv(entries_for(calls, known, report))}


def _summary(arranged: ArrangedNetwork, usages: dict[str, set[Usage]]) -> str:
    network = arranged.network
    tracks = Counter(min(kinds, key=list(Usage).index) for kinds in usages.values())
    junctions = Counter(node.kind for node in network.nodes_of(*JUNCTIONS))
    numbers = [
        (tracks[Usage.PLATFORM], "platform track"),
        (tracks[Usage.TRACK], "other track"),
        (tracks[Usage.SIDING], "siding"),
        *((junctions[kind], kind.value) for kind in sorted(JUNCTIONS, reverse=True)),
        (len(arranged.signals), "signal"),
        (len(arranged.lines), "line"),
    ]
    parts = ", ".join(quantity(number, noun) for number, noun in numbers if number)
    return f"{network.name}: {parts or 'plain track'}."


def write_folder(folder: Path, files: dict[str, bytes], report: str) -> list[Path]:
    """The report comes last. Importing the same again changes nothing."""
    problems = Problems()
    names = list(files)
    if TIMETABLE_FILE in files and (rival := _existing_timetable(folder)):
        names.append(rival.name)
    for name in names:
        if _differs(folder / name, files.get(name)):
            cause = "this file exists, and an import replaces nothing"
            problems.add(Place(str(folder / name)), cause, "move it away, or choose another folder")
    problems.raise_if_any()
    text = report.encode(errors="replace")
    report_name = "import-report.txt"
    number = 1
    while _differs(folder / report_name, text):
        number += 1
        report_name = f"import-report-{number}.txt"
    files = {**files, report_name: text}
    write_files(folder, files)
    return [folder / name for name in files]


def _differs(path: Path, content: bytes | None) -> bool:
    try:
        return path.exists() and read_bytes(path) != content
    except OSError:
        return False  # writing will say what is wrong with the folder
