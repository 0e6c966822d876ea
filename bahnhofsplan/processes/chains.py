"""Times a chain of actions: one person does one thing at a time, and waits for the others."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.processes.process import Action
from bahnhofsplan.station.staff import Box, ChainStep, TimeElement

# Switches thrown where it is not known which lie right already (Müller 1940, A.4).
_USUAL_THROWS = {False: 4, True: 3}


@dataclass(frozen=True, slots=True)
class TimedPhase:
    """One phase of a chain, in milliseconds from its first action."""

    actions: tuple[Action, ...]
    duration: int
    locks_route: int
    locks_line: int
    frees: int

    @property
    def on_duty(self) -> tuple[int, int]:
        """From when to when it needs the box's people."""
        own = [action for action in self.actions if action.on_duty]
        return min((a.start for a in own), default=0), max((a.end for a in own), default=0)


def switches_thrown(box: Box, switches: int, *, shunting: bool) -> int:
    return min(switches, _USUAL_THROWS[shunting] - (box.signallers > 1))


def action_of(element: TimeElement, person: str, phase: str, start: int) -> Action:
    """A single time element outside any chain."""
    end = start + from_seconds(element.duration())
    german = element.german or element.name
    return Action(
        person,
        element.name,
        german,
        element.symbol,
        phase,
        start,
        end,
        element.source,
        (),
        element.spread,
    )


@lru_cache(maxsize=4096)
def time_phase(
    box: Box, steps: tuple[ChainStep, ...], phase: str, switches: int = 0, block_post: str = ""
) -> TimedPhase:
    people = {"signaller": box.name, "dispatcher": box.dispatcher, "block post": block_post}
    actions: list[Action] = []
    named: dict[str, tuple[int, ...]] = {}
    last_of: dict[str, int] = {}
    previous: tuple[int, ...] = ()
    locks: dict[str, int] = {}
    frees = None
    for step in steps:
        element, person = box.elements[step.element], people.get(step.by, step.by)
        awaited = previous if step.after is None else _indexes(named, step.after)
        start = max([actions[index].end for index in awaited] + [last_of.get(person, 0)])
        end = start + (from_seconds(element.duration(switches)) if person else 0)
        if person and not (element.per_switch and not switches):
            count = f" ({switches})" if element.per_switch else ""
            words = (step.text or element.name, step.text or element.german or element.name)
            on_duty = person in (box.name, box.dispatcher)
            actions.append(
                Action(
                    person,
                    words[0] + count,
                    words[1] + count,
                    element.symbol,
                    phase,
                    start,
                    end,
                    element.source,
                    awaited,
                    element.spread,
                    on_duty,
                )
            )
            last_of[person] = end
            awaited = (len(actions) - 1,)
        # A step that nobody does hands on what it would have waited for.
        previous = named[step.id] = awaited
        locks.setdefault(step.locks, start)
        frees = end if step.frees else frees
    duration = max((action.end for action in actions), default=0)
    frees = duration if frees is None else frees
    return TimedPhase(tuple(actions), duration, locks.get("route", 0), locks.get("line", 0), frees)


def _indexes(named: dict[str, tuple[int, ...]], names: Sequence[str]) -> tuple[int, ...]:
    return tuple(index for name in names for index in named[name])
