"""The matrix is read back from the page, as a person would read it."""

from bahnhofsplan.sheets.drawing.shapes import Bounds
from bahnhofsplan.sheets.staff import interlocking
from bahnhofsplan.sheets.staff.interlocking import interlocking_sheet
from tests.sheets.legibility import all_text, text_faults
from tests.staff.stations import drawn, tagged

TABLE = """\
format: 1
name: Table
lines: {K: {}, L: {}}
tracks: {1: {length: 400}, 2: {length: 400}, 3: {length: 400}}
routes:
  - {id: a1, from: K, to: 1, switches: [1+], flank: [7-], length: 700}
  - {id: a2, from: K, to: 2, switches: [1-], overlap: [8+], length: 700}
  - {id: b3, from: L, to: 3, switches: [5+], length: 700, excludes: [a1]}
"""


def read(sheet, role):
    """(route, column) for each cell that has a fill of this role, or for `signs` a text."""
    found = {}
    for page in sheet.pages:
        heads = page.tagged(role="switches") + page.tagged(role="exclusions")
        shapes = list(page.texts()) if role == "signs" else page.tagged(role=role)
        for row in page.tagged(role="route"):
            for head in heads:
                x, y = head.bounds.centre[0], row.bounds.centre[1]
                for shape in shapes:
                    if shape.bounds.contains(Bounds(x, y, x, y)):
                        found[row.text, head.text] = getattr(shape, "text", "")
    return found


def test_switch_positions_flank_and_overlap_stand_in_their_cells(plan_of):
    sheet = drawn(interlocking_sheet, plan_of(station=TABLE))
    assert read(sheet, "signs") == {
        ("a1", "1"): "+",
        ("a1", "7"): "−",
        ("a2", "1"): "−",
        ("a2", "8"): "+",
        ("b3", "5"): "+",
    }
    assert set(read(sheet, "flank")) == {("a1", "7")}
    assert set(read(sheet, "overlap")) == {("a2", "8")}


def test_a_written_exclusion_stands_out_from_one_by_the_switches(plan_of):
    sheet = drawn(interlocking_sheet, plan_of(station=TABLE))
    assert set(read(sheet, "implied")) == {("a1", "2: a2"), ("a2", "1: a1")}
    assert set(read(sheet, "special")) == {("a1", "3: b3"), ("b3", "1: a1")}


def test_three_hundred_routes_keep_every_written_exclusion(plan_of):
    # Route n has its own line, track and switch, and excludes the route 150 further on.
    numbers = range(1, 301)
    station = "format: 1\nname: Large\n"
    station += "lines:\n" + "".join(f"  L{n}: {{}}\n" for n in numbers)
    station += "tracks:\n" + "".join(f"  {n}: {{length: 400}}\n" for n in numbers)
    partner = {n: (n + 149) % 300 + 1 for n in numbers}
    station += "routes:\n" + "".join(
        f"  - {{id: r{n}, from: L{n}, to: {n}, switches: [{n}+], length: 700,"
        f" excludes: [r{partner[n]}]}}\n"
        for n in numbers
    )
    sheet = drawn(interlocking_sheet, plan_of(station=station))
    assert set(read(sheet, "special")) == {(f"r{n}", str(partner[n])) for n in numbers}
    assert len(sheet.pages) <= 16
    assert text_faults([sheet]) == []


def test_a_large_layout_prints_only_the_detours_in_use_and_says_so(terminus, monkeypatch):
    monkeypatch.setattr(interlocking, "_MOST_WITH_DETOURS", 10)
    sheet = drawn(interlocking_sheet, terminus)
    printed = {text.text for text in tagged(sheet, role="route")}
    left_out = terminus.station.routes.keys() - printed
    assert left_out
    assert all("/" in name for name in left_out)
    assert {name for m in terminus.movements() for name in m.process.routes} <= printed
    assert f"Not listed: {len(left_out)} detours" in all_text([sheet])
