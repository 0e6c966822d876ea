"""Reading the path of a run: our own format, and railtoolkit's of 2022 and 2024."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, ClassVar, NamedTuple

from pydantic import Field, model_validator

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.errors import Place, Problems, refuse
from bahnhofsplan.dynamics.journey import Measure, RunningPath, TimingPoint
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.formats.io.values import parse_number
from bahnhofsplan.formats.rolling_stock.railtoolkit import ForeignModel, NamedPick
from bahnhofsplan.formats.rolling_stock.train_model import Gradient, Speed
from bahnhofsplan.formats.yaml.fields import (
    Duration,
    FileModel,
    NonNegative,
    Number,
    Text,
    parsed_by,
)
from bahnhofsplan.formats.yaml.yaml_document import Document, check_format, load_yaml

_LONGEST_PATH = 3_000_000  # m
_LEAST_RADIUS = 10  # m
_TRAIN_KEYS = {"trains", "vehicles", "like", "acceleration", "mass"}


def _metres(text: str, place: Place) -> float:
    if text.endswith("km"):
        return round(1000 * parse_number(text.removesuffix("km"), place), 6)
    return parse_number(text.removesuffix("m"), place, grouped=True)


class _PathRow(FileModel):
    at: Annotated[float, parsed_by(_metres)]
    speed: Speed | None = None
    gradient: Gradient | None = None
    radius: NonNegative | None = None
    name: Text | None = None
    measure: Measure = "front"
    stop: Duration | None = None


class PathModel(FileModel):
    format: Text | None = None
    name: Text | None = None
    line: tuple[_PathRow, ...] = Field(min_length=2)


class _ListOrKeys(ForeignModel):
    """The schema of 2022 has lists where that of 2024 has keys."""

    order: ClassVar[tuple[str, ...]]

    @model_validator(mode="before")
    @classmethod
    def _named(cls, data: Any) -> Any:
        return dict(zip(cls.order, data, strict=False)) if isinstance(data, list) else data


class _PathSection(_ListOrKeys):
    order = ("position", "speed", "resistance")
    position: Number
    speed: Speed | None = None
    resistance: Gradient | None = None


class _PointOfInterest(_ListOrKeys):
    order = ("position", "label", "measure")
    position: Number
    label: Text
    measure: Measure = "front"


class _ForeignPath(ForeignModel):
    id: Text = ""
    name: Text = ""
    description: Text = ""
    characteristic_sections: tuple[_PathSection, ...] = Field(min_length=2)
    points_of_interest: tuple[_PointOfInterest, ...] = ()


class _ForeignPaths(ForeignModel):
    paths: tuple[_ForeignPath, ...] = Field(min_length=1)


class _ProfileChange(NamedTuple):
    """From this position on; None leaves a value as it was."""

    place: Place
    position: float
    speed: float | None
    gradient: float | None
    radius: float | None = None


def read_running_path(path: Path, choice: NamedPick) -> RunningPath:
    """`choice` picks among the paths of a railtoolkit file."""
    return path_from_document(load_yaml(path), path, choice)


def path_from_document(document: Document, path: Path, choice: NamedPick) -> RunningPath:
    """`path` only serves as its name."""
    if document.get("paths") is not None:
        return _railtoolkit_path(document, choice)
    if not isinstance(document.data, dict) or _TRAIN_KEYS & document.data.keys():
        remedy = "give the train first, then a file with 'line:' or railtoolkit's 'paths:'"
        raise refuse(document.place(), "this is not a running path", remedy)
    if choice.wanted is not None:
        raise refuse(Place(choice.how), f"{path} holds only one path", "leave the option out")
    return _own_path(document, path.stem)


def _own_path(document: Document, stem: str) -> RunningPath:
    if document.get("format"):
        check_format(document)
    model = document.read_as(PathModel)
    problems = Problems()
    changes = []
    points = []
    for index, row in enumerate(model.line):
        place = document.place("line", index)
        changes.append(_ProfileChange(place, row.at, row.speed, row.gradient, row.radius))
        if row.radius and row.radius < _LEAST_RADIUS:
            remedy = "give it in metres, or 0 for straight track"
            problems.add(place, f"no curve has a radius of {row.radius:g} m", remedy)
        if row.stop is not None and row.measure != "front":
            remedy = "leave out 'measure', and give the place where the head stands"
            problems.add(place, "a stop is measured at the front", remedy)
        if row.name or row.stop is not None:
            dwell = None if row.stop is None else row.stop / SECOND
            points.append(TimingPoint(row.name or f"{row.at:g} m", row.at, row.measure, dwell))
    return RunningPath(model.name or stem, _stretches(changes, problems), tuple(points))


def _railtoolkit_path(document: Document, choice: NamedPick) -> RunningPath:
    paths = document.read_as(_ForeignPaths).paths
    indices = {path.id or str(index + 1): index for index, path in enumerate(paths)}
    index = choice.among(indices, "path", document.place("paths"))
    path = paths[index]
    changes = []
    for row, section in enumerate(path.characteristic_sections):
        place = document.place("paths", index, "characteristic_sections", row)
        changes.append(_ProfileChange(place, section.position, section.speed, section.resistance))
    changes.sort(key=lambda change: change.position)  # the schema prescribes no order
    points = tuple(
        TimingPoint(point.label, point.position, point.measure) for point in path.points_of_interest
    )
    name = path.name or path.description or path.id
    return RunningPath(name, _stretches(changes, Problems()), points, point_mass=True)


def _stretches(changes: Sequence[_ProfileChange], problems: Problems) -> tuple[Stretch, ...]:
    stretches: list[Stretch] = []
    speed = gradient = radius = 0.0
    for here, there in pairwise(changes):
        speed = speed if here.speed is None else here.speed
        gradient = gradient if here.gradient is None else here.gradient
        radius = radius if here.radius is None else here.radius
        if there.position < here.position:
            cause = f"{there.position:.10g} m follows {here.position:.10g} m"
            problems.add(there.place, cause, "list the positions in rising order")
        elif there.position > here.position:
            stretches.append(Stretch(here.position, there.position, speed, gradient, radius))
    if stretches and not stretches[0].speed:
        problems.add(changes[0].place, "the path begins with no speed limit", "add 'speed' here")
    length = changes[-1].position - changes[0].position
    if not problems and not 1 <= length <= _LONGEST_PATH:
        remedy = f"give positions in metres, from 1 m to {_LONGEST_PATH // 1000} km apart"
        problems.add(changes[-1].place, f"the path is {length:.10g} m long", remedy)
    problems.raise_if_any()
    return tuple(stretches)
