"""The delay study."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

from bahnhofsplan.core.clock import HOUR, format_short_clock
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

_HINDRANCES = 30
_PLACES = 10


def delay_sections(diversion: Diversion, found: Delays, theme: Theme) -> list[ReportSection]:
    words, plan = StudyWording(theme, "delays"), diversion.plan
    conflicts = len(conflicts_in(plan, found.period))
    moved = [own.name for own in diversion.diverted]
    left_out = [own.subject for own in diversion.no_path]
    notes = (
        period_sentence(plan, found.period, theme),
        settings_sentence(found.settings, theme),
        words("rule"),
        words("conflicts", count=conflicts) * bool(conflicts),
        words("diverted", list=words.listed(moved)) * bool(moved),
        words("no_path", list=words.listed(left_out)) * bool(left_out),
    )
    hindrances = (
        (
            own.by,
            own.name,
            format_short_clock(own.time),
            place_text(own.resource, theme),
            _chance(words, own.chance),
            _seconds(words, own.delay),
        )
        for own in found.hindrances[:_HINDRANCES]
    )
    moves = (
        (own.name, format_short_clock(own.time), _seconds(words, own.wait), _chance(words, own[-1]))
        for own in sorted(found.moves, key=lambda move: move.keeps_window.value)
    )
    trains = (
        (
            own.name,
            format_short_clock(own.time),
            *(_seconds(words, estimate) for estimate in own.measures[:3]),
            _chance(words, own.measures.punctuality),
        )
        for own in sorted(found.trains, key=lambda train: -train.measures.knock_on.value)
    )
    means = list(_means(words, found)) if found.trains else []
    summary = words.table("summary", means, *notes)
    return without_empty_tables(
        [
            summary if means else replace(summary, headings=()),
            _places(words, found),
            words.table("hindrances", hindrances, on_screen=10),
            words.table("moves", moves, words("moves_note"), on_screen=10),
            _hours(words, found),
            words.table("trains", trains, on_screen=10),
        ]
    )


def settings_sentence(settings: Settings, theme: Theme) -> str:
    words, chance = StudyWording(theme, "delays"), settings.chance
    delays = [_entry_delay(words, chance.entry_delay)]
    delays += (f"{name}: {_entry_delay(words, own)}" for name, own in chance.particular.items())
    return words(
        "settings",
        days=settings.days,
        seed=settings.seed,
        delays="; ".join(delays),
        spread=words("with_spread" if chance.spread else "no_spread"),
    )


def place_text(resource: Resource, theme: Theme) -> str:
    return resource_text(resource, theme) or theme.word("delays.partner")


def _entry_delay(words: StudyWording, own: EntryDelay) -> str:
    if not (own.share and own.mean):
        return words("on_time")
    if own.least is None:
        return words("exponential", share=words.percent(own.share), mean=words.minutes(own.mean))
    low, high = words.minutes(own.least), words.minutes(2 * own.mean - own.least)
    return words("even", share=words.percent(own.share), low=low, high=high)


def _seconds(words: StudyWording, own: Estimate) -> str:
    return f"{words.seconds(own.value, 1)} ± {words.seconds(own.margin, 1)}"


def _chance(words: StudyWording, own: Estimate) -> str:
    value, low, high = (words.percent(share, 1) for share in own)
    return f"{value} ({low}–{high})"


def _means(words: StudyWording, found: Delays) -> Iterator[tuple[str, ...]]:
    means = found.means
    for key in ("entry_delay", "knock_on", "delay"):
        value, low, high = (words.seconds(time, 1) for time in getattr(means, key))
        yield words(key), f"{value} s", f"{low}–{high} s"
    value, low, high = (words.percent(min(max(share, 0), 1), 1) for share in means.punctuality)
    name = words("punctuality", limit=words.minutes(found.settings.punctual))
    yield name, f"{value} %", f"{low}–{high} %"


def _places(words: StudyWording, found: Delays) -> ReportSection:
    places = [
        (place_text(resource, words.theme), time)
        for resource, time in found.by_resource.most_common(_PLACES)
    ]
    table = words.table("places", ((name, words.minutes(t)) for name, t in places), on_screen=5)
    return replace(table, bars=[ValueBar(name, t, f"{words.minutes(t)} min") for name, t in places])


def _hours(words: StudyWording, found: Delays) -> ReportSection:
    by_hour: defaultdict[int, list[float]] = defaultdict(list)
    for train in found.trains:
        by_hour[train.time // HOUR * HOUR].append(train.measures.knock_on.value)
    bars = [
        ValueBar(period_text(hour, hour + HOUR), fmean(own), f"{words.seconds(fmean(own), 1)} s")
        for hour, own in sorted(by_hour.items())
    ]
    rows = [(bar.name, bar.text) for bar in bars] if len(bars) > 1 else []
    return replace(words.table("hours", rows, on_screen=0), bars=bars)


def delay_sheet(diversion: Diversion, found: Delays, theme: Theme) -> Sheet:
    heading = heading_for(diversion.plan, found.period, theme)
    sheet = Sheet("delays", theme.word("delays.title"), theme.turned("portrait"), heading)
    return add_sections(sheet, delay_sections(diversion, found, theme))
