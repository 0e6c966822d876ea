"""A variant: a station file that names its `base` and says only what differs from it."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

from bahnhofsplan.core.errors import Place, Problems, refuse
from bahnhofsplan.formats.io.located import LocatedDict, LocatedList, LocatedText, merged, place_of
from bahnhofsplan.formats.station.station_file import STATION_FILE, route_table_path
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
    *variants, (_, document) = _lineage(path, lambda file: load_yaml(file, problems))
    for file, variant in reversed(variants):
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
    kept = {key: value for key in ("format", "base") if (value := document.get(key)) is not None}
    return Document(LocatedDict(kept, document.place()), file)


def _lineage(path: Path, load: Callable[[Path], Document]) -> list[tuple[Path, Document]]:
    lineage = [(path, load(path))]
    while (base := lineage[-1][1].get("base")) is not None:
        file, document = lineage[-1]
        check_format(document)
        found = _base_file(file, base, document.place("base"))
        if any(found.samefile(earlier) for earlier, _ in lineage):
            cause = f"'{base}' is this variant itself, or is based on it"
            raise refuse(document.place("base"), cause, "name the station that it differs from")
        lineage.append((found, load(found)))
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
    """The base's data with the variant's differences. `usual_name` serves if it gives none."""
    from bahnhofsplan.formats.station.variant_changes import ChangeModel, Changer

    check_format(base)
    own = LocatedDict(variant.data, variant.place())
    del own["base"]
    written = own.pop("changes", None) or []
    if not isinstance(written, list):
        remedy = "begin each change with a dash: '- {close: track 3}'"
        raise refuse(variant.place("changes"), "'changes' is no list", remedy)
    own.setdefault("variant", LocatedText(usual_name, variant.place()))
    problems = Problems()
    changes = [variant.validate(ChangeModel, problems, "changes", n) for n in range(len(written))]
    document = _checked(Document(_laid_over(_checked(base).data, own), variant.file))
    problems.raise_if_any()
    changer = Changer(document.data)
    for change, as_written in zip(filter(None, changes), written, strict=True):
        changer.apply(change, as_written)
    return Document(changer.result(), variant.file)


def _checked(document: Document) -> Document:
    """With its route table read in, and in a shape that the changes can rely on."""
    if table := route_table_path(document):
        from bahnhofsplan.formats.station.route_table import read_route_table

        document = document.merged(Document({"routes": read_route_table(table)}, document.file))
    problems = Problems()
    document.validate(StationModel, problems)
    problems.raise_if_any()
    return document


def _laid_over(base: LocatedDict, own: LocatedDict) -> Any:
    """Mappings merge by key, routes and processes by id, and closures are added."""
    data = merged(base, own)
    for key in (*_ROWS_BY_ID, "closures"):
        old, new = base.get(key), own.get(key)
        if isinstance(old, list) and (isinstance(new, list) or new == ""):
            rows = _merged_rows(old, new or []) if key in _ROWS_BY_ID else [*old, *new]
            data[key] = LocatedList(rows, place_of(new))
    if own.get("interlocking") and isinstance(base.get("boxes"), dict):
        data["boxes"] = merged(_without_interlockings(base["boxes"]), own.get("boxes", ""))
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
    return LocatedDict(
        {
            name: LocatedDict({k: box[k] for k in box if k != "interlocking"}, place_of(box))
            for name, box in boxes.items()
        },
        place_of(boxes),
    )
