"""Small stations for the staff's sheets, and a way to draw one."""

from dataclasses import replace

from bahnhofsplan.sheets.drawing.sheet import Heading
from bahnhofsplan.sheets.phrases import days_shown
from bahnhofsplan.sheets.printing.theme_reader import load_theme
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.station.layout import JUNCTIONS, SIGNALS, PointKind

TRAINS = "train,from,arrival,track,departure,to,days,length,becomes\n"
# A single line with a passing loop. Track 1 has two sectors; siding 9 is never used.
LOOP = """\
format: 1
name: Loop
layout:
  - [line West, 100 m, signal A >, 300 m, switch 1, 60 m, signal P1 <, 150 m platform 1 sector A,
     150 m platform 1 sector B, signal N1 >, 60 m, switch 2, 300 m, signal F <, 100 m, line East]
  - [switch 1, 60 m, signal P2 <, 300 m platform 2, signal N2 >, 20 m, switch 3, 40 m, switch 2]
  - [switch 3, 50 m, 100 m siding 9, buffer]
"""


def drawn(sheet_function, plan, language="en", paper=None, day=None, **chosen):
    theme = load_theme(language=language, paper=paper)
    days = plan.calendar.select(day) if day else None
    selection = Selection(days=days, **chosen)
    heading = replace(
        Heading.of(plan.station, theme), day=days_shown(plan.calendar, theme, selection)
    )
    return sheet_function(plan, theme, heading, selection)


def tagged(sheet, **values):
    return [shape for page in sheet.pages for shape in page.tagged(**values)]


def fact(shape, key):
    return dict(shape.tag)[key]


def unnamed_points(sheet, layout):
    """The junctions, signals and lines whose name is on no page."""
    named = {fact(text, "point") for text in tagged(sheet, role="name")}
    kinds = JUNCTIONS | SIGNALS | {PointKind.LINE}
    return {key for key, point in layout.points.items() if point.kind in kinds} - named
