"""An interlocking table kept in a spreadsheet."""

import re
from pathlib import Path
from typing import Any

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.errors import Notice, Place, Problems, refuse
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.formats.io import values
from bahnhofsplan.formats.io.located import LocatedDict, LocatedList, LocatedText
from bahnhofsplan.formats.io.size_limits import MAX_TABLE_BYTES, read_bytes
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.tables.cell_grid import NumberText
from bahnhofsplan.formats.tables.headings import Headings
from bahnhofsplan.formats.tables.table_reader import KeyedRow, TableKind, parse_table

_OTHER_HEADINGS = {
    "id": "route, name, Fahrstraße, Bezeichnung",
    "kind": "type, Art, Fahrstraßenart",
    "from": "start, von, Startsignal",
    "to": "destination, nach, Ziel, Zielsignal",
    "switches": "points, Weichen, Fahrwegweichen, Fahrweg, Weichenlage",
    "flank": "flank protection, Flankenschutz, Schutzweichen, Flankenschutzweichen",
    "overlap": "Durchrutschweg, D-Weg",
    "excludes": "exclusions, conflicts, Ausschlüsse, Ausschluss, schließt aus, "
    "feindliche Fahrstraßen",
    "length": "Länge",
    "speed": "v, Geschwindigkeit, vmax",
    "gradient": "Neigung, Steigung",
    "running_time": "Fahrzeit",
    "release": "release point, Auflösung, Zugschlussstelle, Fahrstraßenzugschlussstelle",
    "distant": "distant signal, Vorsignal, Vorsignalabstand",
    "box": "signal box, Stellwerk, Stw",
    "remarks": "remark, note, notes, comment, Bemerkung, Bemerkungen",
}
_TRAIN_WORDS = "train z zug zugstraße zugfahrstraße zugfahrt"
_SHUNTING_WORDS = "shunting r rangieren rangierstraße rangierfahrstraße rangierfahrt"
_KINDS = {
    **dict.fromkeys(_TRAIN_WORDS.casefold().split(), "train"),
    **dict.fromkeys(_SHUNTING_WORDS.casefold().split(), "shunting"),
}
# The spellings of each number's unit.
_UNITS = {
    "length": ("m",),
    "distant": ("m",),
    "speed": ("km/h", "kmh"),
    "gradient": ("‰", "promille", "per mille"),
}
_SWITCH_COLUMN = re.compile(r"(?:(?:weiche|switch) ?|w ?(?=\d))(\d\S*)", re.IGNORECASE)
_DASH = str.maketrans("‐‑‒–—−", "------")


def _switch_of_heading(heading: str) -> Resource | None:
    """A column headed 'W 3' or 'Weiche 3' has that switch as its key."""
    column = _SWITCH_COLUMN.fullmatch(heading)
    return Resource(ResourceKind.SWITCH, column[1]) if column else None


ROUTE_TABLE = TableKind(
    Headings({key: names.split(", ") for key, names in _OTHER_HEADINGS.items()}),
    example="id,from,to,switches,excludes,length",
    sheet_names=("routes", "fahrstrassen", "verschlussplan"),
    needs=(("id",), ("from",), ("to",)),
    other_key=_switch_of_heading,
    refuses_unknown=True,  # a column left unread could hold an exclusion
)


def read_route_table(path: Path, notices: list[Notice] | None = None) -> list[Any]:
    """The rows as they would stand under `routes:` in station.yaml, each value with its place.

    Skipped captions and sheets are added to `notices`.
    """
    problems = Problems()
    table = parse_table(read_bytes(path, MAX_TABLE_BYTES), str(path), ROUTE_TABLE, problems)
    units = {key: column.unit for key, column in table.columns.items()}
    ids = {str(row.cells["id"]) for row in table.rows if "id" in row.cells}
    routes = [_route(row, units, ids, problems) for row in table.rows]
    problems.raise_if_any()
    if notices is not None:
        notices += table.notices
    return LocatedList(routes, Place(str(path)))


def _route(row: KeyedRow, units: dict[str, str], ids: set[str], problems: Problems) -> LocatedDict:
    route = LocatedDict((), row.place)
    switch_cells = []
    for key, cell in row.cells.items():
        if isinstance(key, Resource):
            switch_cells.append((key, cell))
        elif key != "remarks" and cell.translate(_DASH) != "-":
            value = problems.attempt(_value, key, cell, units[key], ids)
            if value is not None:
                route[key] = value
    # These come last, since they add to what the columns 'switches' and 'flank' say.
    for switch, cell in switch_cells:
        problems.attempt(_add_switch, route, switch, cell)
    return route


def _value(key: str, cell: LocatedText, unit: str, ids: set[str]) -> Any:
    """A cell as the value that station.yaml would have under that key."""
    place = cell.place
    if key in ("switches", "flank", "overlap"):
        return _located_list(_switches(cell), place)
    if key == "excludes":
        return _located_list(_route_ids(cell, ids), place)
    if key == "release":
        return _release(cell, unit)
    text = " ".join(cell.split())
    if key == "kind":
        text = _KINDS.get(text.casefold(), text)
    elif key == "running_time":
        duration = values.parse_duration(text, place, unit=_time_unit(unit, place))
        text = f"{duration / SECOND:.12g}"
    elif key in _UNITS:
        text = _number(cell, unit, _UNITS[key])
    return LocatedText(text, place)


def _located_list(names: list[str], place: Place) -> LocatedList:
    return LocatedList([LocatedText(name, place) for name in names], place)


def _time_unit(unit: str, place: Place) -> int:
    if (unit or "s") not in values.DURATION_UNITS:
        raise refuse(Place(place.file), f"{quoted(unit)} is no unit of time", "use s or min")
    return values.DURATION_UNITS[unit or "s"]


def _number(cell: LocatedText, unit: str, spellings: tuple[str, ...]) -> str:
    if unit and unit not in spellings:
        cause = f"a column is in {unit}"
        raise refuse(Place(cell.place.file), cause, f"give its values in {spellings[0]}")
    grouped = spellings == ("m",) and not isinstance(cell, NumberText)
    number = values.parse_number(cell.removesuffix(spellings[0]), cell.place, grouped=grouped)
    return f"{number:.4f}" if number % 1 else f"{number:.0f}"


def _switches(cell: str) -> list[str]:
    """'1+, 2-', '1+ 2-', '1 + 2 -' and '1+2-' are the same; so are '+1 -2'."""
    text = " ".join(cell.translate(_DASH).split())
    if re.match(r"[+-]+ ?\w", text):
        text = re.sub(r"([+-]+) ?([^\s,;+-]+)", r"\2\1 ", text)
    text = re.sub(r" (?=[+-])", "", text)
    # A sign ends a name, unless it is a hyphen after letters only, as in 'W-1+'.
    text = re.sub(r"((?:\d\w*|\w(?=\+))[+-]+)/?", r"\1,", text)
    separators = "[,;]" if re.search("[,;]", cell) else "[, ]"
    return _rejoined([name.strip() for name in re.split(separators, text) if name.strip()])


def _rejoined(words: list[str]) -> list[str]:
    """'W 1+' is one switch."""
    names: list[str] = []
    for word in words:
        if names and names[-1].casefold() in ("w", "weiche", "switch"):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names


def _route_ids(cell: str, ids: set[str]) -> list[str]:
    """Spaces part the ids too, unless a route's id holds them."""
    names = []
    for part in re.split("[,;\n]", cell):
        words = part.split()
        whole = " ".join(words)
        if words and whole in ids:
            names.append(whole)
        else:
            names += words
    return names


def _release(cell: LocatedText, unit: str) -> Any:
    """'420 m', or one value for each switch: '2: 120 m, 3: 80 s'."""

    def point(text: str) -> LocatedText:
        text = text.strip()
        return LocatedText(f"{text} {unit}" if unit and text[-1:].isdigit() else text, cell.place)

    if not re.search("[:=]", cell):
        return point(cell)
    release = LocatedDict((), cell.place)
    for part in re.split(r"[;\n]|,(?=\s|[^,;:=\s]+\s*[:=])", cell.strip("{} ,;")):
        switch, *rest = map(str.strip, re.split("[:=]", part))
        if len(rest) != 1 or switch in release:
            cause = f"the release {quoted(cell)} does not give one value for each switch"
            raise refuse(cell.place, cause, "write it as '2: 120 m; 3: 80 s'")
        release[switch] = point(rest[0])
    return release


def _add_switch(route: LocatedDict, switch: Resource, cell: LocatedText) -> None:
    """A column for each switch: a sign where it is run over, in brackets where it protects."""
    signs = re.fullmatch(r"([+-]{1,2}|x)|\(([+-]{1,2})\)", cell.translate(_DASH).casefold())
    if not signs:
        remedy = "write + or -, or (+) or (-) for flank protection"
        raise refuse(cell.place, f"{quoted(cell)} is no position of {switch}", remedy)
    run_over, protecting = signs.groups()
    position = (run_over or protecting).strip("x")
    names = route.setdefault("switches" if run_over else "flank", LocatedList((), cell.place))
    names.append(LocatedText(switch.name + position, cell.place))
