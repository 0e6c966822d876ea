"""The keys of a train kind, and the train that they describe."""

from itertools import pairwise
from math import inf
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from bahnhofsplan.dynamics.braking import Brakes, ConstantBrakes, FrictionBrakes
from bahnhofsplan.dynamics.resistance import (
    Resistance,
    sauthoff_coaches,
    strahl_engine,
    strahl_wagons,
)
from bahnhofsplan.dynamics.traction import Traction, kummer_motor
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.dynamics.units import GRAVITY
from bahnhofsplan.formats.yaml.fields import (
    Count,
    FileModel,
    Flag,
    Length,
    Names,
    NonNegative,
    Number,
    Positive,
    Text,
)

_EFFORT_KEYS = ("effort", "effort_curve", "motor")
_DEFAULT_BRAKING = 0.5  # m/s²
_DEFAULT_MASS_FACTOR = 1.06
_DEFAULT_ADHESION = 0.2  # for a train with only a power


def within(least: float, most: float, unit: str = "") -> AfterValidator:
    """Refuses what no train has, which is most often a value in another unit."""

    def check(value: float) -> float:
        if not least <= value <= most:
            span = f"{least:g} to {most:g} {unit}".strip()
            raise ValueError(f"{value:g} is not plausible; give {span}")
        return value

    return AfterValidator(check)


def rising_speeds(curve: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    """Refuses a tractive-effort curve whose speeds are out of order."""
    for (low, _), (high, _) in pairwise(curve):
        if high < low:
            raise ValueError(f"{high:g} km/h follows {low:g} km/h; list the speeds in rising order")
    return curve


Speed = Annotated[Positive, within(1, 600, "km/h")]
Gradient = Annotated[Number, within(-300, 300, "‰")]
_Acceleration = Annotated[Positive, within(0.01, 5, "m/s²")]
Mass = Annotated[Positive, within(0.1, 50_000, "t")]
MassFactor = Annotated[Positive, within(1, 2)]
_Force = Annotated[NonNegative, within(0, 5000, "kN")]
_StrahlFactor = Annotated[NonNegative, within(0, 1, "(Strahl's m, 0.05 for a mixed train)")]
_Curve = Annotated[
    tuple[tuple[NonNegative, _Force], ...], Field(min_length=1), AfterValidator(rising_speeds)
]


class MotorModel(FileModel):
    """Kummer's law."""

    effort: _Force
    until: NonNegative
    zero_at: Positive

    @model_validator(mode="after")
    def _falls(self) -> Self:
        if self.zero_at <= self.until:
            raise ValueError("'zero_at' is not above 'until'; give the higher speed as 'zero_at'")
        return self


class ResistanceModel(FileModel):
    """The sum of a + b·V + c·V², Strahl's steam engine, and coaches or goods wagons."""

    a: NonNegative = 0.0
    b: NonNegative = 0.0
    c: NonNegative = 0.0
    engine_mass: Mass | None = None
    gear: Positive = 7.3
    drag_area: Positive = 11.0
    coaches: Count | None = None
    axles: Annotated[Count, within(2, 4)] = 4
    area: Positive = 1.45
    wagons: _StrahlFactor | None = None

    @model_validator(mode="after")
    def _one_load(self) -> Self:
        if self.coaches is not None and self.wagons is not None:
            raise ValueError("both 'coaches' and 'wagons' are given; keep one")
        return self

    def of_train(self, mass: float, adhesive_mass: float) -> Resistance:
        """For a train of these masses in t, the engine's included."""
        total = Resistance(self.a, self.b, self.c)
        engine = min(self.engine_mass or 0.0, mass)
        if engine:
            total += strahl_engine(engine, min(adhesive_mass, engine), self.gear, self.drag_area)
        if self.coaches:
            total += sauthoff_coaches(mass - engine, self.coaches, self.axles, self.area)
        if self.wagons is not None:
            total += strahl_wagons(mass - engine, self.wagons)
        return total


class TrainKindModel(FileModel):
    """One entry of `trains:`. What it leaves out comes from the kind that it is `like`."""

    like: Text | None = None
    file: Names | None = None
    id: Text | None = None
    formation: Names | None = None
    categories: Names = ()
    length: Annotated[Length, within(1, 10_000, "m")] | None = None
    speed: Speed | None = None
    acceleration: _Acceleration | None = None
    mass: Mass | None = None
    mass_factor: MassFactor | None = None
    adhesive_mass: Mass | None = None
    braked_mass: Mass | None = None
    adhesion: Annotated[Positive, within(0.01, 1)] | None = None
    effort: _Force | None = None
    effort_curve: _Curve | None = None
    motor: MotorModel | None = None
    power: Annotated[Positive, within(10, 50_000, "kW")] | None = None
    resistance: ResistanceModel | None = None
    braking: _Acceleration | None = None
    brake_pressure: Annotated[Positive, within(1, 250, "% of the weight")] | None = None
    rails: Literal["wet", "dry"] | None = None
    brake_delay: Annotated[NonNegative, within(0, 60, "s")] | None = None
    express: Flag | None = None
    freight: Flag | None = None
    railcar: Flag | None = None
    source: Text | None = None

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        for keys in (
            _EFFORT_KEYS,
            ("braking", "brake_pressure"),
            ("like", "file"),
            ("id", "formation"),
        ):
            given = [key for key in keys if getattr(self, key) is not None]
            if len(given) > 1:
                raise ValueError(f"both '{given[0]}' and '{given[1]}' are given; keep one")
        if (self.id or self.formation) and not self.file:
            raise ValueError("'id' and 'formation' choose from a railtoolkit file; add 'file:'")
        return self

    def laid_over(self, base: "TrainKindModel") -> "TrainKindModel":
        """The base with this entry's values; another way to pull or brake replaces the base's."""
        given = {key: getattr(self, key) for key in self.model_fields_set}
        dropped: list[str] = ["categories", "source"]
        if given.keys() & _EFFORT_KEYS:
            dropped += [*_EFFORT_KEYS, "acceleration"]
            if "effort" not in given:
                dropped.append("power")
        elif "acceleration" in given and "power" not in given:
            dropped += [*_EFFORT_KEYS, "power"]
        if "braking" in given and base.braking is None:
            dropped += ["brake_pressure", "rails", "brake_delay"]
        if "brake_pressure" in given and base.brake_pressure is None:
            dropped += ["braking", "brake_delay"]
        cleared = {key: TrainKindModel.model_fields[key].default for key in dropped}
        return base.model_copy(update=cleared | given)

    def train(self, name: str) -> Train:
        """Raises ValueError("cause; remedy") if the keys do not make a whole train."""
        inherit = "or take it from another kind, as with 'like: regional'"
        if self.length is None or self.speed is None:
            missing = "length" if self.length is None else "speed"
            raise ValueError(f"'{missing}' is missing; add it, {inherit}")
        traction = self._traction()
        if traction is None and self.acceleration is None:
            raise ValueError(f"nothing says how it starts; add 'acceleration', {inherit}")
        mass = self.mass or 0.0
        adhesive_mass = min(self.adhesive_mass or mass, mass)
        resistance = Resistance()
        if self.resistance:
            resistance = self.resistance.of_train(mass, adhesive_mass)
        return Train(
            name=name,
            length=self.length,
            max_speed=self.speed,
            acceleration=self.acceleration,
            brakes=self._brakes(),
            traction=traction,
            resistance=resistance,
            mass=self.mass,
            mass_factor=self.mass_factor or _DEFAULT_MASS_FACTOR,
            adhesive_mass=adhesive_mass or None,
            braked_mass=min(self.braked_mass or mass, mass) or None,
            adhesion=self.adhesion,
            express=bool(self.express),
            freight=bool(self.freight),
            railcar=bool(self.railcar),
            source=self.source or "",
        )

    def _traction(self) -> Traction | None:
        if self.effort is None and not (self.effort_curve or self.motor or self.power):
            return None
        if self.mass is None:
            raise ValueError("a tractive effort or power needs the train's mass; add 'mass' in t")
        power = self.power or inf
        if self.motor:
            motor = kummer_motor(self.motor.effort, self.motor.until, self.motor.zero_at)
            return Traction(motor.speeds, motor.forces, power)
        if self.effort_curve:
            speeds, forces = zip(*self.effort_curve, strict=True)
            return Traction(speeds, forces, power)
        grip = (self.adhesion or _DEFAULT_ADHESION) * (self.adhesive_mass or self.mass) * GRAVITY
        return Traction((0.0,), (grip if self.effort is None else self.effort,), power)

    def _brakes(self) -> Brakes:
        if self.brake_pressure is None:
            if self.rails:
                remedy = "give 'brake_pressure', or a 'braking' rate that suits the weather"
                raise ValueError(f"'rails' has no effect on a constant braking rate; {remedy}")
            return ConstantBrakes(self.braking or _DEFAULT_BRAKING, self.brake_delay or 0.0)
        delay = FrictionBrakes().delay if self.brake_delay is None else self.brake_delay
        return FrictionBrakes(self.brake_pressure, self.rails != "dry", delay)
