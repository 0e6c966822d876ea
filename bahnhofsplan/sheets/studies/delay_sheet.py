"""The delay study."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

from bahnhofsplan.core.clock import HOUR, format_short_clock, round_down
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.sheets.drawing.sheet import Sheet
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import period_text
from bahnhofsplan.sheets.phrases import resource_text
from bahnhofsplan.sheets.studies.report_sections import (
    ReportSection,
    StudyWording,
    ValueBar,
    add_sections,
    heading_for,
    period_sentence,
    without_empty_tables,
)
from bahnhofsplan.studies.day import conflicts_in
from bahnhofsplan.studies.delays.chance import EntryDelay
from bahnhofsplan.studies.delays.estimates import Estimate
from bahnhofsplan.studies.delays.simulation import Delays, Settings
from bahnhofsplan.studies.diversion import Diversion

_CAUSES = 30
_PLACES = 10


def delay_sections(diversion: Diversion, delays: Delays, theme: Theme) -> list[ReportSection]:
    """The means, where delays arise, who hinders whom, and each move, hour and train."""
    words = StudyWording(theme, "delays")
    means = list(_means(words, delays)) if delays.trains else []
    summary = words.table("summary", means, *_notes(words, diversion, delays))
    return without_empty_tables(
        [
            summary if means else replace(summary, headings=()),
            _places(words, delays),
            words.table("hindrances", _cause_rows(words, delays), on_screen=10),
            words.table("moves", _move_rows(words, delays), words("moves_note"), on_screen=10),
            _hours(words, delays),
            words.table("trains", _train_rows(words, delays), on_screen=10),
        ]
    )


def _notes(words: StudyWording, diversion: Diversion, delays: Delays) -> Iterator[str]:
    yield period_sentence(diversion.plan, delays.period, words.theme)
    yield settings_sentence(delays.settings, words.theme)
    yield words("rule")
    if conflicts := conflicts_in(diversion.plan, delays.period):
        yield words("conflicts", count=len(conflicts))
    if diverted := [train.name for train in diversion.diverted]:
        yield words("diverted", list=words.listed(diverted))
    if left_out := [notice.subject for notice in diversion.no_path]:
        yield words("no_path", list=words.listed(left_out))


def _cause_rows(words: StudyWording, delays: Delays) -> Iterator[tuple[str, ...]]:
    for cause in delays.causes[:_CAUSES]:
        yield (
            cause.by,
            cause.name,
            format_short_clock(cause.time),
            place_text(cause.resource, words.theme),
            _chance(words, cause.chance),
            _seconds(words, cause.delay),
        )


def _move_rows(words: StudyWording, delays: Delays) -> Iterator[tuple[str, ...]]:
    for move in sorted(delays.moves, key=lambda move: move.keeps_window.value):
        time = format_short_clock(move.time)
        yield move.name, time, _seconds(words, move.wait), _chance(words, move.keeps_window)


def _train_rows(words: StudyWording, delays: Delays) -> Iterator[tuple[str, ...]]:
    for train in sorted(delays.trains, key=lambda train: -train.measures.knock_on.value):
        yield (
            train.name,
            format_short_clock(train.time),
            _seconds(words, train.measures.entry_delay),
            _seconds(words, train.measures.knock_on),
            _seconds(words, train.measures.delay),
            _chance(words, train.measures.punctuality),
        )


def settings_sentence(settings: Settings, theme: Theme) -> str:
    """The days, seed and entry delays with which the study was run."""
    words = StudyWording(theme, "delays")
    chance = settings.chance
    texts = [_entry_delay(words, chance.entry_delay)]
    for name, delay in chance.particular.items():
        texts.append(f"{name}: {_entry_delay(words, delay)}")
    return words(
        "settings",
        days=settings.days,
        seed=settings.seed,
        delays="; ".join(texts),
        spread=words("with_spread" if chance.spread else "no_spread"),
    )


def place_text(resource: Resource, theme: Theme) -> str:
    """Where a delay arose: at a resource, or else through a partner."""
    return resource_text(resource, theme) or theme.word("delays.partner")


def _entry_delay(words: StudyWording, delay: EntryDelay) -> str:
    if not (delay.share and delay.mean):
        return words("on_time")
    if delay.least is None:
        return words(
            "exponential", share=words.percent(delay.share), mean=words.minutes(delay.mean)
        )
    low, high = words.minutes(delay.least), words.minutes(2 * delay.mean - delay.least)
    return words("even", share=words.percent(delay.share), low=low, high=high)


def _seconds(words: StudyWording, estimate: Estimate) -> str:
    return f"{words.seconds(estimate.value, 1)} ± {words.seconds(estimate.margin, 1)}"


def _chance(words: StudyWording, estimate: Estimate) -> str:
    value, low, high = (words.percent(share, 1) for share in estimate)
    return f"{value} ({low}–{high})"


def _means(words: StudyWording, delays: Delays) -> Iterator[tuple[str, ...]]:
    means = delays.means
    for key in ("entry_delay", "knock_on", "delay"):
        value, low, high = (words.seconds(time, 1) for time in getattr(means, key))
        yield words(key), f"{value} s", f"{low}–{high} s"
    value, low, high = (words.percent(min(max(share, 0), 1), 1) for share in means.punctuality)
    name = words("punctuality", limit=words.minutes(delays.settings.punctual))
    yield name, f"{value} %", f"{low}–{high} %"


def _places(words: StudyWording, delays: Delays) -> ReportSection:
    rows, bars = [], []
    for resource, time in delays.by_resource.most_common(_PLACES):
        name = place_text(resource, words.theme)
        rows.append((name, words.minutes(time)))
        bars.append(ValueBar(name, time, f"{words.minutes(time)} min"))
    return replace(words.table("places", rows, on_screen=5), bars=bars)


def _hours(words: StudyWording, delays: Delays) -> ReportSection:
    by_hour: defaultdict[int, list[float]] = defaultdict(list)
    for train in delays.trains:
        by_hour[round_down(train.time, HOUR)].append(train.measures.knock_on.value)
    bars = []
    for hour in sorted(by_hour):
        mean = fmean(by_hour[hour])
        bars.append(ValueBar(period_text(hour, hour + HOUR), mean, f"{words.seconds(mean, 1)} s"))
    rows = [(bar.name, bar.text) for bar in bars] if len(bars) > 1 else []
    return replace(words.table("hours", rows, on_screen=0), bars=bars)


def delay_sheet(diversion: Diversion, delays: Delays, theme: Theme) -> Sheet:
    heading = heading_for(diversion.plan, delays.period, theme)
    sheet = Sheet("delays", theme.word("delays.title"), theme.turned("portrait"), heading)
    return add_sections(sheet, delay_sections(diversion, delays, theme))
