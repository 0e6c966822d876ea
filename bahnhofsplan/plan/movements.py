"""Processes at clock times, and the stays between them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Mode, Part
from bahnhofsplan.core.clock import format_clock
from bahnhofsplan.core.links import Link
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.core.text import quantity
from bahnhofsplan.plan.partners import Group
from bahnhofsplan.processes.process import Process
from bahnhofsplan.station.station import Closure
from bahnhofsplan.timetable.entries import Entry

# For each two parties that are partners, the lower first: the resources where they meet.
Meetings = Mapping[tuple[int, int], frozenset[Resource]]


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Movement:
    """A process at a clock time: an arrival, a departure, a passing run or a shunting leg."""

    entry: Entry
    process: Process
    time: int  # from the working's midnight; past one day after a turn across midnight
    days: int  # a Calendar mask of the days whose midnight `time` counts from
    party: int  # within one working, the same party is the same train

    @property
    def name(self) -> str:
        """That of its timetable row."""
        return self.entry.name

    def claims(self) -> list[Claim]:
        """What it blocks, in milliseconds from midnight."""
        return [
            Claim(resource, self.time + start, self.time + end, mode, part)
            for resource, start, end, mode, part in self.process.claims
        ]

    def __repr__(self) -> str:
        return f"<Movement {self.name!r}: {self.process.kind} at {format_clock(self.time)}>"


class Anchor(NamedTuple):
    """A moment that moves with one of the working's movements; with None, a clock time."""

    movement: int | None
    offset: int = 0


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Stay:
    """Vehicles standing on a track, or a closure."""

    name: str
    track: str
    resources: Mapping[Resource, Mode]
    begin: Anchor
    end: Anchor
    days: int
    party: int
    entry: Entry | None = None
    closure: Closure | None = None
    assumed: bool = False  # nothing brings the vehicles, or nothing takes them away
    sector: str = ""

    def __repr__(self) -> str:
        return (
            f"<Stay {self.name!r} on track {self.track}>" if self.track else f"<Stay {self.name!r}>"
        )


Holder = Movement | Stay


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Working:
    """Rows that belong together (a train, with its partners), placed on paths and a track."""

    movements: tuple[Movement, ...]
    stays: tuple[Stay, ...] = ()
    links: tuple[Link, ...] = ()
    meetings: Meetings = field(default_factory=dict)
    track: str = ""  # where its trains stop or pass, with the sector if any
    group: Group | None = None  # its rows; None for a closure
    # They lie within `stays` and claim nothing more, until a movement is shifted past another.
    covered_stays: tuple[Stay, ...] = ()

    def __repr__(self) -> str:
        return f"<Working of {self.holders[0].name!r}: {quantity(len(self.movements), 'movement')}>"

    def time_of(self, anchor: Anchor) -> int:
        """On the working's clock."""
        base = 0 if anchor.movement is None else self.movements[anchor.movement].time
        return base + anchor.offset

    def claims_of(self, holder: Holder) -> list[Claim]:
        """On the working's clock. A stay that ends before it begins claims nothing."""
        if isinstance(holder, Movement):
            return holder.claims()
        start, end = self.time_of(holder.begin), self.time_of(holder.end)
        if end <= start:
            return []
        resources = holder.resources.items()
        return [Claim(resource, start, end, mode, Part.TRACK) for resource, mode in resources]

    def timed_claims(self, holder: Holder) -> tuple[int, Sequence[Claim]]:
        """The same claims, with the time that they count from; a movement's need no copy."""
        if isinstance(holder, Movement):
            return holder.time, holder.process.claims
        return 0, self.claims_of(holder)

    @property
    def holders(self) -> tuple[Holder, ...]:
        """Its movements, then its stays."""
        return self.movements + self.stays

    @property
    def entries(self) -> tuple[Entry, ...]:
        """Its timetable rows, each once."""
        return tuple({id(m.entry): m.entry for m in self.movements}.values())

    def indexes_of(self, entry: Entry) -> tuple[int, ...]:
        """Of one row's movements."""
        return tuple(n for n, movement in enumerate(self.movements) if movement.entry is entry)

    def movements_of(self, entry: Entry) -> list[Movement]:
        """Those of one of its rows; a job has one for each leg."""
        return [movement for movement in self.movements if movement.entry is entry]

    def tracks_of(self, entry: Entry) -> set[str]:
        """The named tracks on which a row's movements begin and end."""
        return set().union(*(movement.process.tracks for movement in self.movements_of(entry)))

    def excuses(
        self, one: Holder, claim: Claim, other: Holder, other_claim: Claim, same_day: bool = True
    ) -> bool:
        """Whether two of this working's own claims on one resource may overlap.

        Without `same_day`, they belong to the working's runs on two different days.
        """
        if not same_day:
            # Movement rows of one name are one engine, also from 23:59 to 00:01.
            is_engine = one.entry is not None and not one.entry.is_train
            return one.party == other.party and (is_engine or one.entry is None)
        if one.party == other.party or one.entry is other.entry:
            return True
        track = self.meeting_of(one, other)
        # An overlap gives way to the partner's onward route, as it does to the train's own.
        return bool(track) and (
            claim.resource in track or Part.OVERLAP in (claim.part, other_claim.part)
        )

    def meeting_of(self, one: Holder, other: Holder) -> frozenset[Resource]:
        """The resources on which two are partners."""
        pair = (min(one.party, other.party), max(one.party, other.party))
        return self.meetings.get(pair, frozenset())

    def retimed(self, times: Sequence[int]) -> "Working":
        """The same working with new times for its movements; the stays follow."""
        moved = (replace(m, time=time) for m, time in zip(self.movements, times, strict=True))
        return replace(self, movements=tuple(moved))

    def shifted(self, shift: int) -> "Working":
        """With every movement so many milliseconds later."""
        return self.retimed([movement.time + shift for movement in self.movements])
