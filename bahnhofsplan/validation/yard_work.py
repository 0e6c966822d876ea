"""Shunting, humps and time studies in the literature."""

from dataclasses import replace

from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.dynamics.braking import ConstantBrakes
from bahnhofsplan.dynamics.feed_ramp import FeedRamp, holding_force
from bahnhofsplan.dynamics.gravity import (
    BAD_RUNNER_IN_FROST,
    GOOD_RUNNER_IN_FROST,
    HIGHEST_FEED,
    Cut,
    Hump,
    Runner,
    Slope,
    design_crest,
    roll,
)
from bahnhofsplan.dynamics.kicking import kick
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.rake import Rake, shunting_run
from bahnhofsplan.dynamics.run import run_train
from bahnhofsplan.dynamics.time_study import evaluate
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.dynamics.units import GRAVITY, KMH
from bahnhofsplan.formats.sources.plan_reader import read_plan
from bahnhofsplan.shunting.job_lists import composer_of, job_list
from bahnhofsplan.validation.comparison import Comparison, Figure

_MUELLER = "W. Müller, Die Fahrdynamik der Verkehrsmittel, 1940"
_GT_55 = Train("Gt 55.17", 13, 60, 0.6, ConstantBrakes(0.6), mass=85)
_GT_46 = replace(_GT_55, name="Gt 46.17", mass=102, adhesive_mass=68, braked_mass=68)
# Table 21: how often 1.4, 1.5, ... 4.0 km/h were observed.
_TABLE_21 = (1, 0, 2, 5, 6, 8, 12, 8, 4, 6, 12, 16, 7, 9, 4, 6, 3, 2, 1, 0, 2, 1, 0, 0, 0, 0, 1)


def _seconds(name: str, published: float, computed: float) -> Figure:
    """A time printed in whole seconds agrees within 1 s or 2 %."""
    return Figure(name, "s", published, computed, max(2.0, 100 / published))


def shunting() -> Comparison:
    """Müller's worked examples of a shunting run and of a kick."""
    move = shunting_run(Rake(_GT_55, 30), 210, 2)
    kicked = kick(Rake(_GT_46, 10, 22.5, braked_wagons=1), 6, 450, 2)
    _, started, braking, stopped = kicked.engine.times
    figures = (
        Figure("30 wagons over 210 m: speed", "km/h", 16.8, move.speed, 2),
        _seconds("Allowance for starting and braking", 30, move.time - 210 * KMH / move.speed),
        Figure("Kicking 6 of 10 wagons 450 m: speed", "km/h", 23.7, kicked.speed, 2),
        _seconds("Allowance for starting", 16, started / 2),
        _seconds("Allowance for braking", 7, (stopped - braking) / 2),
        _seconds("The engine's time", 49, kicked.engine.time),
        Figure("The engine's way", "m", 172, kicked.engine.distance, 2),
    )
    method = f"{_MUELLER}: the two worked examples, which he read off nomograms."
    return Comparison("Shunting by Nebelung's rule, and kicking", method, figures)


def hump() -> Comparison:
    """Müller's design of a crest."""
    crest = design_crest([Slope(87, -17), Slope(133, 0), Slope(62, -2)], 12, 40)
    profile = Hump((Slope(crest.distance, -1000 * crest.height / crest.distance), Slope(87, -17)))
    good = Cut(Runner(25, 2.2, 0.0, GRAVITY / 9.43))
    entry = roll(profile, good, crest.distance + 67 + good.length / 2).velocities[-1]
    bad_air = Cut(BAD_RUNNER_IN_FROST).resistance(10) - BAD_RUNNER_IN_FROST.resistance
    good_air = Cut(GOOD_RUNNER_IN_FROST).resistance(10) - GOOD_RUNNER_IN_FROST.resistance
    figures = (
        Figure("Speed head at the foot", "m", 1.785, crest.speed_head, 2, 3),
        Figure("Crest: distance from the foot", "m", 51.6, crest.distance, 2),
        Figure("Crest: height above the foot", "m", 2.402, crest.height, 2, 3),
        Figure("Fall of the steep ramp", "‰", 50.7, crest.ramp_fall, 2),
        Figure("Good runner at the retarder", "m/s", 8.1, entry, 2, 2),
        Figure("Air resistance at 10 m/s, bad runner", "‰", 4.57, bad_air, 2, 2),
        Figure("Air resistance at 10 m/s, good runner", "‰", 0.94, good_air, 2, 2),
    )
    method = (
        f"{_MUELLER}: hump example 1. For the speed at the retarder he leaves out the resistance "
        "on the steep ramp; the computed run includes it."
    )
    return Comparison("The hump", method, figures)


def _breaking_up_job() -> tuple[float, float]:
    """The seconds of its runs, and of all of it."""
    plan = read_plan(EXAMPLES / "mueller-hump")
    (name,) = composer_of(plan).yard.jobs
    job = job_list(plan, name)
    return sum(leg.travel.duration for leg in job.legs) / SECOND, job.duration / SECOND


def breaking_up() -> Comparison:
    """From his formulas, and as a job that finds its own legs."""
    job_runs, whole_job = _breaking_up_job()
    train = Rake(_GT_55, 62, 1080 / 62, braked_wagons=0, starting_adhesion=200)
    approach = shunting_run(train, 216, propelled=True, speed=9).time
    pushing = train.wagons * train.wagon_length / HIGHEST_FEED
    light = sum(run_train(_GT_55, [Stretch(0, way, 20)], 0, way).time for way in (1032, 248))
    figures = (
        _seconds("Bringing the train to the crest", 113, approach),
        Figure("Pushing it over", "s", 440, pushing, None),
        Figure("The engine's return", "s", 261, light, None),
        _seconds("In all, with his 440 s for pushing", 814, approach + 440 + light),
        Figure("In all, pushing at 1.3 m/s", "s", 814, approach + pushing + light, None),
        Figure("The job's four runs", "s", 814, job_runs, None),
        Figure("The same, against his sum with 230 s for 241 s", "s", 803, job_runs, 2),
        Figure("The whole job", "s", 814, whole_job, None),
    )
    method = (
        f"{_MUELLER}: 62 wagons and one engine. His 440 s include slowing for some cuts, at "
        "speeds given only in a drawing that was not at hand; computed is a steady 1.3 m/s. For "
        "the return he prints 241 s for 1280 m at 20 km/h, which take 230 s. The job is that of "
        "layouts/mueller-hump, fed at his mean speed. It also takes the time to set each way, "
        "give the orders and reverse, which he leaves out."
    )
    return Comparison("Breaking up a train", method, figures)


def ammann() -> Comparison:
    """His ramp for feeding by gravity, and its holding brake."""
    force = holding_force(60 * 25, 60 * 9, FeedRamp().height(60 * 9))
    figures = (
        Figure("Height at 700 m for 1.5 t/m", "m", 5.14, FeedRamp(1.5).height(700), 4, 2),
        Figure("Height at 700 m for 3.5 t/m", "m", 4.67, FeedRamp(3.5).height(700), 4, 2),
        Figure("Holding 60 wagons of 25 t", "t", 6.50, force.holding / GRAVITY, 4, 2),
        Figure("Stopping them from 1.5 m/s in 25 m", "t", 6.86, force.stopping / GRAVITY, 4, 2),
    )
    method = "O. Ammann, Rangiertechnik, part 8: his equations with his constants."
    return Comparison("Feeding by gravity", method, figures)


def time_study() -> Comparison:
    """Müller's frequency table."""
    observed = {(14 + index) / 10: count for index, count in enumerate(_TABLE_21)}
    study = evaluate("closing up", "km/h", observed)
    figures = (
        Figure("Observations", "", 116, study.count, 0, 0),
        Figure("Mean", "km/h", 2.37, round(study.mean, 2), 0, 2),
        Figure("Standard deviation", "km/h", 0.45, round(study.deviation, 2), 0, 2),
    )
    method = f"{_MUELLER}, Table 21: the speed of closing up wagons, to the printed digits."
    return Comparison("A time study", method, figures)
