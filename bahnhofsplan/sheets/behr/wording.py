"""Paths and processes in the words of the sheets."""

from bahnhofsplan.plan.columns import Column
from bahnhofsplan.processes.process import Process
from bahnhofsplan.sheets.drawing.sheet import joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.station.station import ProcessKind, Station


def ends_text(column: Column, station: Station, theme: Theme) -> str:
    """'K → Gl. 2'; for a path whose ends are not known, what kind of movement uses it."""
    first = column.processes[0]
    ends = [_end(name, first, station, theme) for name in column.ends]
    if not any(ends):
        return first.title or theme.word(f"behr.{column.kind}")
    return " → ".join(ends).strip()


def caption(process: Process, station: Station, theme: Theme) -> str:
    kind = theme.word(f"behr.{ProcessKind.PASSING if process.passing else process.kind}")
    ends = [_end(name, process, station, theme) for name in (process.origin, process.destination)]
    way = " → ".join(ends).strip() if any(ends) else ""
    length = f"{theme.number(process.length)} m" if process.length else ""
    what = way if kind in process.title else f"{kind} {way}".strip()
    train = theme.term("terms", process.train)
    return joined(process.title, what, "" if train in process.title else train, length)


def track_text(name: str, theme: Theme) -> str:
    """'Gl. 2', but 'Ladestraße'."""
    return theme.word("behr.track", name=name) if name[:1].isdigit() else name


def _end(name: str, process: Process, station: Station, theme: Theme) -> str:
    is_track = name in station.tracks and (
        name in (process.from_track, process.to_track) or name not in station.lines
    )
    return track_text(name, theme) if is_track else name
