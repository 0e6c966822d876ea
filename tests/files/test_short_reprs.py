"""What a user sees of a result at the prompt."""

from datetime import date, timedelta

from bahnhofsplan.core.clock import HOUR, MINUTE
from bahnhofsplan.dynamics.journey import RunningPath, travel
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.timetable.day_parser import parse_days
from bahnhofsplan.timetable.days import DateRange, OperatingDays, Rule
from bahnhofsplan.timetable.entries import Entry, Timetable


def test_rows_and_days_read_as_in_a_timetable():
    days = parse_days("Mo-Fr")
    train = Entry(
        "RE 1", days=days, origin="West", track="2", arrival=7 * HOUR, departure=7 * HOUR + MINUTE
    )
    move = Entry("Lok", process="8a", time=8 * HOUR)
    assert repr(days) == "<OperatingDays Mo-Fr>"
    assert repr(train) == "<Entry RE 1 07:00-07:01, from West, track 2, Mo-Fr>"
    assert repr(move) == "<Entry Lok 08:00, process 8a>"
    timetable = Timetable((train, train, move), "neustadt/timetable.csv")
    assert repr(timetable) == "<Timetable timetable.csv: 2 trains, 1 movement>"


def test_a_journey_tells_its_train_length_and_time():
    train = Train("railcar", 40, 72, acceleration=0.5)
    journey = travel(train, RunningPath("A-B", (Stretch(0, 2000, 72),)))
    assert repr(train) == "<Train railcar: 40 m, 72 km/h>"
    # 20 m/s at 0.5 m/s²: 40 s and 400 m each to start and to stop, and 60 s for the 1200 m between.
    assert repr(journey) == "<Journey railcar over A-B: 2000 m in 2:20.0>"
    assert repr(journey.legs[0].run) == "<Run 2000 m in 140.0 s, at up to 72 km/h>"


def test_they_stay_short_however_large():
    name = "long name " * 100
    dates = [date(2026, 1, 1) + timedelta(2 * step) for step in range(100)]
    days = OperatingDays((Rule(spans=tuple(DateRange(day, day) for day in dates)),) * 50)
    entry = Entry(name, days=days, origin=name, destination=name, arrival=0)
    train = Train(name, 400, 100, acceleration=0.2, source=name)
    journey = travel(train, RunningPath(name, (Stretch(0, 100_000, 100),)))
    for value in (days, entry, Timetable((entry,) * 10_000, name), train, journey):
        assert len(repr(value)) < 200
