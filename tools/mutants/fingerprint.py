"""A checksum of the claims and conflicts of all plans that a test makes."""

from typing import Any
from zlib import crc32

from bahnhofsplan.core.claims import Claim
from bahnhofsplan.plan.plan import Plan

_plans: list[Plan] = []


def watch_plans() -> None:
    initialise = Plan.__init__

    def initialise_and_keep(plan: Plan, *arguments: Any, **keywords: Any) -> None:
        initialise(plan, *arguments, **keywords)
        _plans.append(plan)

    Plan.__init__ = initialise_and_keep  # type: ignore[method-assign, assignment]


def take_fingerprint() -> int:
    """Of the plans made since it was last taken; 0 if there are none."""
    plans = _plans.copy()
    _plans.clear()
    facts: set[str] = set()
    for number, plan in enumerate(plans):
        try:
            facts.update(f"{number} {fact}" for fact in _facts_of(plan))
        except Exception as error:
            facts.add(type(error).__name__)
    return crc32("\n".join(sorted(facts)).encode())


def _facts_of(plan: Plan) -> list[str]:
    facts = [f"unplaced {unplaced.entry.name}" for unplaced in plan.unplaced]
    for name, process in plan.book.declared.items():
        facts += [f"{name} {_words(claim)}" for claim in process.claims]
    for working in plan.workings:
        for holder in working.holders:
            who = f"{holder.name} {holder.days:x}"
            facts += [f"{who} {_words(claim)}" for claim in working.claims_of(holder)]
    for conflict in plan.conflicts:
        pair = sorted((conflict.a.name, conflict.b.name))
        facts.append(f"{pair} {sorted(conflict.resources)} {conflict.overlap} {conflict.days:x}")
    return facts


def _words(claim: Claim) -> str:
    times = f"{round(claim.start)} {round(claim.end)}"
    return f"{claim.resource} {times} {claim.mode.use} {claim.mode.position}"
