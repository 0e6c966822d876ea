"""The names that timetables rely on, by the table in docs/import.md and worked out by hand."""

import pytest

from bahnhofsplan.api.importing import import_files
from bahnhofsplan.importers.network.pieces import PieceEnd
from bahnhofsplan.importers.network.track_network import (
    Marker,
    PlatformEdge,
    Purpose,
    Signal,
    TrackLabel,
)
from tests.importing.exchange_samples import write
from tests.importing.maps import Map
from tests.importing.test_pipeline import pieces, text_of


def stop(at, station):
    return Marker("", at, name=station, purpose=Purpose.STOP)


@pytest.fixture
def from_map(tmp_path):
    def run(plan, station=None):
        result = import_files([plan.xml(tmp_path / "map")], tmp_path / "out", station)
        text = (tmp_path / "out" / "station.yaml").read_text(encoding="utf-8")
        return " ".join(text.split()), list(result.assumed)

    return run


@pytest.mark.parametrize(
    ("names", "platform", "halt", "loop"),
    [(("1", "2"), "Mitte-1", "1", "2"), (("", ""), "2", "1", "3")],
)
def test_of_a_record_s_stations_only_named_tracks_at_stops_bear_theirs(names, platform, halt, loop):
    # The file has the halt's piece before the platform's. The loop has no stop, so it comes last.
    text = text_of(pieces(names))
    assert f"300 m platform {platform}," in text
    assert f"400 m track {halt}," in text
    assert f"signal Pb <, 400 m track {loop}," in text


def test_a_record_s_tracks_at_stops_are_numbered_before_those_between_signals():
    layout = pieces(("", ""))
    layout.pieces["a"].platforms.clear()
    layout.pieces["b"].signals.append(layout.pieces["a"].signals.pop())
    text = text_of(layout, "Mitte")
    assert "signal Pb <, 400 m track 1," in text
    assert "signal Pa <, 400 m track 2," in text


def test_a_record_s_track_has_the_name_of_its_middle_not_of_its_stop():
    layout = pieces()
    layout.pieces["b"].labels = [TrackLabel(0, 200, "2a"), TrackLabel(200, 600, "2b")]
    layout.pieces["b"].signals.append(stop(150, "Mitte"))
    assert "400 m track 2b," in text_of(layout, "Mitte")


def test_two_tracks_of_one_name_in_a_record_are_told_apart():
    text = text_of(pieces(("V1", "V1")), "Mitte")
    assert "300 m platform V1," in text
    assert "400 m track V1-2," in text


def test_a_record_s_nameless_siding_takes_the_next_free_number():
    layout = pieces()
    layout.add_piece("stub", 120)
    layout.link(PieceEnd("b", False), PieceEnd("stub", True))
    layout.pieces["stub"].labels.append(TrackLabel(0, 120, is_side_track=True))
    layout.links.pop(frozenset((PieceEnd("west", True), PieceEnd("b", False))))
    layout.pieces["b"].signals.clear()
    # The stub and piece b are now one dead end of 120 + 600 m.
    layout.pieces["b"].labels.clear()
    assert "[open end, 720 m siding 2," in text_of(layout, "Mitte")


def test_a_record_s_nameless_lines_are_numbered_in_its_order_and_get_no_blocks():
    layout = pieces()
    # The west is cut at 100 m before A. The east, now short and with no halt, is kept whole.
    layout.pieces["west"].signals.append(Signal("B", 2000, forward=False, name="B"))
    layout.pieces["east"].length = 1000
    layout.pieces["east"].signals.pop()
    layout.add_piece("elsewhere", 500).signals.append(stop(250, "Halt"))
    text = text_of(layout, "Mitte")
    assert "[line L1, 100 m, signal A >," in text
    assert "signal F <, 700 m, line L2]" in text
    assert "block" not in text


def test_the_tip_of_the_next_station_s_platform_takes_no_name():
    layout = pieces()
    # The limit lies 100 m outside F, at 400 m, so 50 m of this platform are inside.
    layout.pieces["east"].platforms.append(PlatformEdge(350, 750, "1"))
    layout.pieces["east"].signals[-1].at = 550
    text = text_of(layout, "Mitte")
    assert "300 m platform 1," in text
    assert "signal F <, 100 m, line Halt]" in text


def test_with_no_other_track_a_record_s_sidings_are_numbered_before_the_guessed(tmp_path):
    sample = """<railml version="2.4"><infrastructure id="i"><tracks><track id="t">
    <trackTopology>
     <trackBegin id="b" pos="0"><openEnd id="o"/></trackBegin>
     <trackEnd id="e" pos="1000"><openEnd id="p"/></trackEnd>
    </trackTopology>
    <ocsElements><signals>
     <signal id="P" name="P" pos="400" dir="down" type="main"/>
     <signal id="N" name="N" pos="470" dir="up" type="main"/>
    </signals></ocsElements></track>
    <track id="s"><trackTopology>
     <trackBegin id="c" pos="0"><bufferStop id="x"/></trackBegin>
     <trackEnd id="f" pos="90"><bufferStop id="y"/></trackEnd>
    </trackTopology></track></tracks></infrastructure></railml>"""
    result = import_files([write(tmp_path, sample)], tmp_path / "out")
    text = (tmp_path / "out" / "station.yaml").read_text(encoding="utf-8")
    assert "signal P <, 70 m track 2, signal N >" in text
    assert "[buffer, 90 m siding 1, buffer]" in text
    assert "Numbers for 1 track with no name in the file." in result.assumed
    assert any("1 stretch between exit signals" in sentence for sentence in result.assumed)


def two_halts(first, second):
    plan = Map()
    plan.track(0, -3000, -2000, 0, 2000, 3000, usage="main")
    plan.way((0, 0), (100, 10), (200, 10), service="yard")
    plan.stop(-2000, 0, "Aach", first)
    plan.stop(2000, 0, "Zell", second)
    return plan


def test_of_a_map_s_stations_each_track_and_added_signal_bears_its_own(from_map):
    # With nothing to go by, a platform reaches 200 + 5 m each way. N looks the way it is drawn.
    text, assumed = from_map(two_halts("1", ""))
    assert "signal PAach 1 <, 410 m platform Aach 1, signal NAach 1 >" in text
    assert "signal PZell <, 410 m platform Zell, signal NZell >" in text
    for signal in ("NAach 1", "PAach 1"):
        assert f"Track Aach 1 lacks an exit signal at one end: signal {signal} is added." in assumed


def test_a_station_cut_from_a_map_names_no_track_after_itself(from_map):
    text, _ = from_map(two_halts("1", "1"), "Aach")
    assert "signal P1 <, 410 m platform 1, signal N1 >" in text


def test_a_map_s_tracks_are_numbered_from_the_top_and_its_sidings_apart(from_map):
    plan = Map()
    plan.track(0, -2000, -400, 0, 400, 600, 2000, usage="main")
    plan.way((-400, 0), (-300, 10), (0, 10), (300, 10), (400, 0), service="siding")
    plan.way((600, 0), (700, -10), (800, -10), service="yard")
    plan.node(800, -10, railway="buffer_stop")
    plan.stop(0, 0, "Mitte", "")
    plan.stop(0, 10, "Mitte", "")
    text, _ = from_map(plan)
    main, loop = (way for way in text.split("- [") if "platform" in way)
    if "line" not in main:
        main, loop = loop, main
    assert "platform 1," in loop
    assert "platform 2," in main
    assert "siding A1," in text
