"""railML written from its documentation; the station is drawn in exchange_samples.py."""

import zipfile
from datetime import date

import pytest

from bahnhofsplan.core.clock import format_short_clock
from bahnhofsplan.core.errors import InputError
from bahnhofsplan.importers.network.track_network import JunctionSetting
from bahnhofsplan.importers.network.walking import DirectedEdge, TrackGraph
from tests.importing import exchange_samples as samples
from tests.importing.exchange_samples import railml2, railml3, read, relation, station_text, write


def layout_text(path):
    reading, report = read(path)
    return " ".join(station_text(reading.network, report).split())


def passages(path):
    """The pairs of lines between which a train can run, and the kinds of the junctions."""
    network = read(path)[0].network
    graph, pairs = TrackGraph(network), set()
    for port, first in graph.leaving.items():
        steps: list[DirectedEdge] = [first] if network.nodes[port.node].kind == "line" else []
        for step in steps:
            steps += graph.onward(step)
            if graph.node_ahead(step).kind == "line":
                pairs.add(
                    "".join(sorted((network.nodes[port.node].name, graph.node_ahead(step).name)))
                )
    return sorted(pairs), sorted(n.kind.value for n in network.nodes.values() if n.kind != "line")


def times(entry):
    return [t and format_short_clock(t, wrap=False) for t in (entry.arrival, entry.departure)]


def test_version_2_gives_the_distances_speeds_and_gradient_of_the_drawing(tmp_path):
    text = layout_text(write(tmp_path, railml2()))
    assert (
        "[line West, speed 100, 200 m, signal A >, 200 m, switch 1, 100 m, signal P1 <,"
        " 50 m track 1, 300 m platform 1, 50 m track 1, signal N1 >, 100 m, switch 2, 100 m,"
        " gradient -4, 100 m, signal F <, 200 m, line East]"
    ) in text
    # Track 2 is counted from the east in the file.
    assert (
        "[switch 1, speed 40, 40 m, speed 60, 60 m, signal P2 <, 400 m track 2, signal N2 >,"
        in text
    )
    assert "name: Mitte" in text
    assert "A: {distant: 200}" in text


def test_version_3_gives_the_same_station(tmp_path):
    text = layout_text(write(tmp_path, samples.railml3_station()))
    assert (
        "[line West, 200 m, signal A >, 200 m, switch 1, 100 m, signal P1 <, 50 m track 1,"
        " 300 m platform 1, 50 m track 1, signal N1 >, 100 m, switch 2, 200 m, signal F <,"
    ) in text
    assert (
        "[switch 1, speed 40, 40 m, speed 60, 60 m, signal P2 <, 400 m track 2, signal N2 >,"
        in text
    )


@pytest.mark.parametrize(
    ("text", "one", "two"),
    [
        (railml2(routes=samples.RAILML2_ROUTES), "w1", "w2"),
        (samples.railml3_station(samples.RAILML3_ROUTES), "s1", "s2"),
    ],
    ids=["2.5", "3.2"],
)
def test_switches_run_over_are_told_from_flank_and_overlap(tmp_path, text, one, two):
    network = read(write(tmp_path, text))[0].network
    main, loop = network.routes[:2]
    assert (main.switches, main.overlap) == (
        (JunctionSetting(one, (0, 0)),),
        (JunctionSetting(two, (0, 0)),),
    )
    assert (loop.switches, loop.flank) == (
        (JunctionSetting(one, (0, 1)),),
        (JunctionSetting(two, (0, 0)),),
    )
    assert TrackGraph(network).signals["N1"][1].overlap == 300  # from 900 m to F at 1200 m


def test_conflicting_routes_become_exclusions(tmp_path):
    network = read(write(tmp_path, samples.railml3_station(samples.RAILML3_ROUTES)))[0].network
    assert {r.name: r.excludes for r in network.routes if r.excludes} == {"a2": ("n1",)}


def test_a_track_that_the_table_leads_into_gets_its_way_out(tmp_path):
    reading, report = read(write(tmp_path, samples.railml3_station(samples.RAILML3_ROUTES)))
    assert [route.name for route in reading.network.routes] == ["a1", "a2", "n1", "N2-East"]
    assert any("N2-East" in sentence for sentence in report.assumed)


def test_the_rights_of_a_file_become_the_credit(tmp_path):
    rights = '<metadata><dc:rights xmlns:dc="urn:dc">CC BY: Musterbahn</dc:rights></metadata>'
    text = railml2().replace("<infrastructure", rights + "<infrastructure")
    assert 'credit: "CC BY: Musterbahn"' in layout_text(write(tmp_path, text))


def test_version_3_3_names_its_bitmask_otherwise(tmp_path):
    timetable = samples.RAILML3_TIMETABLE.replace("bitmaskValidity", "periodBitmask")
    call = read(write(tmp_path, samples.railml3_station(timetable)))[0].services.calls[0]
    assert [d for d in range(2, 6) if call.entry.days.runs_on(date(2026, 3, d))] == [2, 4]


def track2(key, begin, end, inner=""):
    ends = [
        f'<connection id="{e}" ref="to-{e}"/>' if e.startswith("c") else f'<openEnd id="{e}"/>'
        for e in (begin, end)
    ]
    return (
        f'<track id="{key}"><trackTopology><trackBegin pos="0">{ends[0]}</trackBegin>'
        f'<trackEnd pos="200">{ends[1]}</trackEnd><connections>{inner}</connections>'
        "</trackTopology></track>"
    )


@pytest.mark.parametrize(
    ("kind", "passable", "expected"),
    [
        ("simpleCrossing", "", (["ab", "xy"], ["crossing"])),
        ("simpleSwitchCrossing", 'passable="false"', (["ab", "ay", "xy"], ["single slip"])),
        ("simpleSwitchCrossing", 'passable="true"', (["ab", "bx", "xy"], ["single slip"])),
        ("doubleSwitchCrossing", "", (["ab", "ay", "bx", "xy"], ["double slip"])),
    ],
)
def test_crossings_of_version_2(tmp_path, kind, passable, expected):
    crossing = (
        f'<crossing id="k" pos="100" type="{kind}">'
        '<connection id="to-c2" ref="c2" orientation="outgoing"/>'
        f'<connection id="to-c1" ref="c1" orientation="incoming" {passable}/></crossing>'
    )
    tracks = track2("t", "a", "b", crossing) + track2("u", "x", "c1") + track2("v", "c2", "y")
    assert passages(write(tmp_path, railml2(f"<tracks>{tracks}</tracks>"))) == expected


def test_two_through_tracks_whose_crossings_name_each_other_cross(tmp_path):
    inner = '<crossing id="k{0}" pos="100"><connection id="n{0}" ref="n{1}"/></crossing>'
    tracks = track2("t", "a", "b", inner.format(1, 2)) + track2("u", "x", "y", inner.format(2, 1))
    path = write(tmp_path, railml2(f"<tracks>{tracks}</tracks>"))
    assert passages(path) == (["ab", "xy"], ["crossing"])


def test_a_three_way_switch_becomes_two_switches(tmp_path):
    legs = "".join(f'<connection id="to-c{n}" ref="c{n}" orientation="outgoing"/>' for n in (1, 2))
    tracks = track2("t", "a", "b", f'<switch id="w" pos="50">{legs}</switch>')
    tracks += track2("u", "c1", "x") + track2("v", "c2", "y")
    path = write(tmp_path, railml2(f"<tracks>{tracks}</tracks>"))
    assert passages(path) == (["ab", "ax", "ay"], ["switch", "switch"])


NAMED_CROSSING = """<crossings><crossing id="k"><straightBranch netRelationRef="a1b0"/>
    <straightBranch netRelationRef="x1y0"/></crossing></crossings>"""


@pytest.mark.parametrize(
    ("more", "functional", "expected"),
    [
        ([], NAMED_CROSSING, (["ab", "xy"], ["crossing"])),
        (["a1 x1 None", "b0 y0 None"], "", (["ab", "xy"], ["crossing"])),
        (["x1 b0"], "", (["ab", "bx", "xy"], ["single slip"])),
        (["x1 b0", "a1 y0 AB"], "", (["ab", "ay", "bx", "xy"], ["double slip"])),
    ],
)
def test_crossings_of_version_3(tmp_path, more, functional, expected):
    borders = "".join(
        f'<border id="o{key}" isOpenEnd="true"><name name="{key}"/>'
        f'<spotLocation netElementRef="{key}" intrinsicCoord="{int(key in "by")}"/></border>'
        for key in "abxy"
    )
    relations = [relation(*text.split()) for text in ("a1 b0", "x1 y0", *more)]
    text = railml3(
        dict.fromkeys("abxy", 200), relations, f"<borders>{borders}</borders>{functional}"
    )
    assert passages(write(tmp_path, text)) == expected


def test_a_train_of_two_parts_stands_over_midnight_and_rests_on_the_holiday(tmp_path):
    services = read(write(tmp_path, railml2(timetable=samples.RAILML2_TIMETABLE)))[0].services
    freight, regional = services.calls
    assert (regional.entry.name, times(regional.entry)) == ("RE 4711", ["23:58:30", "24:02"])
    assert (regional.entry.track, regional.entry.length) == ("1", 140)
    assert (regional.before, regional.after) == (("West",), ("East",))
    assert (freight.entry.passes, freight.entry.track) == (True, "2")
    assert times(freight.entry) == ["10:07", "10:07"]
    days = [
        [d for d in range(2, 14) if c.entry.days.runs_on(date(2026, 3, d))] for c in services.calls
    ]
    # The mask counts from the timetable's first day, Monday 2 March, not from its own startDate.
    assert days == [[3, 4], [2, 3, 5, 6, 7, 9, 10, 11, 12, 13]]


def test_version_3_trains_add_the_offsets_of_range_and_variant(tmp_path):
    reading, report = read(write(tmp_path, samples.railml3_station(samples.RAILML3_TIMETABLE)))
    through, ending = (call.entry for call in reading.services.calls)
    assert (through.name, times(through), through.track) == ("101", ["08:10:30", "08:12:30"], "1")
    assert through.min_stop == 90_000
    assert [d for d in range(2, 5) if through.days.runs_on(date(2026, 3, d))] == [2, 4]
    assert times(ending) == ["09:00:30", None]  # 08:10:30 + 1 h - 10 min
    assert "1 cancelled train." in report.left_out


def test_a_timetable_alone_needs_its_station_named(tmp_path):
    path = write(
        tmp_path,
        railml2(tracks="", timetable=samples.RAILML2_TIMETABLE.replace(' trackRef="t1"', "")),
    )
    with pytest.raises(InputError, match="it holds 3 stations"):
        read(path)
    reading = read(path, "West")[0]
    assert reading.network is None
    assert [times(c.entry) for c in reading.services.calls] == [["10:15", None], [None, "23:50"]]


def test_a_zipped_timetable_refers_to_the_layout_beside_it(tmp_path):
    with zipfile.ZipFile(tmp_path / "both.railmlx", "w") as archive:
        archive.writestr("layout.xml", railml2())
        archive.writestr(
            "trains.xml", f'<railml version="2.5">{samples.RAILML2_TIMETABLE}</railml>'
        )
    reading = read(tmp_path / "both.railmlx")[0]
    assert reading.network.name == reading.services.station == "Mitte"
    assert [call.entry.track for call in reading.services.calls] == ["2", "1"]


def test_all_faults_are_reported_with_their_lines(tmp_path):
    text = railml2().replace('pos="900"', 'pos="9000"').replace('vMax="100"', 'vMax="fast"')
    with pytest.raises(InputError) as caught:
        read(write(tmp_path, text))
    found = {
        text.splitlines()[p.place.line - 1].strip()[:13]: p.cause for p in caught.value.problems
    }
    assert found == {
        "<speedChanges": "<speedChange> has vMax='fast', where a number is needed",
        '<signal id="N': "<signal> has pos='9000', where a position on its track, from 0 to 1400,"
        " is needed",
    }


@pytest.mark.parametrize("version", ["1.1", "4.0"])
def test_another_version_is_refused_by_name(tmp_path, version):
    with pytest.raises(InputError, match=f"this is railML {version}"):
        read(write(tmp_path, railml2().replace('version="2.5"', f'version="{version}"')))


@pytest.mark.parametrize(("signalled", "expected"), [(30, 30), (80, 40), (120, None)])
def test_a_signalled_speed_does_not_raise_that_of_the_switch(tmp_path, signalled, expected):
    # The way into the loop allows 100 km/h, and 40 on the diverging leg.
    routes = samples.RAILML2_ROUTES.replace('proceedSpeed="40"', f'proceedSpeed="{signalled}"')
    assert read(write(tmp_path, railml2(routes=routes)))[0].network.routes[1].speed == expected


def test_a_flank_switch_of_unclear_position_excludes_the_routes_over_it(tmp_path):
    routes = samples.RAILML2_ROUTES.replace('"straight" flank', '"other:any" flank').replace(
        "</routes>", '<route id="r3" name="f1" entryRef="F" exitRef="P1"/></routes>'
    )
    loop = read(write(tmp_path, railml2(routes=routes)))[0].network.routes[1]
    assert (loop.flank, loop.excludes) == ((), ("f1",))


def test_a_huge_radius_is_straight_track(tmp_path):
    curve = '<radiusChanges><radiusChange id="r" pos="0" radius="9999999"/></radiusChanges>'
    text = railml2().replace("<speedChanges>", f"{curve}<speedChanges>")
    assert "radius" not in layout_text(write(tmp_path, text))
