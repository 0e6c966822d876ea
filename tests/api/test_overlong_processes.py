"""What would last longer than a week is refused, since checking it would take for ever."""

import pytest

import bahnhofsplan as bp
from bahnhofsplan.core.bundled import EXAMPLES
from tests.api.examples import SMALL, mapping_in

TALHEIM = mapping_in(EXAMPLES / "talheim" / "station.yaml")
TRAIN = {"name": "T", "from": "West", "arrival": "06:00", "track": 2}
# At this many km/h, a week's run is 168 h x 0.1 m/h = 17 m; every way here is longer.
CRAWL = 0.0001


def fault(station, rows, shunting=None):
    with pytest.raises(bp.InputError) as raised:
        bp.make_plan(bp.make_station(TALHEIM | station, shunting=shunting), rows)
    (problem,) = raised.value.problems
    assert "longer than a week" in problem.cause and problem.remedy
    return str(problem.place)


@pytest.mark.parametrize("speed", [CRAWL, 1e-9])
def test_a_leg_of_a_job(speed):
    jobs = {"jobs": [{"id": "j", "from": 3, "steps": [{"to": 4, "speed": speed}]}]}
    row = {"name": "J", "process": "j", "time": "07:00"}
    assert fault({}, [row], jobs) == "shunting, jobs[0]"


def test_a_declared_process():
    move = {"id": "a", "kind": "shunting", "from": 3, "to": "Ausziehgleis", "speed": CRAWL}
    assert fault({"processes": [move]}, []) == "station, processes[0]"


def test_a_train():
    assert fault({"speed": CRAWL}, [TRAIN]) == "station"


@pytest.mark.parametrize("key", ["provision_time", "removal_time"])
def test_the_stand_of_a_train(key):
    assert fault({key: "169 h"}, [TRAIN]) == f"station, {key}"


def test_a_week_itself_is_taken():
    # 7 x 86,400 s
    week = {"id": "week", "kind": "arrival", "blocks": {"switch 1": [0, 604_800]}}
    plan = bp.make_plan(SMALL | {"processes": [week]})
    assert bp.find_processes(plan, "week")[0].claims[0].end == 604_800_000
