"""An interlocking table kept in a spreadsheet."""

import re
from pathlib import Path
from typing import Any

from bahnhofsplan.core.errors import InputError, Notice, Place, Problems, refuse
from bahnhofsplan.formats.io import values
from bahnhofsplan.formats.io.located import LocatedDict, LocatedList, LocatedText
from bahnhofsplan.formats.io.size_limits import MAX_TABLE_BYTES, read_bytes
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.tables.cell_grid import NumberText
from bahnhofsplan.formats.tables.headings import Headings
from bahnhofsplan.formats.tables.table_reader import TableKind, TableRow, parse_table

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
_KINDS = {
    word: kind
    for kind, words in {
        "train": "train z zug zugstraße zugfahrstraße zugfahrt",
        "shunting": "shunting r rangieren rangierstraße rangierfahrstraße rangierfahrt",
    }.items()
    for word in words.casefold().split()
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


def _switch_key(heading: str) -> str | None:
    column = _SWITCH_COLUMN.fullmatch(heading)
    return f"switch {column[1]}" if column else None


ROUTE_TABLE = TableKind(
    Headings({key: names.split(", ") for key, names in _OTHER_HEADINGS.items()}),
    example="id,from,to,switches,excludes,length",
    sheet_names=("routes", "fahrstrassen", "verschlussplan"),
    needs=(("id",), ("from",), ("to",)),
    other_key=_switch_key,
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


def _route(row: TableRow, units: dict[str, str], ids: set[str], problems: Problems) -> LocatedDict:
    route = LocatedDict((), row.place)
    for key, cell in sorted(row.cells.items(), key=lambda item: item[0].startswith("switch ")):
        try:
            if key.startswith("switch "):
                _add_switch(route, key.removeprefix("switch "), cell)
            elif key != "remarks" and cell.translate(_DASH) != "-":
                route[key] = _value(key, cell, units[key], ids)
        except InputError as error:
            problems.extend(error.problems)
    return route


def _value(key: str, cell: LocatedText, unit: str, ids: set[str]) -> Any:
    place = cell.place
    if key in ("switches", "flank", "overlap"):
        return LocatedList((LocatedText(name, place) for name in _switches(cell)), place)
    if key == "excludes":
        return LocatedList((LocatedText(name, place) for name in _route_ids(cell, ids)), place)
    if key == "release":
        return _release(cell, unit)
    text = " ".join(cell.split())
    if key == "kind":
        text = _KINDS.get(text.casefold(), text)
    elif key == "running_time":
        duration = values.parse_duration(text, place, unit=_time_unit(unit, place))
        text = f"{duration / 1000:.12g}"
    elif key in _UNITS:
        text = _number(cell, unit, _UNITS[key])
    return LocatedText(text, place)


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
    names = re.split(r"[,;]" if re.search("[,;]", cell) else r"[, ]", text)
    names = [part for name in names if (part := name.strip())]
    return _rejoined(names)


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
    parts = [" ".join(part.split()) for part in re.split("[,;\n]", cell) if part.strip()]
    return [name for part in parts for name in ([part] if part in ids else part.split())]


def _release(cell: LocatedText, unit: str) -> Any:
    """'420 m', or one value for each switch: '2: 120 m, 3: 80 s'."""

    def point(text: str) -> LocatedText:
        text = text.strip()
        return LocatedText(f"{text} {unit}" if unit and text[-1:].isdigit() else text, cell.place)

    if not re.search("[:=]", cell):
        return point(cell)
    release = LocatedDict((), cell.place)
    for part in re.split(r"[;\n]|,(?=\s|[^,;:=\s]+\s*[:=])", cell.strip("{} ,;")):
        switch, *rest = (side.strip() for side in re.split("[:=]", part))
        if len(rest) != 1 or switch in release:
            cause = f"the release {quoted(cell)} does not give one value for each switch"
            raise refuse(cell.place, cause, "write it as '2: 120 m; 3: 80 s'")
        release[switch] = point(rest[0])
    return release


def _add_switch(route: LocatedDict, switch: str, cell: LocatedText) -> None:
    """A column for each switch: a sign where it is run over, in brackets where it protects."""
    sign = re.fullmatch(r"([+-]{1,2}|x)|\(([+-]{1,2})\)", cell.translate(_DASH).casefold())
    if not sign:
        remedy = "write + or -, or (+) or (-) for flank protection"
        raise refuse(cell.place, f"{quoted(cell)} is no position of switch {switch}", remedy)
    names = route.setdefault("switches" if sign[1] else "flank", LocatedList((), cell.place))
    names.append(LocatedText(switch + (sign[1] or sign[2]).strip("x"), cell.place))
