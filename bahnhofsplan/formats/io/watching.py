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
    found: Snapshot = {}
    for place in places:
        with suppress(OSError):
            files = [*place.iterdir(), *place.glob("templates/**/*")] if place.is_dir() else [place]
            for path in files:
                # Editors and Excel keep lock files beside the open one.
                is_input = path.suffix.lower() in _INPUTS and not path.name.startswith((".", "~"))
                if is_input or path == place:
                    with suppress(OSError):
                        status = path.stat()
                        found[path.resolve()] = (status.st_mtime_ns, status.st_size)
    return found


def wait_for_change(places: list[Path], before: Snapshot, written: Iterable[Path] = ()) -> None:
    """Returns once a file other than those `written` differs, and has stopped changing."""
    own = {path.resolve() for path in written}

    def inputs(state: Snapshot) -> Snapshot:
        return {path: stamp for path, stamp in state.items() if path not in own}

    first = last = inputs(before)
    while True:
        sleep(_PAUSE)
        now = inputs(snapshot(places))
        if now != first and now == last:
            return
        last = now
