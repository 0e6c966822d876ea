"""The columns of a timetable, which are also the keys of its YAML form."""

from typing import NamedTuple

from bahnhofsplan.formats.tables.headings import Headings
from bahnhofsplan.formats.tables.table_reader import TableKind


class TimetableColumn(NamedTuple):
    """A column whose English heading is its key in `COLUMNS`."""

    meaning: str
    german: str
    others: str = ""  # further headings, with commas between them

    @property
    def headings(self) -> list[str]:
        return [self.german, *self.others.split(", ")] if self.others else [self.german]


COLUMNS = {
    "name": TimetableColumn(
        "what sheets and messages call it",
        "Name",
        "Bezeichnung, Fahrt, Zugname, train name",
    ),
    "train": TimetableColumn("a name or a number; beside a name or number, the train kind", "Zug"),
    "number": TimetableColumn(
        "the train number",
        "Zugnummer",
        "Nummer, Nr, Zugnr, no, train number, train no, headcode",
    ),
    "category": TimetableColumn(
        "such as RE; it chooses the train kind",
        "Gattung",
        "Zuggattung, Zugart, Kategorie, cat, type, train type, train category",
    ),
    "process": TimetableColumn(
        "the id of a process or a shunting job",
        "Vorgang",
        "Betriebsvorgang, Prozess, job, Rangierauftrag",
    ),
    "time": TimetableColumn("the timetable time of a movement", "Zeit", "Uhrzeit"),
    "from": TimetableColumn(
        "a line or neighbour; for shunting, a track",
        "von",
        "origin, aus, aus Richtung, Herkunft, Startbahnhof",
    ),
    "arrival": TimetableColumn(
        "when the train stops; 'pass' if it does not",
        "an",
        "arr, arrives, arrival time, Ankunft, Ank, Ankunftszeit",
    ),
    "track": TimetableColumn(
        "4, or 4 A with a sector; empty leaves the choice open",
        "Gleis",
        "platform, Gl, Bahnsteig, Gleisnummer, Gleisnr",
    ),
    "departure": TimetableColumn(
        "when the train leaves or passes",
        "ab",
        "dep, departs, departure time, Abfahrt, Abf, Abfahrtszeit",
    ),
    "departure_or_passing": TimetableColumn(
        "as departure; with from and to but no arrival, the train passes",
        "Abfahrt oder Durchfahrt",
        "Abfahrt/Durchfahrt, ab/durch, departure/passing",
    ),
    "to": TimetableColumn(
        "a line or neighbour; for shunting, a track",
        "nach",
        "destination, Ziel, Zielbahnhof, Richtung, in Richtung",
    ),
    "passes": TimetableColumn(
        "yes, or the passing time", "Durchfahrt", "pass, passing, durch, Durchf"
    ),
    "stops": TimetableColumn("no for a passing train", "Halt", "stop, hält"),
    "days": TimetableColumn(
        "the operating days; empty is daily",
        "Verkehrstage",
        "operating days, runs, Tage, VT, Verkehrstag, verkehrt, Wochentage, day",
    ),
    "date": TimetableColumn("dates that limit the days", "Datum", "dates"),
    "valid_from": TimetableColumn("the first date", "gültig ab", "gültig von"),
    "valid_to": TimetableColumn("the last date", "gültig bis", "valid until"),
    "origin_departure": TimetableColumn(
        "when the train left its origin, to which the days refer",
        "ab Start",
        "Abfahrt Startbahnhof, ab Startbahnhof, leaves origin",
    ),
    "length": TimetableColumn("in metres", "Länge", "Zuglänge, train length"),
    "train_kind": TimetableColumn(
        "a train kind other than the category's", "Zugtyp", "rolling stock"
    ),
    "route_in": TimetableColumn(
        "the path on which it enters", "Einfahrstraße", "entry route, Einfahrweg"
    ),
    "route_out": TimetableColumn(
        "the path on which it leaves", "Ausfahrstraße", "exit route, Ausfahrweg"
    ),
    "becomes": TimetableColumn(
        "the trains that take its vehicles on",
        "Wende",
        "turns into, turn, turns, forms, continues as, next train, wendet auf, Wende auf, "
        "wird zu, weiter als, Übergang, Übergang auf, Folgezug",
    ),
    "splits_into": TimetableColumn(
        "as becomes", "geteilt in", "splits, Flügelung, flügelt in, Teilung"
    ),
    "joins": TimetableColumn("as becomes", "vereinigt zu", "joins into, Vereinigung"),
    "formed_from": TimetableColumn(
        "the trains that become this one",
        "aus Zug",
        "formed by, from train, previous train, Wende aus, Übergang aus, Vorleistung",
    ),
    "meets": TimetableColumn(
        "trains that it attaches to or detaches from",
        "kuppelt mit",
        "attaches, attaches to, detaches, detaches from, couples with, trifft",
    ),
    "on_demand": TimetableColumn(
        "yes if it runs only when needed", "Bedarf", "Bedarfszug, nach Bedarf"
    ),
    "special": TimetableColumn("yes for a special train", "Sonderzug", "special train"),
    "every": TimetableColumn("repeats the row; a bare number is minutes", "Takt", "interval, alle"),
    "until": TimetableColumn("the latest time at which a repeat begins", "bis", "Takt bis"),
    "count": TimetableColumn("how many in all, in place of until", "Anzahl"),
    "number_step": TimetableColumn("added to the number with each repeat", "Nummernschritt"),
    "engine": TimetableColumn("the shunting engine", "Lok", "loco, locomotive, Rangierlok"),
    "wagons": TimetableColumn("how many are shunted", "Wagen", "Wagenzahl"),
    "waits": TimetableColumn(
        "before the second, third, ... leg of a job", "Wartezeiten", "wait, Wartezeit"
    ),
    "pinned": TimetableColumn(
        "what the solver must keep: time, track, or yes for both", "fest", "fixed"
    ),
    "time_pinned": TimetableColumn("yes if the solver must keep the time", "Zeit fest", "pin time"),
    "track_pinned": TimetableColumn(
        "yes if the solver must keep the track", "Gleis fest", "pin track"
    ),
    "priority": TimetableColumn("the weight of its shift; default 1", "Priorität", "prio"),
    "max_later": TimetableColumn("the most that the solver may delay it", "max später", "später"),
    "max_earlier": TimetableColumn(
        "the most that the solver may advance it", "max früher", "früher"
    ),
    "min_stop": TimetableColumn("the shortest stop", "Mindesthalt", "Mindesthaltezeit, min dwell"),
    "remarks": TimetableColumn(
        "free text",
        "Bemerkungen",
        "remark, note, notes, comment, comments, Bemerkung, Hinweis, Hinweise, Kommentar, "
        "Anmerkung, Anmerkungen",
    ),
    "mo": TimetableColumn("x if it runs on Mondays", "Montag", "mon, monday"),
    "tu": TimetableColumn("x if it runs on Tuesdays", "Dienstag", "di, tue, tuesday"),
    "we": TimetableColumn("x if it runs on Wednesdays", "Mittwoch", "mi, wed, wednesday"),
    "th": TimetableColumn("x if it runs on Thursdays", "Donnerstag", "do, thu, thursday"),
    "fr": TimetableColumn("x if it runs on Fridays", "Freitag", "fri, friday"),
    "sa": TimetableColumn("x if it runs on Saturdays", "Samstag", "sat, saturday"),
    "su": TimetableColumn("x if it runs on Sundays", "Sonntag", "so, sun, sunday"),
}
WEEKDAY_KEYS = ("mo", "tu", "we", "th", "fr", "sa", "su")
NAME_KEYS = ("name", "train", "number")
TIME_KEYS = ("time", "arrival", "departure", "departure_or_passing", "passes")
PARTNER_KEYS = ("becomes", "splits_into", "joins", "formed_from", "meets")
LIST_KEYS = (*PARTNER_KEYS, "waits", "days", "date", "pinned")

HEADINGS = Headings({key: column.headings for key, column in COLUMNS.items()})
TIMETABLE = TableKind(
    HEADINGS,
    example="name,process,time' or 'train,from,arrival,track,departure,to",
    sheet_names=("timetable", "fahrplan"),
    needs=((*NAME_KEYS, "category"), TIME_KEYS),
)
