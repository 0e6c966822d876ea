"""A published figure beside the computed one."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Figure:
    """One number of a publication, and what is computed for it."""

    name: str
    unit: str
    published: float
    computed: float
    tolerance: float | None
    """Per cent; None where the figure is shown but, for a stated reason, need not agree."""
    decimals: int = 1

    @property
    def deviation(self) -> float:
        """Per cent of the published figure."""
        return 100 * (self.computed / self.published - 1)

    @property
    def agrees(self) -> bool:
        """Within its tolerance, if it has one."""
        return self.tolerance is None or abs(self.deviation) <= self.tolerance


@dataclass(frozen=True, slots=True)
class Comparison:
    """One published case."""

    title: str
    method: str
    """The source, and how the figures were computed."""
    figures: tuple[Figure, ...]

    @property
    def agrees(self) -> bool:
        """All of its figures do."""
        return all(figure.agrees for figure in self.figures)

    def __repr__(self) -> str:
        agreeing = sum(figure.agrees for figure in self.figures)
        return f"<Comparison {self.title!r}: {agreeing} of {len(self.figures)} figures agree>"
