"""Rolling stock in railtoolkit's YAML, with the formulas by which TrainRuns.jl reads it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal, NamedTuple, TypeVar

from pydantic import AfterValidator, ConfigDict, Field

from bahnhofsplan.core.errors import Notice, Place, Problems, refuse, suggest
from bahnhofsplan.dynamics.numerics import interpolate
from bahnhofsplan.dynamics.resistance import Resistance, specific_resistance
from bahnhofsplan.dynamics.units import GRAVITY
from bahnhofsplan.formats.rolling_stock.train_model import (
    Mass,
    MassFactor,
    ResistanceModel,
    Speed,
    TrainKindModel,
    rising_speeds,
)
from bahnhofsplan.formats.yaml.fields import FileModel, NonNegative, Number, Positive, Text
from bahnhofsplan.formats.yaml.yaml_document import Document

# What TrainRuns.jl takes where a file is silent.
_HEADWIND = 15.0
_FREIGHT_BRAKING = 0.225
_PASSENGER_BRAKING = 0.375
_ENGINE_MASS_FACTOR = 1.09
_WAGON_MASS_FACTOR = 1.06
_ADHESION = 0.2
_NO_SPEED_LIMIT = 600.0

Item = TypeVar("Item")


class ForeignModel(FileModel):
    """railtoolkit's schemas allow keys of one's own."""

    model_config = ConfigDict(extra="ignore")


class _Vehicle(ForeignModel):
    id: Text
    name: Text = ""
    vehicle_type: Literal["traction unit", "multiple unit", "freight", "passenger"]
    length: Positive
    mass: Mass
    load_limit: NonNegative = 0.0
    mass_traction: NonNegative | None = None
    speed_limit: Speed = _NO_SPEED_LIMIT
    rotation_mass: MassFactor | None = None
    base_resistance: NonNegative = 0.0
    rolling_resistance: NonNegative = 0.0
    air_resistance: NonNegative = 0.0
    a_braking: Number | None = None
    tractive_effort: Annotated[
        tuple[tuple[NonNegative, NonNegative], ...], AfterValidator(rising_speeds)
    ] = ()

    @property
    def pulls(self) -> bool:
        return self.vehicle_type in ("traction unit", "multiple unit")

    @property
    def driven_mass(self) -> float:
        return min(self.mass_traction or self.mass, self.mass) if self.pulls else 0.0

    @property
    def mass_factor(self) -> float:
        return self.rotation_mass or (_ENGINE_MASS_FACTOR if self.pulls else _WAGON_MASS_FACTOR)

    @property
    def effort_curve(self) -> tuple[tuple[float, float], ...]:
        """km/h and N; where none is given, adhesion is the only limit."""
        return self.tractive_effort or ((0.0, 1000 * _ADHESION * GRAVITY * self.driven_mass),)

    def resistance(self) -> Resistance:
        base, rolling, air = self.base_resistance, self.rolling_resistance, self.air_resistance
        if self.pulls:
            return (
                specific_resistance(self.driven_mass, base)
                + specific_resistance(self.mass - self.driven_mass, rolling)
                + specific_resistance(self.mass, 0.0, air=air, headwind=_HEADWIND)
            )
        loaded = self.mass + self.load_limit
        if self.vehicle_type == "freight":
            return specific_resistance(loaded, base, air=air)
        return specific_resistance(loaded, base, rolling, air, _HEADWIND)


class _Formation(ForeignModel):
    id: Text
    name: Text = ""
    formation: tuple[Text, ...] = Field(min_length=1)


class _RollingStock(ForeignModel):
    trains: tuple[_Formation, ...] = ()
    vehicles: tuple[_Vehicle, ...] = ()


def is_rolling_stock(document: Document) -> bool:
    """Whether a file is in railtoolkit's format for vehicles and trains."""
    return document.get("vehicles") is not None or isinstance(document.get("trains"), list)


@dataclass(frozen=True, slots=True)
class NamedPick:
    """Which of a file's trains or paths the user named, and `how` one is named."""

    wanted: str | None
    how: str
    notices: list[Notice] | None = None
    """With a list to say so in, the first of several is taken, as TrainRuns.jl does."""

    def among(self, items: Mapping[str, Item], what: str, place: Place) -> Item:
        """The item that was named, or the only one; `what` is the word for one."""
        if not items:
            raise refuse(place, f"the file holds no {what}", "check that it is the right file")
        if self.wanted is not None:
            if self.wanted not in items:
                cause = f"the file holds no {what} '{self.wanted}'"
                raise refuse(place, cause, suggest(self.wanted, items))
            return items[self.wanted]
        first, *others = items
        if others:
            cause = f"the file holds more than one {what}"
            if self.notices is None:
                raise refuse(place, cause, f"name one with {self.how}, such as '{first}'")
            english = f"{cause}, and '{first}' is taken; name another with {self.how}"
            german = f"Die Datei enthält mehrere Einträge; verwendet wird '{first}'"
            self.notices.append(Notice(first, english, german, place))
        return items[first]


class _OfferedTrain(NamedTuple):
    name: str
    formation: Sequence[str]
    place: Place


def read_rolling_stock(
    documents: Sequence[Document], choice: NamedPick, formation: Sequence[str] | None, place: Place
) -> tuple[str, TrainKindModel]:
    """The name and values of one train, fully loaded. With no trains, a unit runs alone."""
    vehicles, trains = _vehicles_and_trains(documents)
    if formation:
        train = _OfferedTrain(formation[0], formation, place)
    else:
        train = _chosen_train(vehicles, trains, choice, place)
    problems = Problems()
    for vehicle_id in dict.fromkeys(train.formation):
        if vehicle_id not in vehicles:
            remedy = suggest(vehicle_id, vehicles, "add it, or name the file that holds it too")
            problems.add(train.place, f"there is no vehicle '{vehicle_id}'", remedy)
    problems.raise_if_any()
    consist = [vehicles[vehicle_id] for vehicle_id in train.formation]
    if not any(vehicle.pulls for vehicle in consist):
        remedy = "add a traction unit to its formation"
        raise refuse(train.place, f"nothing pulls '{train.name}'", remedy)
    return train.name, _kind(train.name, consist)


def _vehicles_and_trains(
    documents: Sequence[Document],
) -> tuple[dict[str, _Vehicle], dict[str, _OfferedTrain]]:
    """Both by their id."""
    problems = Problems()
    vehicles = {}
    trains = {}
    for document in documents:
        stock = document.validate(_RollingStock, problems)
        if stock is None:
            continue
        for vehicle in stock.vehicles:
            vehicles[vehicle.id] = vehicle
        for index, train in enumerate(stock.trains):
            place = document.place("trains", index)
            trains[train.id] = _OfferedTrain(train.name or train.id, train.formation, place)
    problems.raise_if_any()
    return vehicles, trains


def _chosen_train(
    vehicles: Mapping[str, _Vehicle],
    trains: dict[str, _OfferedTrain],
    choice: NamedPick,
    place: Place,
) -> _OfferedTrain:
    units = {}
    for vehicle in vehicles.values():
        if vehicle.pulls:
            units[vehicle.id] = _OfferedTrain(vehicle.name or vehicle.id, (vehicle.id,), place)
    if vehicles and not trains and not units:
        remedy = "list it with an engine's file under 'file:' and give a 'formation:'"
        raise refuse(place, "the file holds only wagons, and nothing pulls them", remedy)
    offered = (units | trains) if choice.wanted else (trains or units)
    return choice.among(offered, "train or traction unit", place)


def _kind(name: str, consist: Sequence[_Vehicle]) -> TrainKindModel:
    types = {vehicle.vehicle_type for vehicle in consist}
    passenger = bool(types & {"passenger", "multiple unit"})
    braking_rates = [abs(vehicle.a_braking) for vehicle in consist if vehicle.a_braking]
    resistance = sum((vehicle.resistance() for vehicle in consist), Resistance())
    empty_mass = sum(vehicle.mass for vehicle in consist)
    return TrainKindModel.model_construct(
        length=sum(vehicle.length for vehicle in consist),
        speed=min(vehicle.speed_limit for vehicle in consist),
        mass=empty_mass + sum(vehicle.load_limit for vehicle in consist),
        mass_factor=sum(vehicle.mass * vehicle.mass_factor for vehicle in consist) / empty_mass,
        adhesive_mass=sum(vehicle.driven_mass for vehicle in consist),
        effort_curve=_joint_effort([vehicle for vehicle in consist if vehicle.pulls]),
        resistance=ResistanceModel.model_construct(a=resistance.a, b=resistance.b, c=resistance.c),
        braking=min(braking_rates, default=_PASSENGER_BRAKING if passenger else _FREIGHT_BRAKING),
        freight="freight" in types and not passenger,
        railcar=types == {"multiple unit"},
        source=f"railtoolkit: {name}",
    )


def _joint_effort(units: Sequence[_Vehicle]) -> tuple[tuple[float, float], ...]:
    """km/h and kN of all traction units together."""
    if len(units) == 1:
        return tuple((speed, force / 1000) for speed, force in units[0].effort_curve)
    tables = []
    all_speeds: set[float] = set()
    for unit in units:
        speeds, forces = zip(*unit.effort_curve, strict=True)
        tables.append((speeds, forces))
        all_speeds.update(speeds)
    curve = []
    for speed in sorted(all_speeds):
        newtons = sum(interpolate(speeds, forces, speed) for speeds, forces in tables)
        curve.append((speed, newtons / 1000))
    return tuple(curve)
