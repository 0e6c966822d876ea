"""When a train is where on its path, from the one run engine and any measured running times."""

from collections.abc import Sequence

from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.motion import Run
from bahnhofsplan.station.paths import Path
from bahnhofsplan.station.station import Station

Measured = tuple[float, float, float]  # from, to (m), and the seconds that it really takes


class RunningTimes:
    """Milliseconds from the reference line at which the head is at a position."""

    def __init__(self, run: Run, measured: Sequence[Measured], position: float, time: int) -> None:
        """The head is at `position` at `time`."""
        self._run = run
        self._measured = [(run.time_at(a), run.time_at(b), seconds) for a, b, seconds in measured]
        self._origin = self._elapsed(position) - time
        self._known: dict[float, int] = {}

    def at(self, position: float) -> int:
        if position not in self._known:
            self._known[position] = self._elapsed(position) - self._origin
        return self._known[position]

    def _elapsed(self, position: float) -> int:
        computed = seconds = self._run.time_at(position)
        for start, end, real in self._measured:
            if end > start:
                share = min(max((computed - start) / (end - start), 0.0), 1.0)
                seconds += share * (real - (end - start))
        return from_seconds(seconds)


def stretches_of(station: Station, path: Path) -> list[Stretch]:
    """The path's speeds and gradients, with the open line before and behind it."""
    spans = (path.lead, *(route.span for route in path.routes))
    stretches: list[Stretch] = []
    for span, offset in zip(spans, (-path.lead.length, *path.offsets), strict=False):
        for start, end, *rest in span.stretches:
            # Equal neighbours become one, which keeps the run quick.
            is_alike = bool(stretches) and list(stretches[-1][2:]) == rest
            begin = stretches.pop().start if is_alike else start + offset
            stretches.append(Stretch(begin, end + offset, *rest))
    if not stretches:
        stretches = [Stretch(0.0, 1.0, station.speed)]
    if end_in := path.routes[0].entry:
        line, first = station.lines[end_in.line], stretches[0]
        speed = line.speed or first.speed
        stretches.insert(0, Stretch(first.start - 1, first.start, speed, -line.gradient))
    if end_out := path.routes[-1].exit:
        line, last = station.lines[end_out.line], stretches[-1]
        stretches.append(Stretch(last.end, last.end + 1, line.speed or last.speed, line.gradient))
    return stretches


def speed_at(stretches: Sequence[Stretch], position: float) -> float:
    """The permitted speed just before a position."""
    return next((s.speed for s in stretches if s.end >= position), stretches[-1].speed)
