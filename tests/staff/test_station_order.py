import csv
import io

from openpyxl import load_workbook

from bahnhofsplan.sheets.printing.station_order_files import station_order_files
from bahnhofsplan.sheets.staff.station_order import order_lines, station_order_sheet
from tests.sheets.legibility import all_text
from tests.staff.stations import drawn


def lines(plan, **chosen):
    return drawn(
        lambda plan, theme, _, selection: order_lines(plan, theme, selection), plan, **chosen
    )


def test_trains_are_listed_in_the_order_of_time(plan_of):
    plan = plan_of("IC 2,East,pass,1,11:00,West,,,\nRB 1,West,10:00,2,10:05,East,Mo-Fr,,\n")
    assert [line[:9] for line in lines(plan)] == [
        ("10:00", "10:05", "", "RB", "1", "Mo-Fr", "2", "West", "East"),
        ("", "", "11:00", "IC", "2", "daily", "1", "East", "West"),
    ]


def test_a_night_train_appears_on_the_days_after_it_leaves_its_origin(plan_of):
    plan = plan_of("EN 1,West,00:33,1,00:35,East,Mo-Sa +1,,\n")
    (line,) = lines(plan)
    assert (line.days, line.remarks) == ("Tu-Su", "leaves its origin Mo-Sa")
    assert lines(plan, day="Mo") == []
    text = all_text([drawn(station_order_sheet, plan, day="Su")])
    assert "day at this station: Su" in text
    assert "Days are calendar days at this station" in text


def test_a_stay_over_midnight_is_one_line_and_shows_on_the_second_day_too(plan_of):
    plan = plan_of("RB 1,West,23:58,2,00:03,East,Fr,,\n")
    assert [line[:2] for line in lines(plan)] == [("23:58", "00:03 (+1)")]
    assert [line[:2] for line in lines(plan, day="Sa")] == [("23:58 (−1)", "00:03")]


def test_a_train_with_no_place_is_listed_and_says_so(plan_of):
    (line,) = lines(plan_of("RB 1,West,10:00,7,10:05,East,,,\n"))
    assert line.remarks.startswith("NOT PLACED")


def test_turns_portions_and_shunting_moves_name_their_partners(terminus):
    by_number = {line.number: line for line in lines(terminus)}
    assert by_number["4101"].turn == "forms RE 4102 (06:45)"
    assert by_number["4501"].turn == "portion forms RE 4601 (07:35); portion forms RB 4701 (07:46)"
    assert by_number["4702"].turn == "joins into RE 4502 (08:40)"
    assert by_number["2000"].shunting == "12 → 1 (05:30)"
    assert by_number["6891"].remarks == "on demand; Schülerzug"
    assert len(by_number) == len(terminus.timetable.entries)


def test_a_name_like_a_formula_stays_text_in_csv_and_workbook(plan_of):
    files = drawn(station_order_files, plan_of("=1+1,West,10:00,2,10:05,East,,,\n"), language="de")
    text = files["station-order.csv"].decode("utf-8-sig")
    (row,) = csv.DictReader(io.StringIO(text), delimiter=";")
    assert (row["an"], row["Nummer"], row["Tage im Bahnhof"]) == ("10:00", "'=1+1", "täglich")
    cell = load_workbook(io.BytesIO(files["station-order.xlsx"])).active["E4"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
