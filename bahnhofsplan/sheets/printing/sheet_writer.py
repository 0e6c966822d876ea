"""Writing sheets to a folder or to one file."""

import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.io.output import write_files
from bahnhofsplan.sheets.drawing.rendering import pdf_bytes, svg_files
from bahnhofsplan.sheets.drawing.sheet import Sheet


def write_sheets(
    sheets: Sequence[Sheet],
    target: Path,
    stem: str = "sheets",
    *,
    extra: Mapping[str, bytes | str] | None = None,
    inputs: Iterable[Path | str] = (),
) -> list[Path]:
    """Writes the sheets and returns the files.

    A target ending in .pdf gets the PDF alone, one ending in .svg the pages (numbered if there
    are several). Any other is a folder for `stem`.pdf, the SVG pages and the `extra` files.
    """
    if not any(sheet.pages for sheet in sheets):
        raise refuse(Place(str(target)), "there is nothing to draw", "choose other sheets")
    if target.suffix.lower() == ".pdf":
        files = {target.name: pdf_bytes(sheets)}
    elif target.suffix.lower() == ".svg":
        pages = list(svg_files(sheets).values())
        names = [f"{target.stem}-{number}.svg" for number in range(1, len(pages) + 1)]
        files = dict(zip(names if len(pages) > 1 else [target.name], pages, strict=True))
    else:
        everything = {f"{stem}.pdf": pdf_bytes(sheets), **svg_files(sheets), **(extra or {})}
        return write_set(target, stem, everything, inputs)
    write_files(target.parent, files, inputs=inputs)
    return [target.parent / name for name in files]


def write_set(
    folder: Path, stem: str, files: Mapping[str, bytes | str], inputs: Iterable[Path | str] = ()
) -> list[Path]:
    """Writes the files, and removes those that the last set of this `stem` had beyond them.

    A hidden list records each file's checksum, so that nothing a user made or edited is removed.
    """
    contents = {}
    for name, data in files.items():
        contents[name] = data.encode("utf-8", "replace") if isinstance(data, str) else data
    record = f".{stem}-files.json"
    earlier = _recorded(folder / record)
    sums = {name: sha256(data).hexdigest() for name, data in contents.items()}
    write_files(folder, {**contents, record: json.dumps(sums, indent=0)}, inputs=inputs)
    for name, checksum in earlier.items():
        with suppress(OSError, ValueError):
            path = folder / name
            stale = name not in contents and path.name == name and path.is_file()
            if stale and sha256(path.read_bytes()).hexdigest() == checksum:
                path.unlink()
    return [folder / name for name in contents]


def _recorded(path: Path) -> dict[str, object]:
    try:
        recorded = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}
    return recorded if isinstance(recorded, dict) else {}
