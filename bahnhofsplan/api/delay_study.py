"""The delay study: many random days of one timetable."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from bahnhofsplan.api.arguments import names_among, require_range
from bahnhofsplan.api.reports import Json, seconds
from bahnhofsplan.api.studies import Study, period_json, period_of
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

__all__ = ["DelayOptions", "study_delays"]

_DAYS = (10, 100_000)
_MOST_WORKERS = 61  # what Windows allows
_LONGEST_DELAY = 6 * HOUR
_OPTION = Place("--entry-delay")
_ENTRY_DELAY = re.compile(r"(?:([\d.,]+) ?% ?)?(?:([\d.,]+) ?[-–] ?)?([\d.,]+) ?([a-zA-Z]*)")


@dataclass(frozen=True, slots=True, kw_only=True)
class DelayOptions:
    """The options of the `delays` command.

    With `workers` other than 1, a script must start from `if __name__ == "__main__":`.
    """

    runs: int = 1000  # random days
    seed: int = 1
    entry_delays: Sequence[str] = ()  # such as '30% 3min', 'ICE=50% 6min', 'N 1=0-12min', 'none'
    spread: bool = True  # whether the time elements vary
    punctual: str = "3 min"
    workers: int | None = 1  # processes; None takes all cores


def study_delays(
    plan: Plan,
    start: str | None = None,
    end: str | None = None,
    *,
    day: str | None = None,
    options: DelayOptions | None = None,
    progress: Callable[[int], None] | None = None,
) -> Study:
    """A train whose track is closed takes another, or is left out if it has none.

    `progress` is told how many more days are done.
    """
    period = period_of(plan, start, end, day)
    settings = settings_of(plan, options or DelayOptions())
    diversion = divert(plan, period, closures_only=True)
    found = simulate(diversion.plan, period, settings, progress)
    data = {"station": plan.station.name, **period_json(plan, period), **delays_json(found)}
    data |= {"conflicts": len(conflicts_in(diversion.plan, period)), **diversion_json(diversion)}

    def sections(theme: "Theme") -> list["ReportSection"]:
        from bahnhofsplan.sheets.studies.delay_sheet import delay_sections

        return delay_sections(diversion, found, theme)

    def sheets(theme: "Theme") -> list["Sheet"]:
        from bahnhofsplan.sheets.studies.delay_sheet import delay_sheet

        return [delay_sheet(diversion, found, theme)]

    return Study("delays", data, sections, sheets, [plan])


def settings_of(plan: Plan, options: DelayOptions) -> Settings:
    require_range(options.runs, *_DAYS, "--runs")
    require_range(options.seed, 0, 2**63, "--seed")
    if options.workers is not None:
        require_range(options.workers, 1, _MOST_WORKERS, "--workers")
    known = [name for entry in plan.timetable.entries for name in names_of(entry)]
    usual, particular = USUAL_DELAY, {}
    typed = options.entry_delays
    for text in [typed] if isinstance(typed, str) else typed:
        names, _, delay = text.rpartition("=")
        if names:
            chosen = names_among([names], known, _OPTION.file, "train or category")
            particular.update(dict.fromkeys(chosen, _entry_delay(delay)))
        else:
            usual = _entry_delay(delay)
    punctual = parse_duration(options.punctual, Place("--punctual"), unit=None)
    chance = Chance(usual, particular, options.spread)
    return Settings(options.runs, options.seed, chance, punctual, options.workers)


def _entry_delay(text: str) -> EntryDelay:
    if text.strip().lower() in ("none", "0", "0%"):
        return ON_TIME
    remedy = "write '30% 3min' (so many are late, by so much on average), '0-12min' or 'none'"
    if not (found := _ENTRY_DELAY.fullmatch(text.strip())):
        raise refuse(_OPTION, f"'{text}' is no delay", remedy)
    share = parse_number(found[1] or "100", _OPTION) / 100
    low, high = (
        parse_duration(f"{n or 0}{found[4]}", _OPTION, unit=None) for n in found.group(2, 3)
    )
    if share > 1 or high > _LONGEST_DELAY or low > high:
        remedy = f"give at most 100 % and {_LONGEST_DELAY // MINUTE} min, the lower end first"
        raise refuse(_OPTION, f"'{text}' is out of range", remedy)
    return EntryDelay(share, (low + high) // 2, low) if found[2] else EntryDelay(share, high)


def diversion_json(own: Diversion) -> Json:
    return {
        "no_path": [{"name": notice.subject, "reason": notice.english} for notice in own.no_path],
        "diverted": [diverted._asdict() for diverted in own.diverted],
    }


def delays_json(found: Delays) -> Json:
    return {
        "runs": found.settings.days,
        "seed": found.settings.seed,
        "punctual_s": seconds(found.settings.punctual),
        "mean": _measures(found.means) if found.trains else None,
        "trains": [
            {"name": own.name, "time": format_clock(own.time), **_measures(own.measures)}
            for own in found.trains
        ],
        "moves": [
            {"name": own.name, "time": format_clock(own.time)}
            | {"wait_s": _times(own.wait), "keeps_window": _shares(own.keeps_window)}
            for own in found.moves
        ],
        "hindrances": [
            {"by": own.by, "name": own.name, "time": format_clock(own.time)}
            | {"resource": own.resource or None}
            | {"delay_s": _times(own.delay), "chance": _shares(own.chance)}
            for own in found.hindrances
        ],
    }


def _measures(own: Measures) -> Json:
    return {
        "entry_delay_s": _times(own.entry_delay),
        "knock_on_s": _times(own.knock_on),
        "delay_s": _times(own.delay),
        "punctuality": _shares(own.punctuality),
    }


def _times(own: Estimate) -> Json:
    return {key: seconds(max(time, 0)) for key, time in own._asdict().items()}


def _shares(own: Estimate) -> Json:
    return {key: round(min(max(share, 0.0), 1.0), 5) for key, share in own._asdict().items()}
