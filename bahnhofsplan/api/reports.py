"""What reports and sheets have in common. A report has the form of a command's JSON."""

from collections.abc import Mapping
from decimal import Decimal
from numbers import Integral, Real
from types import NoneType
from typing import TYPE_CHECKING, Any

from bahnhofsplan.core.clock import to_seconds
from bahnhofsplan.formats.sources.station_source import plan_templates
from bahnhofsplan.plan.plan import Plan

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.theme import Theme

Json = dict[str, Any]

_PLAIN_TYPES = frozenset((str, int, float, bool, NoneType))


def sheet_theme(plan: Plan | None, language: str, paper: str | None = None) -> "Theme":
    """From the templates of the plan's station, or else the shipped ones."""
    from bahnhofsplan.sheets.printing.theme_reader import load_theme

    return load_theme(plan_templates(plan) if plan else None, language, paper=paper)


def seconds(time: float) -> float:
    """To the millisecond, for a time that may be a mean."""
    return to_seconds(round(time))


def rounded(value: float | None, digits: int) -> float | None:
    """None stays None."""
    return None if value is None else round(value, digits)


def plain(report: Mapping[str, object]) -> Json:
    """With built-in types only. A Resource, say, is text too, but YAML libraries refuse it."""
    return {str(key): _plain_value(value) for key, value in report.items()}


def _plain_value(value: object) -> object:
    if type(value) in _PLAIN_TYPES:
        return value
    if isinstance(value, str):
        return str(value)
    if isinstance(value, list | tuple):
        return [_plain_value(item) for item in value]
    if isinstance(value, Mapping):
        return plain(value)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real | Decimal):
        return float(value)
    if hasattr(value, "tolist"):  # what numpy has besides numbers
        return _plain_value(value.tolist())
    raise TypeError(f"a report cannot hold a {type(value).__name__}")
