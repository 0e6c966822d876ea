"""The files that the tests of released behaviour read, and a short way to name them.

The blocking times of MEASURED are typed in, in seconds from the timetable time:

    1a   line from West -300 to -40, switch 1 -180 to 20
    2a   switch 1 -80 to 70, switch 2 -80 to 50, line to West -60 to 240
    9a   switch 2 0 to 90

CLEAN has In (1a) at 06:00, Out (2a) at 06:10 and Van (9a) at 06:20.
CLASH has In at 06:00 and Out at 06:01. HELD pins its Out, and PINNED both rows.
"""

import shlex
from pathlib import Path

HERE = Path(__file__).resolve().parent
FORMAT1 = HERE / "format1"
WORKED = HERE / "worked"

MEASURED = FORMAT1 / "measured"
TABLE = FORMAT1 / "table"
TALHEIM = FORMAT1 / "talheim"
MODES = WORKED / "modes"
LOOP = WORKED / "loop"
CLOSED = WORKED / "closed"
FAULTY = WORKED / "faulty"
FEED = WORKED / "feed"
RUNS = WORKED / "runs"

CLEAN = WORKED / "timetables" / "clean.csv"
CLASH = WORKED / "timetables" / "clash.csv"
HELD = WORKED / "timetables" / "held.csv"
PINNED = WORKED / "timetables" / "pinned.csv"
UNPLACED = WORKED / "timetables" / "unplaced.csv"
MISTYPED = WORKED / "timetables" / "mistyped.csv"

_PLACES = {
    path.stem: path
    for path in (*FORMAT1.iterdir(), *WORKED.iterdir(), *WORKED.glob("timetables/*"))
} | {path.stem: path for path in RUNS.iterdir()}


def words(line, folder=None):
    """A command line's arguments. `{loop}` is the sample of that name, and `{out}` the folder."""
    return [word.format(out=folder, **_PLACES) for word in shlex.split(line)]


def milliseconds(clock):
    """From midnight to HH:MM:SS."""
    hours, minutes, seconds = map(int, clock.split(":"))
    return ((hours * 60 + minutes) * 60 + seconds) * 1000


def pick(mapping, keys):
    """The values of these keys, so that a comparison ignores keys that are added later."""
    return tuple(mapping[key] for key in keys.split())


def picks(mappings, keys):
    return [pick(mapping, keys) for mapping in mappings]
