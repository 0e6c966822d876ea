"""However a timetable is saved, it gives the same trains or a message that names the cause."""

from datetime import date, time, timedelta

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from bahnhofsplan.core.bundled import TEMPLATES
from bahnhofsplan.core.errors import InputError
from bahnhofsplan.formats.timetable.timetable_file import find_timetable
from bahnhofsplan.timetable.days import OperatingDays
from bahnhofsplan.timetable.entries import Entry
from tests.files.reading import at, entries, faults, timetable, workbook

TRAINS = [
    Entry("RE 4711", number="4711", category="RE", origin="Köln Süd", arrival=at(16, 3, 30),
          track="1", departure=at(16, 5), days=OperatingDays.weekly(range(5)), length=140.5),
    Entry("RB 12", number="12", category="RB", origin="Gießen", arrival=at(23, 58), track="2",
          departure=at(24, 5)),
]  # fmt: skip
HEADINGS = ["Zug", "Gattung", "von", "an", "Gleis", "ab", "Verkehrstage", "Länge"]
GERMAN = """\
Zug;Gattung;von;an;Gleis;ab;Verkehrstage;Länge
4711;RE;Köln Süd;16:03,5;1;16.05;Mo-Fr;140,5
12;RB;Gießen;23:58;2;0:05;;
"""
HEAD, FIRST, SECOND = GERMAN.splitlines(keepends=True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("separator", ";\t|")
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_csv_from_a_german_excel(encoding, separator, line_end):
    text = GERMAN.replace(";", separator).replace("\n", line_end)
    assert entries(text.encode(encoding)) == TRAINS


@pytest.mark.parametrize(
    "text",
    [
        "Fahrplan Neustadt, gültig ab Dezember;;\nStand:;12.03.2026;16:00\n\n" + GERMAN,
        "sep=;\n" + GERMAN,
        '# a comment with one " mark\n' + HEAD + "# " + FIRST + FIRST + SECOND,
        HEAD + "\n;;;;;;;\n" + FIRST + HEAD + SECOND + ";;;;;;;\n\n",
        HEAD + "Richtung West\n" + FIRST + SECOND + "Gedruckt am 12.03.2026 16:00",
        HEAD.upper() + FIRST + SECOND,
        GERMAN.replace(";", " ; "),
        GERMAN.replace("\n", ";\n"),
        "".join(f";{line}" for line in (HEAD, FIRST, SECOND)),
        GERMAN.replace("Länge", "Laenge [m]").replace("Zug", "Zug-Nr."),
        GERMAN.replace("4711", "4.711").replace("12;", "12,0;"),
        GERMAN.replace("ö", "o\u0308").replace(" ", "\u00a0"),
        GERMAN.replace("4711", '="4711"').replace(";;", ";-;–"),
        "Zug;Gattung;von;Zeit;;;Verkehrstage;Länge\n;;;an;Gleis;ab;;\n" + FIRST + SECOND,
        "Length,Days,Departure,Platform,Arrival,From,Train\n"
        '140.5 m,Mon-Fri,4:05 PM,1,"16:03,5",Köln Süd,RE 4711\n,daily,24:05,2,23:58,Gießen,RB 12',
    ],
    ids=range(15),
)
def test_untidy_table_reads_as_the_clean_one(text):
    assert entries(text) == TRAINS


@pytest.mark.parametrize("epoch", [None, CALENDAR_MAC_1904])
@pytest.mark.parametrize("past_midnight", [timedelta(hours=24, minutes=5), time(0, 5), 1.00347222])
@pytest.mark.parametrize("shown_as", ["h:mm", "[h]:mm:ss", "General"])
def test_excel_time_cells(past_midnight, shown_as, epoch):
    def change(sheet):
        sheet.parent.epoch = epoch or sheet.parent.epoch
        sheet["F5"].number_format = shown_as

    first = [4711, "RE", "Köln Süd", time(16, 3, 30), 1, 16.05, "Mo-Fr", 140.5]
    second = [12, "RB", "Gießen", time(23, 58), 2.0, past_midnight]
    assert entries(workbook([["Fahrplan"], [], HEADINGS, first, second], change)) == TRAINS


def test_workbook_keeps_shown_zeros_and_merged_cells():
    def change(sheet):
        sheet["A2"].number_format, sheet["B2"].number_format = "000", "0.00"
        sheet.merge_cells("C2:C3")

    rows = [["Zug", "an", "Gleis", "Datum"], [10, 16.3, 4, date(2026, 12, 24)], [11, "17:00"]]
    one, other = entries(workbook(rows, change))
    assert (one.name, one.arrival, str(one.days)) == ("010", at(16, 30), "24.12.2026")
    assert other.track == "4"


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (16.3, "16:30, 16:03"),
        (0.25, "fraction of a day"),
        (date(2026, 3, 16), "is a date"),
        ("=B1+1", "no result"),
        ("#REF!", "no result"),
    ],
)
def test_unclear_workbook_cell_is_named(value, cause):
    (fault,) = faults(workbook([["Zug", "an", "ab"], ["RE 1", value, "17:00"]]), "t.xlsx")
    assert fault.startswith("t.xlsx, line 2, cell B2: ") and cause in fault


def test_weekday_numbers_that_excel_made_a_date_of():
    def change(sheet):
        sheet["C2"].number_format = "d-mmm"

    rows = [["Zug", "an", "Tage"], ["RE 1", "16:00", date(2026, 5, 1)]]
    assert "no year" in faults(workbook(rows, change))[0]


def test_workbook_with_several_sheets():
    def second_sheet(title, *rows):
        def change(sheet):
            other = sheet.parent.create_sheet(title, 0)
            for row in rows:
                other.append(row)

        return workbook([["Zug", "an"], ["RE 1", "16:00"]], change)

    assert entries(second_sheet("Deckblatt", ["Name", "Müller"]))[0].name == "RE 1"
    assert "several sheets" in faults(second_sheet("B", ["Zug", "an"], ["RE 2", "9:00"]))[0]
    named = timetable(second_sheet("Fahrplan", ["Zug", "an"], ["RE 2", "9:00"]))
    assert named.entries[0].name == "RE 2" and "'Sheet' is not read" in named.notices[0].english


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,process,time\nP,3a,16:03,5", "line 2: the row has 4 cells"),
        ("name,process,time,days\nP,3a,16:03,5,\nQ,3a,16:09,", "line 2: the row has 5 cells"),
        ('name,process,time\n"P,3a,16:03\nQ,3a,16:09', "line 2: a quotation mark"),
        ('Zug;an;nach\nA;6:00;K\nB;7:00;"\nC;8:00;"\n', "line 3: a quotation mark"),
        ("P,3a,16:03\nname,process,time\nQ,3a,16:09", "line 1: this row stands above"),
        ("Zug;an;Gleiss\nRE 1;16:00;1", "column C: unknown column 'Gleiss'; did you mean 'Gleis'?"),
        ("name,process,tiem\nP,3a,16:00", "unknown column 'tiem'; did you mean 'time'?"),
        ("Zug;an;Ankunft\nRE 1;16:00;16:01", "'an' and 'Ankunft' mean the same"),
        ("name,process,time\nP 680,,", "line 2: the row has no time"),
        ("name,process,time\nP 680;3a;16:03", "line 2: the row has no time"),
        ("Zug;an;Länge\nRE 1;16:00;1.200", "could be 1200 or 1.2"),
        ("Zug;an;Länge (km)\nRE 1;16:00;0,2", "is in km"),
        ("Zug;an;Mindesthalt\nRE 1;16:00;2", "seconds or minutes"),
        ("P 680,3a,16:03", "no row of headings"),
        ("", "the file is empty"),
        (b"\xd0\xcf\x11\xe0", "old Excel file"),
        (b"PK\x03\x04 cut off", "damaged"),
        ("Zug;an\nKöln;6:00\n".encode() + "Süd;7:00".encode("cp1252"), "line 3: this line is in"),
    ],
)
def test_unclear_table_gives_one_message(text, message):
    (fault,) = faults(text)
    assert message in fault


def test_all_faults_come_in_one_run():
    found = faults("Zug;an;ab;Tage;Gleiss\nRE 1;16:63;x;Mo;1\nRE 2;9:00;9:01;Mo-Fx;1")
    assert [fault.split(":")[0] for fault in found] == [
        "t.csv, line 1, column E",
        "t.csv, line 2, column B",
        "t.csv, line 2, column C",
        "t.csv, line 3, column D",
    ]


def test_foreign_column_is_skipped_with_a_warning():
    read = timetable("Zug;an;Bearbeiter;# intern\nRE 1;16:00;M;x")
    assert [notice.subject for notice in read.notices] == ["Bearbeiter"]


def test_row_that_a_spreadsheet_quoted_as_a_whole():
    (van,) = entries('name,process,time\n"van,8a,""16:03,5"""')
    assert (van.name, van.time) == ("van", at(16, 3, 30))


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_station_saved_on_windows_gives_the_same_windows(cli, tmp_path, encoding):
    clean = TEMPLATES / "starter" / "layout"
    station, rows = (
        (clean / name).read_text("utf-8").replace("Altdorf", "Köln Süd").replace("\n", "\r\n")
        for name in ("station.yaml", "timetable.csv")
    )
    (tmp_path / "station.yaml").write_bytes(station.encode(encoding))
    rows = "Fahrplan;;\r\n\r\n" + rows.replace(",", ";").replace(":", ".")
    (tmp_path / "timetable.csv").write_bytes(rows.encode(encoding))
    question = ("--process", "9a", "--from", "06:00", "--to", "09:00", "--json")
    windows = cli("window", clean, *question).json["windows"]
    assert len(windows) > 1 and cli("window", tmp_path, *question).json["windows"] == windows


def test_two_columns_of_remarks_are_joined():
    assert entries("Zug;an;Hinweis;Bemerkung\nRE 1;16:00;a;b")[0].remarks == "a; b"


def test_finding_the_timetable(tmp_path):
    assert find_timetable(tmp_path) is None
    (tmp_path / "Timetable.CSV").touch()
    assert find_timetable(tmp_path).name == "Timetable.CSV"
    (tmp_path / "timetable.xlsx").touch()
    with pytest.raises(InputError, match="several timetables"):
        find_timetable(tmp_path)


@pytest.mark.parametrize(
    ("stored", "meant"),
    [
        (time(0, 16, 3, 500_000), at(16, 3, 30)),  # typed as 16:03,5
        (time(0, 0, 5), at(0, 5)),  # 00:05,0
        (time(16, 3, 30, 500_000), at(16, 3, 30) + 500),  # 16:03:30,5
    ],
)
def test_tenths_of_a_minute_that_a_spreadsheet_took_for_tenths_of_a_second(stored, meant):
    def show(sheet):
        sheet["B2"].number_format = "mm:ss.0"

    assert entries(workbook([["Zug", "an"], ["RE 1", stored]], show))[0].arrival == meant


def test_track_number_exported_as_a_decimal():
    assert [e.track for e in entries("Zug,an,Gleis\n1,6:00,2.0\n2,7:00,2.1")] == ["2", "2.1"]


def test_two_weekday_numbers_that_a_spreadsheet_took_for_a_decimal():
    (entry,) = entries(workbook([["Zug", "an", "Tage"], ["RE 1", "6:00", 6.7]]))
    assert entry.days == OperatingDays.weekly([5, 6])
