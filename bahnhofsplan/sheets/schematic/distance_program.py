"""A linear program whose constraints are all least distances between two unknowns."""

from collections import defaultdict
from collections.abc import Hashable


class DistanceProgram:
    """Unknowns are named by any key and are never negative.

    With whole distances the optimum is whole too, since the matrix is that of a network.
    """

    def __init__(self) -> None:
        self._least: dict[tuple[Hashable, Hashable], float] = {}
        self._cost: defaultdict[Hashable, float] = defaultdict(float)

    def apart(self, low: Hashable, high: Hashable, least: float, pull: float = 0.0) -> None:
        """Demands high - low >= least; each unit of the distance costs `pull`."""
        self._least[low, high] = max(least, self._least.get((low, high), least))
        self._cost[high] += pull
        self._cost[low] -= pull

    def not_after(self, one: Hashable, other: Hashable, weight: float) -> None:
        """Each unit by which `one` exceeds `other` costs `weight`."""
        larger = object()
        self.apart(one, larger, 0)
        self.apart(other, larger, 0, weight)

    def near(self, one: Hashable, other: Hashable, weight: float) -> None:
        """Each unit between the two costs `weight`."""
        larger = object()
        self.apart(one, larger, 0, weight)
        self.apart(other, larger, 0, weight)

    def solve(self) -> dict[Hashable, float]:
        from ortools.linear_solver import pywraplp  # type: ignore[import-untyped]

        solver = pywraplp.Solver.CreateSolver("GLOP")
        unknowns = {key: solver.NumVar(0, solver.infinity(), "") for key in self._cost}
        for (low, high), least in self._least.items():
            row = solver.Constraint(least, solver.infinity())
            row.SetCoefficient(unknowns[high], 1)
            row.SetCoefficient(unknowns[low], -1)
        objective = solver.Objective()
        for key, cost in self._cost.items():
            # The small extra keeps parts that nothing holds from drifting off.
            objective.SetCoefficient(unknowns[key], cost + 1e-4)
        if solver.Solve() != solver.OPTIMAL:
            raise RuntimeError("the track plan's distances contradict each other")
        return {key: round(unknown.solution_value(), 3) for key, unknown in unknowns.items()}
