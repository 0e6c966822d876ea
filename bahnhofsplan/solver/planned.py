"""Finds, among a working's arrangements, the one that the plan has."""

from bahnhofsplan.plan.arrangements import Arrangement, Arranger
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.programmes import Programme
from bahnhofsplan.solver.limits import SolverLimits


def find_planned(
    arranger: Arranger, working: Working, limits: SolverLimits
) -> tuple[list[Arrangement], Arrangement, list[Programme]]:
    """All arrangements, and the one, with its programmes, that the plan has."""
    group = arranger.group_of(working)
    arrangements = arranger.arrangements(group, any_track=not limits.keep_tracks, any_path=True)
    for arrangement in arrangements:
        if choice := _programmes_of(arrangement, working):
            return arrangements, arrangement, choice
    # The row names a path that the ranking leaves out.
    for arrangement in arranger.arrangements(group):
        if choice := _programmes_of(arrangement, working):
            return [arrangement, *arrangements], arrangement, choice
    raise ValueError(f"{working.movements[0].name} is placed in no way that is open to it")


def _programmes_of(arrangement: Arrangement, working: Working) -> list[Programme] | None:
    processes = [movement.process for movement in working.movements]
    choice = []
    for slot in arrangement.slots:
        for programme in slot.options():
            own = programme.processes * len(slot.rows)
            if processes[: len(own)] == own:
                choice.append(programme)
                del processes[: len(own)]
                break
        else:
            return None
    return choice
