"""Making a station folder from other programs' layouts and timetables."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from bahnhofsplan.formats.station.station_file import STATION_FILE
from bahnhofsplan.importers import folder as station_folder
from bahnhofsplan.importers.gathering import gather
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.station.station import Station


@dataclass(frozen=True, slots=True)
class Imported:
    """What an import wrote, and its report, sentence by sentence."""

    station: str
    files: tuple[Path, ...]  # the report is the last
    trains: int
    took: tuple[str, ...]
    assumed: tuple[str, ...]
    left_out: tuple[str, ...]


def import_files(
    files: Iterable[Path | str],
    folder: Path | str,
    station: str | None = None,
    *,
    all_modes: bool = False,
) -> Imported:
    """Writes the parts of a station folder that the files give; formats are told by content.

    A timetable or a layout alone is fitted to the other part, if the folder has it. No file is
    ever replaced. With `all_modes`, trams, metros and buses are taken too.
    """
    folder, report = Path(folder), ImportReport()
    reading = gather([Path(file) for file in files], station, all_modes, report)
    network, services = reading.network, reading.services
    name, contents = "", {}
    if network:
        name = network.name
        contents = station_folder.layout_files(network, services, folder, report)
    elif services:
        existing = _existing_station(folder)
        name = services.station
        contents = station_folder.timetable_files(services, existing, report)
    written = station_folder.write_folder(folder, contents, report.text(f"Import of {name}"))
    sentences = (tuple(dict.fromkeys(s)) for s in (report.took, report.assumed, report.left_out))
    return Imported(name, tuple(written), len(services.calls) if services else 0, *sentences)


def _existing_station(folder: Path) -> Station | None:
    if not (folder / STATION_FILE).is_file():
        return None
    from bahnhofsplan.api.loading import load_station

    return load_station(folder)
