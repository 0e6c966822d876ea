"""The track plan, and where paths and resources lie on it."""

from collections.abc import Hashable, Iterable, Sequence

from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.processes.process import Process
from bahnhofsplan.sheets.drawing.shapes import Point
from bahnhofsplan.sheets.drawing.svg import svg_text
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.explorer.board import Json
from bahnhofsplan.sheets.phrases import resource_text
from bahnhofsplan.sheets.schematic.geometry import Schematic
from bahnhofsplan.sheets.schematic.overlays import Highlight
from bahnhofsplan.sheets.schematic.track_plan import schematic_page
from bahnhofsplan.station.layout import Step
from bahnhofsplan.station.station import Station

_UNNAMED = (ResourceKind.SECTION, ResourceKind.EXCLUSION, ResourceKind.SIGNALLER)


class TrackTraces:
    """A trace is a path with the resources that go with it. Without a layout it has only names."""

    def __init__(self, station: Station, theme: Theme) -> None:
        self._theme = theme
        self.svg = ""
        self._schematic: Schematic | None = None
        if drawn := schematic_page(station, theme):
            page, self._schematic = drawn
            self.svg = svg_text(page)
        self.traces: list[Json] = []
        self._numbers: dict[Hashable, int] = {}
        self._processes: dict[Process, int] = {}

    def of_process(self, process: Process) -> int:
        if process not in self._processes:
            resources = (claim.resource for claim in process.claims)
            self._processes[process] = self.trace(resources, process.steps)
        return self._processes[process]

    def trace(self, resources: Iterable[Resource], steps: tuple[Step, ...] = ()) -> int:
        """Its number in `traces`."""
        key = (tuple(dict.fromkeys(resources)), steps)
        if key not in self._numbers:
            self._numbers[key] = len(self.traces)
            self.traces.append(self._traced(*key))
        return self._numbers[key]

    def _traced(self, resources: tuple[Resource, ...], steps: tuple[Step, ...]) -> Json:
        names = telling_names(resources, self._theme)
        if not (schematic := self._schematic):
            return {"names": names, "path": [], "lines": [], "points": []}
        highlight = Highlight.on(schematic.layout, resources)
        on_path = {step.edge for step in steps}
        return {
            "names": names,
            "path": _rounded(schematic.path(steps)),
            "lines": [
                _rounded(schematic.edges[edge]) for edge in highlight.edges if edge not in on_path
            ],
            "points": _rounded(
                schematic.points[key] for key in highlight.points if key in schematic.points
            ),
        }


def telling_names(resources: Sequence[Resource], theme: Theme) -> list[str]:
    """Switches, tracks and lines; the rest only if there is nothing else."""
    named = [name for name in resources if name.kind not in _UNNAMED] or resources
    return [resource_text(name, theme) for name in named]


def _rounded(points: Iterable[Point]) -> list[Point]:
    return [(round(x, 1), round(y, 1)) for x, y in points]
