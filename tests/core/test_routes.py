import re

import pytest

from bahnhofsplan.core.bundled import EXAMPLES
from tests.core.stations import HEAD, LOOP, TERMINUS


@pytest.fixture
def routes(cli, station_folder):
    def find(station):
        result = cli("routes", station_folder(station), "--json")
        assert result.status == 0, result.err
        return {route["id"]: route for route in result.json["routes"]}

    return find


def crossing_station(first, second):
    return f"""{HEAD}
layout:
  - [line A in, signal A >, 200 m, {first}, 200 m, line C out]
  - [line B in, signal B >, 200 m, {second}, 200 m, line D out]
"""


CROSSOVER = f"""{HEAD}
layout:
  - [line A in, signal A >, 200 m, switch 1, 300 m, line C out]
  - [switch 1, 90 m, switch 2]
  - [line B in, signal B >, 290 m, switch 2, 210 m, line D out]
"""


def test_a_loop_has_an_entry_and_an_exit_for_each_track(routes):
    found = routes(LOOP)
    assert set(found) == {"A-N1", "A-N3", "N1-E", "N3-E", "F-P2", "P2-W"}
    entry = found["A-N3"]
    assert (entry["origin"], entry["destination"], entry["switches"]) == ("W", "3", ["1-"])
    # 300 m to the switch, 100 m to the platform, 400 m along it; clear 40 m behind the switch.
    assert (entry["length_m"], entry["release_m"]) == (800, 340)
    assert (entry["overlap_m"], entry["overlap"]) == (200, ["2"])
    # Its overlap is the other track's exit; its own exit only takes the overlap's place.
    assert entry["excludes"] == ["A-N1", "N1-E"]


@pytest.mark.parametrize(("speed", "length", "switches"), [(40, 50, []), (60, 100, ["2"])])
def test_the_overlap_goes_by_the_speed(routes, speed, length, switches):
    # Switch 2 is fouled from 60 m behind the signal.
    found = routes(LOOP.replace("[switch 1, 100", f"[speed {speed}, switch 1, 100"))["A-N3"]
    assert (found["overlap_m"], found["overlap"]) == (length, switches)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("crossing 1", "crossing 1", {"A-C", "B-D"}),
        ("single slip 1 from", "single slip 1 to", {"A-C", "B-D", "A-D"}),
        ("single slip 1 to", "single slip 1 from", {"A-C", "B-D", "B-C"}),
        ("double slip 1", "double slip 1", {"A-C", "B-D", "A-D", "B-C"}),
    ],
)
def test_crossings_and_slips_give_their_own_ways(routes, first, second, expected):
    found = routes(crossing_station(first, second))
    assert set(found) == expected
    assert all(set(route["excludes"]) == expected - {name} for name, route in found.items())


def test_parallel_routes_protect_each_other_and_do_not_exclude_each_other(routes):
    found = routes(CROSSOVER)
    assert (found["A-C"]["switches"], found["A-C"]["flank"]) == (["1+"], ["2+"])
    assert (found["B-D"]["switches"], found["B-D"]["flank"]) == (["2+"], ["1+"])
    assert found["A-C"]["excludes"] == ["A-D"]
    assert (found["A-D"]["switches"], found["A-D"]["flank_signals"]) == (["1-", "2-"], ["B"])


def test_a_layout_with_no_signals_gets_implied_ones(routes):
    bare = re.sub(r" signal \w+ [<>],", "", TERMINUS)
    found = routes(bare).values()
    ends = {(route["origin"], route["destination"]) for route in found}
    assert ends == {("K", "1"), ("K", "2"), ("1", "K"), ("2", "K")}


def test_an_intermediate_signal_divides_the_entry(routes):
    found = routes(
        LOOP.replace("300 m, switch 1", "200 m, intermediate signal Z >, 100 m, switch 1")
    )
    assert {"A-Z", "Z-N1", "Z-N3"} <= set(found)
    assert "A-N1" not in found


def test_no_train_route_leads_into_a_siding_but_a_shunting_route_leads_out(routes):
    station = TERMINUS.replace(
        "signal P2 <, 400 m platform 2", "shunting signal S <, 400 m siding 2"
    )
    station = station.replace("300 m, switch 1", "shunting signal T <, 300 m, switch 1")
    found = routes(station)
    assert {name: route["kind"] for name, route in found.items()} == {
        "A-1": "train",
        "P1-K": "train",
        "S-T": "shunting",
    }


def test_a_balloon_loop_leads_back_to_its_line(routes):
    found = routes(f"""{HEAD}
layout:
  - [line K, signal A >, 200 m, switch 1, 100 m, 400 m platform 1, signal N >, 300 m, joint X]
  - [switch 1, 500 m, joint X]
""")
    assert (found["N-K"]["switches"], found["N-K"]["length_m"]) == (["1-"], 1000)


def test_a_table_that_lacks_a_needed_exclusion_is_an_error(cli, station_folder):
    table = "routes:\n  - {id: a, from: line A, to: C, switches: []%s}\n"
    table += "  - {id: b, from: line B, to: D, switches: []}\n"
    station = crossing_station("crossing 1", "crossing 1") + table
    for command in ("routes", "check"):
        result = cli(command, station_folder(station % ""))
        assert result.status == 2
        assert "routes 'a' and 'b' both use crossing 1" in result.err
        assert "add 'b' to this route's 'excludes'" in result.err
    assert cli("routes", station_folder(station % ", excludes: b")).status == 0


def test_each_difference_from_the_layout_is_reported_and_the_table_rules(cli, station_folder):
    table = """
routes:
  - {id: top, from: line A, to: C, switches: [1-], flank: [], excludes: [bottom]}
  - {id: bottom, from: line B, to: D, switches: [2+], flank: [1+]}
"""
    report = cli("routes", station_folder(CROSSOVER + table), "--json").json
    assert [own["cause"] for own in report["differences"]] == [
        "in the table, route 'top' runs over 1-, in the layout 1+",
        "in the table, route 'top' holds for flank protection no switch, in the layout 2+",
        "the table excludes routes 'top' and 'bottom', which the layout does not need",
        "the layout has route A-D (over 1-, 2-), which the table lacks",
    ]
    assert {own["id"]: own["excludes"] for own in report["routes"]} == {
        "top": ["bottom"],
        "bottom": ["top"],
    }


def test_the_manuals_example_loads(routes):
    manual = (EXAMPLES.parent / "docs" / "station-file.md").read_text(encoding="utf-8")
    found = routes(re.search(r"```yaml\n(.*?)```", manual, re.DOTALL)[1])
    assert found["A-N4"]["switches"] == ["2+", "4-"]
    assert found["N4-East"]["switches"] == ["9+", "5-", "7+"]


@pytest.mark.parametrize(("rule", "excluded"), [("exclude", ["B-D"]), ("waive", [])])
def test_a_switch_that_two_routes_want_opposite_ways_for_their_flanks(routes, rule, excluded):
    found = routes(f"""{HEAD}
dual_flank: {rule}
layout:
  - [line A in, signal A >, 200 m, switch 1, 300 m, line C out]
  - [switch 1, 90 m, switch 3, 100 m, 100 m siding S, buffer]
  - [switch 2, 90 m, switch 3]
  - [line B in, signal B >, 200 m, switch 2, 300 m, line D out]
""")
    assert found["A-C"]["excludes"] == excluded


def test_an_overlap_does_not_lock_tongues_that_lie_beyond_its_end(routes):
    # Both 50 m overlaps foul the slip, whose tongues lie 60 m behind the signals.
    way = "  - [speed 40, line {0} in, signal {0} >, 500 m, signal N{0} >, 60 m, "
    way += "double slip 1, 99 m, line {0}x out]\n"
    found = routes(f"{HEAD}layout:\n{way.format('A')}{way.format('B')}")
    assert found["A-NA"]["overlap"] == ["1"]
    assert "B-NB" not in found["A-NA"]["excludes"]


@pytest.mark.parametrize("exit_signal", ["signal P2 <, ", ""])
def test_a_platform_that_runs_on_into_a_siding_has_an_entry(routes, exit_signal):
    way = f"{exit_signal}400 m platform 2, 50 m, 100 m siding Shed"
    found = routes(TERMINUS.replace("signal P2 <, 400 m platform 2", way))
    assert (found["A-2>"]["destination"], found["A-2>"]["length_m"]) == ("2", 800)
