"""Müller's quantities of a double-track line: overtaking, block posts, crossing."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from bahnhofsplan.api.arguments import name_among, require_range
from bahnhofsplan.api.headway_study import labelled_processes
from bahnhofsplan.api.loading import FilePath
from bahnhofsplan.api.reports import Json, seconds
from bahnhofsplan.api.studies import Study
from bahnhofsplan.core.errors import Notice, Place, refuse
from bahnhofsplan.dynamics.journey import RunningPath
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.formats.io.values import parse_duration, parse_number
from bahnhofsplan.formats.rolling_stock.path_file import read_running_path
from bahnhofsplan.formats.rolling_stock.railtoolkit import NamedPick
from bahnhofsplan.formats.station.station_file import station_from_document
from bahnhofsplan.formats.train_file import read_train
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import Document
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.staff import Box, Interlocking
from bahnhofsplan.studies import overtaking
from bahnhofsplan.studies.crossing import crossing
from bahnhofsplan.studies.overtaking import SHORTEST_BLOCK, LineSection, Overtaking

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.sheet import Sheet
    from bahnhofsplan.sheets.drawing.theme import Theme
    from bahnhofsplan.sheets.studies.report_sections import ReportSection

__all__ = ["study_crossing", "study_overtaking"]

_STATION = 900.0  # m from the entry signal to the exit signal, where the user gives neither
_THROAT = 300.0  # m from the entry signal to the clearing point; Müller's upper limit (B.1)
_MOST_TRAINS = 50  # in a bundle
_MOST_POSTS = 30


def study_crossing(plan: Plan, move: str, across: str, interval: str) -> Study:
    """The process `move` waits for a gap between trains of process `across`, `interval` apart."""
    labelled = labelled_processes(plan)
    typed = (("--move", move), ("--across", across))
    chosen = [labelled[name_among(name, labelled, option, "process")] for option, name in typed]
    if (apart := parse_duration(interval, Place("--interval"), unit=None)) <= 0:
        raise refuse(Place("--interval"), "the trains are no time apart", "give one like '12 min'")
    try:
        found = crossing(plan.book, chosen[0], chosen[1], apart)
    except RunError as error:
        raise refuse(Place("--move"), error.cause, error.remedy) from None
    if found is None:
        cause = f"'{move}' and '{across}' never hinder each other"
        raise refuse(Place("--across"), cause, "`bahnhofsplan headways` lists those that do")
    data = {
        "station": plan.station.name,
        "behind": {"headway_s": seconds(found.behind.time), "resource": found.behind.resource},
        "ahead": {"headway_s": seconds(found.ahead.time), "resource": found.ahead.resource},
        "gap_s": seconds(found.gap),
        "interval_s": seconds(apart),
        "chance_of_waiting": round(found.chance_of_waiting, 4),
        "mean_wait_s": None if found.mean_wait is None else seconds(found.mean_wait),
    }

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.open_line_sheet import crossing_sections

        return crossing_sections(found, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.drawing.sheet import Heading
        from bahnhofsplan.sheets.studies.open_line_sheet import crossing_sheet

        return [crossing_sheet(found, theme, Heading.of(plan.station, theme))]

    return Study("crossing", data, sections, sheets, [plan])


def study_overtaking(
    slow: FilePath,
    fast: FilePath,
    line: FilePath,
    *,
    posts: Sequence[str] = (),
    best_posts: int | None = None,
    entry_signal: str | None = None,
    clearing_point: str | None = None,
    interlocking: str = "electronic",
    bundle: int = 1,
    slow_passes: bool = False,
) -> Study:
    """Trains and line as for `compute_run`; the line leads from exit signal to exit signal.

    A position is metres along it, such as '8400' or '8.4 km', or the name of one of its points.
    `best_posts` asks where so many block posts should stand; by default, as many as there are.
    """
    notices: list[Notice] = []
    named = (own if isinstance(own, str) else Path(own) for own in (slow, fast))
    trains = [read_train(own, NamedPick(None, "its own file", notices)) for own in named]
    path = read_running_path(Path(line), NamedPick(None, "its own file", notices))
    section = _section(path, posts, entry_signal, clearing_point, box_of_kind(interlocking))
    count = len(section.posts) if best_posts is None else best_posts
    room = min(int((section.entry_signal - section.start) // SHORTEST_BLOCK) - 1, _MOST_POSTS)
    if best_posts and not 0 < count <= room:
        remedy = f"give 0 to {max(room, 0)}; a block is at least {SHORTEST_BLOCK:.0f} m long"
        raise refuse(Place("--best-posts"), f"the line has no room for {count}", remedy)
    require_range(bundle, 1, _MOST_TRAINS, "--bundle")
    found, best = Overtaking(section, trains[0], trains[1], bundle, not slow_passes), None
    try:
        if 0 < count <= room:
            best = found.with_posts(overtaking.best_posts(section, trains[1], count))
        data = {"line": section.name, "slow": trains[0].name, "fast": trains[1].name}
        result = data | _overtaking_json(found) | {"best": best and _overtaking_json(best)}
    except RunError as error:
        raise refuse(Place(str(line)), error.cause, error.remedy) from None

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.open_line_sheet import overtaking_sections

        return overtaking_sections(found, best, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.studies.open_line_sheet import overtaking_sheets

        return overtaking_sheets(found, best, theme)

    inputs = [Path(own) for own in (slow, fast, line)]
    return Study("overtaking", result, sections, sheets, (), inputs, notices=notices)


def box_of_kind(interlocking: str) -> Box:
    kind = name_among(interlocking, map(str, Interlocking), "--interlocking", "interlocking")
    document = Document({"format": "1", "name": "line", "interlocking": kind})
    return next(iter(station_from_document(document, Templates()).boxes.values()))


def _section(
    path: RunningPath, posts: Sequence[str], entry: str | None, clear: str | None, box: Box
) -> LineSection:
    def position(text: str, option: str, low: float, high: float) -> float:
        at = _position(path, text.strip(), Place(option))
        if not low < at <= high:
            remedy = f"give a position after {low:g} m and up to {high:g} m"
            raise refuse(Place(option), f"'{text}' is out of place", remedy)
        return at

    usual = max(path.end - _STATION, (path.start + path.end) / 2)
    signal = position(entry, "--entry-signal", path.start, path.end) if entry else usual
    usual = min(signal + _THROAT, path.end)
    clearing = position(clear, "--clearing-point", signal, path.end) if clear else usual
    typed = [posts] if isinstance(posts, str) else posts
    signals = sorted({position(text, "--post", path.start, signal - 1) for text in typed})
    ends = (path.start, path.end, signal, clearing)
    return LineSection(path.name, path.stretches, *ends, box, tuple(signals))


def _position(path: RunningPath, text: str, place: Place) -> float:
    points = {point.name: point.position for point in path.points}
    if text in points or not text[:1].isdigit():
        return points[name_among(text, points, place.file, "point")]
    if text.endswith("km"):
        return 1000 * parse_number(text.removesuffix("km"), place)
    return parse_number(text.removesuffix("m"), place, grouped=True)


def _overtaking_json(own: Overtaking) -> Json:
    distance = own.greatest_loop_distance
    return {
        "posts_m": list(own.section.posts),
        "blocks": [
            {"from_m": ends[0], "to_m": ends[1]}
            | {"slow_s": seconds(own.slow.blocking_time(*ends))}
            | {"fast_s": seconds(own.fast.blocking_time(*ends))}
            for ends in pairwise(own.section.signals)
        ],
        "slow_time_s": seconds(own.slow.time),
        "fast_time_s": seconds(own.fast.time),
        "slow_headway_s": seconds(own.slow_headway.time),
        "fast_headway_s": seconds(own.fast_headway.time),
        "lead_s": seconds(own.lead.time),
        "lead_at_loop_s": seconds(own.lead_at_loop),
        "wait_s": seconds(own.wait.time),
        "least_stay_s": seconds(own.least_stay()),
        "stay_s": seconds(own.stay()),
        "bundle": own.bundle,
        "bundle_stay_s": seconds(own.stay(own.bundle)),
        "slow_paths_lost_in_bundle": round(own.slow_paths_lost(own.bundle), 2),
        "slow_paths_lost_singly": round(own.bundle * own.slow_paths_lost(), 2),
        "greatest_loop_distance_km": distance and round(distance, 3),
    }
