"""The shunting lists of a plan's jobs and rows."""

from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.shunting.composer import JobComposer
from bahnhofsplan.shunting.schedule import Schedule
from bahnhofsplan.shunting.shunting_list import ShuntingList, costs_of, lines_of
from bahnhofsplan.timetable.entries import Entry


def composer_of(plan: Plan) -> JobComposer:
    """What knows the plan's yard and jobs."""
    composer = plan.arranger.composer
    if not isinstance(composer, JobComposer):
        raise ValueError("the plan was built without its station's shunting jobs")
    return composer


def list_of(plan: Plan, entry: Entry, schedule: Schedule, time: int | None) -> ShuntingList:
    """For one of the ways in which the row can be done. With `time`, it starts then."""
    composer = composer_of(plan)
    job = schedule.job
    yard = composer.yard
    lines = lines_of(schedule, entry.waits)
    rates = [rate for rate in yard.rates if job.crew is None or rate.name in job.crew]
    costs = costs_of(rates, lines[-1].end)
    ways = len(composer.schedules(entry))
    return ShuntingList(entry.name, job, schedule.legs, lines, costs, yard.currency, time, ways)


def job_list(plan: Plan, name: str) -> ShuntingList:
    """For the best way of a job. Raises InputError if it has none."""
    entry = Entry(name, process=name, time=0)
    return list_of(plan, entry, composer_of(plan).schedules(entry)[0], None)


def placed_jobs(plan: Plan) -> list[tuple[Entry, Schedule]]:
    """The rows that are jobs or ad-hoc moves, with the way that each takes, in order of time."""
    placed = composer_of(plan).placed(plan.workings)
    rows = [(movement.entry, schedule) for movement, schedule in placed]
    return sorted(rows, key=lambda row: row[0].times)
