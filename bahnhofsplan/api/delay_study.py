"""The delay study: many random days of one timetable."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from bahnhofsplan.api.arguments import (
    DayChoice,
    Duration,
    TimeOfDay,
    names_among,
    one_or_many,
    read_duration,
    require_range,
)
from bahnhofsplan.api.reports import Json, seconds
from bahnhofsplan.api.studies import Study, period_json, period_of
from bahnhofsplan.api.type_checks import Options, checked
from bahnhofsplan.core.clock import HOUR, MINUTE, format_clock
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.io.values import parse_duration, parse_number
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.studies.day import conflicts_in
from bahnhofsplan.studies.delays.chance import ON_TIME, USUAL_DELAY, Chance, EntryDelay, names_of
from bahnhofsplan.studies.delays.estimates import Estimate
from bahnhofsplan.studies.delays.simulation import Delays, Measures, Settings, simulate
from bahnhofsplan.studies.diversion import Diversion, divert

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.sheet import Sheet
    from bahnhofsplan.sheets.drawing.theme import Theme
    from bahnhofsplan.sheets.studies.report_sections import ReportSection

_DAYS = (10, 100_000)
_MOST_WORKERS = 61  # what Windows allows
_LONGEST_DELAY = 6 * HOUR
_OPTION = Place("--entry-delay")
_ENTRY_DELAY = re.compile(
    r"(?:(?P<percent>[\d.,]+) ?% ?)?(?:(?P<low>[\d.,]+) ?[-–] ?)?(?P<high>[\d.,]+) ?"
    r"(?P<unit>[a-zA-Z]*)"
)


@dataclass(frozen=True, slots=True, kw_only=True)
class DelayOptions(Options):
    """The options of the `delays` command.

    With `workers` other than 1, a script must start from `if __name__ == "__main__":`.
    """

    runs: int = 1000  # random days
    seed: int = 1
    entry_delays: Sequence[str] = ()  # such as '30% 3min', 'ICE=50% 6min', 'N 1=0-12min', 'none'
    spread: bool = True  # whether the time elements vary
    punctual: Duration = "3 min"  # the most delay of a punctual train
    workers: int | None = 1  # processes; None takes all cores


@checked
def study_delays(
    plan: Plan,
    start: TimeOfDay | None = None,
    end: TimeOfDay | None = None,
    *,
    day: DayChoice | None = None,
    options: DelayOptions | None = None,
    progress: Callable[[int], None] | None = None,
) -> Study:
    """Plays many days with random delays: punctuality, and who hinders whom.

    A train whose track is closed takes another, or is left out if it has none. `progress`
    is told how many more days are done.
    """
    period = period_of(plan, start, end, day)
    settings = settings_of(plan, options or DelayOptions())
    diversion = divert(plan, period, closures_only=True)
    delays = simulate(diversion.plan, period, settings, progress)
    data = {"station": plan.station.name, **period_json(plan, period), **delays_json(delays)}
    data |= {"conflicts": len(conflicts_in(diversion.plan, period)), **diversion_json(diversion)}

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.delay_sheet import delay_sections

        return delay_sections(diversion, delays, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.studies.delay_sheet import delay_sheet

        return [delay_sheet(diversion, delays, theme)]

    return Study("delays", data, sections, sheets, [plan])


def settings_of(plan: Plan, options: DelayOptions) -> Settings:
    """The options, read and checked."""
    require_range(options.runs, *_DAYS, "--runs")
    require_range(options.seed, 0, 2**63, "--seed")
    if options.workers is not None:
        require_range(options.workers, 1, _MOST_WORKERS, "--workers")
    known: list[str] = []
    for entry in plan.timetable.entries:
        known += names_of(entry)
    usual = USUAL_DELAY
    particular = {}
    for text in one_or_many(options.entry_delays):
        names, _, delay = text.rpartition("=")
        if names:
            chosen = names_among([names], known, _OPTION.file, "train or category")
            particular.update(dict.fromkeys(chosen, _entry_delay(delay)))
        else:
            usual = _entry_delay(delay)
    punctual = read_duration(options.punctual, "--punctual", needs_unit=True)
    chance = Chance(usual, particular, options.spread)
    return Settings(options.runs, options.seed, chance, punctual, options.workers)


def _entry_delay(text: str) -> EntryDelay:
    if text.strip().lower() in ("none", "0", "0%"):
        return ON_TIME
    remedy = "write '30% 3min' (so many are late, by so much on average), '0-12min' or 'none'"
    if not (parts := _ENTRY_DELAY.fullmatch(text.strip())):
        raise refuse(_OPTION, f"'{text}' is no delay", remedy)
    share = parse_number(parts["percent"] or "100", _OPTION) / 100
    low = parse_duration((parts["low"] or "0") + parts["unit"], _OPTION, unit=None)
    high = parse_duration(parts["high"] + parts["unit"], _OPTION, unit=None)
    if share > 1 or high > _LONGEST_DELAY or low > high:
        remedy = f"give at most 100 % and {_LONGEST_DELAY // MINUTE} min, the lower end first"
        raise refuse(_OPTION, f"'{text}' is out of range", remedy)
    return EntryDelay(share, (low + high) // 2, low) if parts["low"] else EntryDelay(share, high)


def diversion_json(diversion: Diversion) -> Json:
    """The part of a report that lists the trains which take another track, or have none."""
    return {
        "no_path": [
            {"name": notice.subject, "reason": notice.english} for notice in diversion.no_path
        ],
        "diverted": [diverted._asdict() for diverted in diversion.diverted],
    }


def delays_json(delays: Delays) -> Json:
    """The part of a report that gives the results of the random days."""
    return {
        "runs": delays.settings.days,
        "seed": delays.settings.seed,
        "punctual_s": seconds(delays.settings.punctual),
        "mean": _measures(delays.means) if delays.trains else None,
        "trains": [
            {"name": train.name, "time": format_clock(train.time), **_measures(train.measures)}
            for train in delays.trains
        ],
        "moves": [
            {
                "name": move.name,
                "time": format_clock(move.time),
                "wait_s": _times(move.wait),
                "keeps_window": _shares(move.keeps_window),
            }
            for move in delays.moves
        ],
        "hindrances": [
            {
                "by": cause.by,
                "name": cause.name,
                "time": format_clock(cause.time),
                "resource": cause.resource or None,
                "delay_s": _times(cause.delay),
                "chance": _shares(cause.chance),
            }
            for cause in delays.causes
        ],
    }


def _measures(measures: Measures) -> Json:
    return {
        "entry_delay_s": _times(measures.entry_delay),
        "knock_on_s": _times(measures.knock_on),
        "delay_s": _times(measures.delay),
        "punctuality": _shares(measures.punctuality),
    }


def _times(estimate: Estimate) -> Json:
    return {key: seconds(max(time, 0)) for key, time in estimate._asdict().items()}


def _shares(estimate: Estimate) -> Json:
    return {key: round(min(max(share, 0.0), 1.0), 5) for key, share in estimate._asdict().items()}
