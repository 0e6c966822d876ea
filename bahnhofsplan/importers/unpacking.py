"""Unpacks zip, gzip and bzip2 files, so that the readers see plain files only."""

import bz2
import gzip
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.io import size_limits as limits
from bahnhofsplan.importers.registry import HEAD_BYTES, format_of

_COMPRESSIONS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b\x08": gzip.open, b"BZh": bz2.open}


class Unpacker:
    """Each copy has the name of its archive, and only what has a known format is copied."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._archives: dict[Path, Path] = {}  # by their copies

    def unpack(self, path: Path) -> Path | None:
        """A file for a compressed file, a folder for a zip, and None for any other."""
        copy = self._scratch / str(len(self._archives)) / path.name
        try:
            with path.open("rb") as file:
                mark = file.read(3)
            if mark.startswith(b"PK"):
                _extract(path, copy)
            elif mark in _COMPRESSIONS:
                with _COMPRESSIONS[mark](path) as stream:
                    _decompress(stream, path, copy)
            else:
                return None
        except (OSError, ValueError, EOFError, zlib.error) as error:
            cause = f"it cannot be unpacked ({getattr(error, 'strerror', None) or error})"
            raise refuse(Place(str(path)), cause, "fetch it again, or unpack it first") from None
        self._archives[copy] = path
        return copy if copy.exists() else None

    def as_given(self, text: str) -> str:
        """A message with the user's paths for those of the copies."""
        for copy, archive in self._archives.items():
            text = text.replace(str(copy), str(archive))
        return text


def _extract(path: Path, folder: Path) -> None:
    def is_known(member: zipfile.ZipInfo) -> bool:
        with archive.open(member) as stream:
            return format_of(stream.read(HEAD_BYTES)) is not None

    with limits.open_zip(path, limits.MAX_FILE_BYTES) as archive:
        archive.extractall(folder, [member for member in archive.infolist() if is_known(member)])


def _decompress(stream: IO[bytes], path: Path, copy: Path) -> None:
    data = stream.read(HEAD_BYTES)
    if format_of(data) is None:
        return
    copy.parent.mkdir()
    with copy.open("wb") as target:
        while data:
            target.write(data)
            if target.tell() > limits.MAX_FILE_BYTES:
                raise limits.too_large(path, limits.MAX_FILE_BYTES, unpacked=True)
            data = stream.read(limits.MEGABYTE)
