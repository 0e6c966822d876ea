"""What a user sees of a station and its parts at the prompt."""

from dataclasses import replace

from bahnhofsplan import load_station
from bahnhofsplan.core.claims import Claim
from bahnhofsplan.core.resources import track_resource
from bahnhofsplan.processes.process import Process
from bahnhofsplan.station.station import ProcessKind

STATION = """
format: 1
name: Halt
lines: {West: {blocks: [2000, 1500]}}
tracks: {1: {length: 400, platform: 200}}
routes:
  - {id: a, from: West, to: 1, switches: [1+, 2-], length: 800}
"""
ARRIVAL = Process("in", ProcessKind.ARRIVAL, "a", (Claim(track_resource("1"), -90_000, 12_000),))


def station_in(folder):
    (folder / "station.yaml").write_text(STATION)
    return load_station(folder)


def test_each_tells_its_name_and_size(tmp_path):
    station = station_in(tmp_path)
    assert repr(station) == "<Station Halt: 1 track, 1 line, 1 route>"
    assert repr(station.tracks["1"]) == "<Track 1: running track, 400 m, platform 200 m>"
    assert repr(station.lines["West"]) == "<Line West: 2 blocks outbound>"
    assert repr(station.routes["a"]) == "<Route a: train route from West to 1, 2 switches>"
    assert repr(ARRIVAL) == "<Process in: arrival, 1 claim from -90 s to +12 s>"


def test_they_stay_short_however_long_the_names(tmp_path):
    station = station_in(tmp_path)
    name = "long name " * 100
    for value in (
        replace(station, name=name, variant=name),
        replace(station.tracks["1"], name=name),
        replace(station.lines["West"], name=name),
        replace(station.districts[0], name=name),
        replace(next(iter(station.boxes.values())), name=name),
        replace(station.routes["a"], id=name, start=name, end=name),
        replace(ARRIVAL, id=name, claims=ARRIVAL.claims * 10_000),
    ):
        assert len(repr(value)) < 200
