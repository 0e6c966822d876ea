"""The `plan` command: its files, options and templates."""

import os
import subprocess
import sys
from io import BytesIO
from xml.etree import ElementTree

import pytest
from PIL import Image
from pypdf import PdfReader

from bahnhofsplan.api.importing import import_files
from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.printing import PrintOptions, draw_sheets
from bahnhofsplan.core.bundled import EXAMPLES, TEMPLATES
from bahnhofsplan.formats.io import watching
from bahnhofsplan.formats.yaml.yaml_document import load_yaml
from bahnhofsplan.sheets.drawing.theme import PLACEHOLDER
from tests.sheets.behr_reading import plan_pages
from tests.sheets.legibility import all_text, text_faults
from tests.sheets.stations import JUNCTION, JUNCTION_DAY

STATIONS = sorted(path.parent for path in EXAMPLES.rglob("station.yaml"))
ONE_TRAIN = "name,from,arrival,track,departure,to\nA,West,10:00,1,10:05,East\n"
LOOP = """
format: 1
name: Loop
layout:
  - [line West, 300 m, switch 1, 60 m, 400 m platform 1, 60 m, switch 2, 300 m, line East]
  - [switch 1, 60 m, 400 m platform 2, 60 m, switch 2]
districts:
  Westkopf: {switches: [1], lines: [West]}
  Ostkopf: {switches: [2], lines: [East]}
"""
NO_LINES = (
    LOOP.replace("line West,", "buffer, 300 m track W,")
    .replace("line East]", "300 m track E, buffer]")
    .replace(", lines: [West]", "")
    .replace(", lines: [East]", "")
)


@pytest.fixture
def junction(station_folder):
    return station_folder(JUNCTION, JUNCTION_DAY)


def pdf_text(folder):
    return [page.extract_text() for page in PdfReader(folder / "plan.pdf").pages]


def template(folder, name, text):
    path = folder / "templates" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())


@pytest.mark.parametrize("folder", STATIONS, ids=lambda folder: folder.name)
def test_every_sheet_of_every_example_is_legible(folder):
    plan = load_plan(folder)
    assert text_faults(draw_sheets(plan)) == []
    english = PrintOptions(
        language="en", paper="A3", orientation="portrait", start="16:00", end="17:00"
    )
    assert text_faults(draw_sheets(plan, english)) == []


def test_every_sheet_of_koeln_is_legible_and_marks_every_conflict(shared, tmp_path):
    files = [shared / "data/osm/cologne-railway.osm.pbf", shared / "data/db-iris/plan/8000207"]
    import_files(files, tmp_path, "Köln Hbf")
    plan = load_plan(tmp_path)
    sheets = draw_sheets(plan)
    assert text_faults(sheets) == []
    texts = [text for page in plan_pages(sheets) for text in page.texts()]
    numbers = {int(text.text) for text in texts if ("role", "conflict-number") in text.tag}
    assert numbers == {conflict.number for conflict in plan.conflicts}
    assert {movement.name for movement in plan.movements()} <= {
        t.text.split(" (")[0] for t in texts
    }


def test_conflicts_are_counted_and_the_status_is_zero(cli, station_folder, tmp_path):
    result = cli("plan", station_folder(JUNCTION, JUNCTION_DAY + "Van,8a,16:04\n"), "-o", tmp_path)
    assert result.status == 0
    assert "1 conflict" in result.out
    assert (tmp_path / "index.html").is_file()
    assert len(list(tmp_path.glob("*.svg"))) == len(pdf_text(tmp_path))


def test_every_page_has_the_title_block_and_its_number(cli, station_folder, tmp_path):
    station = JUNCTION + "variant: Entwurf B\nvalid_from: 2026-12-13\nvalid_to: 2027-06-12\n"
    cli("plan", station_folder(station, JUNCTION_DAY), "-o", tmp_path)
    pages = pdf_text(tmp_path)
    for number, text in enumerate(pages, 1):
        assert "Junction" in text and "Entwurf B" in text
        assert "gültig 13.12.2026 bis 12.06.2027" in text
        assert f"Seite {number} von {len(pages)}" in text


def test_contents_and_bookmarks_lead_to_the_sheets(cli, tmp_path):
    cli("plan", EXAMPLES / "behr", "-o", tmp_path)
    reader = PdfReader(tmp_path / "plan.pdf")
    marks = [mark for mark in reader.outline if not isinstance(mark, list)]
    contents = " ".join(reader.pages[0].extract_text().split())
    assert len(marks) >= 9
    for mark in marks[1:]:
        index = reader.get_destination_page_number(mark)
        assert mark.title in reader.pages[index].extract_text()
        assert f"{mark.title} {index + 1}" in contents


def test_names_stay_text_and_read_back(cli, station_folder, tmp_path):
    names = ['<b>&"=1+1', "Świnoujście", "Děčín", "Rīga", "Αθήνα", "Київ"]
    quoted = (name.replace('"', '""') for name in names)
    rows = "".join(f'"{name}",2,16:{5 + 5 * n:02}\n' for n, name in enumerate(quoted))
    station = JUNCTION.replace("Junction", "'<b>&\"=1+1'")
    cli("plan", station_folder(station, "name,process,time\n" + rows), "-o", tmp_path)
    drawing = ElementTree.parse(tmp_path / "dependency-plan.svg")
    in_svg = {element.text for element in drawing.findall(".//{*}text")}
    assert set(names) <= in_svg
    assert all(name in pdf_text(tmp_path)[1] for name in names)
    for path in (*tmp_path.glob("*.svg"), tmp_path / "index.html"):
        assert '<b>&"' not in path.read_text(encoding="utf-8")


def test_the_same_input_gives_the_same_bytes(tmp_path):
    for name, seed, zone in (("a", "1", "UTC"), ("b", "2", "Asia/Tokyo")):
        environment = {**os.environ, "PYTHONHASHSEED": seed, "TZ": zone, "LC_ALL": "C"}
        command = [sys.executable, "-m", "bahnhofsplan", "plan", EXAMPLES / "behr", "-o", name]
        subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    a, b = ({p.name: p.read_bytes() for p in (tmp_path / name).iterdir()} for name in "ab")
    assert [name for name in a | b if a.get(name) != b.get(name)] == []


def test_stale_sheets_go_and_the_users_files_stay(cli, junction, tmp_path):
    cli("plan", junction, "-o", tmp_path)
    (tmp_path / "dependency-plan-9.svg").write_text("mine")
    (tmp_path / "process-pictures.svg").write_text("edited")
    assert (tmp_path / "contents.svg").exists()
    cli("plan", junction, "-o", tmp_path, "--sheets", "plan")
    left = {path.name for path in tmp_path.glob("*.svg")}
    assert left == {"dependency-plan.svg", "dependency-plan-9.svg", "process-pictures.svg"}


def test_one_pdf_alone(cli, junction, tmp_path):
    report = cli(
        "plan", junction, "-o", tmp_path / "x.pdf", "--sheets", "plan,pictures", "--json"
    ).json
    assert [path.name for path in tmp_path.iterdir()] == ["x.pdf"]
    assert report["pages"] == len(PdfReader(tmp_path / "x.pdf").pages) == 2


@pytest.mark.parametrize("station", [LOOP, NO_LINES], ids=["lines", "buffers"])
def test_a_layout_with_no_timetable_gives_its_sheets(station_folder, station):
    folder = station_folder(station)
    (folder / "timetable.csv").unlink()
    sheets = draw_sheets(load_plan(folder))
    names = {sheet.name for sheet in sheets}
    assert {"dependency-plan-district1", "process-pictures-district2", "process-charts"} <= names
    assert text_faults(sheets) == []


def test_a_long_caption_over_few_columns_clears_the_times(station_folder):
    assert text_faults(draw_sheets(load_plan(station_folder(LOOP, ONE_TRAIN)))) == []


def test_a_district_and_a_period_say_what_they_leave_out(cli, station_folder, tmp_path):
    trains = ONE_TRAIN + "B,West,10:00,2,10:20,East\n"
    folder = station_folder(LOOP, trains)
    result = cli(
        "plan", folder, "-o", tmp_path, "--district", "ostkopf", "--from", "10:10", "--to", "10:30"
    )
    assert "no conflict, 1 more outside the selection" in result.out
    assert [p.name for p in tmp_path.glob("dependency*")] == ["dependency-plan-district2.svg"]


def test_a_train_with_no_place_is_listed_whatever_sheets_are_chosen(station_folder):
    trains = ONE_TRAIN + "Lost,West,11:00,7,11:05,East\n"
    plan = load_plan(station_folder(LOOP, trains))
    contents = draw_sheets(plan, PrintOptions(["plan"]))[0]
    assert "Lost" in all_text([contents]) and "Nicht eingeplant" in all_text([contents])


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--sheets", "plann", "did you mean 'plan'?"),
        ("--paper", "B5", "use one of A4, A3"),
        ("--orientation", "up", "portrait"),
        ("--lang", "fr", "use one of de, en"),
        ("--scale", "0", "give 0.25 to 60"),
        ("--scale", "nan", "not a number"),
        ("--district", "Nord", "there is no district 'Nord'"),
        ("--process", "99", "there is no process '99'"),
        ("--from", "noon", "noon"),
        ("--day", "Xy", "Xy"),
    ],
)
def test_a_bad_option_is_named_and_nothing_is_written(
    cli, junction, tmp_path, option, value, message
):
    result = cli("plan", junction, "-o", tmp_path, option, value)
    assert result.status == 2
    assert option in result.err and message in result.err
    assert list(tmp_path.iterdir()) == []


def test_a_station_overrides_paper_title_logo_style_and_wording(cli, junction, tmp_path):
    logo = BytesIO()
    Image.new("RGBA", (60, 20), "navy").save(logo, "PNG")
    template(junction, "logo.png", logo.getvalue())
    template(
        junction, "page.yaml", 'paper: A3\ntitle_block: {heading: "Bf {station}", logo: logo.png}'
    )
    template(junction, "styles/behr.yaml", 'movement: {fill: "#003366"}')
    template(junction, "wording/de/behr.yaml", "plan: Betriebsplan")
    assert cli("plan", junction, "-o", tmp_path, "--sheets", "plan").status == 0
    (page,) = PdfReader(tmp_path / "plan.pdf").pages
    assert max(page.mediabox.width, page.mediabox.height) == pytest.approx(420 / 25.4 * 72, abs=0.1)
    assert "Bf Junction" in page.extract_text() and "Betriebsplan" in page.extract_text()
    assert len(page.images) == 1
    drawing = (tmp_path / "dependency-plan.svg").read_text(encoding="utf-8")
    assert "#003366" in drawing and "data:image/png" in drawing


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("page.yaml", "margin: 500", "give 5 to 30"),
        ("page.yaml", "title_block: {logo: none.png}", "there is no logo"),
        ("page.yaml", "title_block: {logo: page.yaml}", "no readable PNG or JPEG"),
        ("page.yaml", 'title_block: {footer: "{statoin}"}', "did you mean 'station'?"),
        ("styles/behr.yaml", "movement: {fill: blau}", "'blau' is no colour"),
        ("styles/behr.yaml", "movment: {fill: black}", "did you mean 'movement'?"),
        ("wording/de/frame.yaml", 'page: "{seite}"', "nothing fills in '{seite}'"),
        ("wording/de/frame.yaml", "page: [a, b]", "is not a text"),
    ],
)
def test_a_bad_template_is_named_with_its_line(cli, junction, tmp_path, name, text, message):
    template(junction, name, text)
    result = cli("plan", junction, "-o", tmp_path)
    assert result.status == 2
    assert f"{name.split('/')[-1]}, line 1" in result.err and message in result.err


@pytest.mark.parametrize(
    "german", sorted((TEMPLATES / "wording/de").iterdir()), ids=lambda p: p.stem
)
def test_both_languages_have_the_same_words(german):
    def placeholders(path):
        return {key: set(PLACEHOLDER.findall(text)) for key, text in load_yaml(path).data.items()}

    assert placeholders(german) == placeholders(TEMPLATES / "wording/en" / german.name)


def test_watch_redraws_after_a_save_and_outlives_a_fault(cli, junction, monkeypatch):
    timetable = junction / "timetable.csv"
    saves = [
        "name,process,time\nX,99,16:00\n",
        None,
        JUNCTION_DAY + "Van,8a,16:04\n",
        None,
        None,
        None,
    ]

    def pause(_):
        if not saves:
            raise KeyboardInterrupt
        if text := saves.pop(0):
            timetable.write_text(text)

    monkeypatch.setattr(watching, "sleep", pause)
    # Written into the station's own folder, its output must not count as a save.
    result = cli("plan", junction, "-o", junction, "--watch")
    assert result.status == 0
    assert result.err.count("watching") == 3
    assert "99" in result.err + result.out
    assert result.out.splitlines()[-2].endswith("1 conflict")


def test_a_template_in_the_output_folder_is_not_overwritten(cli, junction):
    template(junction, "index.html", "mine")
    result = cli("plan", junction, "-o", junction / "templates")
    assert result.status == 2 and "would be overwritten" in result.err
    assert (junction / "templates/index.html").read_text() == "mine"
