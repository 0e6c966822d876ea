"""From stopwatch observations to time elements."""

from dataclasses import dataclass
from math import inf
from pathlib import Path

from bahnhofsplan.core.errors import Notice, Place, refuse, suggest
from bahnhofsplan.dynamics.time_study import TimeStudy, evaluate
from bahnhofsplan.formats.observation_file import SECONDS, read_observations
from bahnhofsplan.formats.yaml.yaml_writer import flow_yaml

__all__ = ["StudyResult", "draw_time_study", "study_times"]

_FEW_OBSERVATIONS = 10
_OUTLYING_DEVIATIONS = 4


@dataclass(frozen=True, slots=True)
class StudyResult:
    file: Path
    studies: tuple[TimeStudy, ...]
    notices: tuple[Notice, ...]

    @property
    def time_elements(self) -> dict[str, dict[str, object]]:
        """The entries for a station's `time_elements:`; none if the values are no times."""
        return {
            study.name: {
                "seconds": min(max(round(study.mean, 1), study.least), study.most),
                "spread": [study.least, study.most],
                "source": f"stopwatch study {self.file.name} (n = {study.count})",
            }
            for study in self.studies
            if study.unit == SECONDS
        }

    @property
    def station_text(self) -> str:
        """`time_elements` as lines to paste into station.yaml."""
        entries = self.time_elements.items()
        lines = "".join(f"  {flow_yaml(name)}: {flow_yaml(entry)}\n" for name, entry in entries)
        return f"time_elements:\n{lines}" if lines else ""


def study_times(
    file: str | Path,
    *,
    element: str | None = None,
    column: str | None = None,
    unit: str | None = None,
    class_width: float | None = None,
) -> StudyResult:
    """Mean, spread and frequencies of each element in a CSV or xlsx table of observations.

    `element` names the observations, or picks one of the elements that the table names.
    """
    path = Path(file)
    if class_width is not None and not 1e-6 <= class_width < inf:
        raise refuse(Place("--class-width"), f"{class_width:g} cannot be used", "give more than 0")
    observations = read_observations(path, column, unit)
    series = dict(observations.values)
    if "" in series:
        series = {element or path.stem: series[""]}
    elif element:
        if element not in series:
            cause = f"{path} has no observations of '{element}'"
            raise refuse(Place("--element"), cause, suggest(element, series))
        series = {element: series[element]}
    try:
        studies = [evaluate(n, observations.unit, seen, class_width) for n, seen in series.items()]
    except ValueError as error:
        raise refuse(Place("--class-width"), str(error), "give a wider one") from None
    doubts = (doubt for study in studies for doubt in _doubts(study, Place(str(path))))
    return StudyResult(path, tuple(studies), (*observations.notices, *doubts))


def _doubts(study: TimeStudy, place: Place) -> list[Notice]:
    name, doubts = study.name, []
    if study.count < _FEW_OBSERVATIONS:
        english = f"'{name}' has fewer than {_FEW_OBSERVATIONS} observations, so its mean is unsure"
        german = f"Für '{name}' gibt es weniger als {_FEW_OBSERVATIONS} Beobachtungen"
        doubts.append(Notice(name, english, german, place))
    for value in (study.least, study.most):
        if abs(value - study.mean) > _OUTLYING_DEVIATIONS * study.deviation + 1e-6:
            shown = f"{value:g} {study.unit}"
            english = f"{shown} lies far from the rest of '{name}'; it is counted, so check it"
            german = f"{shown} liegt weit von den übrigen Werten für '{name}'"
            doubts.append(Notice(name, english, german, place))
    return doubts


def draw_time_study(result: StudyResult, target: str | Path, *, language: str = "de") -> list[Path]:
    """Writes the histograms to a .pdf or .svg file, or to a folder with the time elements."""
    from bahnhofsplan.sheets.printing.sheet_writer import write_sheets
    from bahnhofsplan.sheets.printing.theme_reader import load_theme
    from bahnhofsplan.sheets.studies.histogram import histogram_sheet

    sheet = histogram_sheet(result.studies, load_theme(language=language), result.file.name)
    extra = {"time-study.yaml": result.station_text} if result.station_text else {}
    return write_sheets([sheet], Path(target), "time-study", extra=extra, inputs=[result.file])
