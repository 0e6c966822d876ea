"""Train runs and braking in the literature."""

from itertools import accumulate
from math import atanh, log, sqrt
from pathlib import Path

from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.dynamics.braking import FrictionBrakes
from bahnhofsplan.dynamics.journey import travel
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.dynamics.resistance import Resistance
from bahnhofsplan.dynamics.run import run_train
from bahnhofsplan.dynamics.traction import Traction, kummer_motor
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.dynamics.units import GRAVITY, KMH, PER_MILLE
from bahnhofsplan.dynamics.work import work_done
from bahnhofsplan.formats.rolling_stock.path_file import read_running_path
from bahnhofsplan.formats.rolling_stock.railtoolkit import NamedPick
from bahnhofsplan.formats.train_file import read_train
from bahnhofsplan.validation.comparison import Comparison, Figure

# Speed in km/h, distance in m, time in s.
_TABLE_XI = (
    (10, 9.1, 4.5),
    (20, 28.0, 8.0),
    (30, 60.1, 12.4),
    (40, 108.0, 17.3),
    (50, 173.0, 22.8),
    (60, 256.0, 28.6),
    (70, 357.0, 34.6),
    (80, 477.0, 40.8),
    (90, 620.0, 47.6),
    (100, 781.0, 54.1),
)
# Table XII: each section's length (m) and gradient (‰); speeds (km/h) and their efforts (kg).
_LENGTHS = (600, 1000, 2000, 5000, 500, 900, 1700, 1100, 400, 2400, 1200, 5000, 1400, 6900, 1700)
_GRADIENTS = (0, 8, 3.37, 10, 0, -3.9, 0, 5, 0, -2.86, 0, 10, 0, 10, 0)
_SPEEDS = (41.2, 46, 50, 55, 60, 65, 70, 80, 85)
_EFFORTS = (8883, 8300, 7820, 7400, 6946, 6550, 6210, 5612, 5350)
# The seconds that TrainRuns.jl computes for each of its trains on each of its paths.
_TRAINRUNS_TIMES = {
    "freight": {"const": 745.07, "slope": 840.82, "speed": 750.45},
    "local": {"const": 391.62, "slope": 395.52, "speed": 523.31},
    "longdistance": {"const": 330.75, "slope": 331.61, "speed": 501.02},
}

# The example for Kummer's equations, in shares of the weight and m/s.
_MASS, _EFFORT, _R1, _R2, _KNEE, _ZERO = 200.0, 0.06, 0.0025, 5e-6, 12.0, 36.0


def kummer() -> Comparison:
    """Starting from rest, against the closed form of his equations."""
    weight = _MASS * GRAVITY
    train = Train(
        "Kummer",
        100,
        200,
        traction=kummer_motor(_EFFORT * weight, _KNEE * KMH, _ZERO * KMH),
        resistance=Resistance(_R1 * weight, 0.0, _R2 * weight / KMH**2),
        mass=_MASS,
        mass_factor=1.0,
    )
    level = [Stretch(0, 1, 200)]
    figures = []
    for velocity in (6.0, _KNEE, 20.0, 28.0, 32.0):
        distance, time = _kummer_closed_form(velocity)
        run = run_train(train, level, 0, distance, stop=False)
        place = f"after {distance:.0f} m"
        figures.append(Figure(f"Time {place}", "s", time, run.time, 0.1, 2))
        figures.append(Figure(f"Speed {place}", "km/h", velocity * KMH, run.speed, 0.1, 2))
        if velocity == _KNEE and (work := work_done(train, level, [run])):
            exact = _EFFORT * weight * distance / 3600
            figures.append(Figure(f"Work {place}", "kWh", exact, work.wheel, 0.1, 3))
    method = (
        "W. Kummer, Schweizerische Bauzeitung, 1904, gives equations and no figures. The "
        "published column is their closed form for 200 t, an effort of 60 ‰ of the weight up to "
        "12 m/s that falls to nothing at 36 m/s, and a resistance of 2.5 + 0.005·v² ‰."
    )
    return Comparison("Starting by Kummer's motor law", method, tuple(figures))


def _kummer_closed_form(velocity: float) -> tuple[float, float]:
    """Distance and time from rest, by integrating dv/dt = g·(z - r1 - r2·v²)."""
    surplus = _EFFORT - _R1
    first = min(velocity, _KNEE)
    time = atanh(first * sqrt(_R2 / surplus)) / (GRAVITY * sqrt(surplus * _R2))
    distance = log(surplus / (surplus - _R2 * first**2)) / (2 * GRAVITY * _R2)
    # Above the knee z = a - b·v, and the acceleration is g·r2·(p - v)·(v - q).
    b = _EFFORT / (_ZERO - _KNEE)
    root = sqrt(b**2 + 4 * _R2 * (b * _ZERO - _R1))
    p, q = (-b + root) / (2 * _R2), (-b - root) / (2 * _R2)
    closing = log((p - first) / (p - velocity))
    leaving = log((velocity - q) / (first - q))
    distance += (p * closing + q * leaving) / (GRAVITY * root)
    return distance, time + (closing + leaving) / (GRAVITY * root)


def _rosseck_train(max_speed: float) -> Train:
    return Train(
        "Rosseck",
        260,
        max_speed,
        brakes=FrictionBrakes(),
        traction=Traction(_SPEEDS, tuple(effort * PER_MILLE for effort in _EFFORTS)),
        resistance=Resistance(1813 * PER_MILLE, 0.0, 0.18 * PER_MILLE),
        mass=623,
        mass_factor=110 * PER_MILLE,
    )


def rosseck_braking() -> Comparison:
    """Distances and times to a stop from ten speeds."""
    figures = []
    for speed, distance, time in _TABLE_XI:
        train = _rosseck_train(speed)
        run = run_train(train, [Stretch(0, 2000, speed)], 0, 2000, flying_start=True)
        course = zip(run.positions, run.velocities, strict=True)
        bite = max(position for position, velocity in course if velocity)
        applied = bite - train.brakes.delay * speed / KMH
        figures.append(Figure(f"Distance from {speed} km/h", "m", distance, 2000 - applied, 1.5))
        taken = run.time - run.time_at(applied)
        figures.append(Figure(f"Time from {speed} km/h", "s", time, taken, 1.5))
    method = (
        "E. Rosseck, Organ für die Fortschritte des Eisenbahnwesens, 1915, Table XI: wet blocks "
        "pressed with 60 % of the weight, biting after 2 s. Computed from whole runs to a stop."
    )
    return Comparison("Braking by Rosseck's friction model", method, tuple(figures))


def guesten_mansfeld() -> Comparison:
    """A measured run over a whole line."""
    ends = accumulate(_LENGTHS)
    line = [
        Stretch(end - length, end, 90, gradient)
        for end, length, gradient in zip(ends, _LENGTHS, _GRADIENTS, strict=True)
    ]
    minutes = run_train(_rosseck_train(90), line, 0, line[-1].end).time / 60
    figures = (
        Figure("The test train", "min", 32.5, minutes, 2, 2),
        Figure("Rosseck's approximation", "min", 31.99, minutes, None, 2),
        Figure("Strahl's calculation", "min", 30.74, minutes, None, 2),
    )
    method = (
        "Rosseck's Table XII: an express of 623 t over 31.8 km, with the tractive effort of its "
        "column 7. The test train had a light side wind and slowed once, which is not modelled."
    )
    return Comparison("Güsten to Mansfeld", method, figures)


def trainruns_jl(folder: Path) -> Comparison:
    """The cases of its test suite, whose trains/ and paths/ lie in the folder."""
    pick = NamedPick(None, "its own file", [])
    figures = []
    for train_name, times in _TRAINRUNS_TIMES.items():
        train = read_train(folder / "trains" / f"{train_name}.yaml", pick)
        for path_name, published in times.items():
            file = folder / "paths" / f"{path_name}.yaml"
            try:
                journey = travel(train, read_running_path(file, pick))
            except RunError as error:
                raise refuse(Place(str(file)), error.cause, error.remedy) from None
            figures.append(Figure(f"{train_name} on {path_name}", "s", published, journey.time, 1))
    method = (
        "The test suite of TrainRuns.jl (ISC licence): three railtoolkit trains on three paths of "
        "10 km, with the times that it computes."
    )
    return Comparison("TrainRuns.jl", method, tuple(figures))
