"""The result of any run: speed and time over distance."""

from bisect import bisect_right
from dataclasses import dataclass
from math import sqrt

from bahnhofsplan.dynamics.units import KMH


class RunError(Exception):
    """A run that physics forbids. `position` is where; cause and remedy have no full stop."""

    def __init__(self, position: float, cause: str, remedy: str) -> None:
        super().__init__(position, cause, remedy)
        self.position = position
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.cause}; {self.remedy}"


@dataclass(frozen=True, slots=True)
class Run:
    """Positions of the head (m) with its velocities (m/s) and times (s).

    Between two positions the acceleration is constant.
    """

    positions: tuple[float, ...]
    velocities: tuple[float, ...]
    times: tuple[float, ...]

    @property
    def time(self) -> float:
        return self.times[-1]

    @property
    def distance(self) -> float:
        return self.positions[-1] - self.positions[0]

    @property
    def speed(self) -> float:
        """The highest speed reached, in km/h."""
        return max(self.velocities) * KMH

    def time_at(self, position: float) -> float:
        """Seconds from the start until the head is there; clamped outside the run."""
        node, past, velocity = self._locate(position)
        mean_velocity = (self.velocities[node] + velocity) / 2
        return self.times[node] + (past / mean_velocity if mean_velocity else 0.0)

    def speed_at(self, position: float) -> float:
        """km/h when the head is there; clamped outside the run."""
        _, _, velocity = self._locate(position)
        return velocity * KMH

    def __repr__(self) -> str:
        return f"<Run {self.distance:.0f} m in {self.time:.1f} s, at up to {self.speed:.0f} km/h>"

    def _locate(self, position: float) -> tuple[int, float, float]:
        """The last node before a position, the distance past it and the velocity there."""
        node = max(bisect_right(self.positions, position) - 1, 0)
        past = position - self.positions[node]
        if past <= 0 or node == len(self.positions) - 1:
            return node, 0.0, self.velocities[node]
        share = past / (self.positions[node + 1] - self.positions[node])
        before, after = self.velocities[node : node + 2]
        return node, past, sqrt(before**2 * (1 - share) + after**2 * share)


class Recorder:
    """Builds a run piece by piece."""

    def __init__(self, position: float, velocity: float) -> None:
        self.position = position
        self.velocity = velocity
        self.time = 0.0
        self._nodes = [(position, velocity, 0.0)]

    def move(self, position: float, velocity: float) -> None:
        """Goes on at a constant acceleration until the head is there at that velocity."""
        if position > self.position:
            # Two standstills follow each other only over a rounding error's length.
            self.time += 2 * (position - self.position) / (self.velocity + velocity or 1.0)
            self._nodes.append((position, velocity, self.time))
            self.position = position
        self.velocity = velocity

    def run(self) -> Run:
        """The run so far."""
        positions, velocities, times = zip(*self._nodes, strict=True)
        return Run(positions, velocities, times)
