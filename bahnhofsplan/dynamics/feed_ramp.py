"""Feeding a train by gravity, after Ammann, Rangiertechnik, part 8.

The train is held at its lower end by a retarder. Its compressed buffers store the work that
starts it again, so the ramp need be steep only near the retarder.
"""

from dataclasses import dataclass
from math import sqrt

from bahnhofsplan.dynamics.units import GRAVITY


@dataclass(frozen=True, slots=True)
class FeedRamp:
    """The least profile on which a train of any length starts by itself; Ammann's values."""

    load: float = 1.5
    """t for each metre of train; the lightest train needs the highest ramp."""
    arriving_resistance: float = 3.0
    """‰, as the train runs in and is compressed."""
    starting_resistance: float = 15.0
    """‰, after standing in frost; it acts over `starting_distance`."""
    running_resistance: float = 6.0
    starting_distance: float = 0.25
    distance: float = 1.0
    """m after which the stretched train is to have `velocity` m/s."""
    velocity: float = 0.5
    buffer_stiffness: float = 74.0
    """t/m of one buffer spring."""
    coupling_slack: float = 0.1
    wagon_length: float = 9.0

    def height(self, position: float) -> float:
        """m above the retarder, `position` metres up the ramp: the root of his quadratic."""
        if position <= 0:
            return 0.0
        arriving = self.arriving_resistance / 1000
        running = self.running_resistance / 1000
        slack = 2 * self.coupling_slack * self.buffer_stiffness
        spring = 4 * self.wagon_length * self.buffer_stiffness
        work = (
            self.velocity**2 / (2 * GRAVITY)
            + self.starting_distance * self.starting_resistance / 1000
            + (self.distance - self.starting_distance) * running
        )
        x, q = position, self.load  # Ammann's letters, as are phi and psi
        phi = -q * (3 * arriving + running) * x**2 + slack * x + spring * self.distance
        psi = q * arriving * (arriving + running) * x**3 - (slack * running * x + spring * work) * x
        return (-phi + sqrt(phi**2 - 8 * q * x * psi)) / (4 * q * x)


@dataclass(frozen=True, slots=True)
class HoldingForce:
    """kN at the retarder."""

    holding: float
    """To keep the train's speed steady."""
    stopping: float
    """In addition, to bring it to a stand."""

    @property
    def total(self) -> float:
        return self.holding + self.stopping


def holding_force(
    mass: float,
    length: float,
    height: float,
    *,
    resistance: float = 4.0,
    velocity: float = 1.5,
    stopping_distance: float = 25.0,
) -> HoldingForce:
    """For a train (t, m) whose rear stands `height` m above the retarder, fed at `velocity` m/s."""
    holding = mass * GRAVITY * (height / length - resistance / 1000)
    return HoldingForce(max(holding, 0.0), mass * velocity**2 / (2 * stopping_distance))
