"""Reads a station's shunting.yaml. Most stations have none, and then nothing more is loaded."""

from functools import partial

from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import Document
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.shunting.composer import JobComposer
from bahnhofsplan.shunting.halts import StandingTimes
from bahnhofsplan.shunting.jobs import Yard


def read_composer(
    document: Document | None, book: ProcessBook, templates: Templates
) -> JobComposer:
    """For the station's jobs and for ad-hoc moves. Raises InputError with every fault found."""
    if document is not None:
        from bahnhofsplan.formats.shunting.shunting_reader import read_yard

        yard, times = read_yard(document, book.station, templates)
        return JobComposer(book, yard, partial(_as_read, times))
    yard = Yard(Rake(book.station.trains.shunting_engine))
    return JobComposer(book, yard, partial(_shipped_times, templates))


# These are no closures, so that a plan can be pickled.


def _as_read(times: StandingTimes) -> StandingTimes:
    return times


def _shipped_times(templates: Templates) -> StandingTimes:
    from bahnhofsplan.formats.shunting.shunting_reader import read_standing_times

    return read_standing_times(templates)
