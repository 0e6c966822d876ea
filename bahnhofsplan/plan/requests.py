"""Reads a train row against the station: its lines, its track and its kind of train."""

from collections.abc import Hashable
from dataclasses import dataclass

from bahnhofsplan.core.errors import suggest
from bahnhofsplan.core.text import bare_track, packed
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.plan.programmes import UnplaceableError
from bahnhofsplan.station.station import Station
from bahnhofsplan.timetable.entries import Entry

Spot = tuple[str, str]  # a track and a sector; the sector may be empty


@dataclass(frozen=True, slots=True)
class Request:
    """What a train row asks of the station."""

    entry: Entry
    lines_in: tuple[str, ...]
    lines_out: tuple[str, ...]
    spot: Spot | None  # None leaves the track open
    train: Train
    length: float | None  # None where it is only the shipped kind's assumption

    @property
    def wish(self) -> Hashable:
        """All that decides which tracks and paths are open to the train."""
        entry = self.entry
        pins = (entry.passes, entry.route_in, entry.route_out, entry.track_pinned)
        return self.lines_in, self.lines_out, self.spot, self.train.name, self.length, pins


class RequestReader:
    """Names match whatever their case and spacing. The methods raise UnplaceableError."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._lines = {name: (name,) for name in station.lines} | dict(station.neighbours)
        self._loose_lines = {packed(name): lines for name, lines in self._lines.items()}
        self._spots: dict[str, Spot] = {}
        for name, track in station.tracks.items():
            for sector in track.sectors:
                self._spots[f"{name} {sector}"] = (name, sector)
        self._spots.update({name: (name, "") for name in station.tracks})
        self._loose_spots = {packed(name): spot for name, spot in self._spots.items()}

    def find_spot(self, text: str) -> Spot | None:
        loose = self._loose_spots
        return self._spots.get(text) or loose.get(packed(text)) or loose.get(bare_track(text))

    def read(self, entry: Entry) -> Request:
        station = self._station
        if not station.routes:
            raise UnplaceableError(
                entry,
                "the station has no routes for a train row; give the row a 'process' and a 'time', "
                "or the station a layout or an interlocking table",
                "Der Bahnhof hat keine Fahrstraßen; der Zeile fehlt ein Betriebsvorgang",
            )
        self._require_times(entry)
        train = station.trains.for_category(entry.train or entry.category)
        if train is None and entry.train:
            remedy = suggest(entry.train, station.trains.kinds)
            english = f"no train kind '{entry.train}'; {remedy}"
            raise UnplaceableError(entry, english, f"Zugart „{entry.train}“ ist unbekannt")
        train = train or station.trains.default
        is_given = bool(entry.train) or train.name in station.own_trains
        lines_in: tuple[str, ...] = ()
        lines_out: tuple[str, ...] = ()
        if entry.arrival is not None:
            lines_in = self._lines_to(entry, entry.origin, inbound=True)
        if entry.departure is not None:
            lines_out = self._lines_to(entry, entry.destination, inbound=False)
        return Request(
            entry,
            lines_in,
            lines_out,
            self._spot(entry) if entry.track else None,
            train,
            entry.length or (train.length if is_given else None),
        )

    def _require_times(self, entry: Entry) -> None:
        """A line with no time beside it would be a run that nobody checks."""
        for line, time, missing, column, german in (
            (entry.origin, entry.arrival, "arrival", "from", "Ankunft"),
            (entry.destination, entry.departure, "departure", "to", "Abfahrt"),
        ):
            is_handed_on = column == "to" and entry.becomes
            if time is None and packed(line) in self._loose_lines and not is_handed_on:
                english = (
                    f"it runs {column} '{line}' but has no {missing}; give the time, write 'pass' "
                    f"under arrival if it does not stop, or leave '{column}' empty"
                )
                raise UnplaceableError(entry, english, f"Zu „{line}“ fehlt die {german}")

    def _spot(self, entry: Entry) -> Spot:
        if spot := self.find_spot(entry.track):
            return spot
        english = f"no track '{entry.track}'; {suggest(entry.track, self._spots)}"
        raise UnplaceableError(entry, english, f"Gleis „{entry.track}“ gibt es nicht")

    def _lines_to(self, entry: Entry, name: str, *, inbound: bool) -> tuple[str, ...]:
        column, german = ("from", "von") if inbound else ("to", "nach")
        if lines := self._lines.get(name) or self._loose_lines.get(packed(name)):
            return lines
        if name:
            english = (
                f"no line leads {column} '{name}'; add it to the station's 'neighbours', "
                f"or {suggest(name, self._lines)}"
            )
            raise UnplaceableError(entry, english, f"Keine Strecke führt {german} „{name}“")
        ends = (route.entry if inbound else route.exit for route in self._station.routes.values())
        lines = tuple(dict.fromkeys(end.line for end in ends if end))
        if len(lines) == 1 or (entry.route_in if inbound else entry.route_out):
            return lines
        english = f"'{column}' is empty; {suggest('', self._lines)}"
        raise UnplaceableError(entry, english, f"Die Angabe „{german}“ fehlt")
