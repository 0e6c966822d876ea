"""From when a route is claimed, and what the staff add. The figures are explained in stations.py.

The old boxes take Behr's and Hofmann's times from templates/time-elements.yaml.
"""

import pytest

from tests.claims.reading import moving, only
from tests.claims.stations import (
    HEAD,
    LOOP,
    TWO_SIGNALS,
    WHOLE_ROUTES,
    arriving,
    declared,
    from_rest,
    leaving,
    passing,
    running,
)

MECHANICAL = "interlocking: mechanical\n"


def test_a_mechanical_box_passes_a_train(plan_of):
    # A signal is clear 13 s before the head is 700 + 200 m (45 s) ahead of it.
    # Entry: check 5, switch 4, route lever 5, field 2, signals 8: from -40 - 58 - 24 = -122 s.
    # Exit: the same with a signal of 6 s, which locks the line: from -58 - 22 = -80 s.
    claims = moving(plan_of(LOOP + MECHANICAL, passing()))
    assert only(claims, "line", "W-A", "switch 1", "2 +", "section 2-E") == {
        # The block signal is passed at -145 s and takes 8 s. The rear is 100 m past A at -25 s,
        # and the signaller reports that in 3 + 8 + 4 s.
        "line from W": (-145 - 58 - 8, -10),
        "section W-A": (-211, -30 + 3 + 5),
        # The rear clears it at -13 s, but the signaller is busy until -10 s; then 3 + 5 s.
        "switch 1 +": (-122, -2),
        "section 2-E overlap": (-122, -80),
        # Noticing 3, signal back 6, route lever 5. The block field after them holds nothing.
        "switch 2 +": (-80, 15 + 14),
        "section 2-E": (-80, 35 + 14),
        "line to E": (-58 - 6, 2800 / 20 + 3 + 6 + 4),
    }


def test_a_mechanical_box_starts_a_train(plan_of):
    claims = moving(plan_of(LOOP + MECHANICAL, leaving()))
    # The signal is clear 65 s before the departure.
    assert claims["track 1"] == (-65 - 22, 16 + from_rest(200) + 14)
    assert claims["switch 2 +"] == (-65 - 22, 16 + from_rest(300) + 14)
    assert claims["line to E"] == (-65 - 6, 16 + 160 + 13)


def test_a_dispatcher_s_command_comes_before_the_route_is_locked(plan_of):
    boxes = "boxes:\n  B: {dispatcher: D, exclusive: yes}\n"
    claims = moving(plan_of(LOOP + MECHANICAL + boxes, arriving()))
    # The train is 1700 m (105 s) from its stop when it needs the signal. Before the signaller's
    # 24 s, the dispatcher checks the track (5), and works a lever (1) and a field (4).
    # After the stop the dispatcher takes 3 + 4 s, and then the signaller 3 + 5 s.
    assert claims["switch 1 +"] == (-105 - 13 - 24, 15)
    assert claims["signaller D"] == (-152, -147, -147, -146, -146, -142, 0, 3, 3, 7)


def test_an_express_needs_the_signal_500_m_before_the_distant(plan_of):
    head = HEAD.replace("categories", "express: yes, categories")
    claims = moving(plan_of(LOOP + MECHANICAL, passing(), head=head))
    assert claims["switch 1 +"][0] == -40 - 1200 / 20 - 13 - 24


@pytest.mark.parametrize(("limit", "distant"), [(101, 1000), (100, 700), (61, 700), (60, 400)])
def test_the_distant_signal_stands_at_the_braking_distance(plan_of, limit, distant):
    # Whatever the limit, this train runs at 10 m/s.
    head = HEAD.replace("\nspeed: 72", f"\nspeed: {limit}").replace("speed: 72", "speed: 36")
    claims = moving(plan_of(LOOP, passing(), head=head))
    assert claims["switch 1 +"] == (-(800 + distant) / 10 - 24, -26 + 3)


def crossed(switches):
    """An entry over a crossing and so many switches, all of which lead to sidings."""
    main = "".join(f"switch {number}, 50 m, " for number in range(switches))
    text = f"""
layout:
  - [line W in, 100 m, signal A >, {350 - 50 * switches} m, crossing X, 50 m, {main}
     400 m platform 1, buffer]
  - [buffer, 50 m siding U, 50 m, crossing X, 50 m, 50 m siding V, buffer]
"""
    for number in range(switches):
        text += f"  - [switch {number}, 50 m, 50 m siding S{number}, buffer]\n"
    return text + MECHANICAL


@pytest.mark.parametrize(
    ("switches", "signallers", "thrown"), [(0, 1, 0), (2, 1, 2), (5, 1, 4), (5, 2, 3)]
)
def test_up_to_four_switches_are_thrown_for_a_train(plan_of, switches, signallers, thrown):
    boxes = f"boxes:\n  B: {{signallers: {signallers}}}\n"
    claims = moving(plan_of(crossed(switches) + boxes, arriving()))
    # 105 s to the stop, 13 s of margin, 20 s of setting and 4 s for each switch.
    assert claims["track 1"] == (-138 - 4 * thrown, 8)


def test_a_process_may_say_how_many_switches_are_thrown(plan_of):
    process = declared("kind: arrival, from: W, to: 1, train: test, switches_thrown: 1")
    assert moving(plan_of(crossed(5) + process, running("p")))["track 1"] == (-142, 8)


def test_flank_switches_are_thrown_too(plan_of):
    table = """
routes:
  - {id: a, from: W, to: 1, flank: [2+], excludes: [b]}
  - {id: b, from: 2, to: E}
"""
    assert moving(plan_of(LOOP + MECHANICAL + table, arriving()))["track 1"] == (-138 - 8, 8)


SECOND_BOX = """
boxes: {B: {}, C: {}}
districts:
  West: {switches: [1], box: C}
"""
# The signaller works during the last 3 s of the 12.
LATE_REQUEST = """
chains:
  arrival:
    setting:
      - {by: interlocking, do: route setting}
      - {by: signaller, do: route request}
"""


@pytest.mark.parametrize(("more", "first"), [("", -152), (LATE_REQUEST, -152), (SECOND_BOX, -149)])
def test_the_first_route_is_set_no_later_than_the_second(plan_of, more, first):
    claims = moving(plan_of(TWO_SIGNALS + "signals:\n  Z: {distant: 1500}\n" + more, arriving()))
    # Z is sighted 2100 m (125 s) before the stop, even before A. One signaller needs 3 s for each.
    assert claims["track 1"] == (-125 - 24, 3)
    assert claims["switch 1 +"] == (first, -53 + 3)


def test_a_starting_train_s_second_route_is_set_when_it_sights_the_signal(plan_of):
    station = LOOP.replace("switch 2, 400 m,", "switch 2, 1000 m, signal B >, 400 m,")
    claims = moving(plan_of(station, leaving()))
    # The distant signal of B is 400 m from the start, which the train reaches at 16 + 40 s.
    assert claims["switch 2 +"] == (-24, 16 + from_rest(300) + 3)
    assert claims["section B-E"] == (56 - 24, 16 + 1700 / 20 + 20 + 3)
    assert claims["line to E"] == (32, 16 + 3800 / 20 + 20 + 3)


def test_a_process_may_have_a_chain_of_its_own(plan_of):
    chain = """
time_elements: {long: 20, short: 5}
chains:
  by hand:
    setting:
      - {by: North, do: long, id: north}
      - {by: South, do: short, after: []}
      - {by: South, do: short, after: [], id: south, locks: route}
      - {by: dispatcher, do: long, after: [north, south]}
      - {by: signaller, do: short, locks: line}
    release:
      - {by: North, do: short}
      - {by: North, do: short, frees: yes}
      - {by: North, do: long}
"""
    process = declared("kind: departure, from: 1, to: E, train: test, chain: by hand")
    claims = moving(plan_of(LOOP + chain + process, running("p")))
    # There is no dispatcher, so it takes 20 + 5 s, until -12 s. South's second step begins at 5 s.
    assert claims["switch 2 +"] == (-37 + 5, 16 + from_rest(300) + 10)
    assert claims["line to E"] == (-37 + 20, 179)


@pytest.mark.parametrize("chain", ["signaller", "interlocking"])
def test_the_staff_finish_one_route_before_they_begin_the_next(plan_of, chain):
    steps = f"{{by: {chain}, do: route request}}, {{by: {chain}, do: route setting}}"
    station = TWO_SIGNALS + "signals:\n  Z: {distant: 1500}\n"
    station += f"chains:\n  arrival: {{setting: [{steps}]}}\n"
    # The second route is set from -149 s. An interlocking can set both at once.
    start = -149 - 12 if chain == "signaller" else -149
    assert moving(plan_of(station, arriving()))["switch 1 +"] == (start, -50)


def test_of_three_routes_only_those_of_one_box_wait_for_each_other(plan_of):
    station = TWO_SIGNALS + "signals:\n  N1: {distant: 1300}\n" + SECOND_BOX
    claims = moving(plan_of(station, passing()))
    # A is sighted at -95 s. Z and N1, of the other box, are both sighted at -65 s.
    assert claims["section N1-E"][0] == -65 - 24
    assert claims["section Z-track 1"][0] == -65 - 24 - 3
    assert claims["section Z-track 1 overlap"] == (-95 - 24, -92)


@pytest.mark.parametrize(
    ("distant", "released"), [(240, -67), (200, -66), (140, -63), (100, -67), (20, -67)]
)
def test_a_release_waits_while_the_signaller_sets_the_next_route(plan_of, distant, released):
    station = TWO_SIGNALS.replace("300 m, intermediate", "700 m, intermediate") + WHOLE_ROUTES
    station += f"""
signals:
  Z: {{distant: {distant}}}
time_elements: {{arrival margin: 0}}
chains:
  arrival:
    release:
      - {{by: interlocking, do: automatic release}}
      - {{by: signaller, do: noticing}}
"""
    # The rear clears switch 1 at -73 s, so the signaller is wanted from -70 to -67 s. Z is passed
    # at -50 s, and its route requested for 3 s from -62 s less the run from its distant signal.
    assert moving(plan_of(station, arriving()))["section A-1"] == (-135 - 12, released)


def test_a_box_that_is_a_resource_claims_its_own_people_only(plan_of):
    claims = moving(plan_of(LOOP + "boxes:\n  B: {exclusive: yes}\n", leaving()))
    assert only(claims, "signaller") == {"signaller B": (-24, -21)}
