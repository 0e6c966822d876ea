"""Process charts: who does what when, at 1 mm = 2 s (Müller 1940, A.3, figures 81 to 84)."""

from collections.abc import Iterator, Sequence
from functools import partial

from bahnhofsplan.core.clock import MINUTE, SECOND, round_down
from bahnhofsplan.plan.columns import Columns
from bahnhofsplan.processes.process import TRAIN, Action, Process
from bahnhofsplan.sheets.behr.chart_notes import (
    BlockingBracket,
    BlockingTimes,
    bracket_text,
    notes_of,
    person_text,
    step_numbers,
    step_seconds,
)
from bahnhofsplan.sheets.drawing.fonts import line_height, shorten, text_width, wrap
from bahnhofsplan.sheets.drawing.labels import spread
from bahnhofsplan.sheets.drawing.shapes import WHITE, Bounds, Page, label, tag
from bahnhofsplan.sheets.drawing.sheet import (
    Heading,
    LegendItem,
    Sheet,
    check_page_count,
    joined,
    legend_item,
)
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import LABEL_WIDTH, TimeAxis, split_period
from bahnhofsplan.sheets.phrases import process_caption
from bahnhofsplan.station.staff import Symbol
from bahnhofsplan.station.station import Station

NAME = "process-charts"
MM_PER_MINUTE = 30.0
_HEAD = 13.0  # the caption and the persons' names
_BRACKET = 4.2
_NOTES = 58.0  # the least width of the list
_KEY = 5.0
_ROW = 2.75
_NUMBER = 3.2
_TIME_UNIT = 10 * SECOND

_SIGN = 2.2  # the side of an action's sign; they follow Müller's figure 82
# Strokes across the sign's square, whose corners are (0, 0) and (1, 1).
_STROKES: dict[Symbol, tuple[tuple[float, float, float, float], ...]] = {
    Symbol.ROUTE_LEVER: ((0, 0, 1, 1), (1, 0, 0, 1)),
    Symbol.BLOCK_FIELD: ((0.5, 0, 0.5, 1), (0, 0.5, 1, 0.5)),
    Symbol.HAND_SIGNAL: ((0, 1, 0.5, 0), (0.5, 0, 1, 1)),
    Symbol.NOTICE: ((0, 0.15, 1, 0.15), (0, 0.5, 1, 0.5), (0, 0.85, 1, 0.85)),
    Symbol.ORDER: ((0, 0.5, 0.5, 0), (0, 1, 1, 0), (0.5, 1, 1, 0.5)),
    Symbol.MESSAGE: ((0, 0.7, 0.33, 0.25), (0.33, 0.25, 0.66, 0.75), (0.66, 0.75, 1, 0.3)),
    Symbol.WAIT: ((0.35, 0, 0.35, 1), (0.65, 0, 0.65, 1)),
}
_UNFRAMED = (Symbol.NOTICE, Symbol.WAIT)


def process_charts(
    station: Station,
    columns: Columns,
    processes: Sequence[Process],
    theme: Theme,
    heading: Heading,
) -> Sheet:
    """One chart below the other; a long process goes on over several."""
    theme = theme.turned("portrait")
    sheet = Sheet(NAME, theme.word("chart.title"), theme, heading, _legend(theme, processes))
    body = sheet.body
    blocking = BlockingTimes(columns)
    pages: list[list[tuple[_ProcessChart, TimeAxis, float]]] = []
    y = body.bottom
    for process in processes:
        chart = _ProcessChart(sheet, station, process, columns.label(process), blocking.of(process))
        for start, end in chart.periods():
            height = chart.height(start, end)
            if y + _HEAD + height > body.bottom:
                pages.append([])
                y = body.top
            axis = TimeAxis(start, end, y + _HEAD, MM_PER_MINUTE, relative=True)
            pages[-1].append((chart, axis, min(axis.origin + height, body.bottom)))
            y += _HEAD + height + 5
    check_page_count(len(pages), sheet.title)
    for charts in pages:
        page = sheet.add_page(", ".join(dict.fromkeys(chart.name for chart, _, _ in charts)))
        for chart, axis, bottom in charts:
            chart.draw(page, axis, bottom)
    return sheet


def _legend(theme: Theme, processes: Sequence[Process]) -> list[LegendItem]:
    def arrow(page: Page, bounds: Bounds) -> None:
        y = bounds.centre[1]
        page.arrow([(bounds.left, y), (bounds.right, y)], theme.style("behr.waits_for"))

    used = {action.symbol for process in processes for action in process.actions}
    signs = []
    for symbol in Symbol:
        if symbol in used:
            words = theme.word(f"chart.{symbol.name.lower()}")
            signs.append(LegendItem(words, partial(_draw_sign, symbol, theme)))
    return [
        *signs,
        LegendItem(theme.word("chart.waits_for"), arrow),
        legend_item(theme, "chart.reference", "behr.time_line"),
        LegendItem(theme.word("chart.scale")),
        LegendItem(theme.word("chart.phases")),
    ]


class _ProcessChart:
    def __init__(
        self,
        sheet: Sheet,
        station: Station,
        process: Process,
        name: str,
        brackets: list[BlockingBracket],
    ) -> None:
        self.name, self._process, self._brackets = name, process, brackets
        theme, body = sheet.theme, sheet.body
        self._theme, self._body = theme, body
        self._caption = joined(name, process_caption(process, station, theme))
        self._numbers = step_numbers(process)
        people = dict.fromkeys(process.actions[index].person for index in self._numbers)
        people.pop(TRAIN, None)
        self._people = [*people, TRAIN]
        self._left = body.left + LABEL_WIDTH
        lanes = min(_BRACKET * max(4, len(brackets)), body.width / 4)
        self._lane = min(_BRACKET, lanes / max(1, len(brackets)))
        self._width = min(24.0, (body.right - self._left - lanes - _NOTES) / len(self._people))
        self._right = self._left + self._width * len(self._people)
        self._notes_left = self._right + lanes + 3
        room = body.right - self._notes_left - _KEY
        self._notes = [
            (note, wrap(note.text, room, 7, note.bold, most=4))
            for note in notes_of(process, brackets, theme)
        ]

    def periods(self) -> Iterator[tuple[int, int]]:
        """Parts that each fit on a page; one with too many notes is halved."""
        process = self._process
        times = [0, *(milestone.time for milestone in process.milestones)]
        for bracket in self._brackets:
            times += (bracket.start, *bracket.ends)
        for action in process.actions:
            times += (action.start, action.end)
        first = round_down(min(times), _TIME_UNIT)
        last = round_down(max(times), _TIME_UNIT) + _TIME_UNIT
        room = self._body.height - _HEAD - 1.5
        waiting = split_period(first, last, room, MM_PER_MINUTE)[::-1]
        while waiting:
            start, end = waiting.pop()
            if self.height(start, end) > room + 0.01 and end - start > 2 * SECOND:
                middle = (start + end) // (2 * SECOND) * SECOND
                waiting += [(middle, end), (start, middle)]
            elif any(start <= time <= end for time in times):  # else every bar only runs on
                yield start, end

    def height(self, start: int, end: int) -> float:
        notes = sum(len(lines) for note, lines in self._notes if start <= note.time < end)
        return max((end - start) / MINUTE * MM_PER_MINUTE, (notes + 1) * line_height(7))

    def draw(self, page: Page, axis: TimeAxis, bottom: float) -> None:
        self._draw_frame(page, axis)
        self._draw_arrows(page, axis)
        self._draw_milestones(page, axis)
        for person in self._people:
            self._draw_person(page, axis, person, bottom)
        for index, bracket in enumerate(self._brackets):
            self._draw_bracket(page, axis, bracket, self._right + (index + 1) * self._lane)
        self._write_notes(page, axis, bottom)

    def _x(self, person: str) -> float:
        return self._left + self._people.index(person) * self._width + 2.4

    def _draw_frame(self, page: Page, axis: TimeAxis) -> None:
        theme = self._theme
        area = axis.area(self._left, self._right)
        words = shorten(self._caption, self._body.right - self._left, 9, True)
        page.text(self._left, area.top - _HEAD + 3, words, 9, bold=True)
        head = area._replace(top=area.top - 8, bottom=area.top)
        page.rect(head, theme.style("frame.table_head"))
        axis.draw(page, theme, self._left, self._right)
        for index, person in enumerate(self._people):
            left = self._left + index * self._width
            page.rect(
                Bounds(left, head.top, left + self._width, area.bottom), theme.style("behr.column")
            )
            lines = wrap(person_text(person, self._process, theme), self._width - 1, 6.5, True, 3)
            top = head.centre[1] - len(lines) * line_height(6.5) / 2 + 0.2
            page.paragraph(left + self._width / 2, top, lines, 6.5, bold=True, anchor="middle")
        if axis.start <= 0 <= axis.end:
            y = axis.at(0)
            page.line(self._left, y, self._notes_left - 2, y, theme.style("behr.time_line"))

    def _draw_arrows(self, page: Page, axis: TimeAxis) -> None:
        actions = self._process.actions
        style = self._theme.style("behr.waits_for")
        for action in actions:
            for index in action.waits_for:
                awaited = actions[index]
                if awaited.person == action.person or not axis.start <= action.start < axis.end:
                    continue
                start, end = self._x(awaited.person), self._x(action.person)
                y = axis.at(action.start)
                since = axis.at(max(axis.start, min(awaited.end, action.start)))
                tip = end - 0.8 if start < end else end + 0.8
                page.arrow([(start, since), (start, y), (tip, y)], style, tag(role="waits"), 1.2)

    def _draw_person(self, page: Page, axis: TimeAxis, person: str, bottom: float) -> None:
        x = self._x(person)
        beginning_here: list[tuple[int, Action]] = []
        for index, number in self._numbers.items():
            action = self._process.actions[index]
            if action.person != person:
                continue
            if span := axis.clip(action.start, action.end):
                name = "frame.black" if action.symbol is Symbol.RUN else "frame.grey"
                bar = Bounds(x - 0.8, span[0], x + 0.8, span[1])
                page.rect(bar, self._theme.style(name), tag(role="action", step=number))
            if axis.start <= action.start < axis.end:
                beginning_here.append((number, action))
        wanted = [axis.at(action.start) + 0.3 for _, action in beginning_here]
        tops = spread(wanted, [_ROW] * len(wanted), axis.origin + 0.3, bottom)
        for (number, action), top in zip(beginning_here, tops, strict=True):
            y = axis.at(min((action.start + action.end) / 2, action.start + 3 * SECOND))
            page.line(x + 0.8, y, x + 2.2, top + _ROW / 2, self._theme.style("behr.leader"))
            self._write_step(page, x + 2.4, top + _ROW / 2, number, action)

    def _write_step(self, page: Page, x: float, y: float, number: int, action: Action) -> None:
        """Its number, its sign and its duration, as far as the column has room for them."""
        room = self._width - 5.2
        if room < _NUMBER:
            return
        page.write(label(x, y, f"{number}.", 6, level="middle"), WHITE)
        if room >= _NUMBER + _SIGN:
            _draw_sign(
                action.symbol, self._theme, page, Bounds(x + _NUMBER, y, x + _NUMBER + _SIGN, y)
            )
        words = f"{step_seconds(action.end - action.start, self._theme)} s"
        if room >= _NUMBER + _SIGN + 0.7 + text_width(words, 6.5, True):
            text = label(x + _NUMBER + _SIGN + 0.7, y, words, 6.5, bold=True, level="middle")
            page.write(text, WHITE)

    def _draw_milestones(self, page: Page, axis: TimeAxis) -> None:
        for milestone in self._process.milestones:
            if axis.start <= milestone.time < axis.end:
                x, y = self._right, axis.at(milestone.time)
                page.line(self._x(TRAIN), y, x, y, self._theme.style("frame.line"))
                corners = [(x - 1.6, y), (x, y - 0.9), (x, y + 0.9)]
                page.polygon(corners, self._theme.style("frame.black"))

    def _draw_bracket(self, page: Page, axis: TimeAxis, bracket: BlockingBracket, x: float) -> None:
        span = axis.clip(bracket.start, bracket.ends[-1])
        if not span:
            return
        top, bottom = span
        style = self._theme.style("behr.bracket")
        page.line(x, top, x, bottom, style, tag(role="blocking", name=bracket.name))
        for time in (bracket.start, *bracket.ends):
            if axis.start <= time <= axis.end:
                page.line(x - 1.2, axis.at(time), x, axis.at(time), style)
        words = f"{bracket.name} = {bracket_text(bracket, self._theme)}"
        if text_width(words, 6.5, True) > bottom - top - 1:
            words = bracket.name
        if self._lane > 2.5:
            y = (top + bottom) / 2
            text = label(x, y, words, 6.5, bold=True, anchor="middle", level="middle", angle=90)
            page.write(text, WHITE)

    def _write_notes(self, page: Page, axis: TimeAxis, bottom: float) -> None:
        notes, wanted, heights = [], [], []
        for note, lines in self._notes:
            if axis.start <= note.time < axis.end:
                notes.append((note, lines))
                wanted.append(axis.at(note.time) - 1)
                heights.append(len(lines) * line_height(7))
        tops = spread(wanted, heights, axis.origin, bottom)
        for (note, lines), top in zip(notes, tops, strict=True):
            x = self._notes_left + _KEY
            page.text(x - 1, top, note.key, 7, bold=note.bold, anchor="end", level="top")
            page.paragraph(x, top, lines, 7, bold=note.bold)


def _draw_sign(symbol: Symbol, theme: Theme, page: Page, room: Bounds) -> None:
    """In the middle of `room`."""
    x, y = room.centre
    bounds = Bounds.at((x, y), _SIGN / 2)
    if symbol is Symbol.BUTTON:
        page.circle(x, y, _SIGN / 2, theme.style("frame.white"))
    elif symbol not in _UNFRAMED:
        page.rect(bounds, theme.style("frame.black" if symbol is Symbol.RUN else "frame.white"))
    for x1, y1, x2, y2 in _STROKES.get(symbol, ()):
        ends = (
            bounds.left + x1 * _SIGN,
            bounds.top + y1 * _SIGN,
            bounds.left + x2 * _SIGN,
            bounds.top + y2 * _SIGN,
        )
        page.line(*ends, theme.style("frame.line"))
