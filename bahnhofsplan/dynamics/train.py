"""A train as the run engine sees it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf

from bahnhofsplan.dynamics.braking import Brakes, ConstantBrakes
from bahnhofsplan.dynamics.resistance import Resistance
from bahnhofsplan.dynamics.traction import Traction
from bahnhofsplan.dynamics.units import GRAVITY, KMH


@dataclass(frozen=True, slots=True)
class Train:
    """A train kind: what its running time depends on. Lengths in m, speeds in km/h, masses in t.

    It moves by `traction`, `resistance` and `mass`, or simply at `acceleration` (m/s² on the
    level); given both, `acceleration` is the most that it may reach.
    """

    name: str
    length: float
    max_speed: float
    acceleration: float | None = None
    brakes: Brakes = field(default=ConstantBrakes(0.5))
    traction: Traction | None = None
    resistance: Resistance = field(default=Resistance())
    mass: float | None = None
    mass_factor: float = 1.06
    """Inertia with the rotating masses over inertia without; Müller's usual mean."""
    adhesive_mass: float | None = None
    """On the driven axles; the whole mass if None."""
    braked_mass: float | None = None
    """On the axles that brake in shunting; the whole mass if None."""
    adhesion: float | None = None
    """The tractive effort is at most this share of the adhesive weight."""
    express: bool = False
    """Its driver looks for the distant signal from 500 m rather than 200 m."""
    freight: bool = False
    railcar: bool = False
    source: str = ""

    def __post_init__(self) -> None:
        if self.length < 0 or self.max_speed <= 0:
            raise ValueError(f"train '{self.name}' needs a length and a speed above 0")
        if not (self.mass if self.traction else self.acceleration):
            raise ValueError(f"train '{self.name}' needs an acceleration, or traction and a mass")

    def full_power(self) -> Callable[[float], float]:
        """The acceleration on level, straight track (m/s²) by the velocity in m/s."""
        most = self.acceleration or inf
        if self.traction is None or self.mass is None:
            return lambda velocity: most
        effort = self.traction.force
        resistance = self.resistance.force
        inertia = self.mass * self.mass_factor
        grip = self.adhesion * (self.adhesive_mass or self.mass) * GRAVITY if self.adhesion else inf

        def acceleration(velocity: float) -> float:
            # The run engine's innermost call, where min() would cost more than these tests.
            force = effort(velocity * KMH)
            rate = ((force if force < grip else grip) - resistance(velocity * KMH)) / inertia
            return rate if rate < most else most

        return acceleration

    def __repr__(self) -> str:
        mass = f", {self.mass:g} t" if self.mass else ""
        return f"<Train {self.name:.80}: {self.length:g} m, {self.max_speed:g} km/h{mass}>"
