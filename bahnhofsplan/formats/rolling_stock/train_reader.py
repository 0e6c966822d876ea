"""Reading train kinds: the shipped catalogue, and a file's own `trains:`."""

from pathlib import Path, PureWindowsPath

from bahnhofsplan.core.errors import InputError, Place, Problems, refuse, suggest
from bahnhofsplan.dynamics.catalogue import DEFAULT_KIND, TrainCatalogue
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.formats.rolling_stock.train_model import TrainKindModel
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import Document, load_yaml

_LONGEST_CHAIN = 50  # of kinds that are each like a later one


def read_catalogue(
    templates: Templates, document: Document | None, problems: Problems
) -> TrainCatalogue:
    """The kinds of each trains.yaml, then those under the document's `trains` key.

    A kind with an earlier one's name changes only the values that it gives. A faulty entry adds
    problems and stands in as the default kind, so that its users give no further messages.
    """
    kinds = _KindReader(problems)
    for path in templates.paths("trains.yaml"):
        kinds.read(load_yaml(path))
    if document is not None:
        kinds.read(document)
    return TrainCatalogue(kinds.trains, kinds.categories)


class _KindReader:
    """Completes each kind from the one that it is `like`, in whatever order they stand."""

    def __init__(self, problems: Problems) -> None:
        self.trains: dict[str, Train] = {}
        self.categories: dict[str, str] = {}
        self._problems = problems
        self._complete: dict[str, TrainKindModel] = {}
        self._waiting: dict[str, TrainKindModel | None] = {}  # None for a faulty one
        self._begun: list[str] = []  # each is like the next

    def read(self, document: Document) -> None:
        entries = document.get("trains") or {}
        if not isinstance(entries, dict):
            remedy = "write each kind as 'name: {length: 200, speed: 120, acceleration: 0.6}'"
            self._problems.add(document.place("trains"), "'trains' holds no train kinds", remedy)
            return
        self._waiting = {
            str(name): document.validate(TrainKindModel, self._problems, "trains", name)
            for name in entries
        }
        self._claim_categories(document)
        while self._waiting:
            self._resolve(next(iter(self._waiting)), document)

    def _claim_categories(self, document: Document) -> None:
        claimed: dict[str, str] = {}
        for name, entry in self._waiting.items():
            if entry is None:
                continue
            for category in entry.categories:
                if (other := claimed.setdefault(category.casefold(), name)) != name:
                    cause = f"category '{category}' is given to both '{other}' and '{name}'"
                    place = document.place("trains", name, "categories")
                    self._problems.add(place, cause, "remove it from one")
        self.categories |= claimed

    def _resolve(self, name: str, document: Document) -> None:
        entry = self._waiting.pop(name)
        self._begun.append(name)
        try:
            if entry is not None and (whole := self._whole(name, entry, document)):
                self.trains[name] = whole.train(name)
                self._complete[name] = whole
        except InputError as error:
            self._problems.extend(error.problems)
        except ValueError as error:
            cause, _, remedy = str(error).partition("; ")
            self._problems.add(document.place("trains", name), f"train '{name}': {cause}", remedy)
        self._begun.pop()
        if name not in self.trains and DEFAULT_KIND in self.trains:
            self.trains[name] = self.trains[DEFAULT_KIND]

    def _whole(self, name: str, entry: TrainKindModel, document: Document) -> TrainKindModel | None:
        """The entry with all that it inherits; None if its base has been reported as faulty."""
        if entry.file:
            base = _from_files(entry, document.place("trains", name, "file"))
        elif entry.like and entry.like != name:
            if (parent := self._parent(entry.like, document, name)) is None:
                return None
            base = parent
        elif name in self._complete:
            base = self._complete[name]
        elif entry.like:
            raise ValueError("it is 'like' itself; name another kind")
        else:
            return entry if entry.source else entry.model_copy(update={"source": "own values"})
        whole = entry.laid_over(base)
        changed = entry.model_fields_set - {"like", "file", "id", "formation", "categories"}
        source = entry.source or (f"own values over: {base.source}" if changed else base.source)
        return whole.model_copy(update={"source": source})

    def _parent(self, like: str, document: Document, name: str) -> TrainKindModel | None:
        place = document.place("trains", name, "like")
        if like in self._begun:
            circle = " is like ".join(f"'{kind}'" for kind in (*self._begun, like))
            raise refuse(place, f"the kinds go round in a circle: {circle}", "remove one 'like'")
        if like in self._waiting:
            if len(self._begun) > _LONGEST_CHAIN:
                raise refuse(place, "too many kinds are 'like' a later one", "put the bases first")
            self._resolve(like, document)
        if like not in self.trains:
            remedy = suggest(like, [*self.trains, *self._waiting])
            raise refuse(place, f"there is no train kind '{like}'", remedy)
        return self._complete.get(like)


def _from_files(entry: TrainKindModel, place: Place) -> TrainKindModel:
    from bahnhofsplan.formats.rolling_stock.railtoolkit import NamedPick, read_rolling_stock

    documents = []
    for name in entry.file or ():
        # Windows' rules know both kinds of slash, so a station reads the same everywhere.
        relative = PureWindowsPath(name)
        if relative.anchor or ".." in relative.parts:
            remedy = "copy it there, so that the folder can be passed on"
            raise refuse(place, f"'{name}' lies outside the folder of this file", remedy)
        documents.append(load_yaml(Path(place.file).parent.joinpath(*relative.parts)))
    _, model = read_rolling_stock(documents, NamedPick(entry.id, "'id:'"), entry.formation, place)
    return model
