"""From stopwatch observations to time elements."""

from dataclasses import dataclass
from datetime import timedelta
from math import inf
from os import PathLike
from pathlib import Path

from bahnhofsplan.api.reports import Json, plain, sheet_theme
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.errors import Notice, Place, refuse, suggest
from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.time_study import TimeStudy, evaluate
from bahnhofsplan.formats.observation_file import SECONDS
from bahnhofsplan.formats.sources.run_inputs import UNFILED_READINGS, Readings, observations_of
from bahnhofsplan.formats.sources.station_source import FilePath
from bahnhofsplan.formats.yaml.yaml_writer import flow_yaml
from bahnhofsplan.studies.observed_elements import doubts_about, time_element_of

_NARROWEST_CLASS = 1e-6


@dataclass(frozen=True, slots=True)
class StudyResult:
    """What `study_times` gives: a TimeStudy for each element that was observed."""

    file: Path | None  # None if the observations were given in code
    studies: tuple[TimeStudy, ...]
    notices: tuple[Notice, ...]

    def __repr__(self) -> str:
        elements = quantity(len(self.studies), "element")
        observations = quantity(sum(study.count for study in self.studies), "observation")
        return f"<StudyResult: {elements}, {observations}>"

    @property
    def source(self) -> str:
        """The name under which sheets and time elements cite the observations."""
        return self.file.name if self.file else UNFILED_READINGS

    @property
    def time_elements(self) -> dict[str, dict[str, object]]:
        """The entries for a station's `time_elements:`; none if the values are no times."""
        return {
            study.name: time_element_of(study, self.source)
            for study in self.studies
            if study.unit == SECONDS
        }

    @property
    def station_text(self) -> str:
        """`time_elements` as lines to paste into station.yaml."""
        entries = self.time_elements.items()
        lines = "".join(f"  {flow_yaml(name)}: {flow_yaml(entry)}\n" for name, entry in entries)
        return f"time_elements:\n{lines}" if lines else ""


@checked
def study_times(
    file: FilePath | Readings,
    *,
    element: str | None = None,
    column: str | None = None,
    unit: str | None = None,
    class_width: float | timedelta | None = None,
) -> StudyResult:
    """Mean, spread and frequencies of each element that was observed.

    The observations are a CSV or xlsx table, rows keyed by its headings, or a list of values.
    `element` names them, or picks one of the elements that the table names.
    """
    path = Path(file) if isinstance(file, str | PathLike) else None
    name = path or Path(UNFILED_READINGS)
    width = class_width.total_seconds() if isinstance(class_width, timedelta) else class_width
    if width is not None and not _NARROWEST_CLASS <= width < inf:
        raise refuse(Place("--class-width"), f"{width:g} cannot be used", "give more than 0")
    observations = observations_of(file, column, unit)
    series = dict(observations.values)
    if "" in series:
        series = {element or name.stem: series[""]}
    elif element:
        if element not in series:
            cause = f"{name} has no observations of '{element}'"
            raise refuse(Place("--element"), cause, suggest(element, series))
        series = {element: series[element]}
    studies = []
    notices = list(observations.notices)
    for observed, frequencies in series.items():
        try:
            study = evaluate(observed, observations.unit, frequencies, width)
        except ValueError as error:
            raise refuse(Place("--class-width"), str(error), "give a wider one") from None
        studies.append(study)
        notices += doubts_about(study, Place(str(name)))
    return StudyResult(path, tuple(studies), tuple(notices))


@checked
def time_study_report(result: StudyResult) -> Json:
    """What `time-study --json` prints, but for the files."""
    studies = [_study(study) for study in result.studies]
    return plain({"studies": studies, "time_elements": result.time_elements})


def _study(study: TimeStudy) -> Json:
    return {
        "name": study.name,
        "unit": study.unit,
        "count": study.count,
        "mean": study.mean,
        "standard_deviation": study.deviation,
        "standard_error": study.standard_error,
        "least": study.least,
        "most": study.most,
        "class_width": study.class_width,
        "classes": [frequency_class._asdict() for frequency_class in study.classes],
    }


@checked
def draw_time_study(result: StudyResult, target: FilePath, *, language: str = "de") -> list[Path]:
    """Writes the histograms to a .pdf or .svg file, or to a folder with the time elements."""
    from bahnhofsplan.sheets.printing.sheet_writer import write_sheets
    from bahnhofsplan.sheets.studies.histogram import histogram_sheet

    sheet = histogram_sheet(result.studies, sheet_theme(None, language), result.source)
    extra = {"time-study.yaml": result.station_text} if result.station_text else {}
    inputs = [result.file] if result.file else []
    return write_sheets([sheet], Path(target), "time-study", extra=extra, inputs=inputs)
