"""Kicking wagons (Abstoßen), from Müller, Die Fahrdynamik der Verkehrsmittel (1940)."""

from dataclasses import dataclass, replace
from math import inf, sqrt

from bahnhofsplan.dynamics.motion import Recorder, Run, RunError
from bahnhofsplan.dynamics.rake import WAGON_RESISTANCE, Rake
from bahnhofsplan.dynamics.units import KMH

_HOLDING_TIME = 3.0  # s at full speed before the driver brakes (Massute)
_LEAST_SPEED = 7.0  # km/h; assumed for a fall on which the wagons would roll by themselves
_ROLLING_RATE = 0.009  # m/s² for 1 ‰, rotating masses included


@dataclass(frozen=True, slots=True)
class KickRun:
    """Both runs count position and time from where the rake stood."""

    engine: Run
    """The engine with the wagons that it keeps, from rest to rest."""
    cut: Run
    """The kicked wagons, until a skid stops them at their place."""

    @property
    def speed(self) -> float:
        return self.engine.speed


def kick(
    rake: Rake,
    wagons: int,
    distance: float,
    gradient: float = 0.0,
    *,
    speed: float | None = None,
    limit: float | None = None,
) -> KickRun:
    """Kicks the outer `wagons` so that they come to stand `distance` metres from where they were.

    The speed is 0.5·√(l·(s + 3)) km/h unless given, and at most `limit`. Raises RunError if the
    engine is too weak, has no room, or the wagons stop short.
    """
    if not 0 < wagons <= rake.wagons:
        raise ValueError(f"cannot kick {wagons} of {rake.wagons} wagons")
    resistance = gradient + WAGON_RESISTANCE
    if speed is None:
        speed = max(0.5 * sqrt(max(distance * resistance, 0.0)), _LEAST_SPEED)
    velocity = min(speed, limit or inf, rake.engine.max_speed) / KMH
    run_up = velocity**2 / (2 * rake.acceleration(gradient))
    parting = run_up + _HOLDING_TIME * velocity
    kept = replace(rake, wagons=rake.wagons - wagons)
    halt = parting + velocity**2 / (2 * kept.deceleration(gradient))
    if halt > distance:
        cause = (
            f"engine '{rake.engine.name}' needs {halt:.0f} m to kick at {velocity * KMH:.0f} km/h "
            f"and stop, but the wagons are to run only {distance:.0f} m"
        )
        raise RunError(distance, cause, "propel the wagons to their place instead")
    arrival_squared = velocity**2 - 2 * _ROLLING_RATE * resistance * (distance - parting)
    if arrival_squared < 0:
        reached = parting + velocity**2 / (2 * _ROLLING_RATE * resistance)
        cause = (
            f"wagons kicked at {velocity * KMH:.0f} km/h stop after {reached:.0f} m "
            f"of {distance:.0f} m"
        )
        raise RunError(reached, cause, "kick them faster, or propel them to their place")

    def run(end: float, final: float) -> Run:
        recorder = Recorder(0.0, 0.0)
        recorder.move(run_up, velocity)
        recorder.move(parting, velocity)
        recorder.move(end, final)
        return recorder.run()

    return KickRun(run(halt, 0.0), run(distance, sqrt(arrival_squared)))
