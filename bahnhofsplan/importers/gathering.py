"""Reads the files of one import, each with its format's reader."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from bahnhofsplan.core.errors import InputError, Place, Problem, Problems, refuse
from bahnhofsplan.formats.io.size_limits import unreadable
from bahnhofsplan.formats.timetable.timetable_file import TABLE_SUFFIXES
from bahnhofsplan.importers import registry
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.source import ImportRequest, Reading
from bahnhofsplan.importers.unpacking import Unpacker

FILES = Place("FILE")
ByFormat = dict[registry.Format, list[Path]]


def gather(
    paths: Sequence[Path], station: str | None, all_modes: bool, report: ImportReport
) -> Reading:
    """At most one layout and one timetable."""
    if not paths:
        raise refuse(FILES, "there is nothing to import", "name at least one file")
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        unpacker = Unpacker(Path(scratch))
        try:
            files = _by_format(paths, unpacker, report)
            reading = _read(files, ImportRequest((), station, all_modes, report))
        except InputError as error:
            problems = [_as_given(problem, unpacker) for problem in error.problems]
            raise InputError(*problems) from None
    for sentences in (report.took, report.assumed, report.left_out):
        sentences[:] = map(unpacker.as_given, sentences)
    if not reading.network and not reading.services:
        raise refuse(Place(str(paths[0])), "it holds no layout and no timetable", "name another")
    return reading


def _as_given(problem: Problem, unpacker: Unpacker) -> Problem:
    place = replace(problem.place, file=unpacker.as_given(problem.place.file))
    return Problem(place, unpacker.as_given(problem.cause), unpacker.as_given(problem.remedy))


def _read(files: ByFormat, request: ImportRequest) -> Reading:
    network = services = None
    for format in registry.FORMATS:
        if format not in files:
            continue
        named = network.name if network else ""
        if services:
            named = services.station
        reading = format.read(replace(request, files=tuple(files[format]), likely_station=named))
        for kind, old, new in (
            ("layout", network, reading.network),
            ("timetable", services, reading.services),
        ):
            if old and new:
                remedy = f"import one {kind} at a time, each into its own folder"
                raise refuse(Place(str(files[format][0])), f"this is a second {kind}", remedy)
        network = network or reading.network
        services = services or reading.services
    return Reading(network, services)


def _by_format(paths: Sequence[Path], unpacker: Unpacker, report: ImportReport) -> ByFormat:
    problems = Problems()
    files: ByFormat = {}
    for path in dict.fromkeys(paths):
        try:
            known = list(_recognise(path, unpacker, report))
        except InputError as error:
            problems.extend(error.problems)
            continue
        if not known:
            problems.add(Place(str(path)), "its content is of no known format", _remedy(path))
        for format, file in known:
            if file not in files.setdefault(format, []):
                files[format].append(file)
    problems.raise_if_any()
    return files


def _remedy(path: Path) -> str:
    if path.suffix.casefold() in TABLE_SUFFIXES:
        return (
            "a table of trains needs no import: put it into the station's folder as "
            f"timetable{path.suffix}, or name it with `bahnhofsplan check FOLDER -t FILE`"
        )
    return "import reads " + ", ".join(format.title for format in registry.FORMATS)


def _recognise(
    path: Path, unpacker: Unpacker, report: ImportReport
) -> Iterator[tuple[registry.Format, Path]]:
    """A folder or an archive that is no GTFS feed stands for the files in it."""
    if format := registry.detect(path):
        yield format, path
    elif path.is_dir():
        for inner in _entries(path):
            yield from _recognise(inner, unpacker, report)
    elif copy := unpacker.unpack(path):
        yield from _recognise(copy, unpacker, report)
    else:
        report.left_out.append(f"{path.name}: its content is of no known format.")


def _entries(folder: Path) -> list[Path]:
    """Without hidden files, and without links to folders, which could lead in a circle."""
    try:
        entries = []
        for path in sorted(folder.iterdir()):
            if path.name.startswith("."):
                continue
            if path.is_file() or (path.is_dir() and not path.is_symlink()):
                entries.append(path)
        return entries
    except OSError as error:
        raise unreadable(folder, error) from None
