"""What the cells of a row mean."""

from dataclasses import fields, replace

import pytest
from hypothesis import given, strategies as st

from bahnhofsplan.formats.tables.table_writer import xlsx_bytes
from bahnhofsplan.formats.timetable.timetable_writer import timetable_csv, timetable_rows
from bahnhofsplan.timetable.day_parser import parse_days
from bahnhofsplan.timetable.days import DAILY
from bahnhofsplan.timetable.entries import Entry
from tests.files.reading import at, entries, faults


def partners(text):
    return {entry.name: entry.becomes + entry.meets for entry in entries(text)}


@pytest.mark.parametrize(
    ("arrival", "departure", "leaves"),
    [("23:58", "00:03", at(24, 3)), ("23:58", "24:03", at(24, 3)), ("9:00", "8:00+1", at(32, 0))],
)
def test_stay_over_midnight_is_one_stay(arrival, departure, leaves):
    assert entries(f"Zug;an;ab\nRE 1;{arrival};{departure}")[0].departure == leaves


def test_swapped_times_are_not_taken_for_a_stay_of_a_day():
    assert "16:03 lies before the arrival 16:05" in faults("Zug;an;ab\nRE 1;16:05;16:03")[0]


@pytest.mark.parametrize(
    "cells", ["|;16:03;;", "pass;16:03;;", ";D 16:03;;", ";16:03;ja;", ";;16:03;", "16:03;;;nein"]
)
def test_ways_to_mark_a_passing_train(cells):
    (train,) = entries(f"Zug;an;ab;Durchfahrt;Halt\nICE 5;{cells}")
    assert (train.passes, train.arrival, train.departure) == (True, at(16, 3), at(16, 3))


def test_shared_column_for_departure_and_passing():
    rows = "Zug;von;Ankunft;Abfahrt oder Durchfahrt;nach\nA;K;;6:00;M\nB;;;7:00;M\nC;K;8:00;8:01;M"
    assert [train.passes for train in entries(rows)] == [True, False, False]


def test_night_train_runs_mo_sa_and_calls_tu_su():
    night, day = entries("Zug;an;Tage;ab Start\nEN 1;00:33;Mo-Sa;22:10\nRE 2;23:00;Mo-Sa;22:10")
    assert (str(night.days), str(day.days)) == ("Mo-Sa +1", "Mo-Sa")


@pytest.mark.parametrize(
    ("columns", "cells", "days"),
    [
        ("an;Mo;Di;Mi;Do;Fr;Sa;So", "6:00;x;x;x;;;;x", "Su-We"),
        ("an;Tage;gültig ab", "6:00;Mo-Fr;1.5.2026", "Mo-Fr from 01.05.2026"),
        ("an;Tage;Datum", "6:00;Do;24.12.2026", "Th 24.12.2026"),
        ("an;ab", "2026-12-24 23:58;2026-12-25 00:03", "24.12.2026"),
        ("an", "1899-12-30 06:00:00", "daily"),
    ],
)
def test_days_from_other_columns(columns, cells, days):
    assert str(entries(f"Zug;{columns}\nRE 1;{cells}")[0].days) == days


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("number: 4711, category: RE", ("RE 4711", "4711", "RE", "")),
        ("train: RE 4711", ("RE 4711", "4711", "RE", "")),
        ("Zugnummer: RE 4711", ("RE 4711", "4711", "RE", "")),
        ("Zug: RE, Nr: 4711", ("RE 4711", "4711", "RE", "")),
        ("name: Rheingold, train: express", ("Rheingold", "", "", "express")),
        ("number: 010, train: freight", ("010", "010", "", "freight")),
        ("name: NO", ("NO", "", "", "")),
    ],
)
def test_name_number_and_category(row, expected):
    (train,) = entries(f"trains:\n  - {{{row}, arrival: 16.30}}", "t.yaml")
    assert (train.name, train.number, train.category, train.train) == expected
    assert train.arrival == at(16, 30)


def test_yaml_faults_come_together():
    text = """
        format: 1
        trians: []
        movements:
          - {name: P, process: 3a, tmie: 16:03}
          - {name: Q, process: 3a, time: 16:63}
        """
    assert [fault.split(";")[0] for fault in faults(text, "t.yaml")] == [
        "t.yaml, line 2: unknown key 'trians'",
        "t.yaml, line 4: unknown key 'tmie'",
        "t.yaml, line 5: time: there is no time '16:63'",
    ]


def test_turns_splits_and_joins():
    assert partners("""
        Zug;an;ab;Wende;geteilt in;aus Zug
        RE 1;6:00;;;RE 2 + 3
        RE 2;;6:10
        RE 3;;6:15
        RB 4;7:00;;RB 5/6
        RB 7;7:05
        RB 5/6;;7:15;;;4, 7
        """) == {
        "RE 1": ("RE 2", "3"), "RB 4": ("RB 5/6",), "RB 7": ("RB 5/6",),
        "RE 2": (), "RE 3": (), "RB 5/6": (),
    }  # fmt: skip


def test_partner_number_exported_as_a_decimal():
    assert partners("Zug;an;ab;Wende\n11;6:00;;12.0\n12;;6:10")["11"] == ("12",)


def test_interval_runs_on_past_midnight():
    runs = entries("Zug;an;ab;Takt;bis\nS 1;23:10;23:11;30;0:10")
    assert [(run.name, run.departure) for run in runs] == [
        ("S 1 (23:10)", at(23, 11)),
        ("S 1 (23:40)", at(23, 41)),
        ("S 1 (00:10)", at(24, 11)),
    ]


def test_numbered_runs_turn_into_each_other_though_the_turn_outlasts_the_interval():
    turns = partners("""
        Zug;an;ab;Wende;Takt;Anzahl;Nummernschritt
        RB 101;6:10;;102;30;3;2
        RB 102;;6:50;;30;2;2
        """)
    assert turns == {
        "RB 101": ("RB 102",), "RB 103": ("RB 104",), "RB 105": (), "RB 102": (), "RB 104": (),
    }  # fmt: skip


def test_every_second_arrival_forms_the_hourly_departure():
    turns = partners("Zug;an;ab;Wende;Takt;Anzahl\nA;6:00;;B;30;4\nB;;6:40;;60;2")
    assert {name: to for name, to in turns.items() if to} == {
        "A (06:30)": ("B (06:40)",),
        "A (07:30)": ("B (07:40)",),
    }


def test_last_arrival_of_the_day_forms_the_first_departure_of_the_next():
    turns = partners("Zug;an;ab;Wende;Takt;Anzahl\nA;0:50;;B;60;24\nB;;0:10;;60;24")
    assert (turns["A (00:50)"], turns["A (23:50)"]) == (("B (01:10)",), ("B (00:10)",))


def test_peak_and_off_peak_rows_of_one_service_keep_their_turns():
    turns = partners("""
        Zug;an;ab;Wende;Takt;bis
        A;6:10;;B;30;6:40
        B;;6:50;;30;7:20
        A;7:10;;B;60;8:10
        B;;7:50;;60;8:50
        """)
    assert [to[0] for to in turns.values() if to] == [
        "B (06:50)", "B (07:20)", "B (07:50)", "B (08:50)",
    ]  # fmt: skip


def test_daily_arrival_turns_into_a_service_with_other_times_at_weekends():
    turns = partners("""
        Zug;an;ab;Tage;Wende;Takt;Anzahl
        RB 1;6:10;;;rb2;60;2
        RB 2;;6:20;Mo-Fr;;60;2
        RB 2;;6:25;Sa+So;;60;2
        """)
    assert turns["RB 1 (07:10)"] == ("RB 2 (07:20)", "RB 2 (07:25)")


def test_unknown_partner_of_an_interval_is_reported_once():
    (fault,) = faults("Zug;an;ab;Wende;Takt;Anzahl\nRB 1;6:10;;RB 3;60;9\nRB 22;;6:20;;60;9")
    assert "no row named 'RB 3'" in fault


def test_service_may_name_a_later_run_as_its_first_partner():
    turns = partners("""
        Zug;an;ab;Wende;Takt;Anzahl;Nummernschritt
        IC 2000;;5:57;;120;4;2
        IC 2001;7:10;;IC 2004;120;3;2
        """)
    assert [turns[f"IC {n}"] for n in (2001, 2003, 2005)] == [("IC 2004",), ("IC 2006",), ()]


def test_single_train_attaches_to_the_nearest_run():
    meetings = partners("Zug;an;ab;kuppelt mit;Takt;Anzahl\nA;6:00;6:09;;60;3\nV;7:04;;A")
    assert meetings["V"] == ("A (07:00)",)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [("30;;", "needs one end"), (";9:00;", "no interval"), ("0;9:00;", "short"), ("60;;25", "25")],
)
def test_faulty_intervals(cells, cause):
    (fault,) = faults(f"Zug;an;Takt;bis;Anzahl\nS 1;6:00;{cells}")
    assert cause in fault


FULL = [
    Entry("=1+1", days=parse_days("Mo-Fr except 24.12.2026 +1"), remarks='a, "b"\nc', number="7",
          category="RE", origin="Děčín", destination="#K", arrival=at(23, 58) + 250,
          departure=at(49, 0), track="4 A", route_in="A-N2", route_out="N2-K/2", train="regional",
          length=140.125, on_demand=True, special=True, becomes=("B, 1", "C"), meets=("D",),
          time_pinned=True, track_pinned=True, priority=2.5, max_later=90_000, max_earlier=0,
          min_stop=1_500),
    Entry("B, 1", arrival=at(6, 0), departure=at(6, 0), passes=True),
    Entry("# van", process="8a", time=at(16, 4, 42), engine="V 60", wagons=0, waits=(0, 1_500)),
]  # fmt: skip


def test_every_field_is_written_and_read_back():
    default = Entry("", time=0)
    for field in fields(Entry):
        is_used = any(getattr(e, field.name) != getattr(default, field.name) for e in FULL)
        assert is_used or field.name == "place", f"add {field.name} to the sample"
    assert entries(timetable_csv(FULL)) == entries(xlsx_bytes(timetable_rows(FULL))) == FULL


def test_movements_are_written_in_three_columns():
    written = timetable_csv([Entry("P 680", process="3a", time=at(16, 3))])
    assert written == b"name,process,time\nP 680,3a,16:03\n"


def test_time_moved_before_midnight_is_written_on_the_day_before():
    early = Entry("P", process="3a", time=-at(0, 2), days=parse_days("Mo"))
    assert entries(timetable_csv([early])) == [
        replace(early, time=at(23, 58), days=parse_days("Su"))
    ]


words = (
    st.text(st.sampled_from(list("RE 147,;|\"'=-+#@ö")), min_size=1)
    .map(lambda text: " ".join(text.split()))
    .filter(lambda text: text.strip("-"))
)


@given(words, words, words, st.integers(0, at(47, 0)), st.sampled_from([DAILY, parse_days("Sa")]))
def test_any_names_are_read_back(name, track, remarks, arrival, days):
    train = Entry(name, days=days, remarks=remarks, track=track, arrival=arrival)
    assert entries(timetable_csv([train])) == [train]
