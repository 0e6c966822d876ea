"""A sound call of every public function, for tests that walk all of them."""

from functools import cache

import bahnhofsplan as bp
from bahnhofsplan.core.bundled import EXAMPLES
from tests.api.examples import CLASH, RELEASED, SMALL

LINE = EXAMPLES / "runs" / "altdorf-neustadt.yaml"
FEED = RELEASED / "worked" / "feed"


@cache
def sound_calls():
    """By the function's name, the arguments that it needs. Outputs go to the current directory."""
    plan, free = bp.make_plan(SMALL, CLASH), bp.make_plan(SMALL, CLASH[:1])
    yard = bp.make_plan(EXAMPLES / "talheim", [])
    crossing = bp.load_plan(EXAMPLES / "mueller-crossing")
    query = bp.WindowQuery(process="out", start="06:00", end="07:00")
    answer = bp.find_windows(free, query)
    row = bp.proposed_row(answer)
    lists = bp.shunting_lists(yard, "Bedienung")
    solution = bp.solve(plan)
    run, times = bp.compute_run("regional", LINE), bp.study_times([10, 12])
    few_days = bp.DelayOptions(runs=10)
    return {
        "add_to_timetable": {"plan": free, "row": row},
        "check_report": {"plan": plan},
        "compare_variants": {"stations": [plan, plan], "options": few_days},
        "compare_with_publications": {},
        "compute_run": {"train": "regional", "path": LINE},
        "conflicts_on": {"plan": plan},
        "copy_example": {"name": "behr", "folder": "copy"},
        "draw_candidate": {"plan": free, "row": row, "output": "out.svg"},
        "draw_run": {"result": run, "target": "out.svg"},
        "draw_time_study": {"result": times, "target": "out.svg"},
        "explain_process": {"process": bp.find_processes(crossing, "Aus")[0]},
        "feed_ramp_report": {},
        "find_processes": {"plan": plan, "name": "in"},
        "find_windows": {"plan": free, "query": query},
        "hump_report": {"plan": yard},
        "import_files": {"files": [FEED], "folder": "imported", "station": "Mitte"},
        "init_station": {"folder": "new"},
        "json_schema": {},
        "load_plan": {"folder": plan.station},
        "load_station": {"folder": plan},
        "make_plan": {"station": plan.station, "rows": CLASH},
        "make_station": {"mapping": SMALL},
        "proposed_row": {"answer": answer},
        "routes_report": {"station": yard},
        "row_windows": {"plan": plan, "row": "Out"},
        "run_report": {"result": run},
        "shunting_lists": {"plan": yard, "job": "Bedienung"},
        "shunting_report": {"plan": yard, "lists": lists},
        "solution_report": {"solution": solution},
        "solve": {"plan": plan},
        "study_capacity": {"plan": plan, "mix": ["out"]},
        "study_crossing": {"plan": crossing, "move": "Aus", "across": "Dg1", "interval": 720},
        "study_delays": {"plan": plan, "options": few_days},
        "study_headways": {"plan": plan},
        "study_overtaking": {"slow": "regional", "fast": "regional", "line": run.journey.path},
        "study_stairway": {"plan": plan, "trains": ["In", "Out"]},
        "study_times": {"file": [10, 12]},
        "time_study_report": {"result": times},
        "validation_page": {"comparisons": []},
        "window_report": {"answer": answer},
        "write_plan": {"plan": plan, "output": "out.svg"},
        "write_schemas": {"folder": "schemas"},
        "write_shunting_lists": {"plan": yard, "lists": lists, "output": "out.csv"},
        "write_solution": {"solution": solution, "file": "solved.csv"},
        "write_solution_sheet": {"solution": solution, "target": "out.svg"},
    }
