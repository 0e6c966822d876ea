"""The report of a comparison of variants."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from bahnhofsplan.core.clock import SECOND, format_clock, format_short_clock
from bahnhofsplan.core.resources import Resource, track_resource
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.sheets.drawing.sheet import Sheet
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import holder_name, resource_text
from bahnhofsplan.sheets.studies.capacity_sheet import deciding_text
from bahnhofsplan.sheets.studies.delay_sheet import place_text, settings_sentence
from bahnhofsplan.sheets.studies.report_sections import (
    NOTHING,
    ReportSection,
    StudyWording,
    add_sections,
    heading_for,
    period_sentence,
    without_empty_tables,
)
from bahnhofsplan.sheets.studies.side_by_side import plans_side_by_side
from bahnhofsplan.sheets.studies.variant_differences import change_phrases, track_plans
from bahnhofsplan.studies.comparison.variants import (
    Measure,
    Variant,
    measures,
    ranking,
    ranking_figures,
)

_DIGITS = {"count": 0, "seconds": 1, "percent": 1, "money": 2}
_SIGNS = {"seconds": " s", "percent": " %"}
_MOST_UPRIGHT = 4  # variants
_WORTH_NAMING = 6 * SECOND  # of knock-on delay a day
_PLACES = 8
_LISTED = 40


def comparison_sections(variants: Sequence[Variant], theme: Theme) -> list[ReportSection]:
    """The ranking first, then the figures behind it, then the lists."""
    tables = _ComparisonTables(variants, StudyWording(theme, "compare"))
    return without_empty_tables(
        [
            tables.result(),
            tables.overview(),
            *(tables.findings(index) for index in range(1, len(variants))),
            tables.occupation(),
            tables.delay_places(),
            tables.spare(),
            tables.moves(),
            tables.openings(),
            *tables.lists(),
        ]
    )


class _ComparisonTables:
    def __init__(self, variants: Sequence[Variant], words: StudyWording) -> None:
        self._variants, self._words, self._theme = variants, words, words.theme
        self._measures = measures(variants)

    def result(self) -> ReportSection:
        words = self._words
        order = ranking(self._variants)
        paragraphs = [
            self._ahead(self._variants[one], self._variants[other], reason)
            for (one, reason), (other, _) in pairwise(order)
        ]
        return ReportSection(words("result"), [*paragraphs, words("ranking_rule")])

    def _ahead(self, one: Variant, other: Variant, reason: str) -> str:
        words = self._words

        def figure(variant: Variant) -> str:
            figures = ranking_figures(variant)
            if reason in ("no_path", "conflicts"):
                return f"{figures[reason]:.0f}"
            return words.seconds(figures["knock_on"], 1)

        return words(
            f"ahead_{reason}", name=one.name, next=other.name, own=figure(one), theirs=figure(other)
        )

    def overview(self) -> ReportSection:
        words = self._words
        first = self._variants[0]
        indexes = range(len(self._variants))
        rows = []
        for measure in self._measures:
            cells = [self._cell(measure, index) for index in indexes]
            rows.append([self._name(measure), *cells])
        notes = [
            period_sentence(first.plan, first.period, self._theme),
            settings_sentence(first.delays.settings, self._theme),
            words("reading", base=first.name),
        ]
        if any(variant.diversion.no_path for variant in self._variants):
            notes.append(words("no_path_note"))
        return replace(self._across("overview", rows, *notes), on_screen=None)

    def findings(self, index: int) -> ReportSection:
        words = self._words
        variant = self._variants[index]
        changes = "; ".join(change_phrases(variant.differences, self._theme)) or words("no_change")
        paragraphs = [words("changes", list=changes)]
        for verdict in ("better", "worse", "noise", "unequal_load"):
            judged = [measure for measure in self._measures if measure.verdict(index) == verdict]
            listed = "; ".join(map(self._name, judged))
            if listed or verdict in ("better", "worse"):
                paragraphs.append(words(f"is_{verdict}", list=listed or words("nothing")))
        paragraphs += self._reasons(variant)
        title = words("against", name=variant.name, base=self._variants[0].name)
        return ReportSection(title, paragraphs)

    def _reasons(self, variant: Variant) -> Iterator[str]:
        words, differences = self._words, variant.differences
        first = self._variants[0]
        for key, one, other in (("gone", first, variant), ("new", variant, first)):
            if only := self._conflicts_beyond(one, [other]):
                listed = words.listed([self._between(conflict) for conflict in only], 4)
                yield words(f"conflicts_{key}", count=len(only), list=listed)
        for key, pairs in (
            ("lost", differences.exclusions_lost),
            ("gained", differences.exclusions_gained),
        ):
            if pairs:
                listed = words.listed([f"{one} × {other}" for one, other in pairs])
                yield words(f"exclusions_{key}", count=len(pairs), list=listed)
        change = variant.delays.by_resource
        change.subtract(first.delays.by_resource)
        largest = sorted(change.items(), key=lambda item: (-abs(item[1]), item[0]))[:3]
        places = []
        for resource, time in largest:
            if abs(time) >= _WORTH_NAMING:
                places.append(
                    f"{place_text(resource, self._theme)} {_signed(words.minutes(time))} min"
                )
        if listed := "; ".join(places):
            yield words("delay_reasons", list=listed)

    def _conflicts_beyond(self, variant: Variant, others: Sequence[Variant]) -> list[Conflict]:
        """Those between two that are not in conflict in all of the others."""
        shared = set(map(_pair, variant.conflicts))
        for other in others:
            shared.intersection_update(map(_pair, other.conflicts))
        return [conflict for conflict in variant.conflicts if _pair(conflict) not in shared]

    def _between(self, conflict: Conflict) -> str:
        return f"{holder_name(conflict.a, self._theme)} × {holder_name(conflict.b, self._theme)}"

    def occupation(self) -> ReportSection:
        def cells(variant: Variant) -> Iterator[tuple[str, str]]:
            occupation, words = variant.occupation, self._words
            for name, district in occupation.districts.items():
                share = words.percent(occupation.share(district.occupation), 1)
                deciding = deciding_text(district, self._theme, "\n")
                yield name, f"{share} %\n{deciding}"
            for track in occupation.tracks:
                share = words.percent(occupation.share(track.compression.occupation), 1)
                yield resource_text(track_resource(track.name), self._theme), f"{share} %"

        return self._across("occupation_table", self._rows(cells), self._words("occupation_note"))

    def delay_places(self) -> ReportSection:
        total: Counter[Resource] = Counter()
        for variant in self._variants:
            total += variant.delays.by_resource

        def cells(variant: Variant) -> Iterator[tuple[str, str]]:
            delays = variant.delays.by_resource
            for name, time in total.most_common(_PLACES):
                if time >= _WORTH_NAMING:
                    yield place_text(name, self._theme), self._words.minutes(delays[name])

        return self._across("delay_places", self._rows(cells))

    def spare(self) -> ReportSection:
        def cells(variant: Variant) -> Iterator[tuple[str, str]]:
            if spare := variant.spare:
                for pattern, count, alone in zip(spare.mix, spare.counts, spare.alone, strict=True):
                    yield pattern.name, f"{count} ({alone})"

        return self._across("spare", self._rows(cells), self._words("spare_note"))

    def moves(self) -> ReportSection:
        words = self._words

        def cells(variant: Variant) -> Iterator[tuple[str, str]]:
            chances = {(move.name, move.time): move.keeps_window for move in variant.delays.moves}
            for name, time, duration, window in variant.moves:
                slack = f"{words.seconds(window.slack)} s" if window else words("in_conflict")
                chance = chances.get((name, time))
                kept = f"{words.percent(chance.value)} %" if chance else NOTHING
                clock = format_short_clock(time)
                row_name = name if clock in name else f"{name} ({clock})"
                yield row_name, f"{words.seconds(duration)} s · {slack} · {kept}"

        return self._across("moves", self._rows(cells), words("moves_note"))

    def openings(self) -> ReportSection:
        words = self._words

        def cells(variant: Variant) -> Iterator[tuple[str, str]]:
            for name, (duration, cost, currency, count, share) in variant.jobs.items():
                parts = [f"{words.seconds(duration)} s"]
                if share is None:
                    parts += [NOTHING, NOTHING]
                else:
                    parts += [str(count), f"{words.percent(share)} %"]
                if cost is not None:
                    parts.append(f"{self._theme.number(cost, 2)} {currency}".strip())
                yield name, " · ".join(parts)

        return self._across("jobs", self._rows(cells), words("jobs_note"))

    def lists(self) -> Iterator[ReportSection]:
        yield self._listed("no_path_list", self._no_path_rows)
        yield self._listed("diverted_list", lambda variant: variant.diversion.diverted)
        yield self._listed("conflict_list", self._conflict_rows)
        yield self._listed("exclusion_list", self._exclusion_rows)

    def _no_path_rows(self, variant: Variant) -> Iterator[Sequence[str]]:
        for notice in variant.diversion.no_path:
            yield notice.subject, self._theme.notice(notice)

    def _conflict_rows(self, variant: Variant) -> Iterator[Sequence[str]]:
        for conflict in self._conflicts_beyond(variant, self._variants):
            yield (
                format_clock(conflict.start),
                self._between(conflict),
                resource_text(conflict.resources[0], self._theme),
                self._words.seconds(conflict.overlap),
            )

    def _exclusion_rows(self, variant: Variant) -> Iterator[Sequence[str]]:
        for pair in variant.differences.exclusions_lost:
            yield *pair, self._words("now_parallel")
        for pair in variant.differences.exclusions_gained:
            yield *pair, self._words("now_excluded")

    def _listed(
        self, key: str, rows_of: Callable[[Variant], Iterable[Sequence[str]]]
    ) -> ReportSection:
        rows: list[Sequence[str]] = []
        for variant in self._variants:
            variant_rows = [[variant.name, *row] for row in rows_of(variant)]
            rows += variant_rows[:_LISTED]
            if len(variant_rows) > _LISTED:
                rows.append([self._words.more(len(variant_rows) - _LISTED)])
        return self._words.table(key, rows, on_screen=6 if key == "no_path_list" else 0)

    def _across(self, key: str, rows: list[list[str]], *notes: str) -> ReportSection:
        """With a column for each variant."""
        headings = ["", *(f"{variant.name}>" for variant in self._variants)]
        return ReportSection(self._words(key), notes, headings, rows, on_screen=0)

    def _rows(self, cells: Callable[[Variant], Iterable[tuple[str, str]]]) -> list[list[str]]:
        """`cells` gives a variant's texts, each with the name of its row."""
        rows: dict[str, list[str]] = {}
        for column, variant in enumerate(self._variants, 1):
            for name, text in cells(variant):
                row = rows.setdefault(name, [name] + [NOTHING] * len(self._variants))
                row[column] = text
        return list(rows.values())

    def _name(self, measure: Measure) -> str:
        limit = self._words.minutes(self._variants[0].delays.settings.punctual)
        return self._words(measure.key, name=measure.subject, limit=limit).strip(", ")

    def _cell(self, measure: Measure, index: int) -> str:
        if (value := measure.values[index]) is None:
            return NOTHING
        text = self._theme.number(value, _digits(measure)) + _SIGNS.get(measure.unit, "")
        if (verdict := measure.verdict(index)) == "same":
            return text
        return f"{text}\n{self._difference(measure, index)}, {self._words(verdict)}"

    def _difference(self, measure: Measure, index: int) -> str:
        difference = measure.difference(index) or 0.0
        noise = measure.noise[index] if measure.noise else None
        digits = _digits(measure)
        if digits == 1 and (abs(difference) < 1 or (noise and noise.margin < 0.1)):
            digits = 2
        text = _signed(self._theme.number(difference, digits))
        if noise:
            text += f" ± {self._theme.number(noise.margin, digits)}"
        if measure.unit == "percent":
            return f"{text} {self._words('points')}"
        return text + _SIGNS.get(measure.unit, "")


def _pair(conflict: Conflict) -> frozenset[tuple[str, tuple[int, ...]]]:
    """The same in every variant."""
    holders = (conflict.a, conflict.b)
    return frozenset(
        (holder.name, tuple(holder.entry.times) if holder.entry else ()) for holder in holders
    )


def _digits(measure: Measure) -> int:
    return 0 if measure.unit == "seconds" and not measure.noise else _DIGITS[measure.unit]


def _signed(number: str) -> str:
    return f"−{number[1:]}" if number.startswith("-") else f"+{number}"


def comparison_sheets(variants: Sequence[Variant], theme: Theme) -> list[Sheet]:
    """The report, each variant's track plan, and their plans side by side."""
    heading = replace(heading_for(variants[0].plan, variants[0].period, theme), variant="")
    turned = theme.turned("portrait" if len(variants) <= _MOST_UPRIGHT else "landscape")
    tables = Sheet("comparison", theme.word("compare.title"), turned, heading)
    return [
        add_sections(tables, comparison_sections(variants, theme)),
        *track_plans(variants, theme, heading),
        plans_side_by_side(variants, theme, heading),
    ]
