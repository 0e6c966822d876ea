"""How things stand at one point of a job: the rake, and the wagons on each track."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum
from typing import NamedTuple

from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.kicking import KickRun
from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.processes.shunting_process import TOLERANCE, Handling, Leg
from bahnhofsplan.shunting.humping import CutRun
from bahnhofsplan.shunting.jobs import Couple, Uncouple, Work
from bahnhofsplan.shunting.positions import REVERSAL_COST, Position

WRONG_END = "let it 'run round' its wagons first, or start with 'engine_at' the other end"
FROM_THE_START = -1  # in place of the index of the leg after which wagons stand


class FailedAt(IntEnum):
    """How far an attempt got; of several failures, the farthest tells the planner most."""

    WAY = 1
    ENGINE_END = 2
    ROOM = 3
    RUN = 4


class ImpossibleError(Exception):
    """One way of doing a step fails; another may still succeed."""

    def __init__(self, failed_at: FailedAt, cause: str, remedy: str) -> None:
        super().__init__(cause)
        self.failed_at = failed_at
        self.cause = cause
        self.remedy = remedy


class Owner(Enum):
    """Who answers for standing wagons once the job is done."""

    OTHERS = "others"  # stood there before the job
    JOB = "job"
    TRAIN = "train"  # attached to a train, which answers for them from the job's end


@dataclass(frozen=True, slots=True)
class StandingWagons:
    """The wagons that stand together on one track."""

    count: int
    length: float
    from_left: float  # m from the track's left end
    since: int | None = FROM_THE_START  # the leg after which they stand; None: not seen yet
    owner: Owner = Owner.OTHERS
    stays: int | None = None

    def near(self, position: Position) -> float:
        """Where they begin, counted as the position counts."""
        if position.rightward:
            return self.from_left
        return position.extent - self.from_left - self.length

    def placed(
        self, position: Position, near: float, count: int, wagon_length: float
    ) -> "StandingWagons":
        """As `count` wagons that begin at `near`, counted as the position counts."""
        length = count * wagon_length
        from_left = near if position.rightward else position.extent - near - length
        return replace(self, count=count, length=length, from_left=from_left)


class HaltTask(NamedTuple):
    """A step of the job that is done at a halt, with the rake as it is afterwards."""

    step: Couple | Uncouple | Work
    wagons: int
    rake: Rake
    track: str

    @property
    def changes_rake(self) -> bool:
        return isinstance(self.step, Couple | Uncouple)


@dataclass(frozen=True, slots=True)
class PlannedLeg:
    """A leg with all that its timing needs."""

    leg: Leg
    handling: Handling
    before: tuple[HaltTask, ...] = ()
    may_wait: bool = True
    slow: bool = False  # it draws up to standing wagons
    kick: KickRun | None = None
    kicked: int = 0
    cuts: tuple[CutRun, ...] = ()

    @property
    def lets_wagons_roll(self) -> bool:
        return bool(self.kick or self.cuts)


class Collected(NamedTuple):
    """Wagons that stood on a track from after one leg until after another."""

    track: str
    since: int
    until: int


@dataclass(frozen=True, slots=True)
class JobState:
    """Its methods give the state after a step, or raise ImpossibleError."""

    position: Position
    rake: Rake
    engine_leads: bool  # for a light engine it means nothing
    standing: Mapping[str, StandingWagons] = field(default_factory=dict)  # by track
    legs: tuple[PlannedLeg, ...] = ()
    tasks: tuple[HaltTask, ...] = ()  # since the last leg
    collected: tuple[Collected, ...] = ()
    cost: float = 0.0  # s, to rank the ways of doing a job
    entrance: float | None = None  # of its track, if the rake sticks out of that

    @property
    def wagons_here(self) -> StandingWagons | None:
        """Those that stand on the rake's track."""
        return self.standing.get(self.position.track)

    @property
    def faces_wagons(self) -> bool:
        wagons = self.wagons_here
        return wagons is not None and wagons.near(self.position) >= self.position.head - TOLERANCE

    def length_on(self, track: str) -> float:
        """How much of a track standing wagons take."""
        return self.standing[track].length if track in self.standing else 0.0

    def turned(self) -> "JobState":
        position = self.position.turned(self.rake.length)
        return replace(self, position=position, engine_leads=not self.engine_leads)

    def with_wagons(self, track: str, wagons: StandingWagons) -> "JobState":
        return replace(self, standing={**self.standing, track: wagons})

    def after_leg(self, leg: PlannedLeg, seconds: float) -> "JobState":
        cost = self.cost + seconds + REVERSAL_COST / 2
        return replace(self, legs=(*self.legs, leg), tasks=(), cost=cost)

    def with_last_leg(self, leg: PlannedLeg) -> "JobState":
        return replace(self, legs=(*self.legs[:-1], leg))

    def worked(self, step: Couple | Uncouple | Work, wagons: int = 0) -> "JobState":
        task = HaltTask(step, wagons, self.rake, self.position.name)
        return replace(self, tasks=(*self.tasks, task))

    def coupled(self, step: Couple) -> "JobState":
        position = self.position
        rake = self.rake
        wagons = self.wagons_here
        available = wagons.count if wagons else 0
        count = available if step.wagons is None else step.wagons
        if wagons is None or count > available:
            what = quantity(available, "wagon") if available else "no wagons"
            cause = f"{what} would be on '{position.name}'"
            raise ImpossibleError(
                FailedAt.RUN, cause, "couple fewer, or list them under 'standing'"
            )
        ahead = self.faces_wagons
        if rake.wagons and ahead == self.engine_leads:
            raise self._between_wagons()
        # Wagons that are coupled ahead become the head; behind, they move neither end.
        gained = count * rake.wagon_length if ahead else 0.0
        if count == available:
            state = self._with_track_emptied(wagons)
        else:
            near = wagons.near(position) + gained
            rest = wagons.placed(position, near, available - count, rake.wagon_length)
            state = self.with_wagons(position.track, rest)
        state = replace(
            state,
            position=replace(position, head=position.head + gained, floating=False),
            rake=replace(rake, wagons=rake.wagons + count),
            engine_leads=not ahead,
        )
        return state.worked(step, count)

    def _with_track_emptied(self, wagons: StandingWagons) -> "JobState":
        track = self.position.track
        until = len(self.legs) - 1
        since = until if wagons.since is None else wagons.since
        standing = dict(self.standing)
        del standing[track]
        collected = (*self.collected, Collected(track, since, until))
        return replace(self, standing=standing, collected=collected)

    def uncoupled(self, step: Uncouple) -> "JobState":
        position = self.position
        rake = self.rake
        count = self.wagons_to_give(step.wagons, "uncouple")
        if not position.track:
            cause = "the rake stands on no named track, so it cannot leave wagons or run round them"
            raise ImpossibleError(FailedAt.RUN, cause, "say 'to' which track it goes first")
        if self.wagons_here and self.faces_wagons == self.engine_leads:
            raise self._between_wagons()
        if self.engine_leads:
            head = position.head
            near = head - rake.length - self.length_on(position.track)
        else:
            head = near = position.head - count * rake.wagon_length
        if self.entrance is not None and near < self.entrance - TOLERANCE:
            cause = f"the rake is too long for '{position.track}' to leave these wagons on it"
            if self.engine_leads:
                remedy = "propel them into the track, or leave fewer"
                raise ImpossibleError(FailedAt.ENGINE_END, cause, remedy)
            raise ImpossibleError(FailedAt.ROOM, cause, "leave fewer")
        owner = Owner.TRAIN if step.to_train else Owner.JOB
        state = replace(
            self.set_down(position, near, count, owner, step.stays),
            position=replace(position, head=head, floating=False),
            rake=replace(rake, wagons=rake.wagons - count),
        )
        return state.worked(step, count)

    def set_down(
        self, on: Position, near: float, count: int, owner: Owner, stays: int | None
    ) -> "JobState":
        """Adds wagons to those on a track, which then begin at `near`."""
        before = self.standing.get(on.track) or StandingWagons(0, 0.0, 0.0, since=None)
        since = len(self.legs) - 1 if before.since is None else before.since
        wagons = before.placed(on, near, before.count + count, self.rake.wagon_length)
        return self.with_wagons(on.track, replace(wagons, since=since, owner=owner, stays=stays))

    def wagons_to_give(self, wanted: int | None, verb: str) -> int:
        """How many wagons the rake is to give up; None asks for all."""
        has = self.rake.wagons
        if not has or (wanted or 0) > has:
            what = "its wagons" if wanted is None else quantity(wanted, "wagon")
            cause = f"the engine has {quantity(has, 'wagon')} here, so it cannot {verb} {what}"
            raise ImpossibleError(FailedAt.RUN, cause, "correct the number, or couple them first")
        return has if wanted is None else wanted

    def _between_wagons(self) -> ImpossibleError:
        cause = (
            f"on track '{self.position.name}' the engine would stand between its own wagons "
            "and those that are there"
        )
        return ImpossibleError(FailedAt.ENGINE_END, cause, WRONG_END)
