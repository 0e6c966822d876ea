"""Faults in a user's input, as data: where, why, and what to do about it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

Result = TypeVar("Result")


@dataclass(frozen=True, slots=True)
class Place:
    """A spot in a user's file; for a command-line option, `file` holds the option's name."""

    file: str = ""
    line: int = 0
    cell: str = ""

    def __str__(self) -> str:
        parts = (self.file, f"line {self.line}" if self.line else "", self.cell)
        return ", ".join(part for part in parts if part)

    @property
    def spot(self) -> str:
        """For pointing to it from the same file: 'line 3', or the keys of a value given in code."""
        return f"line {self.line}" if self.line else self.cell


NOWHERE = Place()


@dataclass(frozen=True, slots=True)
class Problem:
    """One fault. Cause and remedy are clauses with no full stop."""

    place: Place
    cause: str
    remedy: str

    def __str__(self) -> str:
        where = f"{self.place}: " if str(self.place) else ""
        return f"{where}{self.cause}; {self.remedy}"

    def __repr__(self) -> str:
        return f"<Problem: {self!s:.180}>"


class InputError(Exception):
    """The input cannot be used. The command line prints each problem and exits with 2."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    def __repr__(self) -> str:
        first = str(self).partition("\n")[0]
        more = f" and {len(self.problems) - 1} more" if len(self.problems) > 1 else ""
        return f"<InputError: {first:.160}{more}>"


class Problems:
    """Collects the faults of one stage, so that a run reports all of them, each once."""

    def __init__(self) -> None:
        self._found: dict[Problem, None] = {}

    def __len__(self) -> int:
        return len(self._found)

    def add(self, place: Place, cause: str, remedy: str) -> None:
        self._found[Problem(place, cause, remedy)] = None

    def extend(self, problems: Iterable[Problem]) -> None:
        self._found.update(dict.fromkeys(problems))

    def attempt(self, stage: Callable[..., Result], *arguments: object) -> Result | None:
        """The stage's result; or None, with its problems added, so that other stages can go on."""
        try:
            return stage(*arguments)
        except InputError as error:
            self.extend(error.problems)
            return None

    def error(self) -> InputError:
        return InputError(*sorted(self._found, key=lambda p: (p.place.file, p.place.line)))

    def raise_if_any(self) -> None:
        if self._found:
            raise self.error()


@dataclass(frozen=True, slots=True)
class Notice:
    """A warning or an assumption. It is printed on sheets too, hence the two languages."""

    subject: str
    english: str
    german: str
    place: Place = NOWHERE

    def text(self, language: str = "en") -> str:
        """In 'en' or 'de'."""
        return self.german if language == "de" else self.english

    def __repr__(self) -> str:
        return f"<Notice: {self.english:.180}>"


def refuse(place: Place, cause: str, remedy: str) -> InputError:
    """The error for a single fault: `raise refuse(...)`."""
    return InputError(Problem(place, cause, remedy))


def suggest(typed: str, known: Iterable[str], otherwise: str = "declare it first") -> str:
    """A remedy for an unknown name: the closest known one, else the choice."""
    from difflib import get_close_matches

    names = {name.casefold(): name for name in known}
    if close := get_close_matches(typed.casefold(), names, n=1, cutoff=0.6):
        return f"did you mean '{names[close[0]]}'?"
    if not names:
        return otherwise
    shown = ", ".join(f"'{name}'" for name in list(names.values())[:15])
    return f"use one of {shown}" + (f" and {len(names) - 15} more" if len(names) > 15 else "")
