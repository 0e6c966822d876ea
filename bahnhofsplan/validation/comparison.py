"""A published figure beside the computed one."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Figure:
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
        return self.tolerance is None or abs(self.deviation) <= self.tolerance


@dataclass(frozen=True, slots=True)
class Comparison:
    title: str
    method: str
    """The source, and how the figures were computed."""
    figures: tuple[Figure, ...]
