"""Finding the train of a run: a kind of the catalogue, or one in a file."""

from pathlib import Path

from bahnhofsplan.core.errors import Place, Problems, refuse, suggest
from bahnhofsplan.dynamics.catalogue import TrainCatalogue
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.formats.io.located import LocatedDict
from bahnhofsplan.formats.rolling_stock.railtoolkit import (
    NamedPick,
    is_rolling_stock,
    read_rolling_stock,
)
from bahnhofsplan.formats.rolling_stock.train_reader import read_catalogue
from bahnhofsplan.formats.station.station_file import STATION_FILE
from bahnhofsplan.formats.station.variant_file import base_folders, load_station_document
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import Document, check_format, load_yaml


def read_train(train: str | Path, choice: NamedPick) -> Train:
    """`train` is a kind, a category, a railtoolkit file, or a file or station with `trains:`."""
    if isinstance(train, str) and not train.lower().endswith((".yaml", ".yml", ".json")):
        catalogue = _catalogue(Templates(), None)
        if kind := catalogue.for_category(train):
            if choice.wanted:
                cause = f"'{train}' is a train kind and no file to choose from"
                raise refuse(Place(choice.how), cause, "leave the option out")
            return kind
        if not train or not _exists(Path(train)):
            cause = f"'{train}' is neither a train kind nor a file"
            raise refuse(Place("TRAIN"), cause, suggest(train, catalogue.kinds))
    return _train_in_file(Path(train), choice)


def _train_in_file(path: Path, choice: NamedPick) -> Train:
    station_file = path / STATION_FILE
    if not _exists(station_file):
        return train_from_document(load_yaml(path), path.stem, choice)
    document = load_station_document(station_file)
    templates = Templates.for_station(path, *base_folders(station_file))
    return train_from_document(document, path.stem, choice, templates)


def train_from_document(
    document: Document, stem: str, choice: NamedPick, station_templates: Templates | None = None
) -> Train:
    """`stem` names a train that has no name. With `station_templates`, it is a station's data."""
    place = Place(document.file)
    if is_rolling_stock(document):
        name, model = read_rolling_stock([document], choice, None, place)
        return model.train(name)
    if not isinstance(document.data, dict) or {"line", "paths"} & document.data.keys():
        raise refuse(place, "this is not a train", "give the train first, then the path")
    if document.get("format"):
        check_format(document)
    if not station_templates and "trains" not in document.data:
        document = _as_one_kind(document, stem)
    catalogue = _catalogue(station_templates or Templates(), document)
    if choice.wanted and (kind := catalogue.for_category(choice.wanted)):
        return kind
    in_file = {str(name): catalogue.kinds[name] for name in document.get("trains") or ()}
    offered = in_file if in_file and not choice.wanted else catalogue.kinds
    return choice.among(offered, "train kind", place)


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:
        return False


def _as_one_kind(document: Document, stem: str) -> Document:
    """A file may hold the keys of one kind, with no `trains:` above them."""
    keys = {key: value for key, value in document.data.items() if key not in ("format", "name")}
    name = str(document.get("name") or stem)
    return Document({"trains": {name: LocatedDict(keys, document.place())}}, document.file)


def _catalogue(templates: Templates, document: Document | None) -> TrainCatalogue:
    problems = Problems()
    catalogue = read_catalogue(templates, document, problems)
    problems.raise_if_any()
    return catalogue
