"""Published figures beside the computed ones."""

from collections.abc import Sequence
from pathlib import Path

from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.formats.io.output import write_file
from bahnhofsplan.formats.sources.station_source import FilePath
from bahnhofsplan.validation.cases import markdown_page, recomputed_cases
from bahnhofsplan.validation.comparison import Comparison


@checked
def compare_with_publications(data: FilePath | None = None) -> tuple[Comparison, ...]:
    """Recomputes every published case.

    TrainRuns.jl's cases need its test files, which are not shipped: `data` is a folder with
    trainruns/data/trains and trainruns/data/paths.
    """
    return recomputed_cases(None if data is None else Path(data))


@checked
def validation_page(comparisons: Sequence[Comparison]) -> str:
    """The comparisons as Markdown."""
    return markdown_page(comparisons)


def write_validation_page(comparisons: Sequence[Comparison], file: Path) -> None:
    """Writes the comparisons as Markdown."""
    write_file(file, markdown_page(comparisons))
