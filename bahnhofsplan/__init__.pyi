# The public API. __init__.py reads this list, so a name is exported by adding it here.

from .api.capacity_study import study_capacity as study_capacity
from .api.checking import (
    check_report as check_report,
    conflicts_on as conflicts_on,
    routes_report as routes_report,
)
from .api.comparing import compare_variants as compare_variants
from .api.delay_study import (
    DelayOptions as DelayOptions,
    study_delays as study_delays,
)
from .api.explaining import (
    explain_process as explain_process,
    find_processes as find_processes,
)
from .api.headway_study import (
    study_headways as study_headways,
    study_stairway as study_stairway,
)
from .api.humps import (
    feed_ramp_report as feed_ramp_report,
    hump_report as hump_report,
)
from .api.importing import Imported as Imported, import_files as import_files
from .api.loading import (
    load_plan as load_plan,
    load_station as load_station,
    make_plan as make_plan,
    make_station as make_station,
)
from .api.open_line_study import (
    study_crossing as study_crossing,
    study_overtaking as study_overtaking,
)
from .api.printing import (
    Printed as Printed,
    PrintOptions as PrintOptions,
    write_plan as write_plan,
)
from .api.row_windows import row_windows as row_windows
from .api.runs import (
    RunResult as RunResult,
    compute_run as compute_run,
    draw_run as draw_run,
    run_report as run_report,
)
from .api.shunting_lists import (
    shunting_lists as shunting_lists,
    shunting_report as shunting_report,
    write_shunting_lists as write_shunting_lists,
)
from .api.solving import (
    Limits as Limits,
    solution_report as solution_report,
    solve as solve,
    write_solution as write_solution,
    write_solution_sheet as write_solution_sheet,
)
from .api.starting import (
    copy_example as copy_example,
    init_station as init_station,
    json_schema as json_schema,
    write_schemas as write_schemas,
)
from .api.studies import Study as Study
from .api.time_studies import (
    StudyResult as StudyResult,
    draw_time_study as draw_time_study,
    study_times as study_times,
    time_study_report as time_study_report,
)
from .api.validating import (
    compare_with_publications as compare_with_publications,
    validation_page as validation_page,
)
from .api.window_finding import (
    WindowQuery as WindowQuery,
    add_to_timetable as add_to_timetable,
    draw_candidate as draw_candidate,
    find_windows as find_windows,
    proposed_row as proposed_row,
    window_report as window_report,
)
from .core.claims import Claim as Claim, Mode as Mode, Use as Use
from .core.errors import (
    InputError as InputError,
    Notice as Notice,
    Place as Place,
    Problem as Problem,
)
from .core.resources import Resource as Resource, ResourceKind as ResourceKind
from .dynamics.journey import (
    Journey as Journey,
    Passing as Passing,
    RunningPath as RunningPath,
    TimingPoint as TimingPoint,
)
from .dynamics.time_study import TimeStudy as TimeStudy
from .dynamics.train import Train as Train
from .plan.conflicts import Conflict as Conflict
from .plan.movements import Movement as Movement, Stay as Stay, Working as Working
from .plan.plan import Plan as Plan, Unplaced as Unplaced
from .processes.process import Process as Process
from .sheets.drawing.sheet import Sheet as Sheet
from .sheets.studies.report_sections import ReportSection as ReportSection
from .shunting.shunting_list import ShuntingList as ShuntingList
from .solver.solution import (
    Change as Change,
    Culprit as Culprit,
    Progress as Progress,
    Solution as Solution,
    SolverLimits as SolverLimits,
    Status as Status,
)
from .station.routes import Route as Route
from .station.station import (
    Difference as Difference,
    District as District,
    Line as Line,
    ProcessKind as ProcessKind,
    Station as Station,
    Track as Track,
)
from .timetable.days import OperatingDays as OperatingDays
from .timetable.entries import Entry as Entry, Timetable as Timetable
from .validation.comparison import Comparison as Comparison, Figure as Figure
from .windows.enquiry import Answer as Answer, FreeWindow as FreeWindow

__version__: str
