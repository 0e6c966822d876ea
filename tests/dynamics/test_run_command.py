"""`bahnhofsplan run` and its diagram."""

from itertools import combinations
from textwrap import dedent

import pytest
from pypdf import PdfReader
from pytest import approx

from bahnhofsplan.api.runs import compute_run
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.sheets.drawing.shapes import Bounds
from bahnhofsplan.sheets.printing.theme_reader import load_theme
from bahnhofsplan.sheets.studies.run_diagram import run_diagram

EXAMPLE = EXAMPLES / "runs" / "altdorf-neustadt.yaml"
TRAIN = "{length: 200, speed: 72, acceleration: 0.5, braking: 0.5}"
LINE = """
    line:
      - {at: 0, speed: 100}
      - {at: 600, name: joint, measure: rear}
      - {at: 2 km, name: Děčín, stop: 1 min}
      - {at: 3950, name: beyond, measure: rear}
      - {at: 4000, name: end}
"""


@pytest.fixture
def files(tmp_path):
    def write(train=TRAIN, path=LINE):
        for name, text in (("train", train), ("path", path)):
            (tmp_path / f"{name}.yaml").write_text(dedent(text).lstrip(), encoding="utf-8")
        return tmp_path / "train.yaml", tmp_path / "path.yaml"

    return write


def test_a_journey_with_a_stop(cli, files):
    # Each 2 km take 140 s. The supplement is 3 % of 4 km at 20 m/s.
    result = cli("run", *files(), "--json")
    assert (result.json["time_s"], result.json["scheduled_time_s"]) == (340, 346)
    points = {p["name"]: (p["time_s"], p["speed_kmh"]) for p in result.json["points"]}
    assert points == {"joint": (60, 72), "Děčín": (140, 0), "end": (340, 0), "beyond": (None, None)}
    assert "does not pass 'beyond'" in result.err
    assert result.json["wheel_work_kwh"] is None


@pytest.mark.parametrize(
    ("options", "time", "scheduled"),
    [
        (["--flying-start"], 320, 326),
        (["--flying-start", "--no-stop", "--supplement", "10"], 300, 320),
        (["--start-speed", "36"], 325, 331),
    ],
)
def test_ways_to_begin_and_end(cli, files, options, time, scheduled):
    result = cli("run", *files(), *options, "--json").json
    assert (result["time_s"], result["scheduled_time_s"]) == approx((time, scheduled))


def test_a_new_user_needs_no_vehicle_data(cli):
    result = cli("run", "ICE", EXAMPLE)
    assert result.status == 0 and "high-speed" in result.out and "Bergheim" in result.out
    assert cli("run", "freight", EXAMPLE, "--json").json["supplement_percent"] == 5


def test_a_kind_of_a_station(cli, files, station_folder):
    folder = station_folder(f"format: 1\nname: A\ntrains:\n  a: {{like: freight}}\n  b: {TRAIN}\n")
    assert cli("run", folder, files()[1], "--train-id", "b", "--json").json["time_s"] == 340
    assert "'a' is taken; name another with --train-id" in cli("run", folder, EXAMPLE).err


def test_a_railtoolkit_path_of_2024_keeps_what_a_section_leaves_out(cli, files):
    path = """
        paths:
          - id: a
            characteristic_sections: [{position: 0, speed: 10}, {position: 10, speed: 10}]
          - id: b
            points_of_interest: [{position: 900, label: half, measure: middle}]
            characteristic_sections:
              - {position: 0, speed: 36}
              - {position: 500, resistance: 0}
              - {position: 2000, speed: 36}
    """
    result = cli("run", *files(path=path), "--path-id", "b", "--json").json
    assert (result["time_s"], result["points"][0]["time_s"]) == (220, 110)


def test_the_published_railtoolkit_files_load_as_they_are(cli, shared):
    examples = shared / "data" / "railtoolkit-schema" / "doc"
    units = sorted((shared / "data" / "rolling-stock-data").glob("*-unit/*.yaml"))
    assert len(units) == 3
    for train in (examples / "rolling-stock.example.yaml", *units):
        result = cli("run", train, examples / "running-path.example.yaml", "--json")
        # 10 km at 160 km/h take 225 s.
        assert 225 < result.json["time_s"] < 600


def test_every_published_wagon_can_be_hauled(cli, shared, files, tmp_path):
    stock = shared / "data" / "rolling-stock-data"
    (tmp_path / "engine.yaml").write_bytes((stock / "traction-unit/DB_V90.yaml").read_bytes())
    wagons = sorted([*stock.glob("*-wagon/*.yaml"), *stock.glob("*-carriage/*.yaml")])
    assert len(wagons) == 5
    for wagon in wagons:
        text = wagon.read_text(encoding="utf-8")
        (tmp_path / "wagon.yaml").write_text(text, encoding="utf-8")
        name = text.split(" id: ")[1].split()[0]
        train = f"{{file: [engine.yaml, wagon.yaml], formation: [DB_V90, {name}, {name}]}}"
        assert cli("run", *files(train)).status == 0
        assert "only wagons" in cli("run", wagon, EXAMPLE).err


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("{at: 0, speed: 60}, {at: 500, gradient: 90}, {at: 5000}", "stalls at 1037 m"),
        ("{at: 0}, {at: 500}", "line 1: the path begins with no speed limit"),
        ("{at: 0, speed: 60}, {at: 900}, {at: 500}", "500 m follows 900 m"),
        ("{at: 0, speed: 60}, {at: 0}", "is 0 m long"),
        ("{at: 0, speed: 60}, {at: 1.200}", "could be 1200 or 1.2"),
        ("{at: 0, speed: 0}, {at: 500}", "above 0"),
        ("{at: 0, speed: 60, radius: 0.3}, {at: 500}", "radius of 0.3 m"),
        ("{at: 0, speed: 60}", "at least 2"),
    ],
)
def test_a_path_that_cannot_be_run(cli, files, rows, words):
    # On 90 ‰ the train loses 0.333 m/s², so 15.83 m/s last 376.5 m. It begins to lose with 120 of
    # its 200 m on the ramp, so on average from 160 m.
    train = TRAIN.replace("speed: 72", "speed: 57")
    result = cli("run", *files(train, f"line: [{rows}]"))
    assert result.status == 2 and words in result.err and "path.yaml" in result.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["regionall", EXAMPLE], "did you mean 'regional'"),
        ([EXAMPLE, EXAMPLE], "this is not a train"),
        (["regional", EXAMPLES / "runs" / "railbus.yaml"], "this is not a running path"),
        (["regional", EXAMPLE, "--start-speed", "nan"], "--start-speed"),
        (["regional", EXAMPLE, "--start-speed", "100"], "start at 60 km/h or less"),
        (["regional", EXAMPLE, "--supplement", "-1"], "--supplement"),
        (["regional", EXAMPLE, "--train-id", "x"], "--train-id"),
    ],
)
def test_arguments_that_cannot_be_used(cli, arguments, words):
    result = cli("run", *arguments)
    assert result.status == 2 and words in result.err


def test_the_diagram_is_written_the_same_each_time(cli, files, tmp_path):
    for folder in "ab":
        assert cli("run", *files(), "-o", tmp_path / folder).status == 0
    for name in ("run.pdf", "run.svg"):
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()
    text = PdfReader(tmp_path / "a" / "run.pdf").pages[0].extract_text()
    assert "Fahrschaubild" in text and "Děčín" in text and "5:40,0" in text


def test_the_drawn_speed_touches_the_limit_and_falls_to_nothing_at_the_stop(files):
    page = run_diagram(compute_run(*files()).journey, load_theme()).pages[0]
    (speed,), (limit,) = page.tagged(curve="speed"), page.tagged(curve="limit")
    box = Bounds.around(speed.points)
    assert box.top == approx(limit.points[0][1])
    stops = sorted({round(x, 6) for x, y in speed.points if y == approx(box.bottom)})
    assert stops == approx([box.left, box.centre[0], box.right])


@pytest.mark.parametrize("orientation", ["portrait", "landscape"])
def test_crowded_points_leave_every_label_readable(files, orientation):
    rows = [
        f"{{at: {412_000 + n**3}, name: {'Świnoujście ' * (n % 9 + 1)}, gradient: {n % 7}}}"
        for n in range(1, 60)
    ]
    path = f"line: [{{at: 412000, speed: 80}}, {', '.join(rows)}]"
    theme = load_theme(orientation=orientation)
    sheet = run_diagram(compute_run(*files(path=path)).journey, theme)
    for page in sheet.pages:
        boxes = [text.bounds for text in page.texts()]
        assert all(Bounds(0, 0, page.width, page.height).contains(box) for box in boxes)
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
