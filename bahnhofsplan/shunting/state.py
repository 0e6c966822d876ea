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
from bahnhofsplan.shunting.positions import Position


class FailedAt(IntEnum):
    """How far an attempt got; of several failures, the deepest tells the planner most."""

    WAY = 1
    ENGINE_END = 2
    ROOM = 3
    RUN = 4


class ImpossibleError(Exception):
    def __init__(self, depth: FailedAt, cause: str, remedy: str) -> None:
        super().__init__(cause)
        self.depth, self.cause, self.remedy = depth, cause, remedy


class Owner(Enum):
    OTHERS = "others"  # stood there before the job
    JOB = "job"
    TRAIN = "train"  # attached to a train, which answers for them from the job's end


@dataclass(frozen=True, slots=True)
class StandingWagons:
    """The wagons that stand together on one track."""

    wagons: int
    size: float
    low: float  # from the track's left end
    since: int | None = -1  # the leg after which they stand; -1: the start; None: not seen yet
    owner: Owner = Owner.OTHERS
    stays: int | None = None

    def near(self, position: Position) -> float:
        """Where it begins, counted as the position counts."""
        return self.low if position.rightward else position.extent - self.low - self.size

    def put(
        self, position: Position, near: float, wagons: int, wagon_length: float
    ) -> "StandingWagons":
        size = wagons * wagon_length
        low = near if position.rightward else position.extent - near - size
        return replace(self, wagons=wagons, size=size, low=low)


class HaltTask(NamedTuple):
    """Done at a halt, with the rake as it is afterwards."""

    step: Couple | Uncouple | Work
    wagons: int
    rake: Rake
    track: str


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


class Collected(NamedTuple):
    """Wagons that stood on a track from after one leg until after another."""

    track: str
    since: int
    until: int


@dataclass(frozen=True, slots=True)
class JobState:
    position: Position
    rake: Rake
    leads: bool  # the engine is at the head; for a light engine it means nothing
    blocks: Mapping[str, StandingWagons] = field(default_factory=dict)
    planned_legs: tuple[PlannedLeg, ...] = ()
    tasks: tuple[HaltTask, ...] = ()  # since the last leg
    collected: tuple[Collected, ...] = ()
    cost: float = 0.0
    entrance: float | None = None  # of its track, if the rake sticks out of that

    @property
    def block(self) -> StandingWagons | None:
        return self.blocks.get(self.position.track)

    @property
    def faces_wagons(self) -> bool:
        block = self.block
        return block is not None and block.near(self.position) >= self.position.head - TOLERANCE

    def turned(self) -> "JobState":
        return replace(self, position=self.position.turned(self.rake.length), leads=not self.leads)

    def with_block(self, track: str, block: StandingWagons) -> "JobState":
        return replace(self, blocks={**self.blocks, track: block})

    def worked(self, step: Couple | Uncouple | Work, wagons: int = 0) -> "JobState":
        task = HaltTask(step, wagons, self.rake, self.position.name)
        return replace(self, tasks=(*self.tasks, task))

    def coupled(self, step: Couple) -> "JobState":
        position, block = self.position, self.block
        there = block.wagons if block else 0
        count = there if step.wagons is None else step.wagons
        if block is None or count > there:
            found = quantity(there, "wagon") if there else "no wagons"
            cause = f"{found} would be on '{position.name}'"
            raise ImpossibleError(
                FailedAt.RUN, cause, "couple fewer, or list them under 'standing'"
            )
        ahead = self.faces_wagons
        if self.rake.wagons and ahead == self.leads:
            raise self._between_wagons()
        taken = count * self.rake.wagon_length * ahead
        rest = block.put(
            position, block.near(position) + taken, there - count, self.rake.wagon_length
        )
        state = replace(
            self.with_block(position.track, rest),
            position=replace(position, head=position.head + taken, floating=False),
            rake=replace(self.rake, wagons=self.rake.wagons + count),
            leads=not ahead,
        )
        if not rest.wagons:
            until = len(self.planned_legs) - 1
            gone = Collected(position.track, until if block.since is None else block.since, until)
            blocks = {name: own for name, own in self.blocks.items() if name != position.track}
            state = replace(state, blocks=blocks, collected=(*self.collected, gone))
        return state.worked(step, count)

    def uncoupled(self, step: Uncouple) -> "JobState":
        position, block, rake = self.position, self.block, self.rake
        count = self.spare(step.wagons, "uncouple")
        if not position.track:
            cause = "the rake stands on no named track, so it cannot leave wagons or run round them"
            raise ImpossibleError(FailedAt.RUN, cause, "say 'to' which track it goes first")
        if block and self.faces_wagons == self.leads:
            raise self._between_wagons()
        size = count * rake.wagon_length
        behind = position.head - rake.length - (block.size if block else 0.0)
        near, head = (behind, position.head) if self.leads else (position.head - size,) * 2
        if self.entrance is not None and near < self.entrance - TOLERANCE:
            cause = f"the rake is too long for '{position.track}' to leave these wagons on it"
            remedy = "propel them into the track, or leave fewer" if self.leads else "leave fewer"
            raise ImpossibleError(
                FailedAt.ENGINE_END if self.leads else FailedAt.ROOM, cause, remedy
            )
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
        old = self.blocks.get(on.track) or StandingWagons(0, 0.0, 0.0, None)
        since = len(self.planned_legs) - 1 if old.since is None else old.since
        block = old.put(on, near, old.wagons + count, self.rake.wagon_length)
        return self.with_block(on.track, replace(block, since=since, owner=owner, stays=stays))

    def spare(self, wanted: int | None, verb: str) -> int:
        """How many wagons the rake is to give up."""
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


WRONG_END = "let it 'run round' its wagons first, or start with 'engine_at' the other end"
