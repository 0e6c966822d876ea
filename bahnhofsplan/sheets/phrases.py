"""Resources, paths, movements and days in the sheet's language."""

import re
from collections.abc import Iterable, Sequence

from bahnhofsplan.core.clock import DAY, SECOND, ceil_to_second, format_duration, format_short_clock
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.plan.columns import Column
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.plan.movements import Holder, Stay
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.process import Process
from bahnhofsplan.sheets.drawing.sheet import joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.station.station import ProcessKind, Station
from bahnhofsplan.timetable.calendar import Calendar

_BLOCK = re.compile(r"(.+) block (\d+)")
_AS_WRITTEN = (ResourceKind.OTHER, ResourceKind.ROUTE, ResourceKind.SIGNALLER)
# What a section is named after where no switch or signal ends it.
_SECTION_END = re.compile(r"(?:^|(?<=-))(track (?=\S)|(?:buffer|open end)(?=$|-| \())")


def resource_text(resource: Resource, theme: Theme) -> str:
    """A name that the user made up stays as it is."""
    if resource.kind in _AS_WRITTEN:
        return resource
    if resource.is_line and (block := _BLOCK.fullmatch(resource.name)):
        line = resource_text(Resource(resource.kind, block[1]), theme)
        return theme.word("phrases.block", line=line, number=block[2])
    name = section_text(resource.name, theme) if resource.is_section else resource.name
    return theme.word(f"phrases.{resource.kind.name.lower()}", name=name)


def section_text(name: str, theme: Theme) -> str:
    """'Gl. 4-Prellbock' for 'track 4-buffer'."""
    return _SECTION_END.sub(lambda match: theme.word(f"phrases.bound_{match[1].split()[0]}"), name)


def process_text(process: Process, theme: Theme) -> str:
    """'Einfahrt West → 2'."""
    kind = theme.word("phrases.passing" if process.passing else f"phrases.{process.kind}")
    if process.origin and process.destination:
        return f"{kind} {process.origin} → {process.destination}"
    return f"{kind} {process.id}"


def holder_name(holder: Holder, theme: Theme) -> str:
    """A row's name, or what a closure closes."""
    if isinstance(holder, Stay) and holder.closure:
        return theme.word("phrases.closure", name=resource_text(holder.closure.name, theme))
    return holder.name


def holder_text(holder: Holder, theme: Theme) -> str:
    """What it does: a movement with its timetable time, a stay with its track."""
    if not isinstance(holder, Stay):
        return f"{process_text(holder.process, theme)}, {format_short_clock(holder.time)}"
    if holder.closure:
        return holder.closure.reason
    if not holder.track:
        return theme.word("phrases.stands_between")
    key = "phrases.stands_assumed" if holder.assumed else "phrases.stands"
    return theme.word(key, track=f"{holder.track} {holder.sector}".strip())


def days_note(
    calendar: Calendar, days: int, theme: Theme, selection: Selection, start: int = 0
) -> str:
    """The calendar days of what the sheet shows from `start` on; empty if on all of its days.

    `days` are the sheet's own, as `Selection.appearances` gives them.
    """
    if selection.days is not None and days & selection.days == selection.days:
        return ""
    days = calendar.shift(days, max(start, selection.start) // DAY)
    text = calendar.describe(days, theme.language)
    return "" if text == calendar.describe(calendar.every_day, theme.language) else text


def days_shown(calendar: Calendar, theme: Theme, selection: Selection) -> str:
    """The selection's days, for the title block."""
    if selection.days is None:
        return theme.word("phrases.all_days")
    return theme.word("phrases.days", days=calendar.describe(selection.days, theme.language))


def remedy_texts(conflict: Conflict, theme: Theme) -> list[str]:
    """By how much either of the two would have to run later."""
    texts = []
    for holder, shift in ((conflict.b, conflict.shift_b), (conflict.a, conflict.shift_a)):
        if shift:
            time = format_duration(shift)
            texts.append(theme.word("conflict_list.later", name=holder.name, time=time))
    return texts


def unplaced_texts(plan: Plan, theme: Theme) -> list[tuple[str, str, str]]:
    """The name, time and reason of each movement that has no place."""
    return [
        (
            unplaced.entry.name,
            format_short_clock(unplaced.entry.times[0]),
            theme.notice(unplaced.reason),
        )
        for unplaced in plan.unplaced
    ]


def warning_texts(plan: Plan, theme: Theme) -> list[str]:
    """The plan's warnings, each only once."""
    return list(dict.fromkeys(map(theme.notice, plan.warnings)))


def ranges_text(numbers: Iterable[int]) -> str:
    """'3–5, 9'."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def seconds_text(time: int) -> str:
    """Rounded up to whole seconds."""
    return f"{ceil_to_second(time) // SECOND} s"


def ends_text(column: Column, station: Station, theme: Theme) -> str:
    """'K → Gl. 2'; for a path whose ends are not known, what kind of movement uses it."""
    first = column.processes[0]
    way = _way_text(column.ends, first, station, theme)
    return way or first.title or theme.word(f"behr.{column.kind}")


def process_caption(process: Process, station: Station, theme: Theme) -> str:
    """Its title, kind, way, train and length, without what the title says already."""
    kind = theme.word(f"behr.{ProcessKind.PASSING if process.passing else process.kind}")
    way = _way_text((process.origin, process.destination), process, station, theme)
    length = f"{theme.number(process.length)} m" if process.length else ""
    what = way if kind in process.title else f"{kind} {way}".strip()
    train = theme.term("terms", process.train)
    return joined(process.title, what, "" if train in process.title else train, length)


def track_text(name: str, theme: Theme) -> str:
    """'Gl. 2', but 'Ladestraße'."""
    return theme.word("behr.track", name=name) if name[:1].isdigit() else name


def _way_text(ends: Sequence[str], process: Process, station: Station, theme: Theme) -> str:
    if not any(ends):
        return ""
    texts = []
    for name in ends:
        # A line may bear the name of a track.
        is_track = name in station.tracks and (
            name in (process.from_track, process.to_track) or name not in station.lines
        )
        texts.append(track_text(name, theme) if is_track else name)
    return " → ".join(texts).strip()
