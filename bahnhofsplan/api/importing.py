"""Making a station folder from other programs' layouts and timetables."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.core.text import quantity
from bahnhofsplan.formats.sources.plan_reader import station_of
from bahnhofsplan.formats.sources.station_source import FilePath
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

    def __repr__(self) -> str:
        counts = f"{quantity(len(self.files), 'file')}, {quantity(self.trains, 'train')}"
        return f"<Imported {self.station!r}: {counts}>"


@checked
def import_files(
    files: Iterable[FilePath],
    folder: FilePath,
    station: str | None = None,
    *,
    all_modes: bool = False,
) -> Imported:
    """Writes the parts of a station folder that the files give; formats are told by content.

    A timetable or a layout alone is fitted to the other part, if the folder has it. No file is
    ever replaced. With `all_modes`, trams, metros and buses are taken too.
    """
    folder = Path(folder)
    paths = [Path(files)] if isinstance(files, str) else [Path(file) for file in files]
    if not paths:
        raise refuse(Place("files"), "there is nothing to import", "name at least one file")
    report = ImportReport()
    reading = gather(paths, station, all_modes, report)
    network = reading.network
    services = reading.services
    name = ""
    contents = {}
    if network:
        name = network.name
        contents = station_folder.layout_files(network, services, folder, report)
    elif services:
        existing = _existing_station(folder)
        name = services.station
        contents = station_folder.timetable_files(services, existing, report)
    written = station_folder.write_folder(folder, contents, report.text(f"Import of {name}"))
    return Imported(
        station=name,
        files=tuple(written),
        trains=len(services.calls) if services else 0,
        took=tuple(dict.fromkeys(report.took)),
        assumed=tuple(dict.fromkeys(report.assumed)),
        left_out=tuple(dict.fromkeys(report.left_out)),
    )


def _existing_station(folder: Path) -> Station | None:
    return station_of(folder) if (folder / STATION_FILE).is_file() else None
