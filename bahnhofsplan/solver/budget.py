"""The time limit, and a count of work done that does not depend on the machine.

The search steers by the count alone, so two runs differ only in where the clock cuts them off.
"""

from copy import copy
from time import monotonic


class OutOfTimeError(Exception):
    """The time limit is reached."""


class Budget:
    """The seconds that a search may take, and the work that it has done."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.work = 0.0  # in CP-SAT's deterministic seconds
        self._began = monotonic()

    @property
    def elapsed(self) -> float:
        return monotonic() - self._began

    def share(self, seconds: float) -> "Budget":
        """On the same clock, but ending after at most so many seconds from now."""
        share = copy(self)
        share.seconds = min(self.seconds, self.elapsed + seconds)
        return share

    def remaining(self) -> float:
        """The seconds left; raises OutOfTimeError if there are none."""
        left = self.seconds - self.elapsed
        if left <= 0:
            raise OutOfTimeError
        return left

    def check(self) -> None:
        """Raises OutOfTimeError once the time is up."""
        self.remaining()
