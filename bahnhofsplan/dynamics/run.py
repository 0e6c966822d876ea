"""The run engine: the shortest running time of a train over a line."""

from collections.abc import Sequence
from math import sqrt

from bahnhofsplan.dynamics.line import RunSection, Stretch, sections_for
from bahnhofsplan.dynamics.lookout import Lookout, Target
from bahnhofsplan.dynamics.motion import Recorder, Run, RunError
from bahnhofsplan.dynamics.numerics import find_root
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.dynamics.units import KMH, PER_MILLE

# A step of the midpoint rule changes the velocity by at most 1 m/s and lasts at most 5 s.
_VELOCITY_STEP = 1.0
_TIME_STEP = 5.0
_CRAWL = 0.05  # m/s; a train that cannot go faster has stalled
_ROUNDING = 1e-6
_BRAKES_REMEDY = "give it stronger brakes, or lower the speed limit there"


def run_train(
    train: Train,
    stretches: Sequence[Stretch],
    start: float,
    end: float,
    *,
    flying_start: bool = False,
    stop: bool = True,
    start_speed: float = 0.0,
    point_mass: bool = False,
) -> Run:
    """The fastest run of the train's head from `start` to `end`.

    The stretches adjoin, and the first and last extend for ever. Gradients and curves act along the
    train, or with `point_mass` at its head; a limit holds until the rear is through. The run begins
    at `start_speed` (km/h) or, with `flying_start`, at the highest speed allowed there. Without
    `stop`, the train still brakes for limits beyond `end`. Raises RunError if the train stalls or
    cannot brake.
    """
    if not stretches or min(stretch.speed for stretch in stretches) <= 0:
        raise ValueError("a run needs stretches, each with a speed above 0")
    sections = sections_for(stretches, train, start, point_mass=point_mass)
    if end <= start:
        runs_through = flying_start and not stop
        return Recorder(start, sections[0].limit / KMH if runs_through else 0.0).run()
    lookout = Lookout(train.brakes, sections, start, end if stop else None)
    velocity = start_speed / KMH
    if flying_start or start_speed:
        highest = lookout.highest_velocity(start, sections[0].limit / KMH)
        if flying_start:
            velocity = highest
        elif velocity > highest + _ROUNDING:
            raise _too_fast(train, lookout, start, start_speed, highest * KMH)
    driver = _Driver(train, lookout, Recorder(start, velocity))
    for section in sections:
        driver.drive(section, min(section.end, end))
        if section.end >= end:
            break
    return driver.recorder.run()


def _too_fast(
    train: Train, lookout: Lookout, start: float, speed: float, highest: float
) -> RunError:
    velocity = speed / KMH
    remedy = f"start at {int(highest)} km/h or less"
    for target in lookout.targets(start, start, velocity):
        if velocity > target.velocity and lookout.reserve(target, start, velocity) < 0:
            cause = f"train '{train.name}' cannot {_aim(target)} from {speed:g} km/h"
            return RunError(target.position, cause, remedy)
    return RunError(start, f"train '{train.name}' may not run at {speed:g} km/h there", remedy)


def _aim(target: Target) -> str:
    action = f"slow to {target.velocity * KMH:.0f} km/h" if target.velocity else "stop"
    return f"{action} at {target.position:.0f} m"


class _Driver:
    """Drives at full power, holds the limit, and brakes at the last moment."""

    def __init__(self, train: Train, lookout: Lookout, recorder: Recorder) -> None:
        self.recorder = recorder
        self._train = train
        self._lookout = lookout
        self._full_power = train.full_power()
        self._braking_for: Target | None = None
        self._bite = 0.0  # the position at which the brakes take hold, after their delay
        self._drag = 0.0  # m/s² that gradient and curve cost in the present section

    def drive(self, section: RunSection, end: float) -> None:
        """Takes the head up to `end`, which lies within the section."""
        self._drag = section.resistance * PER_MILLE / self._train.mass_factor
        recorder = self.recorder
        while recorder.position < end:
            if self._braking_for is not None:
                self._brake(self._braking_for, section, end)
                continue
            position, velocity = self._power_step(section, end)
            point = self._lookout.braking_point(
                recorder.position, recorder.velocity, position, velocity
            )
            if point is None:
                recorder.move(position, velocity)
            else:
                recorder.move(point.position, point.velocity)
                self._apply_brakes(point.target)

    def _acceleration(self, velocity: float) -> float:
        return self._full_power(velocity) - self._drag

    def _power_step(self, section: RunSection, end: float) -> tuple[float, float]:
        """The position and velocity after one step at full power within the limit."""
        position, velocity = self.recorder.position, self.recorder.velocity
        limit = section.limit / KMH
        rate = self._acceleration(velocity)
        if velocity >= limit - _ROUNDING and rate >= 0:
            if section.resistance < 0:
                self._check_brakes_hold(section, section.limit)
            return end, min(velocity, limit)
        if velocity < _CRAWL and min(rate, self._acceleration(_CRAWL)) <= 0:
            raise self._stalled(section)
        final, rate = self._next_velocity(velocity, rate, limit)
        if not rate:
            return end, velocity
        reached = position + (final**2 - velocity**2) / (2 * rate)
        if reached <= end:
            return reached, final
        final = sqrt(max(velocity**2 + 2 * rate * (end - position), 0.0))
        rate = self._acceleration((velocity + final) / 2)
        return end, min(sqrt(max(velocity**2 + 2 * rate * (end - position), 0.0)), limit)

    def _next_velocity(self, velocity: float, rate: float, limit: float) -> tuple[float, float]:
        """The velocity that ends a step, and the acceleration in its middle; 0 in balance."""
        if abs(rate) < _ROUNDING:
            return velocity, 0.0
        change = max(-_VELOCITY_STEP, min(rate * _TIME_STEP, _VELOCITY_STEP))
        final = max(0.0, min(velocity + change, limit))
        middle = self._acceleration((velocity + final) / 2)
        if middle / rate > 0.6:
            return final, middle
        # The effort falls off steeply: go no further than where it balances the resistance.
        if middle / rate <= 0:
            halfway = (velocity + final) / 2
            final = find_root(lambda trial: self._acceleration(trial) / rate, velocity, halfway)
            is_in_balance = abs(final - velocity) <= _ROUNDING
            return final, (0.0 if is_in_balance else rate / 2)
        return (velocity + final) / 2, (rate + middle) / 2

    def _apply_brakes(self, target: Target) -> None:
        """Settles for which target the train brakes, and where the brakes take hold."""
        position, velocity = self.recorder.position, self.recorder.velocity
        if target.position <= position:
            self.recorder.move(position, target.velocity)
            return
        bite = self._bite_for(target)
        # After a limit, the brakes may be overdue for several targets at once.
        for other in self._lookout.targets(position, position, velocity):
            if velocity > other.velocity and (earlier := self._bite_for(other)) < bite - _ROUNDING:
                target, bite = other, earlier
        target = self._lookout.governing(target)
        bite = min(bite, self._bite_for(target))
        # Friction brakes have a rate for each target, so a nearer one may call for a higher one.
        for nearer in reversed(self._lookout.before(target, position)):
            passed = max(nearer.position - bite, 0.0) / (target.position - bite or 1.0)
            if velocity**2 - passed * (velocity**2 - target.velocity**2) > nearer.velocity**2:
                target, bite = nearer, min(bite, self._bite_for(nearer))
        self._braking_for = target
        self._bite = bite

    def _bite_for(self, target: Target) -> float:
        """Where the brakes take hold if they are applied now for this target."""
        position, velocity = self.recorder.position, self.recorder.velocity
        bite = min(position + self._train.brakes.delay * velocity, target.position)
        rate = self._lookout.deceleration(target, bite, velocity)
        if rate <= 0:
            cause = f"train '{self._train.name}' cannot {_aim(target)}: the track falls too steeply"
            raise RunError(target.position, cause, _BRAKES_REMEDY)
        # The delay is cut short where the brakes are still on from the limit before.
        needed = (velocity**2 - target.velocity**2) / (2 * rate)
        return max(position, min(bite, target.position - needed))

    def _brake(self, target: Target, section: RunSection, end: float) -> None:
        recorder = self.recorder
        if recorder.position < self._bite - _ROUNDING:
            recorder.move(min(self._bite, end), recorder.velocity)
        else:
            room = target.position - recorder.position
            drop_per_metre = (recorder.velocity**2 - target.velocity**2) / room  # of the square
            end = min(end, target.position)
            velocity = recorder.velocity
            if self._acceleration(velocity) < -drop_per_metre / 2 - _ROUNDING:
                # The rise alone slows the train more than the brakes were going to.
                self._braking_for = None
                end, velocity = self._power_step(section, end)
            braked = sqrt(max(target.velocity**2 + drop_per_metre * (target.position - end), 0.0))
            recorder.move(end, min(velocity, braked))
        if recorder.position >= target.position:
            self._braking_for = None
            if not target.velocity:
                self._check_brakes_hold(section, 0.0)

    def _check_brakes_hold(self, section: RunSection, speed: float) -> None:
        if self._train.brakes.deceleration(speed, speed, section.resistance) < 0:
            position = self.recorder.position
            action = f"hold {speed:g} km/h" if speed else "stop"
            cause = (
                f"train '{self._train.name}' cannot {action} at {position:.0f} m, "
                f"where the track falls by {-section.resistance:.3g} ‰"
            )
            raise RunError(position, cause, _BRAKES_REMEDY)

    def _stalled(self, section: RunSection) -> RunError:
        position = self.recorder.position
        fault = "stalls" if self.recorder.time else "cannot start"
        cause = (
            f"train '{self._train.name}' {fault} "
            f"at {position:.0f} m, against {section.resistance:.3g} ‰ of gradient and curve"
        )
        return RunError(position, cause, "give it more tractive effort or less load")
