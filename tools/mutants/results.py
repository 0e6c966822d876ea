"""What earlier runs have found, and the report."""

import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from tools.mutants.mutant import Mutant


@dataclass
class Survey:
    """What a test does with no mutant."""

    since: int  # the number of the run that first saw the test as it is now
    code: str = ""  # a digest of the source that it was surveyed on
    seconds: float | None = None  # None if it is slow, skipped or failing
    fingerprint: int = 0
    lines: dict[str, list[int]] = field(default_factory=dict)


@dataclass
class Outcome:
    run: int = 0  # the number of the last run that tried the mutant
    killed_by: str = ""
    changes: str = ""  # a test or station whose fingerprint it changes


@dataclass
class Results:
    run: int = 0
    surveys: dict[str, Survey] = field(default_factory=dict)
    outcomes: dict[str, Outcome] = field(default_factory=dict)

    @classmethod
    def read(cls, path: Path) -> "Results":
        if not path.exists():
            return cls()
        saved = json.loads(path.read_text())
        surveys = {key: Survey(**values) for key, values in saved["surveys"].items()}
        outcomes = {key: Outcome(**values) for key, values in saved["outcomes"].items()}
        return cls(saved["run"], surveys, outcomes)

    def write(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        saved = {
            "run": self.run,
            "surveys": {key: vars(survey) for key, survey in self.surveys.items()},
            "outcomes": {key: asdict(outcome) for key, outcome in self.outcomes.items()},
        }
        draft = path.with_suffix(".new")
        draft.write_text(json.dumps(saved))
        draft.replace(path)


def report(mutants: Sequence[Mutant], results: Results) -> None:
    """Prints the survivors as diffs, and then the counts."""
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    total: Counter[str] = Counter()
    for mutant in mutants:
        outcome = results.outcomes.get(mutant.key)
        if outcome is None:
            continue
        columns = ["mutants", "killed" if outcome.killed_by else "survived"]
        if not outcome.killed_by:
            verdict = ""
            if outcome.changes:
                columns.append("change claims")
                verdict = f"  CHANGES CLAIMS in {outcome.changes}"
            print(f"{mutant.file}:{mutant.line} {'.'.join(mutant.owner)}{verdict}\n{mutant.diff}\n")
        counts[mutant.file].update(columns)
        total.update(columns)
    headings = ("mutants", "killed", "survived", "change claims")
    print(" " * 56 + "".join(f"{heading:>15}" for heading in headings))
    for file, count in (*counts.items(), ("in all", total)):
        print(f"{file:56}" + "".join(f"{count[heading]:15}" for heading in headings))
    print(f"{total['killed'] / max(total['mutants'], 1):.1%} killed")
