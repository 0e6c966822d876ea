"""RailJSON written from OSRD's data model; the station is drawn in exchange_samples.py."""

import pytest

from bahnhofsplan.core.errors import InputError
from bahnhofsplan.importers.network.track_network import Port
from tests.importing.exchange_samples import (
    node,
    railjson,
    railjson_station,
    read,
    station_text,
    write_json,
)


def test_the_geometry_tells_the_straight_leg_and_detectors_stand_for_their_signals(tmp_path):
    reading, report = read(write_json(tmp_path, railjson_station()))
    text = " ".join(station_text(reading.network, report).split())
    # B1 of switch 1 is the loop, and 25 m/s are 90 km/h.
    assert "signal A >, 200 m, switch 1, speed 90, 100 m, signal P1 <, 400 m platform m," in text
    assert "{id: a2, from: signal A, to: signal N2, switches: [1-]}" in text


def test_a_route_from_a_track_that_is_counted_backwards_keeps_its_direction(tmp_path):
    infra = railjson_station()
    infra["track_sections"].insert(0, {"id": "far", "length": 100})
    infra["switches"].append(node("joint", "link", A="far1", B="e1"))
    infra["routes"][0] |= {
        "entry_point": {"type": "Detector", "id": "DF"},
        "entry_point_direction": "STOP_TO_START",
        "exit_point": {"type": "Detector", "id": "DP2"},
        "switches_directions": {"2": "A_B2"},
    }
    route = read(write_json(tmp_path, infra))[0].network.routes[0]
    assert (route.start, route.end) == ("signal F", "signal P2")


def test_the_curve_of_a_single_slip_joins_a1_and_b2(tmp_path):
    slip = node("k", "single_slip_switch", A1="a1", B1="b0", A2="x1", B2="y0")
    network = read(write_json(tmp_path, railjson(dict.fromkeys("xyba", 100), [slip])))[0].network
    at = {port: edge.id for edge in network.edges for port in (edge.start, edge.end)}
    assert {at[Port("k", 0, 0)], at[Port("k", 1, 1)]} == {"a", "y"}
    assert {at[Port("k", 0, 0)], at[Port("k", 1, 0)]} in ({"a", "b"}, {"x", "y"})


def test_a_large_network_lists_its_stations_and_one_is_cut_out(tmp_path):
    names = [f"Halt {letter}" for letter in "ABCDEFGHIJKL"]
    points = [
        {"id": name, "parts": [{"track": "t", "position": 5000 * (index + 1)}]}
        for index, name in enumerate(names)
    ]
    path = write_json(tmp_path, railjson({"t": 70_000}, [], operational_points=points))
    with pytest.raises(InputError, match=r"it holds 12 stations(?s:.*)Halt L"):
        read(path)
    network = read(path, "halt c")[0].network
    beyond = {
        network.nodes[end].name: sorted(metres, key=metres.get)
        for end, metres in network.distances.items()
    }
    assert beyond == {"Halt B": ["Halt B", "Halt A"], "Halt D": names[3:]}
    assert [edge.length for edge in network.edges] == [800]


def test_all_broken_references_are_reported_with_their_objects(tmp_path):
    infra = railjson_station()
    infra["signals"][0]["track"] = "nowhere"
    infra["switches"][1]["switch_type"] = "point_swich"
    with pytest.raises(InputError) as caught:
        read(write_json(tmp_path, infra))
    assert {(p.place.cell, p.cause) for p in caught.value.problems} == {
        ("A", "there is no track section 'nowhere'"),
        ("2", "there is no switch type 'point_swich'"),
    }


def test_a_newer_version_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match=r"this is RailJSON '4\.0\.0'"):
        read(write_json(tmp_path, railjson_station() | {"version": "4.0.0"}))
