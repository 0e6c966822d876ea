"""Comparing names as people type them, and counting things in English."""

import re


def packed(name: str) -> str:
    """For comparing names whatever their case and spacing: 'RB 2' is 'rb2'."""
    return "".join(name.split()).casefold()


def quantity(number: int, noun: str, plural: str = "") -> str:
    """'1 switch', '2 switches'."""
    if number == 1:
        return f"1 {noun}"
    return f"{number} {plural or noun + ('es' if noun.endswith(('ch', 's')) else 's')}"


def bare_track(name: str) -> str:
    """Packed, and without what people and spreadsheets add to a track's name: 'Gleis 2', '2.0'."""
    return re.sub(r"^(gleis|gl\.?|track|platform)|[.,]0$", "", packed(name))


def natural(text: str) -> tuple[tuple[int, str], ...]:
    """A sort key that puts 2 before 10."""
    parts = re.split(r"(\d+)", text)
    return tuple((len(part) if part.isdigit() else 0, part) for part in parts)
