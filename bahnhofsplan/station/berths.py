"""Where a train stops on a track, and at which signal it leaves."""

from dataclasses import dataclass

from bahnhofsplan.station.layout import JUNCTIONS, MAIN_SIGNALS, Layout, Step, Usage, steps_along
from bahnhofsplan.station.spans import length_of
from bahnhofsplan.station.station import Track


@dataclass(frozen=True, slots=True)
class Berth:
    """A track or sector in one direction."""

    steps: tuple[Step, ...]  # along which a train stands; its head is at the end of the last
    onward: tuple[Step, ...]  # from there to the signal, or as far as there is only one way
    signal: str  # the key of the signal at which it leaves; empty if there is none

    @property
    def last(self) -> Step:
        return (self.steps + self.onward)[-1]


def berth_of(
    layout: Layout, track: Track, sector: str, rightward: bool, *, whole: bool = False
) -> Berth:
    """Along the platform; for a train that draws up to the end of the `whole` track, along that."""
    steps = steps_along(_edges_stood_on(layout, track, sector, whole), rightward)
    walk = _walk_to_signal(layout, track, steps[-1])
    onward = tuple(walk[1:])
    signal = layout.ahead(walk[-1]).key if layout.faces(walk[-1], MAIN_SIGNALS) else ""
    if signal and not any(layout.behind(step).kind in JUNCTIONS for step in onward):
        return Berth(steps, onward, signal)
    return _cut_at_signal(layout, steps) or Berth(steps, onward, signal)


def _edges_stood_on(layout: Layout, track: Track, sector: str, whole: bool) -> range:
    edges = list(track.edges)
    if sector:
        edges = [index for index in edges if layout.edges[index].sector == sector]
    at_platform = [index for index in edges if layout.edges[index].usage is Usage.PLATFORM]
    if at_platform and not whole:
        edges = at_platform
    return range(edges[0], edges[-1] + 1)


def _cut_at_signal(layout: Layout, steps: tuple[Step, ...]) -> Berth | None:
    """A signal just short of the platform's end is the one to stop at, not one beyond switches."""
    half = length_of(layout, steps) / 2
    for count in range(len(steps) - 1, 0, -1):
        shorter = steps[:count]
        if length_of(layout, shorter) < half:
            break
        if layout.faces(shorter[-1], MAIN_SIGNALS):
            return Berth(shorter, (), layout.ahead(shorter[-1]).key)
    return None


def _walk_to_signal(layout: Layout, track: Track, start: Step) -> list[Step]:
    """Along the track, and beyond it for as long as there is only one way."""
    walk = [start]
    while not layout.faces(walk[-1], MAIN_SIGNALS):
        choices = layout.steps_after(walk[-1])
        on_track = [step for step in choices if step.edge in track.edges]
        choices = on_track or choices
        if len(choices) != 1 or choices[0] in walk:
            break
        walk.append(choices[0])
    return walk
