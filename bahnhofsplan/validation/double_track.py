"""Müller's worked examples of a double-track line, recomputed for the validation page."""

from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.core.clock import MINUTE, to_seconds
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.formats.sources.plan_reader import read_plan
from bahnhofsplan.formats.sources.python_station import usual_box
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.studies.crossing import crossing
from bahnhofsplan.studies.overtaking import LineRun, LineSection, Overtaking, best_posts
from bahnhofsplan.validation.comparison import Comparison, Figure

_METHOD = (
    "Müller 1940, II.B.7 and 8. The crossings are layouts/mueller-crossing, timed by the chains of "
    "actions and the run engine; he gives the sum of each phase, so the levers within it are "
    "reconstructed. For the block post, an express of 260 m takes his 1.44 min over the 1.66 km "
    "before the first station, and 6.47 min at 65 km/h to the next; the post is found by making "
    "the blocking times equal. For the loops, one block is made so long that freight trains follow "
    "in 13 min."
)


def double_track_line() -> Comparison:
    """Crossing the opposite line, the best block post and the distance between loops."""
    plan = read_plan(EXAMPLES / "mueller-crossing")
    leaving_gap, leaving_wait = _gap_and_wait(plan, "Aus", "Dg1")
    entering_gap, entering_wait = _gap_and_wait(plan, "Ein", "Dg2")
    figures = (
        Figure("Crossing the opposite line, leaving", "s", 387, leaving_gap, 0.2),
        Figure("The same, entering", "s", 471, entering_gap, 0.2),
        Figure("Mean wait, leaving", "min", 1.74, leaving_wait / 60, 0.5, 2),
        Figure("Mean wait, entering", "min", 2.57, entering_wait / 60, 0.5, 2),
        Figure("Run to the best block post's sighting point", "min", 1.8, _block_post(), 1, 2),
        Figure("Greatest distance between loops", "km", 17.4, _loop_distance(), 0.5, 2),
    )
    return Comparison("Headways on a double-track line", _METHOD, figures)


def _gap_and_wait(plan: Plan, move: str, across: str) -> tuple[float, float]:
    """In seconds, between trains that are 12 min apart."""
    processes = plan.book.declared
    result = crossing(plan.book, processes[move], processes[across], 12 * MINUTE)
    assert result is not None and result.mean_wait is not None
    return to_seconds(result.gap), to_seconds(round(result.mean_wait))


def _block_post() -> float:
    """From the first station's clearing point. His 1.56 km are 260 + 500 + 700 + 100 m."""
    express = Train("express", 260, 100, 0.3, express=True)
    cleared = 1660 - 500 - 700  # the head, when the rear is at that clearing point
    clearing_point = cleared + 6.47 / 60 * 65_000 - express.length
    end = clearing_point + 1000
    stretches = (Stretch(0, cleared, 1.66 / 1.44 * 60), Stretch(cleared, end, 65))
    box = usual_box("mechanical")
    section = LineSection("", stretches, 0, end, clearing_point - 300, clearing_point, box)
    (post,) = best_posts(section, express, 1)
    run = LineRun(section, express, starts=False, stops=True)
    return (run.motion.at(run.sighting_point(post)) - run.motion.at(cleared)) / MINUTE


def _loop_distance() -> float:
    """13 min are 37 s for the staff, and at 40 km/h the block with 200 + 700 + 300 + 500 m."""
    block = (13 * 60 - 37) * 40 / 3.6 - 1700
    end = block + 900
    box = usual_box("mechanical")
    section = LineSection("", (Stretch(0, end, 80),), 0, end, block, block + 300, box)
    trains = Train("freight", 500, 40, 0.1), Train("express", 260, 80, 0.3, express=True)
    return Overtaking(section, *trains).greatest_loop_distance or 0.0
