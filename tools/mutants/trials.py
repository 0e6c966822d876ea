"""A pytest plugin that, once the tests are collected, tries each mutant against them."""

import gc
import importlib
import inspect
import os
import pkgutil
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import coverage
import pytest
from _pytest.runner import runtestprotocol

import bahnhofsplan
from bahnhofsplan.core.bundled import TEMPLATES
from bahnhofsplan.formats.yaml import templates
from bahnhofsplan.formats.yaml.yaml_document import load_yaml
from tools.mutants.fingerprint import take_fingerprint, watch_plans
from tools.mutants.forks import in_forks, limit_time
from tools.mutants.grafting import graft, module_of
from tools.mutants.mutant import Mutant, digest
from tools.mutants.results import Outcome, Results, Survey

CORPUS = "tools/mutants/corpus.py"
_EXAMPLE = "layouts/talheim"
_SAVE_EVERY = 200  # mutants


@dataclass(frozen=True)
class Settings:
    files: list[str]  # all that may be mutated
    tests: list[str]
    first: str  # the folder whose tests are all tried, before the others
    slowest_test: float  # s
    other_tests: float  # s for each mutant
    results: Path
    processes: int


@dataclass(frozen=True)
class Check:
    """A quick test, or a station of the corpus."""

    item: pytest.Item
    survey: Survey
    lines: dict[str, set[int]]

    @property
    def name(self) -> str:
        return self.item.nodeid

    @property
    def seconds(self) -> float:
        return self.survey.seconds or 0.0

    def reaches(self, mutant: Mutant) -> bool:
        lines = self.lines.get(mutant.file, set())
        if not mutant.lines:  # a constant or a default may be read anywhere
            return bool(lines or self.survey.fingerprint)
        return not lines.isdisjoint(mutant.lines)


class Trials:
    def __init__(self, settings: Settings, mutants: Sequence[Mutant], results: Results) -> None:
        self._settings = settings
        self._mutants = mutants
        self._results = results
        self._kills: defaultdict[object, Counter[str]] = defaultdict(Counter)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            raise session.Interrupted("the tests cannot be collected")
        self._warm_up()
        self._results.run += 1
        try:
            checks = self._surveyed(session.items)
            self._try_all(checks)
        finally:
            self._results.write(self._settings.results)
        return True

    def _warm_up(self) -> None:
        """Does once what every fork would have to do, but keeps no result of mutable code."""
        for module in pkgutil.walk_packages(bahnhofsplan.__path__, "bahnhofsplan."):
            if not module.name.endswith("__main__"):
                importlib.import_module(module.name)
        # Half the time of a small test goes into parsing the same templates.
        vars(templates)["load_yaml"] = _keeping_templates(load_yaml)
        bahnhofsplan.load_plan(_EXAMPLE)
        for file in self._settings.files:
            for value in vars(module_of(file)).values():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()
        watch_plans()
        gc.collect()
        gc.freeze()

    def _surveyed(self, items: Sequence[pytest.Item]) -> list[Check]:
        """The quick tests that pass, each with the lines that it runs."""
        product = _digest_of(*sorted(Path("bahnhofsplan").rglob("*.py")))
        surveys: dict[pytest.Item, Survey] = {}
        stale = []
        for item in items:
            survey = self._results.surveys.setdefault(_key_of(item), Survey(self._results.run))
            surveys[item] = survey
            is_slow = survey.code and survey.seconds is None and not self._is_first(item.nodeid)
            if survey.code != product + _digest_of(item.path) and not is_slow:
                stale.append(item)
        _progress(f"surveying {len(stale)} tests")
        for item, found in in_forks(self._survey, stale, self._settings.processes):
            code = product + _digest_of(item.path)
            vars(surveys[item]).update(found or {"seconds": None}, code=code)
        checks = []
        for item, survey in surveys.items():
            if survey.seconds is not None:
                lines = {file: set(numbers) for file, numbers in survey.lines.items()}
                checks.append(Check(item, survey, lines))
            elif self._is_first(item.nodeid):
                _progress(f"left out, as it is slow or fails: {item.nodeid}")
        return checks

    def _survey(self, item: pytest.Item) -> Iterator[dict[str, Any]]:
        tracer = coverage.Coverage(data_file=None, include=self._settings.files, config_file=False)
        tracer.set_option("run:disable_warnings", ["no-data-collected"])
        tracer.start()
        limit_time(self._settings.slowest_test)
        start = time.process_time()
        has_passed = _passes(item)
        fingerprint = take_fingerprint()
        seconds = time.process_time() - start
        limit_time(0)
        tracer.stop()
        if has_passed:
            data = tracer.get_data()
            lines = {os.path.relpath(file): data.lines(file) for file in data.measured_files()}
            run = {file: numbers for file, numbers in lines.items() if numbers}
            yield {"seconds": seconds, "fingerprint": fingerprint, "lines": run}

    def _try_all(self, checks: Sequence[Check]) -> None:
        outcomes = self._results.outcomes
        names = {check.name for check in checks}
        alive = []
        for mutant in self._mutants:
            killer = outcomes.get(mutant.key, Outcome()).killed_by
            if killer in names:
                self._note_kill(mutant, killer)
                continue
            if killer:
                del outcomes[mutant.key]
            alive.append(mutant)
        _progress(f"trying {len(alive)} of {len(self._mutants)} mutants on {len(checks)} tests")
        # Lazily, so that each mutant profits from the kills before it.
        trials = ((mutant, self._checks_for(mutant, checks)) for mutant in alive)
        finished = in_forks(self._try, trials, self._settings.processes)
        for number, ((mutant, _), found) in enumerate(finished, 1):
            if found is None:
                raise RuntimeError(f"cannot try {mutant.file}:{mutant.line}\n{mutant.diff}")
            outcomes[mutant.key] = Outcome(**found)
            self._note_kill(mutant, found["killed_by"])
            if number % _SAVE_EVERY == 0:
                self._results.write(self._settings.results)
                _progress(f"{number} tried")

    def _note_kill(self, mutant: Mutant, killer: str) -> None:
        for place in (mutant.file, (mutant.file, mutant.owner), (mutant.file, mutant.line)):
            self._kills[place][killer] += 1

    def _is_first(self, name: str) -> bool:
        return name.startswith((self._settings.first, CORPUS))

    def _checks_for(self, mutant: Mutant, checks: Sequence[Check]) -> list[Check]:
        """Those that reach it and that it has not yet survived; the likeliest killers first."""
        last_run = self._results.outcomes.get(mutant.key, Outcome()).run
        new = [check for check in checks if check.survey.since > last_run and check.reaches(mutant)]
        on_line = self._kills[mutant.file, mutant.line]
        in_owner = self._kills[mutant.file, mutant.owner]
        in_file = self._kills[mutant.file]

        def promise(check: Check) -> float:
            name = check.name
            kills: float = 100 * on_line[name] + 10 * in_owner[name] + in_file[name] ** 0.5
            return (kills + 1) / check.seconds

        first, others, corpus = [], [], []
        spent = 0.0
        for check in sorted(new, key=promise, reverse=True):
            if check.name.startswith(CORPUS):
                corpus.append(check)
            elif self._is_first(check.name):
                first.append(check)
            elif spent < self._settings.other_tests:
                others.append(check)
                spent += check.seconds
        return first + others + corpus

    def _try(self, trial: tuple[Mutant, Sequence[Check]]) -> Iterator[dict[str, Any]]:
        """Before each test, it reports what holds if that test never ends."""
        mutant, checks = trial
        earlier = self._results.outcomes.get(mutant.key, Outcome())
        outcome = Outcome(self._results.run, changes=earlier.changes)
        if checks and not graft(mutant):
            yield asdict(replace(outcome, killed_by="import"))
            return
        for check in checks:
            is_test = not check.name.startswith(CORPUS)
            if outcome.changes and not is_test:
                break
            if is_test:
                yield asdict(replace(outcome, killed_by=check.name))
            else:
                yield asdict(replace(outcome, changes=check.name))
            limit_time(1 + 5 * check.seconds)
            if not _passes(check.item) and is_test:
                return
            if take_fingerprint() != check.survey.fingerprint:
                outcome.changes = outcome.changes or check.name
        yield asdict(outcome)


def _keeping_templates(load: Callable[[Path], Any]) -> Callable[[Path], Any]:
    kept = cache(load)
    return lambda path: kept(path) if path.is_relative_to(TEMPLATES) else load(path)


def _passes(item: pytest.Item) -> bool:
    return all(report.passed for report in runtestprotocol(item, log=False))


def _key_of(item: pytest.Item) -> str:
    """Changes with the test's own text, and with the helpers in its folder."""
    assert isinstance(item, pytest.Function)
    return digest(item.nodeid + inspect.getsource(item.function) + _helpers_in(item.path.parent))


@cache
def _helpers_in(folder: Path) -> str:
    files = sorted(folder.glob("*.py"))
    return _digest_of(*(file for file in files if not file.name.startswith("test_")))


@cache
def _digest_of(*files: Path) -> str:
    return digest("".join(file.read_text("utf-8") for file in files))


def _progress(text: str) -> None:
    print(time.strftime("%H:%M:%S"), text, file=sys.stderr, flush=True)
