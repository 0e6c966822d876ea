"""Müller's shunting list of a pick-up freight (1940, II.C), recomputed."""

from typing import NamedTuple

from bahnhofsplan.core.clock import MINUTE, SECOND
from bahnhofsplan.dynamics.kicking import kick
from bahnhofsplan.dynamics.rake import Rake, shunting_run
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.formats.shunting.shunting_reader import read_standing_times
from bahnhofsplan.formats.sources.python_station import station_from_mapping
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.processes.shunting_process import reversal_of
from bahnhofsplan.shunting.halts import StandingTimes, halt_of
from bahnhofsplan.shunting.jobs import Couple, Rate, Uncouple, Work
from bahnhofsplan.shunting.shunting_list import costs_of
from bahnhofsplan.shunting.state import HaltTask
from bahnhofsplan.station.staff import Box
from bahnhofsplan.validation.comparison import Comparison, Figure

_GRADIENT = 2.0  # ‰, his mean for stations, curves included
_KICKED_WAY = 120.0  # m; he gives none, and the engine's time does not depend on it


class _PrintedLeg(NamedTuple):
    """A halt and the run after it, with the printed seconds of each."""

    work: str  # at the halt, separated by commas
    reverses: bool
    halt: int
    wagons: int  # without the guard's van
    mass: float  # t, with it
    distance: float
    speed: float
    run: int
    braked: int = 0
    slow: bool = False
    kicked: int = 0


_LEGS = (
    _PrintedLeg("5 part air hose", False, 150, 10, 195, 204, 20, 54, braked=1),
    _PrintedLeg("", True, 16, 10, 195, 50, 12, 25, braked=1, kicked=10),
    _PrintedLeg("", False, 11, 0, 15, 517, 30, 89, slow=True),
    _PrintedLeg("couple", True, 27, 1, 35, 549, 20, 107),
    _PrintedLeg("", True, 9, 1, 35, 348, 15, 105, slow=True),
    _PrintedLeg("couple", True, 27, 4, 85, 330, 20, 71),
    _PrintedLeg("", True, 9, 4, 85, 312, 15, 99, slow=True),
    _PrintedLeg("couple", True, 27, 10, 195, 409, 20, 90, braked=1),
    _PrintedLeg("", True, 9, 10, 195, 266, 15, 91, braked=1, slow=True),
    _PrintedLeg("uncouple", True, 27, 0, 15, 109, 30, 25),
    _PrintedLeg("", True, 10, 0, 15, 177, 30, 49, slow=True),
    _PrintedLeg("couple", True, 27, 10, 195, 338, 20, 78, braked=1),
    _PrintedLeg("", True, 16, 10, 195, 58, 15, 25, braked=1, kicked=6),
    _PrintedLeg("", False, 18, 4, 65, 366, 15, 96),
    _PrintedLeg("uncouple", True, 27, 2, 35, 348, 20, 71),
    _PrintedLeg("", True, 9, 2, 35, 646, 15, 177, slow=True),
    _PrintedLeg("uncouple", True, 27, 1, 25, 90, 20, 24),
    _PrintedLeg("uncouple", False, 14, 0, 15, 470, 30, 69),
    _PrintedLeg("", True, 10, 0, 15, 109, 30, 40, slow=True),
)
_CLOSING_WORK = "4 connect air hose, 1 brake test"
_CLOSING_HALT = 250  # s
_RATES = (
    Rate("engine with crew", 21.53),
    Rate("guard", 1.95),
    Rate("signaller", 1.65),
    Rate("supervisor", 1.77, extra=10 * MINUTE),
    Rate("foreman shunter", 1.65, extra=10 * MINUTE),
    Rate("labourer", 0.75, count=2, extra=10 * MINUTE),
)


def _tasks(work: str, rake: Rake, times: StandingTimes) -> list[HaltTask]:
    def step(text: str) -> Couple | Uncouple | Work:
        count, _, name = text.partition(" ")
        if name:
            return Work(element=times[name], times=int(count))
        return Couple(wagons=1) if text == "couple" else Uncouple(wagons=1)

    return [HaltTask(step(text), 1, rake, "") for text in work.split(", ") if text]


def _run_time(engine: Train, leg: _PrintedLeg, times: StandingTimes) -> float:
    rake = Rake(engine, leg.wagons + 1, leg.mass / (leg.wagons + 1), braked_wagons=leg.braked)
    if leg.kicked:
        return kick(rake, leg.kicked, _KICKED_WAY, _GRADIENT, speed=leg.speed).engine.time
    run = shunting_run(rake, leg.distance, _GRADIENT, speed=leg.speed)
    return run.time + times["slow approach"].duration() if leg.slow else run.time


def _standing_time(engine: Train, box: Box, times: StandingTimes) -> float:
    """Of all halts, in seconds."""
    light = Rake(engine)
    standing = halt_of(times, _tasks(_CLOSING_WORK, light, times), light).duration / SECOND
    after_kick = False
    for leg in _LEGS:
        rake = Rake(engine, leg.wagons)
        halt = halt_of(
            times,
            _tasks(leg.work, rake, times),
            rake,
            reverses=leg.reverses,
            after_kick=after_kick,
            before_kick=bool(leg.kicked),
        )
        reversal = reversal_of(box, rake).duration() if halt.reverses else 0
        standing += halt.duration / SECOND + reversal
        after_kick = bool(leg.kicked)
    return standing


def pick_up_freight() -> Comparison:
    """With the shipped standing times and the shipped G 12."""
    layout = [["buffer", "100 m siding 1", "buffer"]]
    station = station_from_mapping({"name": "Müller", "layout": layout})
    engine = station.trains.kinds["steam freight engine"]
    (box,) = station.boxes.values()
    times = read_standing_times(Templates())
    standing = _standing_time(engine, box, times)
    halts = sum(leg.halt for leg in _LEGS) + _CLOSING_HALT
    runs = sum(leg.run for leg in _LEGS)
    computed = [_run_time(engine, leg, times) for leg in _LEGS]
    worst = max(range(len(_LEGS)), key=lambda index: abs(computed[index] - _LEGS[index].run))
    cost = sum(item.amount for item in costs_of(_RATES, (halts + runs) * SECOND))
    figures = (
        Figure("The sum of his 39 line times", "s", 2105, halts + runs, 0, 0),
        Figure("The 20 halts, from the standing times", "s", halts, standing, 2, 0),
        Figure("The 19 runs, computed", "s", runs, sum(computed), None),
        Figure(
            f"Run {worst + 1}, which differs most", "s", _LEGS[worst].run, computed[worst], None
        ),
        Figure("In all, with computed line times", "s", 2105, standing + sum(computed), 2),
        Figure("Cost of 2105 s", "RM", 18.70, cost, 2, 2),
    )
    method = (
        "W. Müller, Die Fahrdynamik der Verkehrsmittel, 1940: ten wagons left and ten picked up "
        "by a G 12. The runs are computed from his distances, speeds and masses, on 2 ‰; he read "
        "the allowances for starting and braking off a nomogram and rounded them down. For the "
        "cost he rounds 2105 s up to 0.59 h and adds four rates of 4.92 RM up to 5.12."
    )
    return Comparison("The shunting list of a pick-up freight", method, figures)
