"""Shunting moves by Nebelung's rule, from Müller, Die Fahrdynamik der Verkehrsmittel (1940).

Specific forces are in ‰ of the weight, which is the book's kg/t.
"""

from dataclasses import dataclass
from math import inf, sqrt

from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.motion import Recorder, Run, RunError
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.dynamics.units import KMH, PER_MILLE

HAULING_SPEED = 20.0
PROPELLING_SPEED = 15.0
LIGHT_ENGINE_SPEED = 25.0
SWITCH_ALLOWANCE = 25.0
"""Metres that a move runs on beyond the deciding switch."""
WAGON_RESISTANCE = 3.0

_ENGINE_RESISTANCE = 6.5
_BRAKING_FRICTION = 100.0
_ALLOWANCE_FACTOR = 15.5  # starting or braking costs 15.5·V/p seconds
_MOST_STARTING_AND_BRAKING = 250.0  # m
_WAGONS_PER_BRAKE = 29 / 2  # one manned brake for 29 axles
_ASSUMED_ENGINE_MASS = 80.0  # t, for a train kind that gives only its acceleration


@dataclass(frozen=True, slots=True)
class Rake:
    """An engine with its wagons. The defaults are Müller's mean goods wagon of 18 t and 9 m."""

    engine: Train
    wagons: int = 0
    wagon_mass: float = 18.0
    wagon_length: float = 9.0
    braked_wagons: int | None = None
    """By default one for every 29 axles; all of them if the air brake is connected."""
    starting_adhesion: float = 140.0
    """‰ of the adhesive weight that drivers use in shunting, as Massute measured it."""

    def __post_init__(self) -> None:
        if min(self.wagons, self.wagon_mass, self.wagon_length, self.braked_wagons or 0) < 0:
            raise ValueError("a rake's numbers, masses and lengths cannot be negative")

    @property
    def length(self) -> float:
        return self.engine.length + self.wagons * self.wagon_length

    @property
    def engine_mass(self) -> float:
        return self.engine.mass or _ASSUMED_ENGINE_MASS

    @property
    def mass(self) -> float:
        return self.engine_mass + self.wagons * self.wagon_mass

    @property
    def resistance(self) -> float:
        """In ‰ on level, straight track."""
        extra = (_ENGINE_RESISTANCE - WAGON_RESISTANCE) * self.engine_mass / self.mass
        return WAGON_RESISTANCE + extra

    def acceleration(self, gradient: float = 0.0) -> float:
        """m/s² on a rising gradient. Raises RunError if the engine cannot start the rake."""
        effort = self.starting_adhesion * (self.engine.adhesive_mass or self.engine_mass)
        if self.engine.traction is not None:
            effort = min(effort, self.engine.traction.force(0.0) / PER_MILLE)
        surplus = effort / self.mass - gradient - self.resistance
        if surplus <= 0:
            needed = self.mass * (gradient + self.resistance)
            cause = (
                f"engine '{self.engine.name}' is too weak to start {self._load(gradient)}: "
                f"it pulls {effort * PER_MILLE:.0f} kN and needs over {needed * PER_MILLE:.0f} kN"
            )
            raise RunError(0.0, cause, "take fewer wagons or a heavier engine")
        return min(_rate(surplus), self.engine.acceleration or inf)

    def deceleration(self, gradient: float = 0.0) -> float:
        """m/s² on a rising gradient. Raises RunError if the brakes cannot stop the rake."""
        manned = round(self.wagons / _WAGONS_PER_BRAKE)
        wagons = min(manned if self.braked_wagons is None else self.braked_wagons, self.wagons)
        braked = (self.engine.braked_mass or self.engine_mass) + wagons * self.wagon_mass
        surplus = _BRAKING_FRICTION * braked / self.mass + gradient + self.resistance
        if surplus <= 0:
            cause = f"engine '{self.engine.name}' cannot stop {self._load(gradient)}"
            raise RunError(0.0, cause, "brake more of the wagons, or take fewer")
        return _rate(surplus)

    def _load(self, gradient: float) -> str:
        wagons = quantity(self.wagons, "wagon")
        ground = "the level"
        if gradient:
            ground = f"a {'rise' if gradient > 0 else 'fall'} of {abs(gradient):.3g} ‰"
        return f"{wagons} ({self.mass:.0f} t in all) on {ground}"


def _rate(specific_force: float) -> float:
    """The acceleration in m/s² that a surplus in ‰ gives."""
    return specific_force / (2 * KMH * _ALLOWANCE_FACTOR)


def _usual_speed(rake: Rake, propelled: bool) -> float:
    if not rake.wagons:
        return LIGHT_ENGINE_SPEED
    return PROPELLING_SPEED if propelled else HAULING_SPEED


def shunting_run(
    rake: Rake,
    distance: float,
    gradient: float = 0.0,
    *,
    propelled: bool = False,
    speed: float | None = None,
    limit: float | None = None,
) -> Run:
    """A move from rest to rest over `distance` metres, with positions counted from 0.

    The rule chooses the speed so that starting and braking take two thirds of the way, 250 m at
    most. `speed` replaces that choice and `limit` caps either; a short way may allow less.
    """
    if (speed is not None and speed <= 0) or (limit is not None and limit <= 0):
        raise ValueError("a shunting speed must be above 0")
    # Times the square of a velocity, these are the metres to reach it and to stop from it.
    starting = 1 / (2 * rake.acceleration(gradient))
    braking = 1 / (2 * rake.deceleration(gradient))
    distance = max(distance, 0.0)
    room = distance
    if speed is None:
        room = min(2 / 3 * distance, _MOST_STARTING_AND_BRAKING)
        speed = _usual_speed(rake, propelled)
    allowed = min(speed, limit or inf, rake.engine.max_speed) / KMH
    velocity = min(allowed, sqrt(room / (starting + braking)))
    recorder = Recorder(0.0, 0.0)
    recorder.move(velocity**2 * starting, velocity)
    recorder.move(distance - velocity**2 * braking, velocity)
    recorder.move(distance, 0.0)
    return recorder.run()
