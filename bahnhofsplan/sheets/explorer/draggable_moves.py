"""The shunting moves that can be dragged, each with its windows and what is in its way."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.errors import InputError
from bahnhofsplan.plan.movements import Movement
from bahnhofsplan.plan.occupancy import Held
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
from bahnhofsplan.windows.gaps import Obstacle
from bahnhofsplan.windows.leeway import Bound, Leeway, LeewayFinder


class Moves:
    def __init__(
        self, drawn: PlanSet, board: Board, tracks: TrackTraces, holders: Holders, parcels: Parcels
    ) -> None:
        self._drawn, self._board, self._tracks = drawn, board, tracks
        self._holders, self._parcels = holders, parcels
        self._finder = LeewayFinder(drawn.plan.occupancy)
        self._period = (drawn.selection.start, drawn.selection.end - SECOND)
        self._shared: dict[tuple[int, int], int] = {}

    def data(self) -> list[Json]:
        if not self._board.sheets:
            return []
        return [*sorted(self._planned(), key=lambda move: move["time"]), *self._declared()]

    def _planned(self) -> Iterator[Json]:
        for working in self._drawn.plan.workings:
            for entry in (entry for entry in working.entries if not entry.is_train):
                own = [movement for movement in working.movements if movement.entry is entry]
                at = self._holders.shown_at(own[0])
                if at is not None and any(m.process.kind is ProcessKind.SHUNTING for m in own):
                    shift = at - own[0].time
                    start, end = (time - shift for time in self._period)
                    leeway = self._finder.of_row(working, entry, start, end)
                    holders = [self._holders.numbers[movement] for movement in own]
                    move = self._move(entry.name, own, own[0].days, leeway, shift)
                    yield move | {"time": at, "holders": holders}

    def _declared(self) -> Iterator[Json]:
        """A job that has several ways through the layout is offered once for each."""
        plan, selection = self._drawn.plan, self._drawn.selection
        days = plan.calendar.every_day if selection.days is None else selection.days
        for key, title in _titles(plan).items():
            try:
                ways = candidates(plan, Entry(key, process=key, time=0))
            except InputError:  # it needs a train, or cannot be done; `window` says which
                yield {"name": joined(key, title), "legs": []}
                continue
            for number, way in enumerate(ways, 1):
                which = self._drawn.theme.word("explorer.way", number=number) * (len(ways) > 1)
                leeway = self._finder.of_candidate(way.working, days, *self._period)
                name, movements = joined(key, title, which), way.movements
                yield self._move(name, movements, days & movements[0].days, leeway)

    def _move(
        self, name: str, movements: Sequence[Movement], days: int, leeway: Leeway, shift: int = 0
    ) -> Json:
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
            "leeway": self._parcels.add_json(self._leeway(leeway, shift)),
        }

    def _leeway(self, leeway: Leeway, shift: int) -> Json:
        key = (id(leeway.shared), shift)
        if key not in self._shared:
            self._shared[key] = self._parcels.add_json(self._obstacles(leeway.shared, shift))
        return {
            "windows": [
                (
                    w.earliest + shift,
                    w.latest + shift,
                    self._number(w.after),
                    self._number(w.before),
                )
                for w in leeway.windows
            ],
            "shared": self._shared[key],
            "own": self._obstacles(leeway.own, shift),
            "earliest": self._bound(leeway.earliest, shift),
            "latest": self._bound(leeway.latest, shift),
        }

    def _obstacles(self, found: Sequence[Obstacle], shift: int) -> list[tuple[int, int, int]]:
        numbers = self._holders.numbers
        return [(start + shift, end + shift, numbers[held.holder]) for start, end, held in found]

    def _number(self, held: Held | None) -> int | None:
        return self._holders.numbers[held.holder] if held else None

    def _bound(self, bound: Bound, shift: int) -> tuple[int, int | None]:
        return bound.time + shift, self._holders.numbers[bound.movement] if bound.movement else None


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
