"""What a time study gives a station, and where it should not be trusted."""

from bahnhofsplan.core.errors import Notice, Place
from bahnhofsplan.dynamics.time_study import TimeStudy

_FEW_OBSERVATIONS = 10
_OUTLYING_DEVIATIONS = 4


def time_element_of(study: TimeStudy, source: str) -> dict[str, object]:
    """An entry for a station's `time_elements:`. The rounded mean stays within the spread."""
    return {
        "seconds": min(max(round(study.mean, 1), study.least), study.most),
        "spread": [study.least, study.most],
        "source": f"stopwatch study {source} (n = {study.count})",
    }


def doubts_about(study: TimeStudy, place: Place) -> list[Notice]:
    """Too few observations, and values that lie far from the rest."""
    name = study.name
    doubts = []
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
