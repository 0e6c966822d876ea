"""Noticing that a station's files have been saved."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from time import sleep

_PAUSE = 0.3  # s
_DATA = (".yaml", ".yml", ".csv", ".tsv", ".txt", ".xlsx")
_INPUTS = (*_DATA, ".png", ".jpg", ".jpeg", ".html", ".css", ".js")
Snapshot = dict[Path, tuple[int, int]]


def snapshot(places: Iterable[Path]) -> Snapshot:
    """When each input was saved, and its size: the files named, and those in the folders named."""
    stamps: Snapshot = {}
    for place in places:
        for path in _inputs_at(place):
            with suppress(OSError):
                status = path.stat()
                stamps[path.resolve()] = (status.st_mtime_ns, status.st_size)
    return stamps


def _inputs_at(place: Path) -> list[Path]:
    try:
        if not place.is_dir():
            return [place]
        files = [*place.iterdir(), *place.glob("templates/**/*")]
    except OSError:
        return []
    return [path for path in files if _is_input(path)]


def _is_input(path: Path) -> bool:
    is_lock = path.name.startswith((".", "~"))  # editors and Excel keep one beside the open file
    return path.suffix.lower() in _INPUTS and not is_lock


def wait_for_change(places: list[Path], before: Snapshot, written: Iterable[Path] = ()) -> None:
    """Returns once a file other than those `written` differs, and has stopped changing."""
    outputs = {path.resolve() for path in written}

    def inputs(state: Snapshot) -> Snapshot:
        return {path: stamp for path, stamp in state.items() if path not in outputs}

    first = last = inputs(before)
    while True:
        sleep(_PAUSE)
        now = inputs(snapshot(places))
        if now != first and now == last:
            return
        last = now
