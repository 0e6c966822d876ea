import pytest

from bahnhofsplan.api.loading import load_plan, load_station
from bahnhofsplan.core.errors import InputError
from bahnhofsplan.formats.station.variant_file import base_folders, load_station_document
from tests.studies.stations import ROSENAU, THROAT


def way_with(folder, item):
    ways = load_station_document(folder / "station.yaml").data["layout"]
    return ", ".join(next(way for way in ways if item in way))


def test_a_crossover_splits_both_tracks_and_joins_the_district_of_its_neighbours():
    folder = ROSENAU / "crossover"
    assert "signal N3 >, 50 m, switch 21, 190 m, switch 11" in way_with(folder, "signal N3 >")
    assert "signal N2 >, 110 m, switch 22, 310 m, switch 13" in way_with(folder, "signal N2 >")
    station = load_station(folder)
    ways = [station.routes[name] for name in ("N3-Ost", "N3-Ost/2")]
    assert {tuple(own.resource[7:] for own in route.switches) for route in ways} == {
        ("21", "22", "13"),
        ("21", "11", "12", "13"),
    }
    assert station.districts_of(["switch 21", "switch 22"]) == ("Ost",)


def test_a_moved_signal_leaves_everything_else_where_it_was():
    assert way_with(ROSENAU / "relay", "signal A >").startswith(
        "line West in, 350 m, signal A >, 210 m, switch 2,"
    )


def test_a_signal_can_be_moved_past_a_switch_or_onto_a_track(variant):
    folder = variant("changes:\n  - {move: signal N2, to: 300 m from switch 3 towards switch 13}")
    assert "150 m track 2, 10 m platform 2, signal N2 >, 390 m platform 2" in way_with(
        folder, "signal A >"
    )


def test_a_variant_of_a_variant_has_both_changes_and_the_bases_timetable(variant):
    variant("interlocking: relay", "first")
    folder = variant(
        "changes:\n  - {close: track 3, from: '22:00', to: '04:00'}", "second", "../first"
    )
    plan = load_plan(folder)
    assert {str(box.interlocking) for box in plan.station.boxes.values()} == {"relay"}
    assert [closure.name for closure in plan.station.closures] == ["track 3"]
    assert (plan.station.name, plan.station.variant) == ("Rosenau", "second")
    assert plan.placed == load_plan(ROSENAU / "today").placed
    assert [own.resolve().name for own in base_folders(folder / "station.yaml")] == [
        "first",
        "today",
    ]


def test_removing_a_crossover_takes_its_switches_out_of_the_tracks_and_the_district(variant):
    folder = variant("changes:\n  - remove: crossover 12/13")
    assert "signal N2 >, 800 m, line Ost out" in way_with(folder, "signal N2 >")
    assert "N3-Ost" not in load_station(folder).routes


def test_a_new_loop_a_longer_platform_and_a_track_taken_up(variant):
    station = load_station(
        variant("""
        changes:
          - {add: switch 31, at: 100 m left of signal P1}
          - {add: switch 32, at: 800 m right of signal P1}
          - add: [speed 60, switch 31, 100 m, 700 m platform 0, 100 m, switch 32]
          - {replace: 250 m platform 3, with: 320 m platform 3}
          - remove: process r1
          - remove: process r2
          - remove: siding 6
        """)
    )
    assert list(station.tracks)[:2] == ["0", "1"]
    assert (station.tracks["3"].platform, "6" in station.tracks) == (320, False)
    assert "switch 10" not in station.layout.points


def test_processes_merge_by_id_and_a_file_beside_the_base_is_a_variant_too(station_folder):
    folder = station_folder(THROAT)
    text = "format: 1\nbase: .\nprocesses:\n  - {id: 3a, blocks: {line to K: [-71, 150]}}\n"
    (folder / "block post.yaml").write_text(text)
    station = load_station(folder / "block post.yaml")
    assert (list(station.processes), station.variant) == (["3a", "2", "8a"], "block post")
    assert [claim.end for claim in station.processes["3a"].blocks] == [102_000, 150_000]


def test_another_interlocking_holds_for_a_box_that_names_its_own(variant):
    variant("boxes: {To: {interlocking: electric}}", "first")
    station = load_station(variant("interlocking: electronic", "second", "../first"))
    assert {str(box.interlocking) for box in station.boxes.values()} == {"electronic"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("{move: signal AA, by: 10 m left}", "did you mean 'signal A'?"),
        ("{move: signal A, by: 150 m left}", "50 m beyond the way's end"),
        ("{move: signal A, by: 150 m}", "write '100 m left' or '100 m right'"),
        ("{move: signal A}", "this change needs 'by'"),
        ("{move: switch 2, by: 10 m left}", "use 'replace'"),
        ("{add: switch 2, at: 10 m left of signal F}", "has 'switch 2' already"),
        ("{add: tunnel, at: 10 m left of signal F}", "cannot be added"),
        ("{add: signal Z, at: 10 m left of signal F}", "does not say which way it faces"),
        ("{add: signal Z >, at: near signal F}", "is no spot on a track"),
        (
            "{add: crossover, switches: [8, 9], from: 9 m left of signal A, "
            "to: 9 m right of signal A}",
            "same way",
        ),
        ("{remove: track 2}", "cannot go, since"),
        ("{remove: route 9}", "the base has no route 9"),
        ("{replace: 60 m, with: 70 m}", "list the items beside it too"),
        ("{close: track 9}", "there is no track '9'"),
        ("{close: track 3, by: 10 m left}", "'by' does not belong"),
        ("{close: track 3, remove: track 4}", "a change does one thing"),
        ("{clsoe: track 3}", "close"),
        ("close track 3", ""),
    ],
)
def test_a_faulty_change_is_reported_at_its_own_line(variant, change, message):
    folder = variant(f"changes:\n  - {change}")
    with pytest.raises(InputError) as error:
        load_station(folder)
    (problem,) = error.value.problems
    assert (problem.place.file, problem.place.line) == (str(folder / "station.yaml"), 4)
    assert message in str(problem)


def test_a_fault_in_the_base_is_reported_in_the_base(variant, tmp_path):
    base = tmp_path / "today" / "station.yaml"
    base.write_text(base.read_text(encoding="utf-8").replace("160 m platform 4", "platform 4"))
    with pytest.raises(InputError) as error:
        load_station(variant("changes:\n  - {move: signal A, by: 10 m left}"))
    assert "today" in error.value.problems[0].place.file


@pytest.mark.parametrize(
    ("base", "message"),
    [("../new", "is this variant itself"), ("../gone", "there is no station at")],
)
def test_a_circle_or_a_missing_base_is_refused(cli, variant, base, message):
    variant("", "other", base)
    result = cli("check", variant("", "new", "../other"))
    assert (result.status, message in result.err) == (2, True)
