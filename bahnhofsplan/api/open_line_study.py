"""Müller's quantities of a double-track line: overtaking, block posts, crossing."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from bahnhofsplan.api.arguments import Duration, name_among, read_duration, require_range
from bahnhofsplan.api.headway_study import labelled_processes
from bahnhofsplan.api.reports import Json, rounded, seconds
from bahnhofsplan.api.studies import Study
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.errors import Notice, Place, refuse
from bahnhofsplan.dynamics.journey import RunningPath
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.formats.io.values import parse_number
from bahnhofsplan.formats.rolling_stock.railtoolkit import NamedPick
from bahnhofsplan.formats.sources.python_station import usual_box
from bahnhofsplan.formats.sources.run_inputs import (
    RunningPathLike,
    TrainLike,
    files_among,
    place_of_path,
    running_path_of,
    train_of,
)
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.staff import Box, Interlocking
from bahnhofsplan.studies import overtaking
from bahnhofsplan.studies.crossing import crossing
from bahnhofsplan.studies.overtaking import SHORTEST_BLOCK, LineSection, Overtaking

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.sheet import Sheet
    from bahnhofsplan.sheets.drawing.theme import Theme
    from bahnhofsplan.sheets.studies.report_sections import ReportSection

Position = str | float  # metres along the line, such as 8400 or '8.4 km', or a point's name

_STATION = 900.0  # m from the entry signal to the exit signal, where the user gives neither
_THROAT = 300.0  # m from the entry signal to the clearing point; Müller's upper limit (B.1)
_MOST_TRAINS = 50  # in a bundle
_MOST_POSTS = 30


@checked
def study_crossing(plan: Plan, move: str, across: str, interval: Duration) -> Study:
    """The process `move` waits for a gap between trains of process `across`, `interval` apart."""
    labelled = labelled_processes(plan)
    moving = labelled[name_among(move, labelled, "--move", "process")]
    crossed = labelled[name_among(across, labelled, "--across", "process")]
    apart = read_duration(interval, "--interval", needs_unit=True)
    if not apart:
        raise refuse(Place("--interval"), "the trains are no time apart", "give one like '12 min'")
    try:
        result = crossing(plan.book, moving, crossed, apart)
    except RunError as error:
        raise refuse(Place("--move"), error.cause, error.remedy) from None
    if result is None:
        cause = f"'{move}' and '{across}' never hinder each other"
        raise refuse(Place("--across"), cause, "`bahnhofsplan headways` lists those that do")
    data = {
        "station": plan.station.name,
        "behind": {"headway_s": seconds(result.behind.time), "resource": result.behind.resource},
        "ahead": {"headway_s": seconds(result.ahead.time), "resource": result.ahead.resource},
        "gap_s": seconds(result.gap),
        "interval_s": seconds(apart),
        "chance_of_waiting": round(result.chance_of_waiting, 4),
        "mean_wait_s": None if result.mean_wait is None else seconds(result.mean_wait),
    }

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.open_line_sheet import crossing_sections

        return crossing_sections(result, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.drawing.sheet import Heading
        from bahnhofsplan.sheets.studies.open_line_sheet import crossing_sheet

        return [crossing_sheet(result, theme, Heading.of(plan.station, theme))]

    return Study("crossing", data, sections, sheets, [plan])


@checked
def study_overtaking(
    slow: TrainLike,
    fast: TrainLike,
    line: RunningPathLike,
    *,
    posts: Sequence[Position] = (),
    best_posts: int | None = None,
    entry_signal: Position | None = None,
    clearing_point: Position | None = None,
    interlocking: str = "electronic",
    bundle: int = 1,
    slow_passes: bool = False,
) -> Study:
    """Lead times, the stay in a loop, the best block posts and the distance between loops.

    Trains and line are as for `compute_run`; the line leads from exit signal to exit signal.
    A position is metres along it, such as 8400 or '8.4 km', or the name of one of its points.
    `best_posts` asks where so many block posts should stand; by default, as many as there are.
    """
    notices: list[Notice] = []
    pick = NamedPick(None, "its own file", notices)
    slow_train = train_of(slow, pick)
    fast_train = train_of(fast, pick)
    path = running_path_of(line, pick)
    kind = name_among(interlocking, map(str, Interlocking), "--interlocking", "interlocking")
    section = _section(path, posts, entry_signal, clearing_point, usual_box(kind))
    count = _posts_to_find(section, best_posts)
    require_range(bundle, 1, _MOST_TRAINS, "--bundle")
    given = Overtaking(section, slow_train, fast_train, bundle, not slow_passes)
    try:
        best = None
        if count:
            best = given.with_posts(overtaking.best_posts(section, fast_train, count))
        data = {
            "line": section.name,
            "slow": slow_train.name,
            "fast": fast_train.name,
            **_overtaking_json(given),
            "best": _overtaking_json(best) if best else None,
        }
    except RunError as error:
        raise refuse(place_of_path(line), error.cause, error.remedy) from None

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.open_line_sheet import overtaking_sections

        return overtaking_sections(given, best, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.studies.open_line_sheet import overtaking_sheets

        return overtaking_sheets(given, best, theme)

    inputs = files_among(slow, fast, line)
    return Study("overtaking", data, sections, sheets, (), inputs, notices=notices)


def _posts_to_find(section: LineSection, wanted: int | None) -> int:
    room = min(int((section.entry_signal - section.start) // SHORTEST_BLOCK) - 1, _MOST_POSTS)
    count = len(section.posts) if wanted is None else wanted
    if 0 < count <= room:
        return count
    if wanted:
        remedy = f"give 0 to {max(room, 0)}; a block is at least {SHORTEST_BLOCK:.0f} m long"
        raise refuse(Place("--best-posts"), f"the line has no room for {count}", remedy)
    return 0


def _section(
    path: RunningPath,
    posts: Sequence[Position],
    entry_signal: Position | None,
    clearing_point: Position | None,
    box: Box,
) -> LineSection:
    def position(given: Position, option: str, low: float, high: float) -> float:
        metres = _position(path, given.strip(), Place(option)) if isinstance(given, str) else given
        if not low < metres <= high:
            remedy = f"give a position after {low:g} m and up to {high:g} m"
            raise refuse(Place(option), f"'{given}' is out of place", remedy)
        return float(metres)

    signal = max(path.end - _STATION, (path.start + path.end) / 2)
    if entry_signal:
        signal = position(entry_signal, "--entry-signal", path.start, path.end)
    clearing = min(signal + _THROAT, path.end)
    if clearing_point:
        clearing = position(clearing_point, "--clearing-point", signal, path.end)
    listed = [posts] if isinstance(posts, str) else posts
    signals = sorted({position(post, "--post", path.start, signal - 1) for post in listed})
    ends = (path.start, path.end, signal, clearing)
    return LineSection(path.name, path.stretches, *ends, box, tuple(signals))


def _position(path: RunningPath, text: str, place: Place) -> float:
    points = {point.name: point.position for point in path.points}
    if text in points or not text[:1].isdigit():
        return points[name_among(text, points, place.file, "point")]
    if text.endswith("km"):
        return 1000 * parse_number(text.removesuffix("km"), place)
    return parse_number(text.removesuffix("m"), place, grouped=True)


def _overtaking_json(result: Overtaking) -> Json:
    return {
        "posts_m": result.section.posts,
        "blocks": [
            {
                "from_m": start,
                "to_m": end,
                "slow_s": seconds(result.slow.blocking_time(start, end)),
                "fast_s": seconds(result.fast.blocking_time(start, end)),
            }
            for start, end in pairwise(result.section.signals)
        ],
        "slow_time_s": seconds(result.slow.time),
        "fast_time_s": seconds(result.fast.time),
        "slow_headway_s": seconds(result.slow_headway.time),
        "fast_headway_s": seconds(result.fast_headway.time),
        "lead_s": seconds(result.lead.time),
        "lead_at_loop_s": seconds(result.lead_at_loop),
        "wait_s": seconds(result.wait.time),
        "least_stay_s": seconds(result.least_stay()),
        "stay_s": seconds(result.stay()),
        "bundle": result.bundle,
        "bundle_stay_s": seconds(result.stay(result.bundle)),
        "slow_paths_lost_in_bundle": round(result.slow_paths_lost(result.bundle), 2),
        "slow_paths_lost_singly": round(result.bundle * result.slow_paths_lost(), 2),
        "greatest_loop_distance_km": rounded(result.greatest_loop_distance, 3),
    }
