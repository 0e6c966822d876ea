"""Reads shunting.yaml against its station."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from bahnhofsplan.core.clock import DAY, SECOND
from bahnhofsplan.core.errors import Place, Problems, refuse, suggest
from bahnhofsplan.dynamics.gravity import Slope
from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.formats.shunting.shunting_model import (
    ALL,
    HumpModel,
    JobModel,
    JobStepModel,
    ShuntingModel,
    StandingTimeModel,
    StandingTimesModel,
    WagonModel,
)
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import Document, check_format
from bahnhofsplan.shunting.composer import track_named, with_engine
from bahnhofsplan.shunting.halts import StandingTimes
from bahnhofsplan.shunting.jobs import (
    BreakUp,
    Couple,
    CutOrder,
    HumpYard,
    Job,
    JobStep,
    Kick,
    Move,
    Rate,
    Uncouple,
    Work,
    Yard,
)
from bahnhofsplan.station.layout import SIGNALS
from bahnhofsplan.station.staff import Symbol, TimeElement
from bahnhofsplan.station.station import Station

_RUN_ROUND = "run round"
_WAGON_VERBS = ("couple", "uncouple", "attach", "kick", "collect", "hump")
_MOST_TIMES = 1000
Keys = tuple[str | int, ...]


def read_standing_times(templates: Templates) -> dict[str, TimeElement]:
    """How long coupling, a brake test and the like take, by the templates."""
    document = templates.document("standing-times.yaml")
    check_format(document)
    return _elements(document.read_as(StandingTimesModel).standing_times, {})


def _elements(
    given: Mapping[str, StandingTimeModel], known: StandingTimes
) -> dict[str, TimeElement]:
    elements = dict(known)
    for name, model in given.items():
        german = model.german or (known[name].german if name in known else name)
        source = model.source or "the station's own figure"
        elements[name] = TimeElement(name, (model.seconds / SECOND,), source, german, Symbol.WAIT)
    return elements


def read_yard(
    document: Document, station: Station, templates: Templates
) -> tuple[Yard, StandingTimes]:
    """The file's jobs, humps and rates, and the standing times with its own laid over them."""
    check_format(document)
    model = document.read_as(ShuntingModel)
    times = _elements(model.standing_times, read_standing_times(templates))
    rake = _rake(station, Rake(station.trains.shunting_engine), model, document.place("engine"))
    problems = Problems()
    humps = {}
    for name, hump_model in model.humps.items():
        place = document.place("humps", name)
        if hump := problems.attempt(_hump, station, name, hump_model, place):
            humps[name] = hump
    problems.raise_if_any()
    rates = [
        Rate(name, rate.per_hour, rate.count, rate.extra) for name, rate in model.rates.items()
    ]
    yard = Yard(rake, {}, humps, tuple(rates), model.currency)
    jobs: dict[str, Job] = {}
    for index, job_model in enumerate(model.jobs):
        reader = _JobReader(document, ("jobs", index), station, yard, times)
        if job_model.id in jobs or job_model.id in station.processes:
            what = "job" if job_model.id in jobs else "process in station.yaml"
            problems.add(reader.place("id"), f"'{job_model.id}' is already a {what}", "rename one")
        elif job := problems.attempt(reader.job, job_model):
            jobs[job.id] = job
    problems.raise_if_any()
    return replace(yard, jobs=jobs), times


def _rake(station: Station, usual: Rake, model: ShuntingModel | JobModel, place: Place) -> Rake:
    """The usual engine and wagons, but for what the file or the job says."""
    wagon = model.wagon or WagonModel()
    return replace(
        with_engine(station, usual, model.engine, place),
        wagon_length=wagon.length or usual.wagon_length,
        wagon_mass=wagon.mass or usual.wagon_mass,
    )


def _hump(station: Station, name: str, model: HumpModel, place: Place) -> HumpYard:
    points = station.layout.points.values() if station.layout else ()
    signals = {
        point.name: point.key for point in points if point.kind in SIGNALS and not point.implied
    }
    typed = model.crest.removeprefix("shunting ").removeprefix("signal ")
    if not (crest := signals.get(model.crest) or signals.get(typed)):
        remedy = "put a shunting signal that faces downhill at the crest, in the station's layout"
        cause = f"hump '{name}' has its crest at an unknown signal '{typed}'"
        raise refuse(place, cause, suggest(typed, signals, remedy))
    slopes = (
        Slope(slope.length, slope.gradient, slope.radius, slope.switches, slope.retarder)
        for slope in model.profile
    )
    settings = model.model_dump(exclude={"crest", "profile"})
    return HumpYard(name, crest, tuple(slopes), place=place, **settings)


def _count(wagons: int) -> int | None:
    """None stands for all wagons."""
    return None if wagons == ALL else wagons


class _JobReader:
    def __init__(
        self, document: Document, keys: Keys, station: Station, yard: Yard, times: StandingTimes
    ) -> None:
        self._document = document
        self._keys = keys
        self._station = station
        self._yard = yard
        self._times = times

    def place(self, *keys: str | int) -> Place:
        return self._document.place(*self._keys, *keys)

    def job(self, model: JobModel) -> Job:
        if not (model.steps or model.to):
            cause = f"job '{model.id}' does not say what to do"
            raise refuse(self.place(), cause, "give it 'to' or 'steps'")
        problems = Problems()
        steps: list[JobStep] = []
        for step, place in self._written_steps(model):
            steps += problems.attempt(self._steps, model, step, place) or []
        rates = [rate.name for rate in self._yard.rates]
        for name in model.crew or ():
            if name not in rates:
                remedy = suggest(name, rates, "list it under 'rates'")
                problems.add(self.place("crew"), f"there is no rate '{name}'", remedy)
        problems.raise_if_any()
        rake = _rake(self._station, self._yard.rake, model, self.place("engine"))
        rake = replace(rake, wagons=model.wagons, braked_wagons=model.braked)
        origin = track_named(self._station, model.origin, self.place("from"))
        standing = []
        for name, wagons in model.standing.items():
            track = track_named(self._station, name, self.place("standing", name))
            standing.append((track, wagons))
        return Job(
            id=model.id,
            rake=rake,
            origin=origin,
            steps=tuple(steps),
            title=model.title,
            standing=tuple(standing),
            propelled=model.propelled,
            engine_right=None if model.engine_at is None else model.engine_at == "right",
            crew=model.crew,
            place=self.place(),
        )

    def _written_steps(self, job: JobModel) -> Iterator[tuple[JobStepModel, Place]]:
        """The job's own `to` and `via` are its last step."""
        for index, step in enumerate(job.steps):
            yield step, self.place("steps", index)
        if job.to or job.via:
            yield JobStepModel.model_construct(to=job.to, via=job.via), self.place("to")

    def _steps(self, job: JobModel, model: JobStepModel, place: Place) -> list[JobStep]:
        """First the move, then what is done to the wagons, then any other work."""
        if fault := _fault_of(model):
            raise refuse(place, *fault)
        may_wait = job.may_wait if model.may_wait is None else model.may_wait
        move = Move(to="", speed=model.speed or job.speed, may_wait=may_wait, place=place)
        names = (*model.via, model.to, model.origin)
        tracks = [track_named(self._station, name, place) for name in names if name]
        kicked_to = tracks.pop() if model.kick else ""
        steps: list[JobStep] = [replace(move, to=track) for track in tracks]
        steps += self._wagon_steps(model, move, kicked_to)
        for name in model.do:
            steps += self._work(name, model.times, move)
        if model.stand is not None:
            seconds = (model.stand / SECOND,)
            element = TimeElement("standing", seconds, "the job", "Standzeit", Symbol.WAIT)
            steps.append(Work(element=element, place=place))
        return steps

    def _wagon_steps(self, model: JobStepModel, move: Move, kicked_to: str) -> Iterator[JobStep]:
        place = move.place
        if model.kick:
            yield Kick(
                wagons=_count(model.kick),
                to=kicked_to,
                speed=model.speed,
                stays=model.stays,
                may_wait=move.may_wait,
                place=place,
            )
        if model.hump:
            yield self._break_up(model, move)
        if model.collect:
            yield Work(element=self._times["closing up"], times=model.collect, place=place)
        if wagons := model.couple or model.collect:
            yield Couple(wagons=_count(wagons), place=place)
        if wagons := model.uncouple or model.attach:
            to_train = bool(model.attach)
            yield Uncouple(wagons=_count(wagons), to_train=to_train, stays=model.stays, place=place)

    def _work(self, name: str, times: int, move: Move) -> Iterator[JobStep]:
        place = move.place
        if name == _RUN_ROUND:
            yield Uncouple(wagons=None, place=place)
            yield replace(move, around=True)
            yield Couple(wagons=None, place=place)
        elif name in self._times:
            yield Work(element=self._times[name], times=times, place=place)
        else:
            remedy = suggest(name, (_RUN_ROUND, *self._times))
            if not remedy.endswith("?"):  # no step has a similar name
                remedy = (
                    "write 'to 4', 'couple 2', 'uncouple all', 'kick 3 to 5', 'brake test' or the "
                    "like, or add it under 'standing_times'"
                )
            raise refuse(place, f"there is no step '{name}'", remedy)

    def _break_up(self, model: JobStepModel, move: Move) -> BreakUp:
        place = move.place
        humps = self._yard.humps
        if model.hump not in humps:
            remedy = suggest(model.hump, humps, "describe it under 'humps'")
            raise refuse(place, f"there is no hump '{model.hump}'", remedy)
        if any(cut.wagons == ALL for cut in model.cuts):
            raise refuse(place, "a cut has 'all' wagons", "give their number")
        cuts = tuple(
            CutOrder(cut.wagons, track_named(self._station, cut.to, place), cut.runner or "")
            for cut in model.cuts
        )
        return BreakUp(
            hump=humps[model.hump],
            cuts=cuts,
            speed=move.speed,
            stays=model.stays,
            may_wait=move.may_wait,
            place=place,
        )


def _fault_of(step: JobStepModel) -> tuple[str, str] | None:
    """The cause and the remedy, if the step's keys do not go together."""
    verbs = [verb for verb in _WAGON_VERBS if getattr(step, verb)]
    if len(verbs) > 1:
        return f"one step has both '{verbs[0]} and {verbs[1]}'", "make two steps of it"
    if step.kick and not step.to:
        return "'kick' does not say where to", "add 'to'"
    if bool(step.collect) != bool(step.origin):
        return "'collect' and 'from' belong together", "write 'collect 5 from R1'"
    if step.collect == ALL:
        return "'collect' needs a number", "say how many wagons"
    if step.to and (step.collect or step.hump):
        return "this step takes no 'to'", "make two steps of it"
    if bool(step.hump) != bool(step.cuts):
        return "'hump' and 'cuts' belong together", "give both"
    if step.via and not (step.to or verbs):
        return "'via' leads nowhere", "add 'to'"
    leaves_wagons = step.uncouple or step.kick or step.hump
    if step.stays is not None and not leaves_wagons:
        return "'stays' is for wagons that are left", "put it on the step that leaves them"
    if step.times != 1 and not step.do:
        return "'times' has nothing to repeat", "add 'do'"
    if max(step.stand or 0, step.stays or 0) > DAY or step.times > _MOST_TIMES:
        return "the step lasts more than a day", "check its numbers and units"
    if not (verbs or step.to or step.do) and step.stand is None:
        return "the step does nothing", "give it 'to', 'couple', 'uncouple' or 'do'"
    return None
