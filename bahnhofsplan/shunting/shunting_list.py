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


class Bilingual(NamedTuple):
    english: str = ""
    german: str = ""

    def text(self, language: str) -> str:
        return self.german if language == "de" else self.english


_NO_WORDS = Bilingual()


@dataclass(frozen=True, slots=True)
class ListLine:
    """Times count from the job's start and are whole seconds, so that the lines add up."""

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


class Cost(NamedTuple):
    rate: Rate
    time: int

    @property
    def amount(self) -> float:
        return round(self.rate.count * self.rate.per_hour * self.time / HOUR, 2)


@dataclass(frozen=True, slots=True)
class ShuntingList:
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
        return self.lines[-1].end

    @property
    def cost(self) -> float:
        return round(sum(cost.amount for cost in self.costs), 2)

    @property
    def cuts(self) -> list[CutRun]:
        return [cut for leg in self.legs for cut in leg.planned.cuts]


def costs_of(rates: Sequence[Rate], duration: int) -> tuple[Cost, ...]:
    return tuple(Cost(rate, duration + rate.extra) for rate in rates)


def lines_of(schedule: Schedule, waits: Sequence[int] = ()) -> tuple[ListLine, ...]:
    def whole(time: int) -> int:
        return round(time / SECOND) * SECOND

    exact = _exact_lines(schedule, waits)
    return tuple(replace(own, start=whole(own.start), end=whole(own.end)) for own in exact)


def _exact_lines(schedule: Schedule, waits: Sequence[int]) -> Iterator[ListLine]:
    time = waited = 0
    for number, (leg, offset) in enumerate(
        zip(schedule.legs, schedule.offsets(waits), strict=True), 1
    ):
        place, rake = leg.process.origin, leg.planned.handling.rake
        for chore in leg.before.chores:
            yield _chore(chore, time, place)
            time += chore.duration
        if wait := offset - leg.offset - waited:
            yield ListLine(Bilingual("waiting", "Warten"), time, time + wait, rake, place)
            time, waited = time + wait, waited + wait
        yield ListLine(
            _REVERSAL if leg.before.reverses else _ORDER, time, offset + leg.moves, rake, place
        )
        time = offset + leg.stops
        run = ListLine(
            _run(leg), offset + leg.moves, time, rake, place, number, leg.process.destination
        )
        yield replace(
            run, distance=leg.travel.distance, speed=leg.travel.speed, remark=_remark(leg)
        )
    for chore in schedule.closing.chores:
        yield _chore(chore, time, schedule.legs[-1].process.destination)
        time += chore.duration


_ORDER = Bilingual("setting the way, order", "Fahrweg stellen, Fahrauftrag")
_REVERSAL = Bilingual("reversal, setting the way, order", "Wendehalt, Fahrweg stellen, Fahrauftrag")


def _chore(chore: HaltWork, time: int, place: str) -> ListLine:
    element, count = chore.element, abs(chore.wagons)
    times = f"{chore.times} × " if chore.times != 1 else ""
    what = Bilingual(times + element.name, times + (element.german or element.name))
    remark = _wagons(count) if count else Bilingual()
    return ListLine(what, time, time + chore.duration, chore.rake, place, remark=remark)


def _wagons(count: int) -> Bilingual:
    return Bilingual(quantity(count, "wagon"), f"{count} Wagen")


def _run(leg: TimedLeg) -> Bilingual:
    planned = leg.planned
    if planned.cuts:
        return Bilingual("humping", "Abdrücken")
    if planned.kick:
        return Bilingual("kicking", "Abstoßen")
    if not planned.handling.rake.wagons:
        return Bilingual("light engine", "Lokfahrt")
    return (
        Bilingual("propelling", "Fahrt geschoben")
        if planned.handling.propelled
        else Bilingual("hauling", "Fahrt gezogen")
    )


def _remark(leg: TimedLeg) -> Bilingual:
    planned = leg.planned
    if planned.cuts:
        return Bilingual(f"{len(planned.cuts)} cuts", f"{len(planned.cuts)} Abläufe")
    if planned.kick:
        wagons, way = _wagons(planned.kicked), f"{planned.leg.distance:.0f} m"
        is_fast = planned.kick.cut.speed_at(planned.leg.distance) > HIGHEST_SKID_VELOCITY * KMH
        english, german = (
            ("; too fast for a skid", "; zu schnell für den Hemmschuh") if is_fast else ("", "")
        )
        return Bilingual(
            f"{wagons.english} to roll {way}{english}", f"{wagons.german}, Laufweg {way}{german}"
        )
    return Bilingual("with slow approach", "mit Langsamfahrt") if planned.slow else Bilingual()
