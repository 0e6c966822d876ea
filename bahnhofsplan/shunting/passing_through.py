"""A job shares the track of the train that it meets, but cannot get past that train."""

from collections.abc import Iterator
from itertools import pairwise

from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.movements import Movement, Stay, Working
from bahnhofsplan.plan.oddities import about
from bahnhofsplan.station.station import ProcessKind


def through_trains(working: Working) -> Iterator[Notice]:
    """The legs that leave a track straight ahead while a train calls there."""
    calls = [stay for stay in working.stays if _is_call(working, stay)]
    for one, other in pairwise(working.movements) if calls else ():
        if one.entry is other.entry and not one.entry.is_train and _straight_on(one, other):
            for stay in (stay for stay in calls if stay.track == one.process.to_track):
                is_there = working.time_of(stay.begin) <= other.time < working.time_of(stay.end)
                if is_there and stay.days & other.days:
                    yield about(
                        one.entry,
                        f"leaves track {stay.track} through {stay.name}, which stands there; "
                        "choose another way in 'route_in', or change its steps",
                        f"verlässt Gleis {stay.track} durch {stay.name} hindurch",
                    )


def _is_call(working: Working, stay: Stay) -> bool:
    """A train that starts or ends here may be the very wagons that the job moves."""
    ends = (anchor.movement for anchor in (stay.begin, stay.end))
    kinds = [working.movements[index].process.kind for index in ends if index is not None]
    return kinds == [ProcessKind.ARRIVAL, ProcessKind.DEPARTURE]


def _straight_on(one: Movement, other: Movement) -> bool:
    steps, onward = one.process.steps, other.process.steps
    return bool(steps and onward) and steps[-1].rightward == onward[0].rightward
