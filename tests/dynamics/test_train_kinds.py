"""The catalogue, a station's own kinds, and railtoolkit's vehicles."""

from dataclasses import replace
from textwrap import dedent

import pytest
from pytest import approx

from bahnhofsplan.core.errors import InputError, Problems
from bahnhofsplan.dynamics.braking import ConstantBrakes, FrictionBrakes
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.run import run_train
from bahnhofsplan.formats.rolling_stock.train_reader import read_catalogue
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import load_yaml

SHIPPED = read_catalogue(Templates(), None, Problems())
VEHICLES = """
    vehicles:
      - {id: loco, vehicle_type: traction unit, length: 20, mass: 80, speed_limit: 120,
         base_resistance: 2.5, tractive_effort: [[0, 200000], [50, 200000], [100, 100000]]}
      - {id: van, vehicle_type: freight, length: 15, mass: 20, load_limit: 30, speed_limit: 90,
         base_resistance: 1.5, air_resistance: 4}
"""


@pytest.fixture
def catalogue(tmp_path):
    def read(*entries):
        (tmp_path / "stock.yaml").write_text(dedent(VEHICLES))
        (tmp_path / "station.yaml").write_text("\n  ".join(["trains:", *entries]), encoding="utf-8")
        problems = Problems()
        document = load_yaml(tmp_path / "station.yaml")
        found = read_catalogue(Templates.for_station(tmp_path), document, problems)
        problems.raise_if_any()
        return found

    return read


@pytest.mark.parametrize("train", SHIPPED.kinds.values(), ids=lambda train: train.name)
def test_every_shipped_kind_names_its_source_and_works_a_main_line(train):
    assert any(word in train.source for word in ("assumption", "Müller", "Rosseck"))
    line = [Stretch(0, 2000, 160, 7), Stretch(2000, 6000, 160, -12.5), Stretch(6000, 8000, 40)]
    assert 300 < run_train(train, line, 0, 8000).time < 1200


def test_categories_in_any_case():
    names = [SHIPPED.for_category(each).name for each in ("ice", "S", " re ", "DG", "Freight")]
    assert names == ["high-speed", "suburban", "regional", "steam freight", "freight"]
    assert SHIPPED.for_category("Bus") is None and SHIPPED.for_category("") is None
    assert SHIPPED.for_category("IC").express and not SHIPPED.default.express


def test_a_simple_kind_takes_over_a_category(catalogue):
    kinds = catalogue("bus: {length: 30, speed: 72, acceleration: 0.5, braking: 1, categories: RB}")
    # 40 s to start, 20 s to stop, and 400 m at 20 m/s.
    assert run_train(kinds.for_category("rb"), [Stretch(0, 1, 99)], 0, 1000).time == approx(80)
    assert kinds.for_category("RE").name == "regional"


def test_a_kind_like_another_changes_only_what_it_gives(catalogue):
    kinds = catalogue("a: {like: b, length: 70}", "b: {like: regional, speed: 100}").kinds
    expected = replace(SHIPPED.default, name="a", length=70, max_speed=100)
    assert replace(kinds["a"], source=expected.source) == expected
    assert kinds["a"].source.startswith("own values")


def test_a_shipped_kind_is_changed_by_template_and_then_by_station(catalogue, tmp_path):
    (tmp_path / "templates").mkdir()
    (tmp_path / "templates/trains.yaml").write_text("trains: {regional: {length: 80, speed: 90}}")
    train = catalogue("regional: {speed: 100}").for_category("RB")
    assert (train.length, train.max_speed, train.mass) == (80, 100, SHIPPED.default.mass)


def test_another_way_to_start_or_brake_replaces_the_inherited_one(catalogue):
    kinds = catalogue(
        "a: {like: steam express, acceleration: 1.5, braking: 0.7}",
        "b: {like: freight, brake_pressure: 40, rails: dry}",
    ).kinds
    assert kinds["a"].full_power()(20) == 1.5 and kinds["a"].brakes == ConstantBrakes(0.7)
    assert kinds["b"].brakes == FrictionBrakes(40, wet=False, delay=2)


@pytest.mark.parametrize(
    ("keys", "force_at_72"),
    [
        ("effort: 200, power: 3000", 150),
        ("power: 9000, adhesive_mass: 50", 0.2 * 50 * 9.81),
        ("effort_curve: [[0, 200], [144, 100]]", 150),
        ("motor: {effort: 200, until: 36, zero_at: 180}", 150),
        ("effort: 200, resistance: {a: 2, b: 0.5, c: 0.01}", 200 - 2 - 36 - 51.84),
    ],
)
def test_ways_to_give_the_tractive_effort(catalogue, keys, force_at_72):
    train = catalogue(f"t: {{length: 99, speed: 99, mass: 100, mass_factor: 1, {keys}}}").kinds["t"]
    assert train.full_power()(20) == approx(force_at_72 / 100)


def test_a_double_headed_train_from_railtoolkit_vehicles(catalogue):
    train = catalogue("t: {file: stock.yaml, formation: [loco, loco, van], speed: 80}").kinds["t"]
    assert (train.length, train.mass, train.max_speed, train.freight) == (55, 210, 80, True)
    assert train.traction.force(75) == approx(300)
    assert train.resistance.force(100) == approx((160 * 2.5 + 50 * 5.5) * 0.00981)
    assert train.mass_factor == approx((160 * 1.09 + 20 * 1.06) / 180)
    assert train.brakes.rate == 0.225


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("t: {like: regionl}", "no train kind 'regionl'; did you mean 'regional'"),
        ("t: {like: t}", "'like' itself"),
        ("t: {like: u}\n  u: {like: t}", "circle"),
        ("t: {length: 100, speed: 80}", "nothing says how it starts"),
        ("t: {speed: 80, acceleration: 1}", "'length' is missing"),
        ("t: {length: 100, speed: 80, effort: 200}", "needs the train's mass"),
        ("t: {like: regional, effort: 200000}", "give 0 to 5000 kN"),
        ("t: {like: regional, braking: -0.5}", "above 0"),
        ("t: {like: regional, rails: dry}", "no effect"),
        ("t: {like: regional, lenght: 100}", "did you mean 'length'"),
        ("t: {like: regional, effort_curve: [[50, 1], [20, 2]]}", "rising order"),
        ("t: {like: regional, braking: 1, brake_pressure: 50}", "keep one"),
        ("t: {like: S, categories: X}", "no train kind 'S'"),
        ("t: {file: stock.yaml, formation: [loco, vann]}", "did you mean 'van'"),
        ("t: {file: stock.yaml, formation: [van]}", "nothing pulls"),
        ("t: {file: ../stock.yaml}", "outside the folder"),
        ("- regional", "holds no train kinds"),
    ],
)
def test_a_faulty_kind_gives_one_message_with_its_line(catalogue, entry, words):
    with pytest.raises(InputError) as caught:
        catalogue(entry)
    (problem,) = caught.value.problems
    assert words in str(problem) and problem.place.line in (1, 2, 3)


def test_one_category_for_two_kinds_is_refused(catalogue):
    with pytest.raises(InputError, match="'x' is given to both 'a' and 'b'"):
        catalogue("a: {like: freight, categories: X}", "b: {like: freight, categories: x}")
