"""Tries mutants of the code that makes and compares claims. Run it in the repository's root."""

import argparse
import random
import sys
import tomllib
from pathlib import Path

import pytest

from tools.mutants.mutant import Mutant, mutants_of
from tools.mutants.results import Results, report
from tools.mutants.trials import CORPUS, Settings, Trials

_PYTEST_OPTIONS = ["-qq", "--tb=no", "--assert=plain", "--capture=sys", "-p", "no:cacheprovider"]


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m tools.mutants", description=__doc__)
    parser.add_argument("only", nargs="*", help="only the files with this in their path")
    parser.add_argument("--processes", type=int, default=1)
    parser.add_argument("--sample", type=int, help="only so many mutants, drawn at random")
    parser.add_argument("--results", type=Path, default=Path(".mutants_cache/results.json"))
    parser.add_argument("--report", action="store_true", help="only print what is known")
    return parser.parse_args()


def _matching(patterns: list[str]) -> set[str]:
    paths: set[str] = set()
    for pattern in patterns:
        matches = {path.as_posix() for path in Path().glob(pattern)}
        if not matches:
            sys.exit(f"pyproject.toml, [tool.mutants]: nothing matches '{pattern}'")
        paths |= matches
    return paths


def main() -> int:
    arguments = _arguments()
    table = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["tool"]["mutants"]
    settings = Settings(
        files=sorted(_matching(table["files"]) - _matching(table["leave-out"])),
        tests=sorted(_matching(table["tests"])),
        first=table["first"],
        slowest_test=table["slowest-test"],
        other_tests=table["other-tests"],
        results=arguments.results,
        processes=arguments.processes,
    )
    mutants: list[Mutant] = []
    for file in settings.files:
        path = file.removeprefix("bahnhofsplan/")  # or 'plan/' would be in every one
        if not arguments.only or any(word in path or word == file for word in arguments.only):
            mutants += mutants_of(file)
    if arguments.sample:
        drawn = random.Random(0).sample(range(len(mutants)), min(arguments.sample, len(mutants)))
        mutants = [mutants[index] for index in sorted(drawn)]
    results = Results.read(settings.results)
    if not arguments.report:
        trials = Trials(settings, mutants, results)
        if status := pytest.main([*_PYTEST_OPTIONS, *settings.tests, CORPUS], plugins=[trials]):
            return status
    report(mutants, results)
    return 0


if __name__ == "__main__":
    sys.exit(main())
