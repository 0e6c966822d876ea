"""The train kinds that a station knows."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.train import Train

DEFAULT_KIND = "regional"
SHUNTING_ENGINE = "shunting engine"


@dataclass(frozen=True, slots=True)
class TrainCatalogue:
    """Train kinds by their name, and which timetable category means which."""

    kinds: Mapping[str, Train]
    categories: Mapping[str, str] = field(default_factory=dict)
    """The name of the kind for each timetable category, which is case-folded."""

    def for_category(self, category: str) -> Train | None:
        """The kind with this name, or for this timetable category, in any case of letters."""
        if category in self.kinds:
            return self.kinds[category]
        folded = category.strip().casefold()
        for name, kind in self.kinds.items():
            if name.casefold() == folded:
                return kind
        return self.kinds.get(self.categories.get(folded, ""))

    @property
    def default(self) -> Train:
        return self.kinds[DEFAULT_KIND]

    @property
    def shunting_engine(self) -> Train:
        return self.kinds[SHUNTING_ENGINE]

    def __repr__(self) -> str:
        return f"<TrainCatalogue: {quantity(len(self.kinds), 'kind')}>"
