"""Times a chain of actions: one person does one thing at a time, and waits for the others."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from bahnhofsplan.core.claims import Part
from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.processes.process import TRAIN, Action, Phase
from bahnhofsplan.station.staff import Box, ChainStep, TimeElement

# Switches thrown where it is not known which lie right already (Müller 1940, A.4).
_THROWS_FOR_A_TRAIN = 4
_THROWS_FOR_SHUNTING = 3


@dataclass(frozen=True)
class TimedPhase:
    """One phase of a chain, in milliseconds from its first action."""

    actions: tuple[Action, ...]
    duration: int
    locks_route: int
    locks_line: int
    frees: int

    @cached_property
    def duty_start(self) -> int:
        """From when it needs the box's people."""
        return min((action.start for action in self.actions if action.on_duty), default=0)

    @cached_property
    def duty_end(self) -> int:
        return max((action.end for action in self.actions if action.on_duty), default=0)


def switches_thrown(box: Box, switches: int, *, shunting: bool) -> int:
    """How many of a route's switches are taken to need throwing; a second signaller saves one."""
    usual = _THROWS_FOR_SHUNTING if shunting else _THROWS_FOR_A_TRAIN
    if box.signallers > 1:
        usual -= 1
    return min(switches, usual)


def train_action(element: TimeElement, phase: Phase, start: int) -> Action:
    """A single time element outside any chain, in the train's own column."""
    end = start + from_seconds(element.duration())
    german = element.german or element.name
    return Action(
        TRAIN,
        element.name,
        german,
        element.symbol,
        phase,
        start,
        end,
        element.source,
        spread=element.spread,
    )


@lru_cache(maxsize=4096)
def time_phase(
    box: Box, steps: tuple[ChainStep, ...], phase: Phase, switches: int = 0, block_post: str = ""
) -> TimedPhase:
    """Each step begins as soon as its person is free and the steps that it awaits are done."""
    people = {"signaller": box.name, "dispatcher": box.dispatcher, "block post": block_post}
    actions: list[Action] = []
    actions_of_step: dict[str, tuple[int, ...]] = {}
    previous: tuple[int, ...] = ()
    busy_until: dict[str, int] = {}
    locks: dict[str, int] = {}
    frees = None
    for step in steps:
        element = box.elements[step.element]
        person = people.get(step.by, step.by)
        awaited = previous if step.after is None else _indexes(actions_of_step, step.after)
        start = busy_until.get(person, 0)
        for index in awaited:
            start = max(start, actions[index].end)
        if person and (switches or not element.per_switch):
            end = busy_until[person] = start + from_seconds(element.duration(switches))
            english, german = _wording(step, element, switches)
            on_duty = person in (box.name, box.dispatcher)
            actions.append(
                Action(
                    person,
                    english,
                    german,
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
            previous = (len(actions) - 1,)
        else:
            # A step that nobody does hands on what it would have waited for.
            end = start
            previous = awaited
        actions_of_step[step.id] = previous
        locks.setdefault(step.locks, start)
        if step.frees:
            frees = end
    duration = max((action.end for action in actions), default=0)
    return TimedPhase(
        tuple(actions),
        duration,
        locks_route=locks.get(Part.ROUTE, 0),
        locks_line=locks.get(Part.LINE, 0),
        frees=duration if frees is None else frees,
    )


def _indexes(actions_of_step: dict[str, tuple[int, ...]], ids: Sequence[str]) -> tuple[int, ...]:
    indexes: list[int] = []
    for step_id in ids:
        indexes += actions_of_step[step_id]
    return tuple(indexes)


def _wording(step: ChainStep, element: TimeElement, switches: int) -> tuple[str, str]:
    """In English and in German."""
    english = step.text or element.name
    german = step.text or element.german or element.name
    if element.per_switch:
        return f"{english} ({switches})", f"{german} ({switches})"
    return english, german
