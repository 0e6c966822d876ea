"""The blocking-time stairway: resources across, time down."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import ceil

from bahnhofsplan.core.claims import Claim, Use
from bahnhofsplan.core.clock import DAY, MINUTE, format_clock, round_down, round_up
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.sheets.drawing.fonts import SMALLEST, shorten
from bahnhofsplan.sheets.drawing.labels import LabelPlacer
from bahnhofsplan.sheets.drawing.shapes import WHITE, Bounds, Page, Style, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, legend_item
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import LABEL_WIDTH, TimeAxis, period_text, split_period
from bahnhofsplan.sheets.phrases import resource_text
from bahnhofsplan.sheets.studies.headway_sheet import whole_seconds
from bahnhofsplan.sheets.studies.report_sections import (
    NOTHING,
    ReportSection,
    StudyWording,
    without_empty_tables,
)
from bahnhofsplan.studies.headways import Stair, Stairway

_HEAD = 30.0
_NARROWEST, _WIDEST = 3.2, 22.0  # columns
_LEAST_SCALE, _LARGEST_SCALE = 3.0, 24.0  # mm a minute
_FILLS = 5


def stairway_sections(stairway: Stairway, theme: Theme) -> list[ReportSection]:
    """Each blocking time, and the headway from each train to the next."""
    words = StudyWording(theme, "headways")
    blocks = words.table("blocks", _block_rows(stairway, words))
    followings = words.table(
        "followings", _following_rows(stairway, words), words("followings_note")
    )
    return without_empty_tables([blocks, followings])


def _block_rows(stairway: Stairway, words: StudyWording) -> Iterator[tuple[str, ...]]:
    for stair in stairway.stairs:
        for claim in stair.claims:
            if claim.resource in stairway.resources:
                yield (
                    stair.name,
                    resource_text(claim.resource, words.theme),
                    words(f"use_{claim.mode.use}"),
                    format_clock(claim.start),
                    format_clock(claim.end),
                    words.seconds(claim.end - claim.start),
                )


def _following_rows(stairway: Stairway, words: StudyWording) -> Iterator[tuple[str, ...]]:
    for following in stairway.followings:
        pair = following.first.name, following.second.name, words.seconds(following.planned)
        least = following.least
        if least and following.buffer is not None:
            buffer = words.seconds(following.buffer)
            yield *pair, whole_seconds(least), buffer, resource_text(least.resource, words.theme)
        else:
            yield *pair, NOTHING, NOTHING, NOTHING


def stairway_sheet(
    stairway: Stairway, conflicts: Sequence[Conflict], theme: Theme, heading: Heading
) -> Sheet:
    """Broken into pages by time and by resource; no pages if nothing is claimed."""
    words = StudyWording(theme, "headways")
    legend = [
        LegendItem(stair.name, _fill(theme, index))
        for index, stair in enumerate(stairway.stairs[:30])
    ]
    if conflicts:
        legend.append(legend_item(theme, "headways.conflict", "frame.conflict"))
    legend.append(LegendItem(words("narrow")))
    sheet = Sheet("stairway", words("stairway"), theme.turned("landscape"), heading, legend)
    claims = [claim for stair in stairway.stairs for claim in stair.claims]
    if not (claims and stairway.resources):
        return sheet
    start = round_down(min(claim.start for claim in claims), MINUTE)
    end = round_up(max(claim.end for claim in claims), MINUTE)
    height, room = sheet.body.height - _HEAD - 3, sheet.body.width - LABEL_WIDTH - 3
    scale = min(max(0.999 * height * MINUTE / (end - start), _LEAST_SCALE), _LARGEST_SCALE)
    count = len(stairway.resources)
    size = ceil(count / ceil(count * _NARROWEST / room))
    for period in split_period(start, end, height, scale):
        axis = TimeAxis(*period, sheet.body.top + _HEAD + 1, scale)
        if any(claim.start < axis.end and claim.end > axis.start for claim in claims):
            for first in range(0, count, size):
                resources = stairway.resources[first : first + size]
                panel = _StairPanel(sheet, axis, resources, min(room / size, _WIDEST))
                panel.draw(sheet.add_page(period=period_text(*period)), stairway.stairs, conflicts)
    return sheet


def _fill(theme: Theme, index: int) -> Style:
    return theme.style(f"studies.stair_{index % _FILLS + 1}")


class _StairPanel:
    def __init__(
        self, sheet: Sheet, axis: TimeAxis, resources: Sequence[Resource], width: float
    ) -> None:
        self._theme, self._axis, self._width = sheet.theme, axis, width
        self._left = sheet.body.left + LABEL_WIDTH + 3
        self._lefts = {name: self._left + index * width for index, name in enumerate(resources)}

    def draw(self, page: Page, stairs: Sequence[Stair], conflicts: Sequence[Conflict]) -> None:
        theme, axis = self._theme, self._axis
        area = axis.area(self._left, self._left + len(self._lefts) * self._width)
        axis.draw(page, theme, area.left, area.right)
        for resource, left in self._lefts.items():
            page.line(left, area.top, left, area.bottom, theme.style("frame.grid"))
            name = shorten(resource_text(resource, theme), _HEAD - 1, SMALLEST + 0.5)
            middle = left + self._width / 2
            page.text(middle, area.top - 1, name, SMALLEST + 0.5, level="middle", angle=90)
        page.rect(area, theme.style("frame.line"))
        drawn = [list(self._blocks(stair.claims)) for stair in stairs]
        for index, (stair, blocks) in enumerate(zip(stairs, drawn, strict=True)):
            for bounds in blocks:
                page.rect(bounds, _fill(theme, index), tag(train=stair.name))
        for bounds in self._blocks(self._collisions(conflicts)):
            page.rect(bounds, theme.style("frame.conflict"), tag(role="conflict"))
        placer = LabelPlacer(page, area)
        for stair, blocks in zip(stairs, drawn, strict=True):
            if blocks:
                spot = Bounds.at(blocks[0].centre)
                placer.place_near(spot, shorten(stair.name, 40, 7), 7, bold=True, backing=WHITE)

    def _collisions(self, conflicts: Sequence[Conflict]) -> list[Claim]:
        """Also a day earlier and later, since a stairway may run over midnight."""
        claims = []
        for conflict in conflicts:
            for collision, shift in product(conflict.collisions, (-DAY, 0, DAY)):
                claims.append(
                    Claim(collision.resource, collision.start + shift, collision.end + shift)
                )
        return claims

    def _blocks(self, claims: Sequence[Claim]) -> Iterator[Bounds]:
        for claim in claims:
            span = self._axis.clip(claim.start, claim.end)
            if span and (left := self._lefts.get(claim.resource)) is not None:
                inset = 0 if claim.mode.use is Use.RUN else 0.3 * self._width
                yield Bounds(left + inset, span[0], left + self._width - inset, span[1])
