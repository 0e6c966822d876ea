"""Reads the parts of a station file that name pieces of the station: districts and closures."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import InputError, Place, Problems, refuse, suggest
from bahnhofsplan.core.resources import Resource, track_resource
from bahnhofsplan.formats.station.resource_names import junction_resource, parse_resource
from bahnhofsplan.formats.station.station_model import ClosureModel, DistrictModel, StationModel
from bahnhofsplan.formats.yaml.yaml_document import Document
from bahnhofsplan.station.station import Closure, District, Station


@dataclass(frozen=True, slots=True)
class AreaReader:
    model: StationModel
    document: Document
    station: Station  # with its routes and processes
    resources: Collection[Resource]  # all that anything claims
    problems: Problems

    def districts(self) -> tuple[District, ...]:
        districts = []
        for name, model in self.model.districts.items():
            place = self.document.place("districts", name)
            if model.box and model.box not in self.station.boxes:
                remedy = suggest(model.box, self.model.boxes, "declare it under 'boxes'")
                self.problems.add(place, f"there is no box '{model.box}'", remedy)
            try:
                own = {*self._resources(model, place), *self._by_process(name)}
            except InputError as error:
                self.problems.extend(error.problems)
                continue
            is_whole = not own and len(self.model.districts) == 1
            districts.append(
                District(name, None if is_whole else self._with_sections(own), model.box)
            )
        return tuple(districts) or (District(self.station.name),)

    def closures(self) -> tuple[Closure, ...]:
        closures = []
        for index, model in enumerate(self.model.closures):
            try:
                closures.append(self._closure(model, self.document.place("closures", index)))
            except InputError as error:
                self.problems.extend(error.problems)
        return tuple(closures)

    def _resources(self, model: DistrictModel, place: Place) -> Iterator[Resource]:
        yield from (self._junction(name, place) for name in model.switches)
        for name in model.tracks:
            yield from self._track(name, place)
        for name in model.lines:
            own = [resource for resource in self.resources if _lies_on_line(resource, name)]
            if not own and name not in self.station.lines:
                raise refuse(place, f"there is no line '{name}'", suggest(name, self.station.lines))
            yield from own
        for name in model.resources:
            if name not in self.resources:
                raise refuse(place, f"nothing claims '{name}'", suggest(name, self.resources))
            yield parse_resource(name)

    def _by_process(self, district: str) -> Iterator[Resource]:
        specs = (spec for spec in self.station.processes.values() if spec.district == district)
        return (claim.resource for spec in specs for claim in spec.blocks)

    def _with_sections(self, own: set[Resource]) -> frozenset[Resource]:
        """A district takes in the plain track at its switches, and the exclusions of its routes."""
        found = set(own)
        if layout := self.station.layout:
            edges = (e for e in layout.edges if not e.track and (e.left in own or e.right in own))
            found.update(edge.resource for edge in edges if edge.resource)
        for route in self.station.routes.values():
            if route.typed and any(element.resource in own for element in route.switches):
                found.update(lock.resource for lock in route.locks if not lock.is_junction)
        return frozenset(found)

    def _junction(self, name: str, place: Place) -> Resource:
        resource = junction_resource(name, None, place)
        if resource in self.resources:
            return resource
        if self.station.layout:
            return junction_resource(name, self.station.layout, place)
        names = (resource.name for resource in self.resources if resource.is_switch)
        raise refuse(place, f"there is no switch '{name}'", suggest(name, names))

    def _track(self, name: str, place: Place) -> tuple[Resource, ...]:
        tracks = self.station.tracks
        if name in tracks:
            return tracks[name].resources
        stem, _, sector = name.rpartition(" ")
        if stem in tracks and sector in tracks[stem].sectors:
            return tracks[stem].sectors[sector]
        if track_resource(name) in self.resources:
            return (track_resource(name),)
        raise refuse(place, f"there is no track '{name}'", suggest(name, tracks))

    def _closure(self, model: ClosureModel, place: Place) -> Closure:
        if bool(model.track) == bool(model.switch):
            remedy = "give either 'track' or 'switch', and make one closure for each"
            raise refuse(place, "a closure closes one track or one switch", remedy)
        if model.track:
            name, resources = track_resource(model.track), self._track(model.track, place)
        else:
            name = self._junction(model.switch, place)
            resources = (name,)
        start = model.start or 0
        end = DAY if model.end is None else model.end
        end += DAY * ((start - end) // DAY + 1) if end <= start else 0
        return Closure(name, resources, start, end, model.days, model.reason, place)


def _lies_on_line(resource: Resource, line: str) -> bool:
    """Any of the line's tracks and blocks, or its direction."""
    parts = (f"{line} (", f"{line} block", f"{line} direction")
    return resource.is_line and (resource.name == line or resource.name.startswith(parts))
