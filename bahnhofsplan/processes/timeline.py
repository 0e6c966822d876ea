"""Collects the claims, actions and milestones of a process while it is being worked out."""

from dataclasses import dataclass, field

from bahnhofsplan.core.claims import EXCLUSIVE, Claim, Mode, Part
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.processes.chains import TimedPhase
from bahnhofsplan.processes.process import Action, Milestone
from bahnhofsplan.station.staff import Box


@dataclass(slots=True)
class Timeline:
    """A process in the making. Actions refer to each other by their index."""

    claims: list[Claim] = field(default_factory=list)
    actions: list[Action] = field(default_factory=list)
    milestones: list[Milestone] = field(default_factory=list)

    def claim(
        self,
        resource: Resource,
        start: int,
        end: int,
        mode: Mode = EXCLUSIVE,
        part: Part = Part.ROUTE,
    ) -> None:
        """Adds a claim, unless it lasts no time."""
        if end > start:
            self.claims.append(Claim(resource, start, end, mode, part))

    def act(self, action: Action, *awaited: int) -> int:
        """Adds one action and returns its index."""
        self.actions.append(action.moved(0, awaited) if awaited else action)
        return len(self.actions) - 1

    def perform(self, box: Box, phase: TimedPhase, start: int, *awaited: int) -> tuple[int, ...]:
        """Adds a phase that begins at `start`, and returns the index of the action that ends it."""
        first = len(self.actions)
        for action in phase.actions:
            waits_for = tuple(first + index for index in action.waits_for) or awaited
            timed = action.moved(start, waits_for)
            self.actions.append(timed)
            if box.exclusive and action.on_duty:
                signaller = Resource(ResourceKind.SIGNALLER, action.person)
                self.claim(signaller, timed.start, timed.end, part=Part.STAFF)
        if not phase.actions:
            return awaited
        added = range(first, len(self.actions))
        return (max(added, key=lambda index: self.actions[index].end),)

    def free_from(self, phase: TimedPhase, start: int) -> int:
        """The first moment from `start` at which the phase's people are not busy here already."""
        people = {action.person for action in phase.actions if action.on_duty}
        duties = [action for action in self.actions if action.person in people]
        for duty in sorted(duties, key=lambda action: action.start):
            if duty.start < start + phase.duty_end and duty.end > start + phase.duty_start:
                start = duty.end - phase.duty_start
        return start

    def note(self, time: int, english: str, german: str) -> None:
        self.milestones.append(Milestone(time, english, german))

    def note_clear(self, time: int, resource: Resource) -> None:
        self.note(time, f"rear clears {resource}", f"{resource.german} geräumt")
