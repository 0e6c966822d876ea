"""What a district's sheet shows in a period: movements, stays and the marks of conflicts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, format_short_clock
from bahnhofsplan.core.intervals import unite
from bahnhofsplan.plan.columns import Columns
from bahnhofsplan.plan.conflicts import Collision
from bahnhofsplan.plan.movements import Holder, Movement, Working
from bahnhofsplan.plan.occupancy import HeldClaim
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.process import Process
from bahnhofsplan.sheets.behr.district_columns import DistrictColumns
from bahnhofsplan.sheets.behr.strips import Areas, keyed_claims
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import days_note
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.station.station import ProcessKind


class ForeignMovement(NamedTuple):
    """The longest hatching of a movement whose own column is on another district's sheet."""

    column: int
    start: int
    end: int


@dataclass(slots=True, eq=False)
class Appearance:
    """A movement or a stay, once on the sheet. Its areas count from `time`."""

    key: str  # 'm3.0' is movement 0 of the plan's working 3, 's3.0' its stay 0
    time: int
    areas: Areas
    column: int | None
    process: Process | None = None  # None for a stay
    name: str = ""
    detail: str = ""  # written only where there is room
    closed: bool = False
    candidate: bool = False
    foreign: ForeignMovement | None = None
    # For a black that shares its strip with others: its place among so many side by side.
    shares: dict[int, tuple[int, int]] = field(default_factory=dict)
    start: int = field(init=False)
    end: int = field(init=False)

    def __post_init__(self) -> None:
        start, end = self.areas.span
        self.start, self.end = self.time + start, self.time + end

    @property
    def is_train(self) -> bool:
        """A train's movement, as against a shunting move or a stay."""
        return self.process is not None and self.process.kind is not ProcessKind.SHUNTING

    @property
    def named_span(self) -> tuple[int, int]:
        """What its name stands beside."""
        if self.foreign:
            return self.time + self.foreign.start, self.time + self.foreign.end
        start = min(black.start for black in self.areas.blacks)
        end = max(black.held for black in self.areas.blacks)
        return self.time + start, self.time + end

    @property
    def has_arrow(self) -> bool:
        return bool(self.process and self.process.against_heading and not self.foreign)

    @property
    def named_in(self) -> int | None:
        """The column in whose lane its name stands."""
        return self.foreign.column if self.foreign else self.column


class ConflictMark(NamedTuple):
    """Where a conflict is outlined: in a strip of the one holder, which the other excludes."""

    number: int
    strip: int
    start: int
    end: int


def holder_keys(plan: Plan) -> dict[Holder, str]:
    """The `holder` by which shapes are tagged."""
    keys: dict[Holder, str] = {}
    for number, working in enumerate(plan.workings):
        for index, movement in enumerate(working.movements):
            keys[movement] = f"m{number}.{index}"
        for index, stay in enumerate(working.stays):
            keys[stay] = f"s{number}.{index}"
    return keys


class Scene:
    """The appearances and conflict marks of one district's sheet, in the order of time."""

    def __init__(
        self,
        plan: Plan,
        columns: Columns,
        district: DistrictColumns,
        selection: Selection,
        theme: Theme,
        candidate: Working | None = None,
    ) -> None:
        self._plan, self._columns, self._district = plan, columns, district
        self._selection, self._theme, self._candidate = selection, theme, candidate
        self._keys = holder_keys(plan)
        self.names_days = False  # whether some name has its days beside it
        self.appearances: list[Appearance] = []
        for working in plan.workings:
            for holder in working.holders:
                self.appearances += self._appearances(working, holder)
        self.appearances.sort(key=lambda appearance: appearance.start)
        self.marks = sorted(self._marks(), key=lambda mark: mark.start)
        self.depths = _share_strips(self.appearances)

    def _appearances(self, working: Working, holder: Holder) -> Iterator[Appearance]:
        district = self._district
        if isinstance(holder, Movement):
            time = holder.time
            process = holder.process
            closed = False
            areas = district.areas_of(process)
            detail = f"{self._columns.label(process)} · {format_short_clock(time)}"
        else:
            time = working.time_of(holder.begin)
            process = None
            closed = bool(holder.closure)
            areas = district.areas_of_stay(holder, working.time_of(holder.end) - time)
            detail = ""
        if not areas.marked:
            return
        column = district.column_of(holder) if areas.blacks else None
        foreign = self._foreign(process, areas) if process and column is None else None
        candidate = working is self._candidate
        start, end = time + areas.span[0], time + areas.span[1]
        for shift, days in self._selection.appearances(
            self._plan.calendar, start, end, holder.days
        ):
            shown = Appearance(self._keys[holder], time + shift, areas, column, process)
            shown.closed, shown.candidate, shown.foreign = closed, candidate, foreign
            if foreign:
                shown.name = f"[{self._name(holder, start + shift, days, candidate)}]"
            elif column is not None:
                shown.name = self._name(holder, start + shift, days, candidate)
                shown.detail = detail
            yield shown

    def _foreign(self, process: Process, areas: Areas) -> ForeignMovement | None:
        """Only one that holds something of this district is named here."""
        if not any(self._district.district.covers(claim.resource) for claim in process.claims):
            return None
        longest = max(areas.hatchings, key=lambda hatching: hatching.end - hatching.start)
        return ForeignMovement(self._district.strips.column_of(longest), longest.start, longest.end)

    def _name(self, holder: Holder, start: int, days: int, candidate: bool) -> str:
        theme, name = self._theme, holder.name
        if not isinstance(holder, Movement) and holder.closure:
            name = f"{theme.word('behr.closed')} {holder.closure.reason}".strip()
        if holder.entry and holder.entry.on_demand:
            name = theme.word("behr.on_demand", name=name)
        if candidate:
            name = theme.word("behr.candidate", name=name)
        if note := days_note(self._plan.calendar, days, theme, self._selection, start):
            self.names_days = True
            name = f"{name} ({note})"
        return name

    def _marks(self) -> Iterator[ConflictMark]:
        """For each conflict and each of its holders, the longest overlap that this sheet shows."""
        for conflict in self._plan.conflicts:
            longest: dict[tuple[Holder, int], ConflictMark] = {}
            for collision in sorted(
                conflict.collisions, key=lambda collision: collision.end - collision.start
            ):
                longest.update(self._marks_of(conflict.number, collision))
            yield from dict.fromkeys(longest.values())

    def _marks_of(
        self, number: int, collision: Collision
    ) -> Iterator[tuple[tuple[Holder, int], ConflictMark]]:
        start, end, days = collision.as_held()
        for held in (collision.a, collision.b):
            if (strip := self._strip(held)) is not None:
                for shift, _ in self._selection.appearances(self._plan.calendar, start, end, days):
                    key = (held.holder, shift - held.day_offset * DAY)
                    yield key, ConflictMark(number, strip, start + shift, end + shift)

    def _strip(self, held: HeldClaim) -> int | None:
        column = self._district.column_of(held.holder)
        if column is None:
            return None
        claims = held.working.claims_of(held.holder)
        wanted = held.on_working_clock()
        on_resource = [claim for claim in claims if claim.resource == wanted.resource]
        for key, claim in keyed_claims(on_resource).items():
            if claim == wanted:
                return self._district.strips.strip_of(column, key)
        return None


class _BlackOnClock(NamedTuple):
    start: int
    end: int
    appearance: Appearance


def _share_strips(appearances: Sequence[Appearance]) -> dict[int, int]:
    """Sets blacks that overlap side by side. Returns the most at once for each strip."""
    by_strip: defaultdict[int, list[_BlackOnClock]] = defaultdict(list)
    for shown in appearances:
        for black in shown.areas.blacks:
            start, end = shown.time + black.start, shown.time + black.end
            by_strip[black.strip].append(_BlackOnClock(start, end, shown))
    depths = dict.fromkeys(by_strip, 1)
    for strip, blacks in by_strip.items():
        for group in _overlapping(blacks):
            places = _places_side_by_side(group)
            count = max(places) + 1
            if count > 1:
                depths[strip] = max(depths[strip], count)
                for member, place in zip(group, places, strict=True):
                    member.appearance.shares[strip] = (place, count)
    return depths


def _overlapping(blacks: list[_BlackOnClock]) -> Iterator[list[_BlackOnClock]]:
    """Groups of two or more that hang together by overlapping, each in the order of time."""
    blacks = sorted(blacks, key=lambda black: black.start)
    numbered = [(black.start, black.end, index, index) for index, black in enumerate(blacks)]
    firsts = [extent.first for extent in unite(numbered, open_ends=True)]
    for first, following in pairwise([*firsts, len(blacks)]):
        if following - first > 1:
            yield blacks[first:following]


def _places_side_by_side(blacks: list[_BlackOnClock]) -> list[int]:
    """Each takes the leftmost place that is free when it begins."""
    places = []
    taken_until: dict[int, int] = {}
    for black in blacks:
        place = 0
        while taken_until.get(place, black.start) > black.start:
            place += 1
        taken_until[place] = black.end
        places.append(place)
    return places
