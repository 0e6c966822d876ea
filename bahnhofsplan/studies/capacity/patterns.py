"""The kinds of move that fill the gaps, and the timetable that proves that they fit."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import NOWHERE, Place, refuse, suggest
from bahnhofsplan.plan.arrangements import Arrangement
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.partners import Group
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.plan.programmes import UnplaceableError
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.studies.day import Period, occurrences
from bahnhofsplan.timetable.entries import Entry

_USUAL_KINDS = 3


@dataclass(frozen=True, slots=True, eq=False)
class Pattern:
    """A process, a shunting job, or a train of the timetable with its partners."""

    name: str
    weight: int  # its share of the mix
    arrangements: tuple[Arrangement, ...]  # none if the station has no path for it


def known_names(plan: Plan) -> list[str]:
    """What a mix may name."""
    return [*_processes(plan), *_names(plan.timetable.entries)]


def _processes(plan: Plan) -> list[str]:
    composer = plan.arranger.composer
    return [*plan.book.declared, *(composer.names if composer else ())]


def pattern_of(plan: Plan, period: Period, name: str, weight: int, place: Place) -> Pattern:
    """What a name in the mix stands for, on the period's days. Refuses an unknown name."""
    days = plan.calendar.days_of(period.days)
    if name in _processes(plan):
        group = Group((Entry(name, place, days, process=name, time=0),))
    elif placed := _placed_group(plan, name):
        rows = tuple(replace(entry, days=days) for entry in _on_one_clock(placed))
        group = Group(rows, (0,) * len(rows), placed.bonds)
    elif name in _names(plan.timetable.entries):
        return Pattern(name, weight, ())
    else:
        remedy = suggest(name, known_names(plan))
        raise refuse(place, f"there is no process, job or train '{name}'", remedy)
    try:
        arrangements = plan.arranger.arrangements(group, any_track=True, any_path=True)
    except UnplaceableError:
        arrangements = []
    return Pattern(name, weight, tuple(arrangements))


def _placed_group(plan: Plan, name: str) -> Group | None:
    for working in plan.workings:
        if working.group and name in _names(working.entries):
            return working.group
    return None


def usual_mix(plan: Plan, period: Period) -> dict[str, int]:
    """One train or move for each of the period's commonest kinds."""
    examples: dict[tuple[str, ...], str] = {}
    counts: Counter[tuple[str, ...]] = Counter()
    for occurrence in occurrences(plan, period.day, period.start, period.end):
        if all(map(period.holds, occurrence.times)):
            movements = occurrence.working.movements
            first, last = movements[0].process, movements[-1].process
            kind = (first.id,) if first.declared else (first.origin, last.destination, first.train)
            examples.setdefault(kind, movements[0].name)
            counts[kind] += 1
    return {examples[kind]: 1 for kind, _ in counts.most_common(_USUAL_KINDS)}


def proving_rows(plan: Plan, added: Iterable[tuple[Pattern, Working]]) -> list[Entry]:
    """The timetable with the added moves, and every track and path written out."""
    placed = {}
    for working in plan.workings:
        for entry in working.entries:
            placed[id(entry)] = _as_placed(plan, entry, working)
    rows = [placed.get(id(entry), entry) for entry in plan.timetable.entries]
    taken = set(_names(rows))
    number = 0
    for _, working in added:
        number += 1
        while any(f"+{number} {name}" in taken for name in _names(working.entries)):
            number += 1
        rows += _copied(plan, working, f"+{number} ")
    return rows


def _copied(plan: Plan, working: Working, prefix: str) -> Iterator[Entry]:
    """The rows of an added working, under new names and as partners of each other alone."""
    group = plan.arranger.group_of(working)
    first = working.movements[0]
    shift = first.time - first.entry.times[0]
    names = [prefix + entry.name for entry in group.entries]
    for row, entry in enumerate(group.entries):
        bonds = [bond for bond in group.bonds if bond.first == row and not bond.day_offset]
        yield replace(
            _as_placed(plan, entry, working).shifted(shift),
            name=names[row],
            number="",
            place=NOWHERE,
            becomes=tuple(names[bond.second] for bond in bonds if bond.hands_on),
            meets=tuple(names[bond.second] for bond in bonds if not bond.hands_on),
        )


def _as_placed(plan: Plan, entry: Entry, working: Working) -> Entry:
    """The row with its track and paths, or its job's way, written in."""
    processes = [movement.process for movement in working.movements_of(entry)]
    if not entry.is_train:
        return replace(entry, route_in=plan.arranger.way_of(entry, processes) or entry.route_in)
    paths = {process.kind: process.path for process in processes}
    first = processes[0]
    return replace(
        entry,
        track=f"{first.to_track or first.from_track} {first.sector}".rstrip(),
        route_in=paths.get(ProcessKind.ARRIVAL) or paths.get(ProcessKind.PASSING, ""),
        route_out=paths.get(ProcessKind.DEPARTURE, ""),
    )


def _on_one_clock(group: Group) -> Iterator[Entry]:
    for entry, day_offset in zip(group.entries, group.day_offsets, strict=True):
        yield entry.shifted(day_offset * DAY)


def _names(entries: Sequence[Entry]) -> list[str]:
    return [entry.name for entry in entries]
