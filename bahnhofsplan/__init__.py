"""Conflict-checked operating plans for railway stations, by Behr's method.

The names here are the public API; docs/api.md describes them. Each is imported when it is first
used, so that a program pays only for what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bahnhofsplan.api.capacity_study import study_capacity as study_capacity
    from bahnhofsplan.api.checking import (
        check_report as check_report,
        conflicts_on as conflicts_on,
        routes_report as routes_report,
    )
    from bahnhofsplan.api.comparing import compare_variants as compare_variants
    from bahnhofsplan.api.delay_study import (
        DelayOptions as DelayOptions,
        study_delays as study_delays,
    )
    from bahnhofsplan.api.explaining import (
        explain_process as explain_process,
        find_processes as find_processes,
    )
    from bahnhofsplan.api.headway_study import (
        study_headways as study_headways,
        study_stairway as study_stairway,
    )
    from bahnhofsplan.api.humps import (
        feed_ramp_report as feed_ramp_report,
        hump_report as hump_report,
    )
    from bahnhofsplan.api.importing import Imported as Imported, import_files as import_files
    from bahnhofsplan.api.loading import load_plan as load_plan, load_station as load_station
    from bahnhofsplan.api.open_line_study import (
        study_crossing as study_crossing,
        study_overtaking as study_overtaking,
    )
    from bahnhofsplan.api.printing import (
        Printed as Printed,
        PrintOptions as PrintOptions,
        write_plan as write_plan,
    )
    from bahnhofsplan.api.row_windows import row_windows as row_windows
    from bahnhofsplan.api.runs import (
        RunResult as RunResult,
        compute_run as compute_run,
        draw_run as draw_run,
    )
    from bahnhofsplan.api.shunting_lists import (
        shunting_lists as shunting_lists,
        shunting_report as shunting_report,
        write_shunting_lists as write_shunting_lists,
    )
    from bahnhofsplan.api.solving import (
        Limits as Limits,
        Solution as Solution,
        Status as Status,
        solution_report as solution_report,
        solve as solve,
        write_solution as write_solution,
        write_solution_sheet as write_solution_sheet,
    )
    from bahnhofsplan.api.starting import (
        copy_example as copy_example,
        init_station as init_station,
        json_schema as json_schema,
        write_schemas as write_schemas,
    )
    from bahnhofsplan.api.studies import Study as Study
    from bahnhofsplan.api.time_studies import (
        StudyResult as StudyResult,
        draw_time_study as draw_time_study,
        study_times as study_times,
    )
    from bahnhofsplan.api.validating import (
        compare_with_publications as compare_with_publications,
        validation_page as validation_page,
    )
    from bahnhofsplan.api.window_finding import (
        WindowQuery as WindowQuery,
        add_to_timetable as add_to_timetable,
        draw_candidate as draw_candidate,
        find_windows as find_windows,
        proposed_row as proposed_row,
        window_report as window_report,
    )
    from bahnhofsplan.core.errors import (
        InputError as InputError,
        Notice as Notice,
        Place as Place,
        Problem as Problem,
    )
    from bahnhofsplan.plan.conflicts import Conflict as Conflict
    from bahnhofsplan.plan.plan import Plan as Plan
    from bahnhofsplan.station.station import Station as Station

_MODULES = {
    "api.capacity_study": "study_capacity",
    "api.checking": "check_report conflicts_on routes_report",
    "api.comparing": "compare_variants",
    "api.delay_study": "DelayOptions study_delays",
    "api.explaining": "explain_process find_processes",
    "api.headway_study": "study_headways study_stairway",
    "api.humps": "feed_ramp_report hump_report",
    "api.importing": "Imported import_files",
    "api.loading": "load_plan load_station",
    "api.open_line_study": "study_crossing study_overtaking",
    "api.printing": "Printed PrintOptions write_plan",
    "api.row_windows": "row_windows",
    "api.runs": "RunResult compute_run draw_run",
    "api.shunting_lists": "shunting_lists shunting_report write_shunting_lists",
    "api.solving": "Limits Solution Status solution_report solve write_solution "
    "write_solution_sheet",
    "api.starting": "copy_example init_station json_schema write_schemas",
    "api.studies": "Study",
    "api.time_studies": "StudyResult draw_time_study study_times",
    "api.validating": "compare_with_publications validation_page",
    "api.window_finding": "WindowQuery add_to_timetable draw_candidate find_windows "
    "proposed_row window_report",
    "core.errors": "InputError Notice Place Problem",
    "plan.conflicts": "Conflict",
    "plan.plan": "Plan",
    "station.station": "Station",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

if not TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'bahnhofsplan' has no attribute '{name}'")
        return getattr(import_module(f"bahnhofsplan.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
