"""Müller's shunting examples that need a station and the shipped templates."""

from dataclasses import replace

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.shunting_lists import shunting_lists
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.formats.shunting.shunting_reader import read_standing_times
from bahnhofsplan.formats.station.station_file import station_from_document
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import loads_yaml
from bahnhofsplan.validation import pick_up_freight as published, yard_work
from bahnhofsplan.validation.comparison import Comparison, Figure


def pick_up_freight() -> Comparison:
    """With the shipped standing times and the shipped G 12."""
    text = "{format: 1, name: Müller, layout: [[buffer, 100 m siding 1, buffer]]}"
    station = station_from_document(loads_yaml(text), Templates())
    engine, box = station.trains.kinds["steam freight engine"], next(iter(station.boxes.values()))
    return published.pick_up_freight(engine, box, read_standing_times(Templates()))


def breaking_up() -> Comparison:
    """From his formulas, and as a job that finds its own legs."""
    (job,) = shunting_lists(load_plan(EXAMPLES / "mueller-hump"))
    runs = sum(leg.travel.duration for leg in job.legs) / SECOND
    figures = (
        Figure("The job's four runs", "s", 814, runs, None),
        Figure("The same, against his sum with 230 s for 241 s", "s", 803, runs, 2),
        Figure("The whole job", "s", 814, job.duration / SECOND, None),
    )
    method = (
        " The job is that of layouts/mueller-hump, fed at his mean speed. It also takes the time "
        "to set each way, give the orders and reverse, which he leaves out."
    )
    own = yard_work.breaking_up()
    return replace(own, method=own.method + method, figures=(*own.figures, *figures))
