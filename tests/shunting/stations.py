"""Small stations for shunting, with distances that can be added up by hand."""

from textwrap import dedent

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.shunting_lists import shunting_lists
from bahnhofsplan.api.window_finding import WindowQuery, find_windows, window_report
from bahnhofsplan.core.bundled import TEMPLATES

TALHEIM = TEMPLATES.parent / "layouts" / "talheim"

#            /-- 1 --\
# West --- 1 --- 2 --- 2 --- 3 --- East       The shed is reached from beyond switch 3.
#            Shed ---------/
LOOP = """
    format: 1
    name: Loop
    interlocking: electric
    speed: 60
    layout:
      - [switch 1, 50 m, signal P1 <, 300 m platform 1, signal N1 >, 50 m, switch 2]
      - [line West, 500 m, signal A >, 60 m, switch 1, 50 m, signal P2 <, 300 m platform 2,
         signal N2 >, 50 m, switch 2, 100 m, switch 3, 150 m, signal F <, 500 m, line East]
      - [buffer, 200 m siding Shed, 50 m, switch 4, 50 m, switch 3]
      - [buffer, 120 m siding Ramp, 50 m, switch 4]
    trains:
      Köf: {length: 10, speed: 60, mass: 85, acceleration: 1, braking: 1}
      railcar: {length: 40, speed: 60, acceleration: 0.8, braking: 0.8, categories: [RB]}
"""
TRAINS = "name,from,arrival,track,departure,to,process,time,meets,waits,days\n"


def write_jobs(folder, text):
    text = "format: 1\nengine: Köf\n" + dedent(text).lstrip()
    (folder / "shunting.yaml").write_text(text, encoding="utf-8")
    return folder


def only_list(folder, job=None, **move):
    (own,) = shunting_lists(load_plan(folder), job, **move)
    return own


def runs(own):
    return [(line.origin, line.destination, round(line.distance)) for line in own.lines if line.leg]


def ask(plan, **question):
    return window_report(find_windows(plan, WindowQuery(**question)))


def spans(report):
    return [(window["earliest"], window["latest"]) for window in report["windows"]]


def conflicts(folder):
    return [{conflict.a.name, conflict.b.name} for conflict in load_plan(folder).conflicts]
