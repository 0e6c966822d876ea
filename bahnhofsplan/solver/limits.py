"""What the user allows the solver to do."""

from dataclasses import dataclass

from bahnhofsplan.core.clock import MINUTE


@dataclass(frozen=True, slots=True)
class SolverLimits:
    """In milliseconds. A row's own `max_later` and `max_earlier` go before these."""

    max_later: int = 30 * MINUTE
    max_earlier: int = 0
    buffer: int = 0
    keep_tracks: bool = False
    keep_order: bool = True  # of the trains that follow each other on a line track
    widest_buffer: bool = False  # first make the smallest buffer as large as it can be
