"""A true-to-scale time axis, and breaking a long period into pages."""

from dataclasses import dataclass

from bahnhofsplan.core.clock import HOUR, MINUTE, SECOND, format_short_clock, round_down, round_up
from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.sheets.drawing.fonts import text_width
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, tag
from bahnhofsplan.sheets.drawing.theme import Theme

LABEL_WIDTH = 9.0  # the room that the times need beside an axis that runs down
LABEL_HEIGHT = 4.0  # and above one that runs across
_MINUTES = (1, 5, 10, 30, 60, 120, 360, 720, 1440)
_STEPS = (SECOND, 5 * SECOND, 10 * SECOND, 30 * SECOND, *(minutes * MINUTE for minutes in _MINUTES))


def step_for(mm_per_minute: float, least_mm: float) -> int:
    """The shortest round time that takes at least this much room."""
    for step in _STEPS:
        if step / MINUTE * mm_per_minute >= least_mm:
            return step
    return _STEPS[-1]


def split_period(start: int, end: int, room: float, mm_per_minute: float) -> list[Interval]:
    """Periods that each fit into `room` mm and together cover start..end, cut at round times."""
    fitting = room / mm_per_minute * MINUTE
    if end - start <= fitting:
        return [(start, end)]
    unit = max((step for step in _STEPS if step <= fitting / 4), default=SECOND)
    length = max(1, int(fitting // unit)) * unit
    cuts = range(round_down(start, unit), end, length)
    return [(max(cut, start), min(cut + length, end)) for cut in cuts]


def period_text(start: int, end: int) -> str:
    """'06:00–24:00'."""
    last = format_short_clock(end)
    return f"{format_short_clock(start)}–{'24:00' if last == '00:00' else last}"


@dataclass(frozen=True, slots=True)
class TimeAxis:
    """Time `start` lies at `origin`: a y if time runs down, else an x."""

    start: int
    end: int
    origin: float
    mm_per_minute: float
    down: bool = True
    relative: bool = False  # times count from a reference line and are no clock times
    label_gap: float = 9.0  # the least between two times written on an axis that runs down

    def at(self, time: float) -> float:
        return self.origin + (time - self.start) * self.mm_per_minute / MINUTE

    def clip(self, start: int, end: int) -> tuple[float, float] | None:
        """Where the part of an interval that lies on this axis begins and ends."""
        start, end = max(start, self.start), min(end, self.end)
        return (self.at(start), self.at(end)) if start < end else None

    def ticks(self, step: int) -> range:
        return range(round_up(self.start, step), self.end + 1, step)

    def draw(self, page: Page, theme: Theme, near: float, far: float, both: bool = False) -> None:
        """Grid lines from `near` to `far`, and the times outside `near`, or outside both."""
        major = step_for(self.mm_per_minute, self.label_gap if self.down else 14.0)
        minor = step_for(self.mm_per_minute, 2.5)
        for step, name in ((minor, "frame.grid"), (major, "frame.grid_major")):
            style = theme.style(name)
            for time in self.ticks(step):
                at = self.at(time)
                ends = (near, at, far, at) if self.down else (at, near, at, far)
                page.line(*ends, style)
        for time in self.ticks(major):
            self._write(page, time, near, before=True)
            if both:
                self._write(page, time, far, before=False)

    def area(self, near: float, far: float) -> Bounds:
        """What the axis covers, from `near` to `far` across it."""
        first, last = self.origin, self.at(self.end)
        return Bounds(near, first, far, last) if self.down else Bounds(first, near, last, far)

    def _write(self, page: Page, time: int, edge: float, before: bool) -> None:
        text = self._time_text(time)
        at = self.at(time)
        tags = tag(role="time", time=time)
        bold = time % HOUR == 0
        if self.down:
            x = edge - 1 - text_width(text, 7, bold) if before else edge + 1
            page.text(x, at, text, 7, bold=bold, level="middle", tag=tags)
        else:
            y = edge - 1.4 if before else edge + 2.8
            page.text(at, y, text, 7, bold=bold, anchor="middle", tag=tags)

    def _time_text(self, time: int) -> str:
        if not self.relative:
            return format_short_clock(time)
        minutes, seconds = divmod(abs(time) // SECOND, 60)
        if time == 0:
            return "0:00"
        sign = "−" if time < 0 else "+"
        return f"{sign}{minutes}:{seconds:02}"
