"""How much of a file is read at most, and reading within those limits."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bahnhofsplan.core.errors import InputError, Place, refuse, suggest

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 500 * MEGABYTE  # another program's export
MAX_YAML_BYTES = 10 * MEGABYTE
MAX_TABLE_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 4000 * MEGABYTE  # a country's GTFS feed
MAX_WORKBOOK_UNPACKED_BYTES = 100 * MEGABYTE
MAX_ZIP_MEMBERS = 10_000
MAX_NESTING = 100
MAX_YAML_VALUES = 300_000
MAX_ALIASED_VALUES = 100_000  # that aliases stand for
MAX_XML_ELEMENTS = 5_000_000
MAX_ROWS = 200_000  # of a table, and of a timetable with its intervals written out
MAX_LINES = 1_048_576  # of a table with its empty rows; a spreadsheet has as many
MAX_COLUMNS = 500
MAX_NUMBER = 1e9
MAX_FAULTS = 1000  # in the rows of one timetable

# What zipfile raises for a damaged, encrypted or oddly compressed archive.
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    """The file's content; a missing, unreadable or oversized one is an InputError."""
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            if size > limit:
                raise too_large(path, limit)
            data = file.read(size or limit + 1)  # a pipe has no size, so the reading is limited too
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    if len(data) > limit:
        raise too_large(path, limit)
    return data


def too_large(path: Path, limit: int, *, unpacked: bool = False) -> InputError:
    """The refusal for a file of more than `limit` bytes."""
    cause = f"the file is larger than the limit of {limit // MEGABYTE} MB"
    if unpacked:
        cause = f"unpacked, {cause}"
    return refuse(Place(str(path)), cause, "cut it down to the station")


def unreadable(path: Path, error: Exception) -> InputError:
    """The refusal for a file that could not be opened."""
    place = Place(str(path))
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return refuse(place, "there is no such file", _similar_file(path))
    if isinstance(error, IsADirectoryError | PermissionError) and _is_folder(path):
        return refuse(place, "this is a folder", "name a file in it")
    reason = getattr(error, "strerror", None) or error
    remedy = "check its name and permissions, and close it in other programs"
    return refuse(place, f"the file cannot be read ({reason})", remedy)


def _is_folder(path: Path) -> bool:
    try:
        return path.is_dir()
    except OSError:
        return False


def _similar_file(path: Path) -> str:
    try:
        remedy = suggest(path.name, sorted(other.name for other in path.parent.iterdir()))
    except OSError:
        remedy = ""
    return remedy if remedy.startswith("did you") else "check the name and the folder"


@contextmanager
def open_zip(
    path: Path, limit: int = MAX_UNPACKED_BYTES, data: bytes | None = None
) -> Iterator[zipfile.ZipFile]:
    """An archive of bounded unpacked size. Damage met inside the `with` is an InputError too.

    zipfile never unpacks more than a member declares, so the declared sizes can be trusted.
    """
    place = Place(str(path))
    try:
        try:
            archive = zipfile.ZipFile(path if data is None else io.BytesIO(data))
        except OSError as error:
            raise unreadable(path, error) from None
        except ValueError as error:
            raise zipfile.BadZipFile(str(error)) from None
        with archive:
            members = archive.infolist()
            if len(members) > MAX_ZIP_MEMBERS:
                cause = f"the archive holds more than the limit of {MAX_ZIP_MEMBERS} files"
                raise refuse(place, cause, "pack only what is needed")
            if sum(member.file_size for member in members) > limit:
                raise too_large(path, limit, unpacked=True)
            yield archive
    except ZIP_ERRORS as error:
        cause = f"the file is damaged or has a password ({error})"
        raise refuse(place, cause, "save or fetch it again, without a password") from None
