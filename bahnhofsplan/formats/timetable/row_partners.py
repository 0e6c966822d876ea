"""The partners that timetable rows name, which can be told apart only once all rows are read."""

import re
from collections import defaultdict
from collections.abc import Container, Mapping
from dataclasses import replace

from bahnhofsplan.core.errors import Problems, suggest
from bahnhofsplan.core.text import packed
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.timetable.timetable_row import ReadRow
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.timetable.regular_services import names_of, runs_of

_SEPARATORS = (";", ",", r"[+/&]| und | and ")  # the strongest first


def with_partners(rows: list[ReadRow], problems: Problems) -> list[Entry]:
    """Splits cells that name several partners, and turns 'formed from' into 'becomes'."""
    entries = [row.entry for row in rows]
    if not any(row.entry.becomes or row.entry.meets or row.formed_from for row in rows):
        return entries
    indices: dict[str, list[int]] = defaultdict(list)  # of the rows with each name
    for index, entry in enumerate(entries):
        for name in names_of([entry]):
            indices[name].append(index)
    for index, entry in enumerate(entries):
        if entry.becomes or entry.meets:
            becomes = _split_names(entry.becomes, indices)
            meets = _split_names(entry.meets, indices)
            entries[index] = replace(entry, becomes=becomes, meets=meets)
    if not problems:
        _check_names(rows, entries, indices, problems)
    _add_successors(rows, entries, indices)
    return entries


def _add_successors(
    rows: list[ReadRow], entries: list[Entry], indices: Mapping[str, list[int]]
) -> None:
    """If B is formed from A, then A becomes B."""
    for row in rows:
        for name in _split_names((row.formed_from,), indices):
            for index in indices.get(packed(name), ()):
                earlier = entries[index]
                is_said = names_of([row.entry]).intersection(map(packed, earlier.becomes))
                if not is_said and rows[index] is not row:
                    entries[index] = replace(earlier, becomes=(*earlier.becomes, row.entry.name))


def _check_names(
    rows: list[ReadRow], entries: list[Entry], known: Container[str], problems: Problems
) -> None:
    """Those partners that would be lost, or reported once for each run of an interval."""
    run_names: set[str] = set()
    for row in rows:
        if row.repetition:
            run_names |= names_of(runs_of(row.entry, row.repetition))
    for row, entry in zip(rows, entries, strict=True):
        partners = []
        if row.runs > 1:
            partners = [
                name for name in entry.becomes + entry.meets if packed(name) not in run_names
            ]
        partners += _split_names((row.formed_from,), known)
        for name in partners:
            if packed(name) not in known:
                remedy = suggest(name, (other.name for other in entries if other is not entry))
                problems.add(entry.place, f"there is no row named {quoted(name)}", remedy)


def _split_names(cells: tuple[str, ...], known: Container[str]) -> tuple[str, ...]:
    """A name that itself holds a comma or a slash is not split."""
    if not any(cells):
        return ()
    names = list(cells)
    for separator in _SEPARATORS:
        parts: list[str] = []
        for name in names:
            parts += [name] if packed(name) in known else re.split(separator, name)
        names = [part.strip() for part in parts if part.strip()]
    return tuple(dict.fromkeys(names))
