import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.core.bundled import EXAMPLES
from tests.staff.stations import LOOP, TRAINS


@pytest.fixture
def plan_of(station_folder):
    def load(rows="", station=LOOP, heading=TRAINS):
        return load_plan(station_folder(station, heading + rows))

    return load


@pytest.fixture(scope="session")
def terminus():
    return load_plan(EXAMPLES / "terminus")
