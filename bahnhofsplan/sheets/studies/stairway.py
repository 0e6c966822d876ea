"""The blocking-time stairway: resources across, time down."""

from collections.abc import Iterator, Sequence
from math import ceil

from bahnhofsplan.core.claims import Claim, Use
from bahnhofsplan.core.clock import DAY, MINUTE, format_clock
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.sheets.drawing.fonts import SMALLEST, shorten
from bahnhofsplan.sheets.drawing.labels import LabelPlacer
from bahnhofsplan.sheets.drawing.shapes import WHITE, Bounds, Page, Style, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet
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
_SCALES = (3.0, 24.0)  # mm a minute, the least and the most
_FILLS = 5


def stairway_sections(stairway: Stairway, theme: Theme) -> list[ReportSection]:
    words = StudyWording(theme, "headways")
    blocks = (
        (
            stair.name,
            resource_text(claim.resource, theme),
            words(f"use_{claim.mode.use}"),
            format_clock(claim.start),
            format_clock(claim.end),
            words.seconds(claim.end - claim.start),
        )
        for stair in stairway.stairs
        for claim in stair.claims
        if claim.resource in stairway.resources
    )
    followings = (
        (
            own.first.name,
            own.second.name,
            words.seconds(own.planned),
            whole_seconds(own.least) if own.least else NOTHING,
            words.seconds(own.planned - own.least.time) if own.least else NOTHING,
            resource_text(own.least.resource, theme) if own.least else NOTHING,
        )
        for own in stairway.followings
    )
    following = words.table("followings", followings, words("followings_note"))
    return without_empty_tables([words.table("blocks", blocks), following])


def stairway_sheet(
    stairway: Stairway, conflicts: Sequence[Conflict], theme: Theme, heading: Heading
) -> Sheet:
    words = StudyWording(theme, "headways")
    legend = [LegendItem(s.name, _fill(theme, n)) for n, s in enumerate(stairway.stairs[:30])]
    legend += [LegendItem(words("conflict"), theme.style("frame.conflict"))] * bool(conflicts)
    legend.append(LegendItem(words("narrow")))
    sheet = Sheet("stairway", words("stairway"), theme.turned("landscape"), heading, legend)
    claims = [claim for stair in stairway.stairs for claim in stair.claims]
    if not (claims and stairway.resources):
        return sheet
    start = min(claim.start for claim in claims) // MINUTE * MINUTE
    end = -(-max(claim.end for claim in claims) // MINUTE) * MINUTE
    height, room = sheet.body.height - _HEAD - 3, sheet.body.width - LABEL_WIDTH - 3
    scale = min(max(0.999 * height * MINUTE / (end - start), _SCALES[0]), _SCALES[1])
    count = len(stairway.resources)
    size = ceil(count / ceil(count * _NARROWEST / room))
    for span in split_period(start, end, height, scale):
        if any(claim.start < span[1] and claim.end > span[0] for claim in claims):
            axis = TimeAxis(*span, sheet.body.top + _HEAD + 1, scale)
            for first in range(0, count, size):
                resources = stairway.resources[first : first + size]
                panel = _StairPanel(sheet, axis, resources, min(room / size, _WIDEST))
                panel.draw(sheet.add_page(period=period_text(*span)), stairway.stairs, conflicts)
    return sheet


def _fill(theme: Theme, index: int) -> Style:
    return theme.style(f"studies.stair_{index % _FILLS + 1}")


class _StairPanel:
    def __init__(
        self, sheet: Sheet, axis: TimeAxis, resources: Sequence[Resource], width: float
    ) -> None:
        self._theme, self._axis, self._width = sheet.theme, axis, width
        self._left = sheet.body.left + LABEL_WIDTH + 3
        self._lefts = {name: self._left + n * width for n, name in enumerate(resources)}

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
        drawn = [list(self._boxes(stair.claims)) for stair in stairs]
        for index, (stair, boxes) in enumerate(zip(stairs, drawn, strict=True)):
            for bounds in boxes:
                page.rect(bounds, _fill(theme, index), tag(train=stair.name))
        for bounds in self._boxes(self._collisions(conflicts)):
            page.rect(bounds, theme.style("frame.conflict"), tag(role="conflict"))
        placer = LabelPlacer(page, area)
        for stair, boxes in zip(stairs, drawn, strict=True):
            if boxes:
                spot = Bounds(*boxes[0].centre, *boxes[0].centre)
                placer.place_near(spot, shorten(stair.name, 40, 7), 7, bold=True, backing=WHITE)

    def _collisions(self, conflicts: Sequence[Conflict]) -> list[Claim]:
        return [
            Claim(own.resource, own.start + lap, own.end + lap)
            for conflict in conflicts
            for own in conflict.collisions
            for lap in (-DAY, 0, DAY)
        ]

    def _boxes(self, claims: Sequence[Claim]) -> Iterator[Bounds]:
        for claim in claims:
            span = self._axis.clip(claim.start, claim.end)
            if span and (left := self._lefts.get(claim.resource)) is not None:
                inset = 0 if claim.mode.use is Use.RUN else 0.3 * self._width
                yield Bounds(left + inset, span[0], left + self._width - inset, span[1])
