"""A study's tables and its progress, on the terminal."""

import shutil
import sys
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from bahnhofsplan.cli.terminal import print_json, print_table, print_warnings

if TYPE_CHECKING:
    from bahnhofsplan.api.studies import Study
    from bahnhofsplan.sheets.studies.report_sections import ReportSection

_WIDEST_TEXT = 100


def present(
    study: "Study", as_json: bool, output: Path | None, language: str, paper: str | None
) -> None:
    """Prints it as tables or JSON, and draws it if there is an output."""
    files = study.write(output, language=language, paper=paper) if output else []
    print_warnings(study.notices)
    if as_json:
        print_json(study.data | {"files": [file.as_posix() for file in files]})
        return
    sections = [section for section in study.sections() if section.on_screen != 0]
    for index, section in enumerate(sections):
        print(f"\n{section.title}" if index else section.title)
        _print(section)
    if files:
        print(f"\nwrote {files[0]}")
    for file in files[1:]:
        if file.suffix != ".svg":
            print(f"wrote {file}")


def _print(section: "ReportSection") -> None:
    width = min(shutil.get_terminal_size((_WIDEST_TEXT, 0)).columns, _WIDEST_TEXT)
    for paragraph in section.paragraphs:
        print(textwrap.fill(paragraph, width, break_on_hyphens=False))
    if shown := section.rows[: section.on_screen]:
        print_table([column.heading for column in section.columns], shown)
    if hidden := len(section.rows) - len(shown):
        print(f"and {hidden} more; see --json or -o")


@contextmanager
def progress_bar(total: int) -> Iterator[Callable[[int], None] | None]:
    """On standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("random days", total=total)
        yield lambda days: bar.advance(task, days)
