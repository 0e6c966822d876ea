"""Brakes: at a constant rate, or by the friction of cast-iron blocks."""

from dataclasses import dataclass

from bahnhofsplan.dynamics.numerics import interpolate

# Rosseck (Organ, 1915), Tables IX to XI: the mean friction from each speed to the stop.
_SPEEDS = (0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100)
_WET = (0.25, 0.201, 0.164, 0.142, 0.128, 0.117, 0.109, 0.103, 0.098, 0.093, 0.0894)
# His dry values are 1.8 times the wet ones, which supplies the last.
_DRY = (0.45, 0.3618, 0.2952, 0.2556, 0.2304, 0.2106, 0.1962, 0.1854, 0.1764, 0.1674, 0.1609)
_INERTIA = 110.0  # kg·s²/m a tonne, rotating masses included
_LEAST_DROP = 1.0  # km/h


@dataclass(frozen=True, slots=True)
class ConstantBrakes:
    """`rate` m/s² on any gradient, from `delay` seconds after the driver applies them."""

    rate: float
    delay: float = 0.0

    def deceleration(self, speed: float, target: float, gradient: float) -> float:
        return self.rate


@dataclass(frozen=True, slots=True)
class FrictionBrakes:
    """Rosseck's block brakes; `pressure` is the blocks' force in per cent of the train's weight."""

    pressure: float = 60.0
    wet: bool = True
    delay: float = 2.0

    def deceleration(self, speed: float, target: float, gradient: float) -> float:
        """The mean in m/s² from one speed to another: his equations 26 and 27."""
        resistance = 2.5 + 0.00025 * (speed**2 + target**2)
        blocks = 10 * self.pressure * self._mean_friction(speed, target)
        return (blocks + gradient + resistance) / _INERTIA

    def _mean_friction(self, speed: float, target: float) -> float:
        """Such that the distance is the difference of the two distances to a stop."""
        speed = max(speed, target + _LEAST_DROP)
        table = _WET if self.wet else _DRY
        from_speed = speed**2 / interpolate(_SPEEDS, table, speed)
        from_target = target**2 / interpolate(_SPEEDS, table, target)
        return (speed**2 - target**2) / (from_speed - from_target)


Brakes = ConstantBrakes | FrictionBrakes
