"""The tables of a feed, read row by row, since a country's stop times do not fit in memory."""

import codecs
import csv
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from operator import itemgetter
from pathlib import Path
from typing import IO

from bahnhofsplan.core.clock import HOUR, MINUTE, SECOND
from bahnhofsplan.core.errors import Place, Problems, refuse
from bahnhofsplan.formats.io import size_limits as limits
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.importers.trains.journeys import EARLIEST, LATEST

REMEDY = "correct it, or fetch the feed again"
_TIME = re.compile(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?")
_MOST_PROBLEMS = 100
_SAMPLE_BYTES = 1 << 20


class Feed:
    """A folder or zip of tables, and the faults that were found in them."""

    def __init__(self, path: Path, archive: zipfile.ZipFile | None) -> None:
        self.path = path
        self.archive = archive
        self.problems = Problems()
        names = archive.namelist() if archive else [file.name for file in path.iterdir()]
        # Some archives wrap the tables in a folder; the outermost ones count.
        ordered = sorted(names, key=lambda name: (-name.count("/"), name))
        self.members = {name.rpartition("/")[2].lower(): name for name in ordered}

    def place(self, table: str, line: int = 0, column: str = "") -> Place:
        return Place(f"{self.path}/{table}", line, column)

    def fault(self, place: Place, cause: str) -> None:
        self.problems.add(place, cause, REMEDY)
        if len(self.problems) >= _MOST_PROBLEMS:
            self.problems.raise_if_any()

    def _open(self, table: str) -> IO[bytes]:
        if table not in self.members:
            raise refuse(Place(str(self.path)), f"the GTFS feed has no {table}", REMEDY)
        name = self.members[table]
        return self.archive.open(name) if self.archive else (self.path / name).open("rb")

    def _encoding(self, table: str) -> str:
        """UTF-8 by the specification, but a table saved from a spreadsheet may be otherwise."""
        with self._open(table) as stream:
            sample = stream.read(_SAMPLE_BYTES)
        if sample.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return "utf-16"
        try:
            codecs.getincrementaldecoder("utf-8")().decode(sample)
        except UnicodeDecodeError:
            return "cp1252"
        return "utf-8-sig"

    def rows(
        self, table: str, needed: str, optional: str = "", *, may_lack: bool = False
    ) -> Iterator[tuple[int, tuple[str, ...]]]:
        """Each row's line and its values in the columns named; an absent column is empty."""
        if may_lack and table not in self.members:
            return
        line = 0
        try:
            encoding = self._encoding(table)
            with io.TextIOWrapper(self._open(table), encoding, "replace", newline="") as text:
                head = text.readline(_SAMPLE_BYTES)
                if may_lack and not head.strip():
                    return
                separator = max(",;\t", key=head.count)
                columns = [name.strip(' "\r\n').lower() for name in head.split(separator)]
                if missing := [name for name in needed.split() if name not in columns]:
                    cause = f"the column {', '.join(missing)} is missing"
                    raise refuse(self.place(table, 1), cause, REMEDY)
                wanted = (needed + " " + optional).split()
                indices = [columns.index(name) if name in columns else -1 for name in wanted]
                pick = itemgetter(*indices)
                padding = [""] * (len(columns) + 1)
                reader = csv.reader(text, delimiter=separator, skipinitialspace=True, strict=False)
                for row in reader:
                    line = reader.line_num + 1
                    if any(row):
                        yield line, tuple(map(str.strip, pick(row + padding)))
        except (csv.Error, UnicodeError) as error:
            cause = f"this is not a valid table ({error})"
            raise refuse(self.place(table, line + 1), cause, REMEDY) from None
        except (OSError, ValueError) as error:
            raise limits.unreadable(self.path / table, error) from None

    def time(self, text: str, place: Place) -> int | None:
        if match := _TIME.fullmatch(text):
            hours, minutes, seconds = map(int, match.groups("0"))
            return hours * HOUR + minutes * MINUTE + seconds * SECOND
        if text:
            self.fault(place, f"{quoted(text)} is no time such as 16:03:00")
        return None

    def day(self, text: str, place: Place) -> date | None:
        try:
            return min(max(date.fromisoformat(text), EARLIEST), LATEST)
        except ValueError:
            self.fault(place, f"{quoted(text)} is no date such as 20261213")
            return None

    def whole_number(self, text: str, place: Place) -> int | None:
        if re.fullmatch(r"[0-9]{1,18}", text):
            return int(text)
        self.fault(place, f"{quoted(text)} is no whole number")
        return None


@contextmanager
def open_feed(path: Path) -> Iterator[Feed]:
    if path.is_dir():
        yield Feed(path, None)
    else:
        with limits.open_zip(path) as archive:
            yield Feed(path, archive)
