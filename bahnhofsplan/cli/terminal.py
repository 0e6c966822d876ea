"""Printing: JSON and results go to standard output, warnings to standard error."""

import json
import sys
from collections.abc import Iterable, Mapping, Sequence

from bahnhofsplan.core.clock import format_duration, from_seconds
from bahnhofsplan.core.errors import InputError, Notice
from bahnhofsplan.core.text import quantity


def print_json(result: Mapping[str, object]) -> None:
    print(json.dumps(result, ensure_ascii=False, indent=2))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        table.add_column(Text(heading), overflow="fold")
    for row in rows:
        # Text, so that a name such as '[bold]' is never read as markup.
        table.add_row(*(Text(str(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)


def print_warnings(notices: Iterable[Notice]) -> None:
    for notice in notices:
        where = f"{notice.place}: " if str(notice.place) else ""
        print(f"warning: {where}{notice.english}", file=sys.stderr)


def print_errors(error: InputError) -> None:
    for problem in error.problems:
        print(f"error: {problem}", file=sys.stderr)


def duration_text(seconds: float) -> str:
    return format_duration(from_seconds(seconds))


def first_few(names: Sequence[str], most: int) -> str:
    """'a, b and 3 more'."""
    more = len(names) - most
    return ", ".join(names[:most]) + (f" and {more} more" if more > 0 else "")


def counted(count: int, noun: str) -> str:
    """'no conflict', '1 conflict', '2 conflicts'."""
    return quantity(count, noun) if count else f"no {noun}"
