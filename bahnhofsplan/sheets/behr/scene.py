"""What a district's sheet shows in a period: movements, stays and the marks of conflicts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, format_short_clock
from bahnhofsplan.plan.columns import Columns
from bahnhofsplan.plan.conflicts import Collision
from bahnhofsplan.plan.movements import Holder, Movement, Working
from bahnhofsplan.plan.occupancy import Held
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.process import Process
from bahnhofsplan.sheets.behr.district_columns import DistrictColumns
from bahnhofsplan.sheets.behr.strips import Areas, keyed_claims
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import days_note
from bahnhofsplan.sheets.selection import Selection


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
    visit: ForeignMovement | None = None
    # For a black that shares its strip with others: its place among so many side by side.
    shares: dict[int, tuple[int, int]] = field(default_factory=dict)
    start: int = field(init=False)
    end: int = field(init=False)

    def __post_init__(self) -> None:
        self.start, self.end = (self.time + offset for offset in self.areas.span)

    @property
    def named_span(self) -> tuple[int, int]:
        """What its name stands beside."""
        if self.visit:
            return self.time + self.visit.start, self.time + self.visit.end
        blacks = self.areas.blacks
        return self.time + min(b.start for b in blacks), self.time + max(b.held for b in blacks)

    @property
    def has_arrow(self) -> bool:
        return bool(self.process and self.process.against_heading and not self.visit)

    @property
    def named_in(self) -> int | None:
        return self.visit.column if self.visit else self.column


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
        keys.update((m, f"m{number}.{index}") for index, m in enumerate(working.movements))
        keys.update((s, f"s{number}.{index}") for index, s in enumerate(working.stays))
    return keys


class Scene:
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
        self.names_days = False
        found = (s for w in plan.workings for h in w.holders for s in self._appearances(w, h))
        self.appearances = sorted(found, key=lambda appearance: appearance.start)
        self.marks = sorted(self._marks(), key=lambda mark: mark.start)
        self.depths = share_strips(self.appearances)

    def _appearances(self, working: Working, holder: Holder) -> Iterator[Appearance]:
        district, process, closed = self._district, None, False
        if isinstance(holder, Movement):
            time, process = holder.time, holder.process
            areas = district.areas_of(process)
            detail = f"{self._columns.label(process)} · {format_short_clock(time)}"
        else:
            time, detail, closed = working.time_of(holder.begin), "", bool(holder.closure)
            areas = district.areas_of_stay(holder, working.time_of(holder.end) - time)
        if not (areas.blacks or areas.hatchings):
            return
        column = district.column_of(holder) if areas.blacks else None
        start, end = (time + offset for offset in areas.span)
        candidate = working is self._candidate
        visit = self._visit(process, areas) if process and column is None else None
        for shift, days in self._selection.appearances(
            self._plan.calendar, start, end, holder.days
        ):
            named = visit or column is not None
            name = self._name(holder, start + shift, days, candidate) if named else ""
            appearance = Appearance(
                self._keys[holder], time + shift, areas, column, process, name, detail
            )
            appearance.closed, appearance.candidate = closed, candidate
            if visit:
                appearance.visit, appearance.name, appearance.detail = visit, f"[{name}]", ""
            yield appearance

    def _visit(self, process: Process, areas: Areas) -> ForeignMovement | None:
        """Only one that holds something of this district is named here."""
        if not any(self._district.district.covers(claim.resource) for claim in process.claims):
            return None
        longest = max(areas.hatchings, key=lambda hatching: hatching.end - hatching.start)
        return ForeignMovement(
            self._district.strips.all[longest.first].column, longest.start, longest.end
        )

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
            for collision in sorted(conflict.collisions, key=lambda c: c.end - c.start):
                longest.update(self._marks_of(conflict.number, collision))
            yield from dict.fromkeys(longest.values())

    def _marks_of(
        self, number: int, collision: Collision
    ) -> Iterator[tuple[tuple[Holder, int], ConflictMark]]:
        a, b = collision.a, collision.b
        start, end, days = max(a.start, b.start), min(a.end, b.end), a.days & b.days
        for held in (a, b):
            if (strip := self._strip(held)) is not None:
                for shift, _ in self._selection.appearances(self._plan.calendar, start, end, days):
                    key = (held.holder, shift - held.lap * DAY)
                    yield key, ConflictMark(number, strip, start + shift, end + shift)

    def _strip(self, held: Held) -> int | None:
        column = self._district.column_of(held.holder)
        if column is None:
            return None
        claims = held.working.claims_of(held.holder)
        slots = keyed_claims(claim for claim in claims if claim.resource == held.claim.resource)
        slot = next((slot for slot, claim in slots.items() if claim == held.claim), None)
        return self._district.strips.strip_of(column, slot) if slot else None


def share_strips(appearances: Sequence[Appearance]) -> dict[int, int]:
    """Sets blacks that overlap side by side. Returns the most at once for each strip."""
    by_strip: defaultdict[int, list[tuple[int, int, Appearance]]] = defaultdict(list)
    for appearance in appearances:
        for black in appearance.areas.blacks:
            span = (appearance.time + black.start, appearance.time + black.end)
            by_strip[black.strip].append((*span, appearance))
    depths: dict[int, int] = {}
    for strip, bars in by_strip.items():
        for cluster, count in _clusters(sorted(bars, key=lambda bar: bar[0])):
            depths[strip] = max(depths.get(strip, 1), count)
            for appearance, place in cluster if count > 1 else ():
                appearance.shares[strip] = (place, count)
    return depths


def _clusters(
    bars: list[tuple[int, int, Appearance]],
) -> Iterator[tuple[list[tuple[Appearance, int]], int]]:
    cluster: list[tuple[Appearance, int]] = []
    ends: list[int] = []
    for start, end, appearance in bars:
        if ends and start >= max(ends):
            yield cluster, len(ends)
            cluster, ends = [], []
        place = next((i for i, taken in enumerate(ends) if taken <= start), len(ends))
        ends[place : place + 1] = [end]
        cluster.append((appearance, place))
    yield cluster, len(ends)
