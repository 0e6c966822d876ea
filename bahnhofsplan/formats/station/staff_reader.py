"""Gives each signal box its time elements and chains: the templates', then the station's own."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from bahnhofsplan.core.errors import Place, Problems, suggest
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
    """A station's signal boxes, and the chains that its processes may name."""

    boxes: Mapping[str, Box]
    chains: Mapping[str, Chain]  # the station's own


def read_staff(model: StationModel, document: Document, templates: Templates) -> Staff:
    """A station that declares no box has one, the dispatcher's."""
    return _StaffReader(model, document, templates).read()


class _StaffReader:
    def __init__(self, model: StationModel, document: Document, templates: Templates) -> None:
        self.model = model
        self.document = document
        self.problems = Problems()
        self.element_file = templates.document("time-elements.yaml")
        self.chain_file = templates.document("chains.yaml")
        check_format(self.element_file)
        check_format(self.chain_file)
        elements = self.element_file.validate(TimeElementsTemplate, self.problems)
        chains = self.chain_file.validate(ChainsTemplate, self.problems)
        if elements is None or chains is None:
            raise self.problems.error()
        self.standard_elements = elements
        self.standard_chains = chains
        self.station_chains = {
            name: _chain(chain, document, ("chains", name), self.problems)
            for name, chain in model.chains.items()
        }

    def read(self) -> Staff:
        boxes = {}
        for name, box in (self.model.boxes or {_DEFAULT_BOX: BoxModel()}).items():
            boxes[name] = self._box(name, box)
            self._check_steps(boxes[name])
        self._check_elements_are_used()
        self._check_chains_are_used()
        self.problems.raise_if_any()
        return Staff(boxes, self.station_chains)

    def _box(self, name: str, box: BoxModel) -> Box:
        interlocking = box.interlocking or self.model.interlocking
        if box.release:
            sectional = box.release == "sections"
        else:
            sectional = interlocking not in (Interlocking.MECHANICAL, Interlocking.ELECTRIC)
        return Box(
            name=name,
            interlocking=interlocking,
            elements=self._elements(name, box, interlocking),
            chains=self._chains(interlocking),
            sectional=sectional,
            signallers=box.signallers,
            dispatcher=box.dispatcher,
            exclusive=box.exclusive,
        )

    def _elements(
        self, box_name: str, box: BoxModel, interlocking: Interlocking
    ) -> dict[str, TimeElement]:
        layers = (  # a later one overrides an earlier one
            (self.element_file, ("all",), self.standard_elements.all),
            (self.element_file, (interlocking,), getattr(self.standard_elements, interlocking)),
            (self.document, ("time_elements",), self.model.time_elements),
            (self.document, ("boxes", box_name, "time_elements"), box.time_elements),
        )
        elements: dict[str, TimeElement] = {}
        for file, keys, layer in layers:
            for name, given in layer.items():
                place = file.place(*keys, name)
                elements[name] = _element(name, given, elements.get(name), place, self.problems)
        return elements

    def _chains(self, interlocking: Interlocking) -> dict[str, Chain]:
        models = getattr(self.standard_chains, interlocking)
        chains = {}
        for name in STANDARD_CHAINS:
            keys = (interlocking, name)
            standard = _chain(getattr(models, name), self.chain_file, keys, self.problems)
            chains[name] = standard.overridden_by(self.station_chains.get(name))
        return chains

    def _check_steps(self, box: Box) -> None:
        title = f"{box.interlocking} box '{box.name}'"
        for chain in (*box.chains.values(), *self.station_chains.values()):
            for step in chain.steps:
                if step.element not in box.elements:
                    cause = f"{title} has no time element '{step.element}'"
                    self.problems.add(step.place, cause, suggest(step.element, box.elements))

    def _check_elements_are_used(self) -> None:
        """A misspelt override would change nothing, silently."""
        known: set[str] = set()
        for section in self.element_file.data.values():
            if isinstance(section, dict):
                known.update(section)
        for chain in self.station_chains.values():
            known.update(step.element for step in chain.steps)
        overrides: dict[tuple[str, ...], Mapping[str, TimeElementModel]] = {}
        for name, box in self.model.boxes.items():
            overrides[("boxes", name, "time_elements")] = box.time_elements
        overrides[("time_elements",)] = self.model.time_elements
        for keys, given in overrides.items():
            for name in given.keys() - known:
                place = self.document.place(*keys, name)
                cause = f"no chain uses a time element '{name}'"
                self.problems.add(place, cause, suggest(name, sorted(known)))

    def _check_chains_are_used(self) -> None:
        used = {process.chain for process in self.model.processes}.union(STANDARD_CHAINS)
        for name in self.station_chains.keys() - used:
            cause = f"nothing uses the chain '{name}'"
            remedy = f"name it as a process's 'chain', or {suggest(name, STANDARD_CHAINS)}"
            self.problems.add(self.document.place("chains", name), cause, remedy)


def _element(
    name: str, given: TimeElementModel, before: TimeElement | None, place: Place, problems: Problems
) -> TimeElement:
    """What is `given`, laid over the element as it was `before`."""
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
