"""Gives each signal box its time elements and chains: the templates', then the station's own."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from bahnhofsplan.core.errors import Problems, suggest
from bahnhofsplan.formats.station.staff_model import (
    BoxModel,
    ChainModel,
    ChainsTemplate,
    TimeElementModel,
    TimeElementsTemplate,
)
from bahnhofsplan.formats.station.station_model import StationModel
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import Document, check_format
from bahnhofsplan.station.staff import Box, Chain, ChainStep, Interlocking, TimeElement

STANDARD_CHAINS = ("arrival", "departure", "shunting", "block")
_PHASES = ("setting", "release", "reporting")
_LONGEST_ELEMENT = 6 * 3600  # s
_DEFAULT_BOX = "Fdl"  # Fahrdienstleiter


@dataclass(frozen=True, slots=True)
class Staff:
    boxes: Mapping[str, Box]
    chains: Mapping[str, Chain]  # the station's own


def read_staff(model: StationModel, document: Document, templates: Templates) -> Staff:
    problems = Problems()
    element_file, chain_file = map(templates.document, ("time-elements.yaml", "chains.yaml"))
    for file in (element_file, chain_file):
        check_format(file)
    standard_elements = element_file.validate(TimeElementsTemplate, problems)
    standard_chains = chain_file.validate(ChainsTemplate, problems)
    problems.raise_if_any()
    own_chains = {n: _chain(c, document, ("chains", n), problems) for n, c in model.chains.items()}
    boxes = {}
    for name, box in (model.boxes or {_DEFAULT_BOX: BoxModel()}).items():
        kind = box.interlocking or model.interlocking
        elements: dict[str, TimeElement] = {}
        for file, keys, given in (
            (element_file, ("all",), getattr(standard_elements, "all", {})),
            (element_file, (kind,), getattr(standard_elements, kind)),
            (document, ("time_elements",), model.time_elements),
            (document, ("boxes", name, "time_elements"), box.time_elements),
        ):
            for key, element in given.items():
                elements[key] = _element(key, element, elements.get(key), file, keys, problems)
        chains = {
            key: _chain(
                getattr(getattr(standard_chains, kind), key), chain_file, (kind, key), problems
            ).overridden_by(own_chains.get(key))
            for key in STANDARD_CHAINS
        }
        whole = kind in (Interlocking.MECHANICAL, Interlocking.ELECTRIC)
        sectional = box.release == "sections" if box.release else not whole
        boxes[name] = Box(
            name, kind, elements, chains, sectional, box.signallers, box.dispatcher, box.exclusive
        )
        for chain in (*chains.values(), *own_chains.values()):
            _check_steps(chain, boxes[name], problems)
    _check_names(model, document, element_file, own_chains, problems)
    problems.raise_if_any()
    return Staff(boxes, own_chains)


def _element(
    name: str,
    given: TimeElementModel,
    before: TimeElement | None,
    file: Document,
    keys: tuple[str, ...],
    problems: Problems,
) -> TimeElement:
    place = file.place(*keys, name)
    if max(given.seconds) > _LONGEST_ELEMENT:
        problems.add(place, f"'{name}' takes over six hours", "give it in seconds")
    if given.spread and not given.spread[0] <= given.seconds[0] <= given.spread[1]:
        cause = f"the spread of '{name}' does not take in its {given.seconds[0]:g} s"
        problems.add(place, cause, "give 'spread' as [lowest, highest]")
    before = before or TimeElement(name, (), "")
    return replace(
        before,
        seconds=given.seconds,
        spread=given.spread,
        source=given.source or "the station's own value",
        german=given.german or before.german,
        symbol=given.symbol or before.symbol,
        per_switch=before.per_switch if given.per_switch is None else given.per_switch,
    )


def _chain(model: ChainModel, file: Document, keys: tuple[str, ...], problems: Problems) -> Chain:
    phases = []
    for phase in _PHASES:
        steps: list[ChainStep] = []
        for index, step in enumerate(getattr(model, phase)):
            place = file.place(*keys, phase, index)
            earlier = [other.id for other in steps if other.id]
            for name in set(step.after or ()).difference(earlier):
                remedy = suggest(name, earlier, "give an earlier step of this phase that 'id'")
                problems.add(place, f"no earlier step has the id '{name}'", remedy)
            locks = step.locks or ""
            steps.append(
                ChainStep(
                    step.by, step.do, step.id, step.after, locks, step.frees, step.text, place
                )
            )
        phases.append(tuple(steps))
    return Chain(*phases)


def _check_steps(chain: Chain, box: Box, problems: Problems) -> None:
    for step in (step for step in chain.steps if step.element not in box.elements):
        cause = f"{box.interlocking} box '{box.name}' has no time element '{step.element}'"
        problems.add(step.place, cause, suggest(step.element, box.elements))


def _check_names(
    model: StationModel,
    document: Document,
    element_file: Document,
    chains: Mapping[str, Chain],
    problems: Problems,
) -> None:
    """A misspelt override would change nothing, silently."""
    known = {name for part in element_file.data.values() if isinstance(part, dict) for name in part}
    known |= {step.element for chain in chains.values() for step in chain.steps}
    parts: dict[tuple[str, ...], Mapping[str, TimeElementModel]]
    parts = {("boxes", n, "time_elements"): box.time_elements for n, box in model.boxes.items()}
    parts[("time_elements",)] = model.time_elements
    for keys, given in parts.items():
        for name in given.keys() - known:
            cause = f"no chain uses a time element '{name}'"
            problems.add(document.place(*keys, name), cause, suggest(name, sorted(known)))
    used = {process.chain for process in model.processes}.union(STANDARD_CHAINS)
    for name in chains.keys() - used:
        remedy = f"name it as a process's 'chain', or {suggest(name, STANDARD_CHAINS)}"
        problems.add(document.place("chains", name), f"nothing uses the chain '{name}'", remedy)
