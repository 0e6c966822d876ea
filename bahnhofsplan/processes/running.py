"""When a train is where on its path, from the one run engine and any measured running times."""

from collections.abc import Sequence
from typing import NamedTuple

from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.motion import Run
from bahnhofsplan.station.paths import Path
from bahnhofsplan.station.station import Station


class MeasuredRun(NamedTuple):
    """The seconds that it really takes between two positions."""

    start: float
    end: float
    seconds: float


class RunningTimes:
    """Milliseconds from the reference line at which the head is at a position."""

    def __init__(
        self, run: Run, measured: Sequence[MeasuredRun], position: float, time: int
    ) -> None:
        """The head is at `position` at `time`."""
        self._run = run
        self._measured = [
            (run.time_at(start), run.time_at(end), seconds) for start, end, seconds in measured
        ]
        self._origin = self._elapsed(position) - time
        self._known: dict[float, int] = {}

    def at(self, position: float) -> int:
        if position not in self._known:
            self._known[position] = self._elapsed(position) - self._origin
        return self._known[position]

    def _elapsed(self, position: float) -> int:
        """The computed time, stretched or shrunk evenly along each measured run."""
        computed = seconds = self._run.time_at(position)
        for start, end, real in self._measured:
            if end > start:
                share = min(max((computed - start) / (end - start), 0.0), 1.0)
                seconds += share * (real - (end - start))
        return from_seconds(seconds)


def stretches_of(station: Station, path: Path) -> list[Stretch]:
    """The path's speeds and gradients, with the open line before and behind it."""
    stretches: list[Stretch] = []
    last_profile = None
    for span, offset in path.spans():
        for start, end, speed, gradient, radius in span.stretches:
            profile = (speed, gradient, radius)
            # Equal neighbours become one, which keeps the run quick.
            begin = stretches.pop().start if profile == last_profile else start + offset
            stretches.append(Stretch(begin, end + offset, *profile))
            last_profile = profile
    if not stretches:
        stretches = [Stretch(0.0, 1.0, station.speed)]
    if path.entry:
        line = station.lines[path.entry.line]
        first = stretches[0]
        speed = line.speed or first.speed
        stretches.insert(0, Stretch(first.start - 1, first.start, speed, -line.gradient))
    if path.exit:
        line = station.lines[path.exit.line]
        last = stretches[-1]
        stretches.append(Stretch(last.end, last.end + 1, line.speed or last.speed, line.gradient))
    return stretches


def speed_at(stretches: Sequence[Stretch], position: float) -> float:
    """The permitted speed just before a position."""
    for stretch in stretches:
        if stretch.end >= position:
            return stretch.speed
    return stretches[-1].speed
