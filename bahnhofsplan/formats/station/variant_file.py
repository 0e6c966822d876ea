"""A variant: a station file that names its `base` and says only what differs from it."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

from bahnhofsplan.core.errors import Place, Problems, refuse
from bahnhofsplan.formats.io.located import (
    LocatedDict,
    LocatedList,
    LocatedText,
    merged,
    place_of,
    without_key,
)
from bahnhofsplan.formats.station.station_file import STATION_FILE, with_route_table
from bahnhofsplan.formats.station.station_model import StationModel
from bahnhofsplan.formats.yaml.yaml_document import (
    Document,
    check_format,
    load_yaml,
    loads_yaml,
    yaml_text,
)

_ROWS_BY_ID = ("routes", "processes")


def load_station_document(path: Path, problems: Problems | None = None) -> Document:
    """The data of a station file; for a variant, that of its base with the differences applied.

    With `problems`, a key given twice is added there, as in `load_yaml`.
    """
    lineage = _lineage(path, lambda file: load_yaml(file, problems))
    _, document = lineage.pop()
    for file, variant in reversed(lineage):
        folder_name = file.resolve().parent.name if file.name == STATION_FILE else file.stem
        document = apply_variant(document, variant, folder_name)
    return document


def base_folders(path: Path) -> list[Path]:
    """The folders of a station file's bases, the nearest first; none for a plain station."""
    return [file.parent for file in base_files(path)]


def base_files(path: Path) -> list[Path]:
    """The station files in those folders. `load_station_document` reports keys given twice."""
    lineage = _lineage(path, lambda file: _head(yaml_text(file), str(file)))
    return [file for file, _ in lineage[1:]]


@lru_cache(maxsize=16)
def _head(text: str, file: str) -> Document:
    """Only `format` and `base`. Kept, since each of a station's other files is sought by them."""
    document = loads_yaml(text, file, Problems())
    head = LocatedDict((), document.place())
    for key in ("format", "base"):
        if (value := document.get(key)) is not None:
            head[key] = value
    return Document(head, file)


def _lineage(path: Path, load: Callable[[Path], Document]) -> list[tuple[Path, Document]]:
    """The file, its base, the base of that and so on, each with its data."""
    document = load(path)
    lineage = [(path, document)]
    while (base := document.get("base")) is not None:
        check_format(document)
        place = document.place("base")
        path = _base_file(path, base, place)
        if any(path.samefile(earlier) for earlier, _ in lineage):
            cause = f"'{base}' is this variant itself, or is based on it"
            raise refuse(place, cause, "name the station that it differs from")
        document = load(path)
        lineage.append((path, document))
    return lineage


def _base_file(file: Path, base: object, place: Place) -> Path:
    remedy = "give the base station's folder as seen from this file, such as 'base: ../today'"
    if not isinstance(base, str) or not base:
        raise refuse(place, "'base' names no folder", remedy)
    path = file.parent / base.replace("\\", "/")
    try:
        for candidate in (path / STATION_FILE, path):
            if candidate.is_file():
                return candidate
    except OSError:
        pass  # a name that no file can have
    raise refuse(place, f"there is no station at '{base}'", remedy)


def apply_variant(base: Document, variant: Document, usual_name: str) -> Document:
    """The base's data with the variant's differences. `usual_name` serves if it gives none.

    First the variant's keys are laid over the base, then its changes are carried out.
    """
    from bahnhofsplan.formats.station.variant_changes import Changer
    from bahnhofsplan.formats.station.variant_model import ChangeModel

    check_format(base)
    overrides = LocatedDict(variant.data, variant.place())
    del overrides["base"]
    written = overrides.pop("changes", None) or []
    if not isinstance(written, list):
        remedy = "begin each change with a dash: '- {close: track 3}'"
        raise refuse(variant.place("changes"), "'changes' is no list", remedy)
    overrides.setdefault("variant", LocatedText(usual_name, variant.place()))
    problems = Problems()
    changes = []
    for index, as_written in enumerate(written):
        if change := variant.validate(ChangeModel, problems, "changes", index):
            changes.append((change, as_written))
    laid_over = _laid_over(_checked(base).data, overrides)
    document = _checked(Document(laid_over, variant.file))
    problems.raise_if_any()
    changer = Changer(document.data)
    for change, as_written in changes:
        changer.apply(change, as_written)
    return Document(changer.result(), variant.file)


def _checked(document: Document) -> Document:
    """With its route table read in, and in a shape that the changes can rely on."""
    document = with_route_table(document)
    document.read_as(StationModel)
    return document


def _laid_over(base: LocatedDict, overrides: LocatedDict) -> Any:
    """Mappings merge by key, routes and processes by id, and closures are added."""
    data = merged(base, overrides)
    for key in (*_ROWS_BY_ID, "closures"):
        old, new = base.get(key), overrides.get(key)
        if isinstance(old, list) and (isinstance(new, list) or new == ""):
            rows = _merged_rows(old, new or []) if key in _ROWS_BY_ID else [*old, *new]
            data[key] = LocatedList(rows, place_of(new))
    if overrides.get("interlocking") and isinstance(base.get("boxes"), dict):
        data["boxes"] = merged(_without_interlockings(base["boxes"]), overrides.get("boxes", ""))
    return data


def _merged_rows(old: list[Any], new: list[Any]) -> list[Any]:
    rows = list(old)
    unchanged = {str(row.get("id")): index for index, row in enumerate(old)}
    for row in new:
        index = unchanged.pop(str(row.get("id")), None) if isinstance(row, dict) else None
        if index is None:
            rows.append(row)
        else:
            rows[index] = merged(rows[index], row)
    return rows


def _without_interlockings(boxes: dict[str, Any]) -> LocatedDict:
    """A variant's `interlocking` holds for every box of its base."""
    bare = {name: without_key(box, "interlocking") for name, box in boxes.items()}
    return LocatedDict(bare, place_of(boxes))
