"""What a process chart says: its numbered steps, milestones and blocking times."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.columns import Columns
from bahnhofsplan.processes.process import TRAIN, Process
from bahnhofsplan.sheets.behr.strips import Strips
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import resource_text
from bahnhofsplan.station.station import ProcessKind

_MOST_BRACKETS = 6
_MOST_RESOURCES = 3
_MOST_COLUMNS = 24


class BlockingBracket(NamedTuple):
    """A blocking time. Where several are drawn as one, `ends` holds each one's end."""

    name: str
    start: int
    ends: tuple[int, ...]
    columns: tuple[str, ...]


class ChartNote(NamedTuple):
    """A line of the list beside the chart."""

    time: int
    key: str
    text: str
    bold: bool = False


class BlockingTimes:
    """For how long a process excludes each column, gathered as Müller's T1, T2, ..."""

    def __init__(self, columns: Columns) -> None:
        self._numbers = [column.number for column in columns]
        self._strips = Strips()
        for column in columns:
            self._strips.add_column([process.claims for process in column.processes])

    def of(self, process: Process) -> list[BlockingBracket]:
        hatchings = self._strips.areas(process.claims, None).hatchings
        longest = self._strips.longest_by_column(hatchings)
        # Where there would be too many brackets, those that begin together are drawn as one.
        by_start_only = len(set(longest.values())) > _MOST_BRACKETS
        groups: defaultdict[Interval, list[int]] = defaultdict(list)
        for column, (start, end) in sorted(longest.items()):
            groups[start, 0 if by_start_only else end].append(column)
        brackets = []
        for number, ((start, _), columns) in enumerate(sorted(groups.items()), 1):
            ends = sorted({longest[column][1] for column in columns})
            numbers = tuple(self._numbers[column] for column in columns)
            brackets.append(BlockingBracket(f"T{number}", start, tuple(ends), numbers))
        return brackets


def step_seconds(duration: int, theme: Theme) -> str:
    """With a tenth only below ten seconds, and only if it is not 0."""
    text = theme.number(duration / SECOND, 1 if duration < 10 * SECOND else 0)
    return text.removesuffix(theme.word("frame.decimal_sign") + "0")


def bracket_text(bracket: BlockingBracket, theme: Theme) -> str:
    """Its length, or the shortest and the longest."""
    shortest = step_seconds(bracket.ends[0] - bracket.start, theme)
    longest = step_seconds(bracket.ends[-1] - bracket.start, theme)
    return f"{shortest} s" if shortest == longest else f"{shortest}–{longest} s"


def step_numbers(process: Process) -> dict[int, int]:
    """For each action's index, its number in the order of time."""
    order = sorted(range(len(process.actions)), key=lambda index: process.actions[index].start)
    return {index: number for number, index in enumerate(order, 1)}


def person_text(person: str, process: Process, theme: Theme) -> str:
    """The heading of a person's column, or of the train's."""
    if person == TRAIN:
        return theme.word(
            "chart.shunting" if process.kind is ProcessKind.SHUNTING else "chart.train"
        )
    return theme.term("terms", person)


def notes_of(process: Process, brackets: list[BlockingBracket], theme: Theme) -> list[ChartNote]:
    """The blocking times, steps and milestones, in the order of time."""
    notes = []
    for bracket in brackets:
        text = _blocking_text(process, bracket, theme)
        notes.append(ChartNote(bracket.start, bracket.name, text, bold=True))
    notes += _steps(process, theme)
    for time, english, german in process.milestones:
        when = f"{'−' if time < 0 else '+'}{step_seconds(abs(time), theme)} s"
        notes.append(ChartNote(time, "◀", f"{theme.pick(english, german)} ({when})"))
    return sorted(notes, key=lambda note: note.time)


def _steps(process: Process, theme: Theme) -> Iterator[ChartNote]:
    for index, number in step_numbers(process).items():
        action = process.actions[index]
        words = theme.pick(action.english, action.german)
        yield ChartNote(action.start, f"{number}.", f"{words} ({action.phase})")


def _blocking_text(process: Process, bracket: BlockingBracket, theme: Theme) -> str:
    names: dict[Resource, str] = {}
    for claim in process.claims:
        in_bracket = claim.start == bracket.start and claim.end in bracket.ends
        if in_bracket and not claim.resource.is_section:
            names[claim.resource] = resource_text(claim.resource, theme)
    resources = list(names.values())
    text = theme.word(
        "chart.blocks",
        time=bracket_text(bracket, theme),
        columns=_listed(list(bracket.columns), _MOST_COLUMNS),
    )
    return f"{text} ({_listed(resources, _MOST_RESOURCES)})" if resources else text


def _listed(names: list[str], most: int) -> str:
    return ", ".join(names[:most]) + (", …" if len(names) > most else "")
