"""A process (Betriebsvorgang): actions and claims, timed from its reference line."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Mode
from bahnhofsplan.core.clock import SECOND, WEEK
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.station.layout import Step
from bahnhofsplan.station.staff import Symbol
from bahnhofsplan.station.station import ProcessKind

TRAIN = "train"  # the `person` of the run itself
TABLE_SOURCE = "running time in the interlocking table"


class Phase(StrEnum):
    """The parts of a process, as Müller (1940, A.3) numbers them."""

    SETTING = "t1"
    MARGIN = "t2"
    STARTING_ORDER = "t3"
    RUN = "t4"
    RELEASE = "t5"
    REPORTING = "t6"
    HALT = "t7"  # a reversal, or work on the standing rake


@dataclass(frozen=True, slots=True)
class Action:
    """What one person, or the train, does from `start` to `end` (ms from the reference line)."""

    person: str
    english: str
    german: str
    symbol: Symbol
    phase: Phase
    start: int
    end: int
    source: str
    waits_for: tuple[int, ...] = ()  # indexes into the process's actions
    spread: tuple[float, float] | None = None  # published range of its duration, in seconds
    on_duty: bool = False  # done by a person in one of the station's boxes

    def moved(self, shift: int, waits_for: tuple[int, ...]) -> "Action":
        """The same action, `shift` later."""
        # Spelled out: a large station makes many thousands, and `replace` is slow.
        return Action(
            self.person,
            self.english,
            self.german,
            self.symbol,
            self.phase,
            self.start + shift,
            self.end + shift,
            self.source,
            waits_for,
            self.spread,
            self.on_duty,
        )

    def __repr__(self) -> str:
        return f"<Action {self.phase}, {self.person:.40}: {self.english:.100}>"


def run_action(start: int, end: int, source: str) -> Action:
    return Action(TRAIN, "run", "Fahrt", Symbol.RUN, Phase.RUN, start, end, source)


class Milestone(NamedTuple):
    """A moment of the run, such as the rear clearing a switch."""

    time: int
    english: str
    german: str


class OverlongError(RunError):
    """A process of over a week comes from a slip in the input, and would stall the check."""

    def __init__(self) -> None:
        remedy = "check the speeds, lengths and times that it uses, and their units"
        super().__init__(0.0, "it would last longer than a week", remedy)


@dataclass(frozen=True, eq=False)
class Process:
    """A process (Betriebsvorgang): what one movement claims, and the actions that lead to that.

    Times are milliseconds from the reference line. That is the timetable time; for a shunting
    move, the start of its setting.
    """

    id: str
    kind: ProcessKind
    path: str  # processes with the same path share a column of the plan
    claims: tuple[Claim, ...]
    origin: str = ""  # a line's or track's bare name
    destination: str = ""
    from_track: str = ""  # where the vehicles stood before, if on a named track
    to_track: str = ""  # where they stand afterwards
    sector: str = ""  # of that track, for a train that takes only a part
    standing: Mapping[Resource, Mode] = field(default_factory=dict)  # claimed by it at rest
    actions: tuple[Action, ...] = ()
    milestones: tuple[Milestone, ...] = ()
    routes: tuple[str, ...] = ()
    steps: tuple[Step, ...] = ()  # its way through the layout, if there is one
    districts: tuple[str, ...] = ()
    train: str = ""  # the train kind
    length: float | None = None
    duration: int = 0  # of a shunting move: until it stands again
    overhang_time: int = 0  # of a departure: until its rear has drawn on to its track
    passing: bool = False  # also set on the entry and the exit of a train that does not stop
    against_heading: bool = False  # runs from the column's `to` to its `from`
    light_engine: bool = False
    declared: bool = False  # named in the station file; then `id` is short and the user's own
    title: str = ""

    def __post_init__(self) -> None:
        if max(-self.start, self.end, self.duration) > WEEK:
            raise OverlongError

    @property
    def tracks(self) -> set[str]:
        """The named tracks on which it begins and ends."""
        return {self.from_track, self.to_track} - {""}

    @cached_property
    def start(self) -> int:
        """When its first claim begins."""
        return min((claim.start for claim in self.claims), default=0)

    @cached_property
    def end(self) -> int:
        """When its last claim ends."""
        return max((claim.end for claim in self.claims), default=0)

    def __repr__(self) -> str:
        seconds = f"{self.start / SECOND:+.0f} s to {self.end / SECOND:+.0f} s"
        claims = quantity(len(self.claims), "claim")
        return f"<Process {self.id:.100}: {self.kind}, {claims} from {seconds}>"
