"""Makes the names of tracks unique, and finds the tracks of a source that names none."""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.writing.safe_names import clean, unique_names
from bahnhofsplan.importers.writing.straight_ways import (
    Item,
    NodeMark,
    SignalMark,
    StraightWay,
    WayStretch,
)
from bahnhofsplan.station.layout import MAIN_SIGNALS, PointKind, Usage

SHORTEST_TRACK = 50  # m


def name_tracks(ways: list[StraightWay], report: ImportReport) -> None:
    usages = {item.usage for way in ways for item in way if isinstance(item, WayStretch)}
    if not usages & {Usage.PLATFORM, Usage.TRACK}:
        _find_tracks(ways, report)
    lengths: Counter[tuple[int, str]] = Counter()
    platforms = set()
    for index, way in enumerate(ways):
        for item in way:
            if isinstance(item, WayStretch) and item.usage:
                lengths[index, item.track] += item.length
                if item.usage is Usage.PLATFORM:
                    platforms.add((index, item.track))
    # Of the parts that share a name, the longest platform keeps it; the nameless go top down.
    parts = sorted(lengths, key=lambda p: (p not in platforms, -lengths[p]) if p[1] else (2, 0))
    names = unique_names({repr(part): part[1] for part in parts}, "")
    for part in parts:
        if clean(part[1]) not in ("", names[repr(part)]):
            report.assumed.append(
                f"Track {clean(part[1])} lies on more than one way; "
                f"{lengths[part]} m of it are named {names[repr(part)]}."
            )
    for index, way in enumerate(ways):
        for at, item in enumerate(way):
            if isinstance(item, WayStretch) and item.usage:
                usage = item.usage
                if usage is Usage.SIDING and (index, item.track) in platforms:
                    usage = Usage.TRACK
                name = names[repr((index, item.track))]
                way[at] = replace(item, track=name, usage=usage, sector=clean(item.sector))


def _closes(item: Item, rightward: bool) -> bool:
    if isinstance(item, SignalMark):
        return item.signal.kind in MAIN_SIGNALS and item.rightward == rightward
    return isinstance(item, NodeMark) and item.node.kind is PointKind.BUFFER


def _find_tracks(ways: list[StraightWay], report: ImportReport) -> None:
    """A track lies between two signals that lead away from it, or a signal and a buffer."""
    taken = {item.track for way in ways for item in way if isinstance(item, WayStretch)}
    numbers = (str(number) for number in itertools.count(1) if str(number) not in taken)
    found = 0
    for way in ways:
        left = None
        for at, item in enumerate(way):
            if left is not None and _closes(item, rightward=True):
                found += _mark(way, range(left + 1, at), numbers)
                left = None
            if _closes(item, rightward=False):
                left = at
    if found:
        report.assumed.append(
            f"The source names no tracks. {quantity(found, 'stretch')} between exit signals "
            "became tracks, numbered from the top; none has a platform."
        )


def _mark(way: StraightWay, places: range, numbers: Iterator[str]) -> bool:
    plain = {
        at: item for at in places if isinstance(item := way[at], WayStretch) and not item.usage
    }
    if sum(item.length for item in plain.values()) < SHORTEST_TRACK:
        return False
    name = next(numbers)
    for at, item in plain.items():
        way[at] = replace(item, track=name, usage=Usage.TRACK)
    return True
