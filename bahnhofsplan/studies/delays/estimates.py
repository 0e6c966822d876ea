"""Means and chances with their 95 % confidence intervals."""

from math import sqrt
from typing import NamedTuple

from bahnhofsplan.studies.delays.chance import Shares

_Z = 1.959964  # the normal distribution's 97.5 % point


class Estimate(NamedTuple):
    """A simulated value, and the interval in which the true one lies with 95 % confidence."""

    value: float
    low: float
    high: float

    @property
    def margin(self) -> float:
        return (self.high - self.low) / 2

    @property
    def is_within_noise(self) -> bool:
        """For a difference: whether it may as well be none."""
        return self.low <= 0 <= self.high


def mean_of_sums(total: float, squares: float, count: int) -> Estimate:
    """By Student's t, whose quantile comes from Fisher's expansion in 1/(count - 1)."""
    mean = total / count
    freedom = max(count - 1, 1)
    variance = max(squares - total * mean, 0.0) / freedom
    quantile = _Z + (_Z**3 + _Z) / (4 * freedom)
    quantile += (5 * _Z**5 + 16 * _Z**3 + 3 * _Z) / (96 * freedom**2)
    margin = quantile * sqrt(variance / count)
    return Estimate(float(mean), float(mean - margin), float(mean + margin))


def mean_of(values: Shares) -> Estimate:
    return mean_of_sums(values.sum(), (values * values).sum(), len(values))


def chance_of(successes: float, count: int) -> Estimate:
    """Wilson's interval, which also holds for a chance near 0 or 1."""
    share = float(successes) / count
    spread = _Z**2 / count
    middle = (share + spread / 2) / (1 + spread)
    margin = sqrt(spread * (share * (1 - share) + spread / 4)) / (1 + spread)
    # Rounding must not put the share outside its interval, nor that outside 0 to 1.
    low = max(min(middle - margin, share), 0)
    high = min(max(middle + margin, share), 1)
    return Estimate(share, low, high)
