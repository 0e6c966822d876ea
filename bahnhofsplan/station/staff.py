"""Signal boxes, and the time elements and chains of actions that their staff work by."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from bahnhofsplan.core.errors import NOWHERE, Place


class Interlocking(StrEnum):
    """The technology of a box, which decides its time elements."""

    MECHANICAL = "mechanical"
    ELECTRIC = "electric"
    RELAY = "relay"
    ELECTRONIC = "electronic"


class Symbol(StrEnum):
    """How the process chart draws an action (Müller 1940, figure 82)."""

    LEVER = "lever"
    ROUTE_LEVER = "route lever"
    BLOCK_FIELD = "block field"
    BUTTON = "button"
    HAND_SIGNAL = "hand signal"
    NOTICE = "notice"
    ORDER = "order"
    MESSAGE = "message"
    RUN = "run"
    WAIT = "wait"


class ChainKind(StrEnum):
    """What a box has a chain of actions for."""

    ARRIVAL = "arrival"
    DEPARTURE = "departure"
    SHUNTING = "shunting"
    BLOCK = "block"  # a block post on the open line


@dataclass(frozen=True, slots=True)
class TimeElement:
    """How long one action takes (Zeitelement), and who measured it."""

    name: str
    seconds: tuple[float, ...]  # several values: the time for 1, 2, 3, ... switches in all
    source: str
    german: str = ""
    symbol: Symbol = Symbol.BUTTON
    spread: tuple[float, float] | None = None  # lowest and highest, in seconds
    per_switch: bool = False

    def duration(self, switches: int = 1) -> float:
        """In seconds. Beyond the listed numbers of switches, it grows in proportion."""
        if not self.per_switch:
            return self.seconds[0]
        if not switches:
            return 0.0
        if switches <= len(self.seconds):
            return self.seconds[switches - 1]
        return self.seconds[-1] * switches / len(self.seconds)


@dataclass(frozen=True, slots=True)
class ChainStep:
    """One action of a chain: who does which time element, and after what."""

    by: str  # a role (signaller, dispatcher, block post) or a person's name
    element: str
    id: str = ""
    after: tuple[str, ...] | None = None  # None: the step before; (): nobody
    locks: str = ""  # 'route' or 'line': that blocking time starts with this step
    frees: bool = False  # the blocking time ends with this step
    text: str = ""
    place: Place = NOWHERE


@dataclass(frozen=True, slots=True)
class Chain:
    """What the staff do for one kind of movement."""

    setting: tuple[ChainStep, ...] = ()  # t1
    release: tuple[ChainStep, ...] = ()  # t5
    reporting: tuple[ChainStep, ...] = ()  # t6

    @property
    def steps(self) -> tuple[ChainStep, ...]:
        return self.setting + self.release + self.reporting

    def overridden_by(self, other: "Chain | None") -> "Chain":
        """With the phases that the other gives in place of these."""
        if other is None:
            return self
        return Chain(
            other.setting or self.setting,
            other.release or self.release,
            other.reporting or self.reporting,
        )


@dataclass(frozen=True, slots=True, eq=False)
class Box:
    """A signal box (Stellwerk), with the time elements and chains that it works by."""

    name: str
    interlocking: Interlocking
    elements: Mapping[str, TimeElement]
    chains: Mapping[str, Chain]  # one for each ChainKind
    sectional: bool  # it frees a route switch by switch
    signallers: int = 1
    dispatcher: str = ""  # the box whose command it needs
    exclusive: bool = False  # whether being needed twice at once is a conflict, not a warning

    def __repr__(self) -> str:
        return f"<Box {self.name:.40}: {self.interlocking}>"
