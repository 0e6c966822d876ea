# The public API. __init__.py reads this list, so a name is exported by adding it here.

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
from bahnhofsplan.api.loading import (
    load_plan as load_plan,
    load_station as load_station,
    make_plan as make_plan,
    make_station as make_station,
)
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
    run_report as run_report,
)
from bahnhofsplan.api.shunting_lists import (
    shunting_lists as shunting_lists,
    shunting_report as shunting_report,
    write_shunting_lists as write_shunting_lists,
)
from bahnhofsplan.api.solving import (
    Limits as Limits,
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
    time_study_report as time_study_report,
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
from bahnhofsplan.core.claims import Claim as Claim, Mode as Mode, Use as Use
from bahnhofsplan.core.errors import (
    InputError as InputError,
    Notice as Notice,
    Place as Place,
    Problem as Problem,
)
from bahnhofsplan.core.resources import Resource as Resource, ResourceKind as ResourceKind
from bahnhofsplan.dynamics.journey import (
    Journey as Journey,
    Passing as Passing,
    RunningPath as RunningPath,
    TimingPoint as TimingPoint,
)
from bahnhofsplan.dynamics.time_study import TimeStudy as TimeStudy
from bahnhofsplan.dynamics.train import Train as Train
from bahnhofsplan.plan.conflicts import Conflict as Conflict
from bahnhofsplan.plan.movements import Movement as Movement, Stay as Stay, Working as Working
from bahnhofsplan.plan.plan import Plan as Plan, Unplaced as Unplaced
from bahnhofsplan.processes.process import Process as Process
from bahnhofsplan.sheets.drawing.sheet import Sheet as Sheet
from bahnhofsplan.sheets.studies.report_sections import ReportSection as ReportSection
from bahnhofsplan.shunting.shunting_list import ShuntingList as ShuntingList
from bahnhofsplan.solver.solution import (
    Change as Change,
    Culprit as Culprit,
    Progress as Progress,
    Solution as Solution,
    SolverLimits as SolverLimits,
    Status as Status,
)
from bahnhofsplan.station.routes import Route as Route
from bahnhofsplan.station.station import (
    Difference as Difference,
    District as District,
    Line as Line,
    ProcessKind as ProcessKind,
    Station as Station,
    Track as Track,
)
from bahnhofsplan.timetable.days import OperatingDays as OperatingDays
from bahnhofsplan.timetable.entries import Entry as Entry, Timetable as Timetable
from bahnhofsplan.validation.comparison import Comparison as Comparison, Figure as Figure
from bahnhofsplan.windows.enquiry import Answer as Answer, FreeWindow as FreeWindow

__version__: str
