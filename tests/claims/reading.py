"""Reads the claims of a plan in seconds from 10:00, in a form that a test can write down."""

from collections import defaultdict

from bahnhofsplan.core.claims import Use

TEN_O_CLOCK = 10 * 3600
DAY = 24 * 3600
TOLERANCE = 0.02  # s; at 20 m/s one metre takes 0.05 s

_USES = {Use.RUN: "", Use.OVERLAP: "overlap", Use.HOLD: "held"}


def _agree(found, expected):
    """Whole seconds are exact; other times come of roots and of runs computed in steps."""
    return abs(found - expected) < (0.0005 if expected % 1 == 0 else TOLERANCE)


class Times(tuple):
    """Start and end of a claim, or of several in turn. Equal to times within the tolerance."""

    def __eq__(self, other):
        if not isinstance(other, tuple) or len(self) != len(other):
            return False
        return all(map(_agree, self, other))

    def __ne__(self, other):
        return not self == other


def label(resource, mode):
    """As 'track 1', 'switch 1 +', 'switch 2 overlap' or, for a slip, 'switch 3 held *-'."""
    position = "".join(sign or "*" for sign in mode.position)
    return " ".join(word for word in (resource, _USES[mode.use], position) if word)


def table(claims, zero=0):
    spans = defaultdict(list)
    for claim in sorted(claims, key=lambda claim: (claim.start, claim.end)):
        spans[label(claim.resource, claim.mode)] += [
            claim.start / 1000 - zero,
            claim.end / 1000 - zero,
        ]
    return {name: Times(times) for name, times in spans.items()}


def moving(plan, name="T", number=None):
    """The claims of a row's movements, or of the one with this number, counted from 0."""
    movements = [movement for movement in plan.movements() if movement.name == name]
    assert movements, plan.unplaced
    if number is not None:
        movements = [movements[number]]
    claims = []
    for movement in movements:
        claims += movement.claims()
    return table(claims, TEN_O_CLOCK)


def standing(plan, name="T"):
    """The claims of a row's vehicles while they stand."""
    assert not plan.unplaced
    claims = []
    for working in plan.workings:
        for stay in working.stays:
            if stay.name == name:
                claims += working.claims_of(stay)
    return table(claims, TEN_O_CLOCK)


def only(claims, *words):
    """Those whose label has one of these words."""
    return {name: times for name, times in claims.items() if any(word in name for word in words)}


def modes(claims, *words):
    """The labels alone of the claims that have one of these words."""
    return set(only(claims, *words))


def conflicts(plan):
    """For each pair, as 'A/B' with the one that is there first in front: the resources."""
    assert not plan.unplaced
    return {f"{c.a.name}/{c.b.name}": set(c.resources) for c in plan.conflicts}
