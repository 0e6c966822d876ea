"""Reads the parts of a station file that name pieces of the station: districts and closures."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import Place, Problems, refuse, suggest
from bahnhofsplan.core.resources import Resource, track_resource
from bahnhofsplan.formats.station.resource_names import junction_resource, parse_resource
from bahnhofsplan.formats.station.station_model import ClosureModel, DistrictModel, StationModel
from bahnhofsplan.formats.yaml.yaml_document import Document
from bahnhofsplan.station.station import Closure, District, Station


@dataclass(frozen=True, slots=True)
class AreaReader:
    """Turns the names of switches, tracks and lines into the resources that they stand for."""

    model: StationModel
    document: Document
    station: Station  # with its routes and processes
    resources: Collection[Resource]  # all that anything claims
    problems: Problems

    def districts(self) -> tuple[District, ...]:
        """A station that declares none is one district."""
        districts = []
        for name, model in self.model.districts.items():
            place = self.document.place("districts", name)
            if model.box and model.box not in self.station.boxes:
                remedy = suggest(model.box, self.model.boxes, "declare it under 'boxes'")
                self.problems.add(place, f"there is no box '{model.box}'", remedy)
            if district := self.problems.attempt(self._district, name, model, place):
                districts.append(district)
        return tuple(districts) or (District(self.station.name),)

    def closures(self) -> tuple[Closure, ...]:
        closures = []
        for index, model in enumerate(self.model.closures):
            place = self.document.place("closures", index)
            if closure := self.problems.attempt(self._closure, model, place):
                closures.append(closure)
        return tuple(closures)

    def _district(self, name: str, model: DistrictModel, place: Place) -> District:
        resources = {*self._resources(model, place), *self._claimed_by_processes(name)}
        is_whole_station = not resources and len(self.model.districts) == 1
        if is_whole_station:
            return District(name, None, model.box)
        return District(name, self._with_sections(resources), model.box)

    def _resources(self, model: DistrictModel, place: Place) -> Iterator[Resource]:
        for name in model.switches:
            yield self._junction(name, place)
        for name in model.tracks:
            yield from self._track(name, place)
        for name in model.lines:
            on_line = [resource for resource in self.resources if _lies_on_line(resource, name)]
            if not on_line and name not in self.station.lines:
                raise refuse(place, f"there is no line '{name}'", suggest(name, self.station.lines))
            yield from on_line
        for name in model.resources:
            if name not in self.resources:
                raise refuse(place, f"nothing claims '{name}'", suggest(name, self.resources))
            yield parse_resource(name)

    def _claimed_by_processes(self, district: str) -> Iterator[Resource]:
        for spec in self.station.processes.values():
            if spec.district == district:
                for claim in spec.blocks:
                    yield claim.resource

    def _with_sections(self, named: set[Resource]) -> frozenset[Resource]:
        """A district takes in the plain track at its switches, and the exclusions of its routes."""
        resources = set(named)
        if layout := self.station.layout:
            for edge in layout.edges:
                adjoins = edge.left in named or edge.right in named
                if adjoins and edge.resource and not edge.track:
                    resources.add(edge.resource)
        for route in self.station.routes.values():
            if route.typed and any(switch.resource in named for switch in route.switches):
                resources.update(lock.resource for lock in route.locks if not lock.is_junction)
        return frozenset(resources)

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
            name = track_resource(model.track)
            resources = self._track(model.track, place)
        else:
            name = self._junction(model.switch, place)
            resources = (name,)
        start = model.start or 0
        end = DAY if model.end is None else model.end
        while end <= start:  # it lasts over midnight
            end += DAY
        return Closure(name, resources, start, end, model.days, model.reason, place)


def _lies_on_line(resource: Resource, line: str) -> bool:
    """Any of the line's tracks and blocks, or its direction."""
    parts = (f"{line} (", f"{line} block", f"{line} direction")
    return resource.is_line and (resource.name == line or resource.name.startswith(parts))
