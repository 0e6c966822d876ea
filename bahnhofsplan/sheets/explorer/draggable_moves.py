"""The shunting moves that can be dragged, each with its windows and what is in its way."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.errors import InputError
from bahnhofsplan.plan.movements import Holder, Movement
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.sheet import joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.explorer.board import Board, Json
from bahnhofsplan.sheets.explorer.holders import Holders
from bahnhofsplan.sheets.explorer.parcels import Parcels
from bahnhofsplan.sheets.explorer.track_traces import TrackTraces
from bahnhofsplan.sheets.phrases import process_text
from bahnhofsplan.sheets.printing.plan_set import PlanSet
from bahnhofsplan.shunting.composer import JobComposer
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.candidates import candidates
from bahnhofsplan.windows.finder import WindowFinder
from bahnhofsplan.windows.leeway import Leeway, Turn
from bahnhofsplan.windows.obstacles import NEVER, Obstacle, by_holder
from bahnhofsplan.windows.starts import Window
from bahnhofsplan.windows.trial import Trial


class Moves:
    def __init__(
        self, drawn: PlanSet, board: Board, tracks: TrackTraces, holders: Holders, parcels: Parcels
    ) -> None:
        self._drawn, self._board, self._tracks = drawn, board, tracks
        self._holders, self._parcels = holders, parcels
        self._finders: dict[int, WindowFinder] = {}
        self._shared: dict[Hashable, int] = {}

    def data(self) -> list[Json]:
        if not self._board.sheets:
            return []
        return [*sorted(self._planned(), key=lambda move: move["time"]), *self._declared()]

    def _planned(self) -> Iterator[Json]:
        for working in self._drawn.plan.workings:
            for entry in working.entries:
                legs = working.movements_of(entry)
                if entry.is_train or all(m.process.kind is not ProcessKind.SHUNTING for m in legs):
                    continue
                shown_at = self._holders.shown_at(legs[0])
                if shown_at is not None:
                    yield self._planned_move(Leeway(self._drawn.plan, working, entry), shown_at)

    def _planned_move(self, leeway: Leeway, shown_at: int) -> Json:
        legs, shift = leeway.trial.movements, shown_at - leeway.time
        finder = self._finder(shift)
        room = self._room(finder, leeway.trial, leeway.windows_by(finder), shift)
        room["earliest"] = self._turn(leeway.earliest, shift)
        room["latest"] = self._turn(leeway.latest, shift)
        move = self._move(leeway.entry.name, legs, legs[0].days, room)
        return move | {"time": shown_at, "holders": [self._holders.numbers[leg] for leg in legs]}

    def _declared(self) -> Iterator[Json]:
        """A job that has several ways through the layout is offered once for each."""
        plan, selection = self._drawn.plan, self._drawn.selection
        days = plan.calendar.every_day if selection.days is None else selection.days
        finder = self._finder(0)
        for key, title in _titles(plan).items():
            try:
                ways = candidates(plan, Entry(key, process=key, time=0))
            except InputError:  # it needs a train, or cannot be done; `window` says which
                yield {"name": joined(key, title), "legs": []}
                continue
            for number, way in enumerate(ways, 1):
                which = self._drawn.theme.word("explorer.way", number=number)
                name = joined(key, title, which if len(ways) > 1 else "")
                trial = replace(way.trial, days=days)
                room = self._room(finder, trial, finder.windows(trial))
                room |= {"earliest": (-NEVER, None), "latest": (NEVER, None)}
                yield self._move(name, way.movements, days & way.movements[0].days, room)

    def _finder(self, shift: int) -> WindowFinder:
        """For the board's period, on a clock that is `shift` behind the board's."""
        if shift not in self._finders:
            selection = self._drawn.selection
            start, end = selection.start - shift, selection.end - SECOND - shift
            self._finders[shift] = WindowFinder(self._drawn.plan.occupancy, start, end)
        return self._finders[shift]

    def _move(self, name: str, movements: Sequence[Movement], days: int, room: Json) -> Json:
        theme, first = self._drawn.theme, movements[0]
        legs = [
            {
                "offset": movement.time - first.time,
                "stamp": self._board.stamp(movement.process),
                "trace": self._tracks.of_process(movement.process),
                "columns": self._board.columns_of(movement.process),
            }
            for movement in movements
        ]
        return {
            "name": name,
            "days": self._drawn.plan.calendar.describe(days, theme.language),
            "text": _way_text(movements, theme),
            "legs": legs,
            "leeway": self._parcels.add_json(room),
        }

    def _room(
        self, finder: WindowFinder, trial: Trial, windows: Iterable[Window], shift: int = 0
    ) -> Json:
        """Its windows, and what lies between them.

        Moves with the same claims share one list, from which the page drops their own working.
        """
        rigid = [moving for moving in trial.moving_claims if not moving.stretches]
        key = (*(moving.key for moving in rigid), shift)
        if key not in self._shared:
            shared: list[Obstacle] = []
            for moving in rigid:
                shared += finder.for_a_stranger(trial, moving)
            self._shared[key] = self._parcels.add_json(self._obstacles(shared, shift))
        unshared: list[Obstacle] = []
        for moving in trial.moving_claims:
            if moving.stretches:
                unshared += finder.obstacles(trial, moving)
            else:
                unshared += finder.among_partners(trial, moving)
        return {
            "windows": [self._window(window, shift) for window in windows],
            "shared": self._shared[key],
            "own": self._obstacles(unshared, shift),
        }

    def _window(self, window: Window, shift: int) -> tuple[int, int, int | None, int | None]:
        opener = self._number(window.after.holder if window.after else None)
        closer = self._number(window.before.holder if window.before else None)
        return window.earliest + shift, window.latest + shift, opener, closer

    def _obstacles(
        self, obstacles: Iterable[Obstacle], shift: int
    ) -> list[tuple[int, int, int | None]]:
        return [
            (start + shift, end + shift, self._number(cause.holder))
            for start, end, cause, _ in by_holder(obstacles)
        ]

    def _turn(self, turn: Turn, shift: int) -> tuple[int, int | None]:
        return turn.time + shift, self._number(turn.movement)

    def _number(self, holder: Holder | None) -> int | None:
        return self._holders.numbers[holder] if holder else None


def _titles(plan: Plan) -> dict[str, str]:
    """The station's shunting processes and jobs."""
    processes, composer = plan.book.declared.items(), plan.arranger.composer
    jobs = composer.yard.jobs if isinstance(composer, JobComposer) else {}
    titles = {
        key: process.title for key, process in processes if process.kind is ProcessKind.SHUNTING
    }
    return titles | {key: job.title for key, job in jobs.items()}


def _way_text(movements: Sequence[Movement], theme: Theme) -> str:
    """Of several legs, the tracks in turn."""
    if len(movements) == 1:
        return process_text(movements[0].process, theme)
    ends = (end for m in movements for end in (m.process.origin, m.process.destination) if end)
    return " → ".join(end for end, _ in groupby(ends))
