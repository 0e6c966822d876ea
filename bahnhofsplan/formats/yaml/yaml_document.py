"""A YAML file whose values know their lines."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from bahnhofsplan.core.errors import Place, Problems, refuse
from bahnhofsplan.formats.io.encoding import read_text
from bahnhofsplan.formats.io.located import has_child, merged, place_of
from bahnhofsplan.formats.io.size_limits import MAX_YAML_BYTES, read_bytes
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.yaml.model_errors import explain, recased
from bahnhofsplan.formats.yaml.yaml_parser import parse_yaml

FORMAT = 1
Model = TypeVar("Model", bound=BaseModel)


@dataclass(frozen=True, slots=True)
class Document:
    """`data` is made of the types in `located`; plain dicts and lists may be mixed in."""

    data: Any
    file: str = ""

    def place(self, *keys: str | int) -> Place:
        """Where the value under these keys stands, or else the nearest one above it."""
        return self._find(keys)[1]

    def get(self, *keys: str | int) -> Any:
        """The data under these keys, or None."""
        return self._find(keys)[0]

    def merged(self, override: "Document") -> "Document":
        """With the other's values laid over these; each keeps its own place."""
        return Document(merged(self.data, override.data), override.file)

    def validate(self, model: type[Model], problems: Problems, *keys: str | int) -> Model | None:
        """The data, or the part under `keys`, as a model; else None, with problems added."""
        data, place = self._find(keys)
        try:
            return model.model_validate({} if data is None else data)
        except ValidationError as error:
            faults = error
        corrected = recased(faults, data)
        if corrected is not data:
            try:
                return model.model_validate(corrected)
            except ValidationError as error:
                faults = error
        problems.extend(explain(faults, model, corrected, place))
        return None

    def read_as(self, model: type[Model]) -> Model:
        """The data as a model; its faults are raised together."""
        problems = Problems()
        checked = self.validate(model, problems)
        if checked is None:
            raise problems.error()
        return checked

    def _find(self, keys: tuple[str | int, ...]) -> tuple[Any, Place]:
        data = self.data
        place = place_of(self.data, Place(self.file))
        for key in keys:
            if not has_child(data, key):
                return None, place
            data = data[key]
            place = place_of(data, place)
        return data, place


def load_yaml(path: Path, problems: Problems | None = None) -> Document:
    """With `problems`, a key given twice is added there, so that further faults are found too."""
    return loads_yaml(yaml_text(path), str(path), problems)


def yaml_text(path: Path) -> str:
    """The file's text, within the size limit for YAML."""
    return read_text(read_bytes(path, MAX_YAML_BYTES), str(path))


def loads_yaml(text: str, file: str = "", problems: Problems | None = None) -> Document:
    """As `load_yaml`, from a text."""
    faults = Problems() if problems is None else problems
    document = Document(parse_yaml(text, file, faults), file)
    if problems is None:
        faults.raise_if_any()
    return document


def check_format(document: Document, newest: int = FORMAT) -> None:
    """Refuses a file whose `format` is missing or newer than this program."""
    version = document.get("format")
    place = document.place("format")
    if not version:
        cause = "'format' is missing" if document.data else "the file is empty"
        raise refuse(place, cause, f"begin the file with the line 'format: {newest}'")
    number = re.fullmatch(r"\d{1,6}([.,]\d{1,6})?", str(version).strip(), re.ASCII)
    value = float(number[0].replace(",", ".")) if number else 0.0
    if value > newest:
        cause = f"the file has format {version}, and this program reads up to format {newest}"
        raise refuse(place, cause, "install a newer bahnhofsplan")
    if value < 1 or not value.is_integer():
        raise refuse(place, f"there is no format {quoted(version)}", f"write 'format: {newest}'")
