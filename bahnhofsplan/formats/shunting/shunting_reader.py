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
_STANDING = ("standing", "Standzeit")
Keys = tuple[str | int, ...]


def read_standing_times(templates: Templates) -> dict[str, TimeElement]:
    document, problems = templates.document("standing-times.yaml"), Problems()
    check_format(document)
    if (model := document.validate(StandingTimesModel, problems)) is None:
        raise problems.error()
    return _elements(model.standing_times, {})


def _elements(
    given: Mapping[str, StandingTimeModel], known: StandingTimes
) -> dict[str, TimeElement]:
    elements = dict(known)
    for name, own in given.items():
        german = own.german or (known[name].german if name in known else name)
        source = own.source or "the station's own figure"
        elements[name] = TimeElement(name, (own.seconds / SECOND,), source, german, Symbol.WAIT)
    return elements


def read_yard(
    document: Document, station: Station, templates: Templates
) -> tuple[Yard, StandingTimes]:
    check_format(document)
    problems = Problems()
    if (model := document.validate(ShuntingModel, problems)) is None:
        raise problems.error()
    times = _elements(model.standing_times, read_standing_times(templates))
    rake = _rake(station, Rake(station.trains.shunting_engine), model, document.place("engine"))
    humps = {
        name: hump
        for name, own in model.humps.items()
        if (hump := problems.attempt(_hump, station, name, own, document.place("humps", name)))
    }
    problems.raise_if_any()
    rates = tuple(Rate(name, r.per_hour, r.count, r.extra) for name, r in model.rates.items())
    yard = Yard(rake, {}, humps, rates, model.currency)
    jobs: dict[str, Job] = {}
    for index, own_job in enumerate(model.jobs):
        reader = _JobReader(document, ("jobs", index), station, yard, times)
        if own_job.id in jobs or own_job.id in station.processes:
            what = "job" if own_job.id in jobs else "process in station.yaml"
            problems.add(reader.place("id"), f"'{own_job.id}' is already a {what}", "rename one")
        elif job := problems.attempt(reader.job, own_job):
            jobs[job.id] = job
    problems.raise_if_any()
    return replace(yard, jobs=jobs), times


def _rake(station: Station, usual: Rake, model: ShuntingModel | JobModel, place: Place) -> Rake:
    wagon = model.wagon or WagonModel()
    return replace(
        with_engine(station, usual, model.engine, place),
        wagon_length=wagon.length or usual.wagon_length,
        wagon_mass=wagon.mass or usual.wagon_mass,
    )


def _hump(station: Station, name: str, model: HumpModel, place: Place) -> HumpYard:
    points = station.layout.points.values() if station.layout else ()
    signals = {p.name: p.key for p in points if p.kind in SIGNALS and not p.implied}
    typed = model.crest.removeprefix("shunting ").removeprefix("signal ")
    if not (crest := signals.get(model.crest) or signals.get(typed)):
        remedy = "put a shunting signal that faces downhill at the crest, in the station's layout"
        cause = f"hump '{name}' has its crest at an unknown signal '{typed}'"
        raise refuse(place, cause, suggest(typed, signals, remedy))
    slopes = (Slope(s.length, s.gradient, s.radius, s.switches, s.retarder) for s in model.profile)
    settings = model.model_dump(exclude={"crest", "profile"})
    return HumpYard(name, crest, tuple(slopes), place=place, **settings)


def _count(wagons: int) -> int | None:
    return None if wagons == ALL else wagons


class _JobReader:
    def __init__(
        self, document: Document, keys: Keys, station: Station, yard: Yard, times: StandingTimes
    ) -> None:
        self._document, self._keys = document, keys
        self._station, self._yard, self._times = station, yard, times

    def place(self, *keys: str | int) -> Place:
        return self._document.place(*self._keys, *keys)

    def job(self, model: JobModel) -> Job:
        if not (model.steps or model.to):
            cause = f"job '{model.id}' does not say what to do"
            raise refuse(self.place(), cause, "give it 'to' or 'steps'")
        problems = Problems()
        closing = JobStepModel.model_construct(to=model.to, via=model.via)
        steps: list[JobStep] = []
        for index, own in enumerate((*model.steps, *([closing] if model.to or model.via else []))):
            place = self.place("steps", index) if own is not closing else self.place("to")
            steps += problems.attempt(list, self._steps(model, own, place)) or ()
        rates = [rate.name for rate in self._yard.rates]
        for name in (name for name in model.crew or () if name not in rates):
            remedy = suggest(name, rates, "list it under 'rates'")
            problems.add(self.place("crew"), f"there is no rate '{name}'", remedy)
        problems.raise_if_any()
        station = self._station
        rake = _rake(station, self._yard.rake, model, self.place("engine"))
        return Job(
            model.id,
            replace(rake, wagons=model.wagons, braked_wagons=model.braked),
            track_named(station, model.origin, self.place("from")),
            tuple(steps),
            model.title,
            tuple(
                (track_named(station, name, self.place("standing", name)), count)
                for name, count in model.standing.items()
            ),
            model.propelled,
            None if model.engine_at is None else model.engine_at == "right",
            model.crew,
            self.place(),
        )

    def _steps(self, job: JobModel, model: JobStepModel, place: Place) -> Iterator[JobStep]:
        """First the move, then what is done to the wagons, then any other work."""
        _require_sense(model, place)
        may_wait = job.may_wait if model.may_wait is None else model.may_wait
        move = Move(to="", speed=model.speed or job.speed, may_wait=may_wait, place=place)
        stops = [
            track_named(self._station, n, place) for n in (*model.via, model.to, model.origin) if n
        ]
        kicked_to = stops.pop() if model.kick else ""
        yield from (replace(move, to=stop) for stop in stops)
        stays = model.stays
        if model.kick:
            wagons, speed = _count(model.kick), model.speed
            yield Kick(
                wagons=wagons,
                to=kicked_to,
                speed=speed,
                stays=stays,
                may_wait=may_wait,
                place=place,
            )
        if model.hump:
            yield self._break_up(model, move)
        if model.collect:
            yield Work(element=self._times["closing up"], times=model.collect, place=place)
        if wagons := model.couple or model.collect:
            yield Couple(wagons=_count(wagons), place=place)
        if wagons := model.uncouple or model.attach:
            yield Uncouple(
                wagons=_count(wagons), to_train=bool(model.attach), stays=stays, place=place
            )
        for name in model.do:
            yield from self._work(name, model.times, move)
        if model.stand is not None:
            seconds = (model.stand / SECOND,)
            element = TimeElement(_STANDING[0], seconds, "the job", _STANDING[1], Symbol.WAIT)
            yield Work(element=element, place=place)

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
            remedy = (
                remedy
                if remedy.endswith("?")
                else (
                    "write 'to 4', 'couple 2', 'uncouple all', 'kick 3 to 5', 'brake test' or the "
                    "like, or add it under 'standing_times'"
                )
            )
            raise refuse(place, f"there is no step '{name}'", remedy)

    def _break_up(self, model: JobStepModel, move: Move) -> BreakUp:
        place, humps = move.place, self._yard.humps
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


def _require_sense(model: JobStepModel, place: Place) -> None:
    verbs = [
        v for v in ("couple", "uncouple", "attach", "kick", "collect", "hump") if getattr(model, v)
    ]
    leaves_wagons = model.uncouple or model.kick or model.hump
    longest = max(model.stand or 0, model.stays or 0)
    faults = (
        (len(verbs) > 1, f"one step has both '{' and '.join(verbs[:2])}'", "make two steps of it"),
        (model.kick and not model.to, "'kick' does not say where to", "add 'to'"),
        (
            bool(model.collect) != bool(model.origin),
            "'collect' and 'from' belong together",
            "write 'collect 5 from R1'",
        ),
        (model.collect == ALL, "'collect' needs a number", "say how many wagons"),
        (
            model.to and (model.collect or model.hump),
            "this step takes no 'to'",
            "make two steps of it",
        ),
        (bool(model.hump) != bool(model.cuts), "'hump' and 'cuts' belong together", "give both"),
        (model.via and not (model.to or verbs), "'via' leads nowhere", "add 'to'"),
        (
            model.stays is not None and not leaves_wagons,
            "'stays' is for wagons that are left",
            "put it on the step that leaves them",
        ),
        (model.times != 1 and not model.do, "'times' has nothing to repeat", "add 'do'"),
        (
            longest > DAY or model.times > 1000,
            "the step lasts more than a day",
            "check its numbers and units",
        ),
        (
            not (verbs or model.to or model.do) and model.stand is None,
            "the step does nothing",
            "give it 'to', 'couple', 'uncouple' or 'do'",
        ),
    )
    for is_faulty, cause, remedy in faults:
        if is_faulty:
            raise refuse(place, cause, remedy)
