"""The shunting list (Rangierliste) of a job, and its cost. After Müller 1940, II.C."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from bahnhofsplan.core.clock import HOUR, SECOND
from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.gravity import HIGHEST_SKID_VELOCITY
from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.dynamics.units import KMH
from bahnhofsplan.shunting.halts import HaltWork
from bahnhofsplan.shunting.humping import CutRun
from bahnhofsplan.shunting.jobs import Job, Rate
from bahnhofsplan.shunting.schedule import Schedule, TimedLeg
from bahnhofsplan.shunting.state import PlannedLeg


class Bilingual(NamedTuple):
    english: str = ""
    german: str = ""

    def text(self, language: str) -> str:
        return self.german if language == "de" else self.english


_NO_WORDS = Bilingual()
_WAITING = Bilingual("waiting", "Warten")
_ORDER = Bilingual("setting the way, order", "Fahrweg stellen, Fahrauftrag")
_REVERSAL = Bilingual("reversal, setting the way, order", "Wendehalt, Fahrweg stellen, Fahrauftrag")


@dataclass(frozen=True, slots=True)
class ListLine:
    """One run or standing time. Its times (ms) are rounded to seconds, so that lines add up."""

    what: Bilingual
    start: int
    end: int
    rake: Rake
    origin: str
    leg: int | None = None  # counted from 1; only on a run
    destination: str = ""
    distance: float | None = None
    speed: float | None = None
    remark: Bilingual = _NO_WORDS

    @property
    def duration(self) -> int:
        return self.end - self.start

    def __repr__(self) -> str:
        return f"<ListLine {self.what.english:.100}: {self.duration // SECOND} s>"


class Cost(NamedTuple):
    """What one rate comes to for the `time` (ms) that is paid."""

    rate: Rate
    time: int

    @property
    def amount(self) -> float:
        return round(self.rate.count * self.rate.per_hour * self.time / HOUR, 2)


@dataclass(frozen=True, slots=True)
class ShuntingList:
    """A job line by line: each run and each standing time, and what the whole costs.

    Times are milliseconds. Those of the `lines` count from the job's start, which is at `time`.
    """

    name: str
    job: Job
    legs: tuple[TimedLeg, ...]
    lines: tuple[ListLine, ...]
    costs: tuple[Cost, ...]
    currency: str = ""
    time: int | None = None  # of the start, if it has one
    ways: int = 1  # how many the job has

    @property
    def duration(self) -> int:
        """In milliseconds."""
        return self.lines[-1].end

    @property
    def cost(self) -> float:
        """Of its whole crew, in its `currency`."""
        return round(sum(cost.amount for cost in self.costs), 2)

    @property
    def cuts(self) -> list[CutRun]:
        """All that roll off a hump."""
        cuts: list[CutRun] = []
        for leg in self.legs:
            cuts += leg.planned.cuts
        return cuts

    def __repr__(self) -> str:
        legs = quantity(len(self.legs), "leg")
        return f"<ShuntingList {self.name:.40}: {legs}, {self.duration // SECOND} s>"


def costs_of(rates: Sequence[Rate], duration: int) -> tuple[Cost, ...]:
    return tuple(Cost(rate, duration + rate.extra) for rate in rates)


def lines_of(schedule: Schedule, waits: Sequence[int] = ()) -> tuple[ListLine, ...]:
    def whole(time: int) -> int:
        return round(time / SECOND) * SECOND

    exact = _exact_lines(schedule, waits)
    return tuple(replace(line, start=whole(line.start), end=whole(line.end)) for line in exact)


def _exact_lines(schedule: Schedule, waits: Sequence[int]) -> Iterator[ListLine]:
    offsets = schedule.offsets(waits)
    time = waited = 0
    for number, (leg, offset) in enumerate(zip(schedule.legs, offsets, strict=True), 1):
        place = leg.process.origin
        rake = leg.planned.handling.rake
        for work in leg.before.work:
            yield _work_line(work, time, place)
            time += work.duration
        if wait := offset - leg.offset - waited:
            yield ListLine(_WAITING, time, time + wait, rake, place)
            time += wait
            waited += wait
        moves = offset + leg.moves
        yield ListLine(_REVERSAL if leg.before.reverses else _ORDER, time, moves, rake, place)
        time = offset + leg.stops
        yield ListLine(
            _kind_of_run(leg.planned),
            moves,
            time,
            rake,
            place,
            leg=number,
            destination=leg.process.destination,
            distance=leg.travel.distance,
            speed=leg.travel.speed,
            remark=_remark(leg.planned),
        )
    for work in schedule.closing.work:
        yield _work_line(work, time, schedule.legs[-1].process.destination)
        time += work.duration


def _work_line(work: HaltWork, time: int, place: str) -> ListLine:
    element = work.element
    times = f"{work.times} × " if work.times != 1 else ""
    what = Bilingual(times + element.name, times + (element.german or element.name))
    remark = _wagons(abs(work.wagons)) if work.wagons else _NO_WORDS
    return ListLine(what, time, time + work.duration, work.rake, place, remark=remark)


def _wagons(count: int) -> Bilingual:
    return Bilingual(quantity(count, "wagon"), f"{count} Wagen")


def _kind_of_run(planned: PlannedLeg) -> Bilingual:
    if planned.cuts:
        return Bilingual("humping", "Abdrücken")
    if planned.kick:
        return Bilingual("kicking", "Abstoßen")
    if not planned.handling.rake.wagons:
        return Bilingual("light engine", "Lokfahrt")
    if planned.handling.propelled:
        return Bilingual("propelling", "Fahrt geschoben")
    return Bilingual("hauling", "Fahrt gezogen")


def _remark(planned: PlannedLeg) -> Bilingual:
    if planned.cuts:
        return Bilingual(f"{len(planned.cuts)} cuts", f"{len(planned.cuts)} Abläufe")
    if planned.kick:
        wagons = _wagons(planned.kicked)
        distance = planned.leg.distance
        english = f"{wagons.english} to roll {distance:.0f} m"
        german = f"{wagons.german}, Laufweg {distance:.0f} m"
        if planned.kick.cut.speed_at(distance) > HIGHEST_SKID_VELOCITY * KMH:
            english += "; too fast for a skid"
            german += "; zu schnell für den Hemmschuh"
        return Bilingual(english, german)
    if planned.slow:
        return Bilingual("with slow approach", "mit Langsamfahrt")
    return _NO_WORDS
