"""What the reports have in common. A report has the form of a command's JSON."""

from typing import Any

from bahnhofsplan.core.clock import to_seconds

Json = dict[str, Any]


def seconds(time: float) -> float:
    """To the millisecond, for a time that may be a mean."""
    return to_seconds(round(time))
