"""What is no conflict but should be known: assumptions, trains that do not fit, and trains that
are in their own or their partner's way, which the conflict rule excuses."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from bahnhofsplan.core.claims import Part, Use, rivals
from bahnhofsplan.core.clock import format_duration, format_short_clock
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.movements import Movement, Stay, Working
from bahnhofsplan.processes.process import Process
from bahnhofsplan.station.station import ProcessKind, Station
from bahnhofsplan.timetable.calendar import Calendar
from bahnhofsplan.timetable.entries import Entry

_NAMES_SHOWN = 8
_ROUNDING = 0.5  # m


def about(entry: Entry, english: str, german: str) -> Notice:
    """A notice that begins with a row's name."""
    return Notice(entry.name, f"{entry.name} {english}", f"{entry.name} {german}", entry.place)


def plan_warnings(
    station: Station, calendar: Calendar, workings: Sequence[Working]
) -> Iterator[Notice]:
    """Those of each working in turn, then those that list several trains."""
    for working in workings:
        yield from _left_standing(working, calendar)
        too_long = (_too_long(station, movement) for movement in working.movements)
        yield from dict.fromkeys(notice for notice in too_long if notice)
        yield from _strangers(working)
        yield from _never_running(working, calendar)
        yield from _in_their_own_way(working)
    yield from _not_brought(station, workings)
    yield from _unknown_categories(station, workings)


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" (+{more})" if more > 0 else "")


def _left_standing(working: Working, calendar: Calendar) -> Iterator[Notice]:
    for stay in working.stays:
        if not stay.assumed or stay.begin.offset < 0:
            continue
        arrival = working.movements[stay.begin.movement or 0]
        until = format_short_clock(working.time_of(stay.end))
        english = german = ""
        if stay.days != arrival.days:
            english = f" ({calendar.describe(stay.days, 'en')})"
            german = f" ({calendar.describe(stay.days, 'de')})"
        yield about(
            arrival.entry,
            f"leaves vehicles on track {stay.track} and nothing takes them away{english}; "
            f"assumed to stand until {until} ('removal_time')",
            f"endet in Gleis {stay.track} und wird nicht abgefahren{german}; "
            f"angenommen: steht bis {until}",
        )


def _not_brought(station: Station, workings: Sequence[Working]) -> Iterator[Notice]:
    starting = []
    for working in workings:
        for stay in working.stays:
            is_formed_by_a_move = stay.begin.movement != stay.end.movement
            if stay.assumed and stay.begin.offset < 0 and not is_formed_by_a_move:
                starting.append(stay.name)
    if starting:
        names, time = _listed(starting), format_duration(station.provision_time)
        yield Notice(
            starting[0],
            f"nothing brings {names}; "
            f"assumed to stand for {time} before leaving ('provision_time')",
            f"Keine Zuführung für {names}; angenommen: {time} vor der Abfahrt bereitgestellt",
        )


def _unknown_categories(station: Station, workings: Sequence[Working]) -> Iterator[Notice]:
    examples: dict[str, Entry] = {}
    for working in workings:
        for entry in working.entries:
            if entry.is_train and entry.category and not entry.train:
                examples[entry.category] = entry
    unknown = [category for category in examples if station.trains.for_category(category) is None]
    if unknown:
        kind = station.trains.default.name
        yield Notice(
            unknown[0],
            f"no train kind for category {_listed(unknown)}; taken as '{kind}' (see 'trains')",
            f"Keine Zugart für die Gattung {_listed(unknown)}; gerechnet wie ein Regionalzug",
            examples[unknown[0]].place,
        )


def _never_running(working: Working, calendar: Calendar) -> Iterator[Notice]:
    for entry in working.entries:
        if entry.days.dates and not calendar.mask(entry.days):
            yield about(
                entry,
                f"runs on no day of the station's validity ({entry.days}), so it is not checked",
                "verkehrt an keinem Tag der Gültigkeit und wird nicht geprüft",
            )


def _too_long(station: Station, movement: Movement) -> Notice | None:
    process, entry = movement.process, movement.entry
    track = station.tracks.get(process.to_track or process.from_track)
    if not track or not process.length or process.passing or process.kind is ProcessKind.SHUNTING:
        return None
    length = f"{process.length:.0f} m"
    if track.length and process.length > track.length + _ROUNDING:
        return about(
            entry,
            f"({length}) is longer than track {track.name} ({track.length:.0f} m) "
            "and blocks what lies behind it",
            f"({length}) ist länger als Gleis {track.name} ({track.length:.0f} m)",
        )
    train = station.trains.kinds.get(process.train)
    is_freight = train is not None and train.freight
    if track.platform and process.length > track.platform + _ROUNDING and not is_freight:
        return about(
            entry,
            f"({length}) is longer than the platform "
            f"of track {track.name} ({track.platform:.0f} m)",
            f"({length}) ist länger als der Bahnsteig "
            f"an Gleis {track.name} ({track.platform:.0f} m)",
        )
    return None


def _strangers(working: Working) -> Iterator[Notice]:
    """Declared partners that are never on one track."""
    group = working.group
    if group is None:
        return
    for bond in group.bonds:
        one, other = group.entries[bond.first], group.entries[bond.second]
        tracks, other_tracks = working.tracks_of(one), working.tracks_of(other)
        if tracks and other_tracks and tracks.isdisjoint(other_tracks):
            yield about(
                one,
                f"and its partner {other.name} are on different tracks, so no partners; "
                "correct a track, or add the shunting move between them",
                f"und {other.name} stehen nicht im selben Gleis; die Rangierfahrt dazwischen fehlt",
            )


def _in_their_own_way(working: Working) -> Iterator[Notice]:
    if len(working.movements) < 2:
        return
    movements = sorted(working.movements, key=lambda movement: movement.time)
    reach = min(movement.process.start for movement in movements)
    for following, one in enumerate(movements, 1):
        for other in movements[following:]:
            if other.time + reach >= one.time + one.process.end:
                break
            if one.days & other.days and (notice := _at_once(working, one, other)):
                yield notice
    if working.meetings:
        for movement in working.movements:
            if notice := _shut_in(working, movement):
                yield notice


def _at_once(working: Working, one: Movement, other: Movement) -> Notice | None:
    """Two movements that need one resource at once, and are excused."""
    is_one_row = one.entry is other.entry
    if is_one_row and (one.entry.passes or not one.entry.is_train):
        return None
    if is_one_row and _goes_straight_on(one.process, other.process):
        return None
    both_arrive = one.process.kind is other.process.kind is ProcessKind.ARRIVAL
    if one.party != other.party:
        is_excused = both_arrive and bool(working.meeting_of(one, other))
        remedy = "let the one stop before the other's route is set"
    elif is_one_row:
        is_excused, remedy = True, "lengthen its stop"
    else:
        is_excused = one.name == other.name  # else they are coupled portions
        remedy = "if these are two vehicles, give them two names"
    if not is_excused:
        return None
    goes_on = not both_arrive and one.process.to_track == other.process.from_track
    for held, wanted in rivals(one.claims(), other.claims()):
        if goes_on and (held.part is Part.TRACK or held.resource in one.process.standing):
            continue
        both_run = held.mode.use is wanted.mode.use is Use.RUN
        if both_run and held.start < wanted.end and wanted.start < held.end:
            time, first = format_short_clock(other.time), format_short_clock(one.time)
            return about(
                other.entry,
                f"({time}) needs {held.resource} while {one.name} ({first}) still holds it; "
                f"{remedy}",
                f"({time}) braucht einen Fahrweg, den {one.name} ({first}) noch sperrt",
            )
    return None


@lru_cache(maxsize=4096)
def _goes_straight_on(arrival: Process, departure: Process) -> bool:
    """Whether the two run over nothing in common but the track; most trains of a day do so."""
    for held, wanted in rivals(arrival.claims, departure.claims):
        if held.mode.use is wanted.mode.use is Use.RUN and held.resource not in arrival.standing:
            return False
    return True


def _shut_in(working: Working, leaving: Movement) -> Notice | None:
    """A train that leaves through a partner which still stands ahead of it."""
    process = leaving.process
    if process.kind is not ProcessKind.DEPARTURE or process.passing:
        return None
    crossed = {c.resource for c in process.claims if c.part is Part.TRACK} - process.standing.keys()
    for stay in working.stays:
        if not _stands_meanwhile(working, stay, leaving):
            continue
        is_in_a_crossed_sector = bool(stay.sector) and not crossed.isdisjoint(stay.resources)
        if is_in_a_crossed_sector or _stands_ahead(working, stay, leaving):
            return about(
                leaving.entry,
                f"cannot leave track {stay.track} while {stay.name} stands ahead of it; "
                "change their order or their sectors",
                f"kann Gleis {stay.track} nicht verlassen, solange {stay.name} davor steht",
            )
    return None


def _stands_meanwhile(working: Working, stay: Stay, leaving: Movement) -> bool:
    """Whether it is a partner's stay that goes on after the train has left."""
    is_there = working.time_of(stay.begin) < leaving.time < working.time_of(stay.end)
    ended_by = stay.end.movement
    stays_on = ended_by is None or working.movements[ended_by].party != leaving.party
    is_partner = bool(stay.days & leaving.days and working.meeting_of(stay, leaving))
    return is_there and stays_on and is_partner


def _stands_ahead(working: Working, stay: Stay, leaving: Movement) -> bool:
    """Of two trains that came in one by one, the later stands on the side from which it came."""
    arrivals = [m for m in working.movements if m.process.kind is ProcessKind.ARRIVAL]
    stander = next((arrival for arrival in arrivals if arrival.entry is stay.entry), None)
    leaver = next((arrival for arrival in arrivals if arrival.entry is leaving.entry), None)
    if not (stander and leaver and stander.process.steps and leaver.process.steps):
        return False
    if stander.time == leaver.time:
        return False
    if stander.time < leaver.time:
        stands_right = leaver.process.steps[-1].rightward
    else:
        stands_right = not stander.process.steps[-1].rightward
    return stands_right == leaving.process.steps[0].rightward
