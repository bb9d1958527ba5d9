"""The allocation problem as arrays, and the scores of an allocation.

The *options* of all tasks are numbered in one sequence, task by task. An *allocation* holds the
number of one option for each task; several allocations are the rows of a matrix.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from orgcast.scenarios.arrays import Floats, Ints
from orgcast.scenarios.project import TOLERANCE, Project

MOST_TABLED = 2000
"""Up to this many options, the efficiency of every pair is kept: 32 MB."""
_PAIRS_AT_ONCE = 100_000
_MANY_TASKS = 100


class Point(NamedTuple):
    """A value for each of the two objectives, Z1 and Z2."""

    fitness: float
    coordination: float


@dataclass(frozen=True, eq=False)
class FitProblem:
    """Find the allocation nearest to the `ideal` point whose `loads` stay within `bounds`."""

    project: Project
    """What the arrays were read from. Its modes are the options, in the same order."""
    first: Ints
    """Each task's first option."""
    unit: Ints
    """Each option's row of `coupling`."""
    fitness: Floats
    duration: Floats
    coupling: Floats
    limits: tuple[str, ...]
    """The name of each limit that the scenario sets."""
    loads: Floats
    """[option, limit]. A least quality is negated, so that every limit bounds a sum from above."""
    bounds: Floats
    weights: Point
    ideal: Point

    @cached_property
    def counts(self) -> Ints:
        """How many options each task has."""
        return np.diff(self.first, append=len(self.unit))

    @cached_property
    def options(self) -> Ints:
        return np.arange(len(self.unit))

    @cached_property
    def task(self) -> Ints:
        """Each option's task."""
        return np.repeat(np.arange(len(self.first)), self.counts)

    @cached_property
    def load_spread(self) -> Floats:
        """How much one task's choice typically changes each limit's sum: their common unit."""
        spread = np.maximum.reduceat(self.loads, self.first) - self.least(self.loads)
        return np.asarray(np.where(spread.any(axis=0), spread.mean(axis=0), 1 + abs(self.bounds)))

    def least(self, values: Floats) -> Floats:
        """The least of each task's values, which are given by option."""
        return np.minimum.reduceat(values, self.first)

    def choose(self, costs: Floats) -> Ints:
        """The allocation that takes each task's option of least cost."""
        return np.lexsort((costs, self.task))[self.first]

    def efficiency(self, one: Any, other: Any) -> Floats:
        """The coordination efficiency of pairs of options; 0 for two options of one task."""
        if len(self.unit) > MOST_TABLED:
            return self._efficiency(one, other)
        pairs: Floats = self._table[one, other]
        return pairs

    @cached_property
    def _table(self) -> Floats:
        return self._efficiency(self.options[:, None], self.options)

    @cached_property
    def _by_units(self) -> Floats | None:
        """Where coupling is the same both ways, durations cancel, and only the units matter."""
        return 1 / (2 - self.coupling) if (self.coupling == self.coupling.T).all() else None

    def _efficiency(self, one: Any, other: Any) -> Floats:
        apart = self.task[one] != self.task[other]
        mine, theirs = self.unit[one], self.unit[other]
        if self._by_units is not None:
            return np.asarray(apart * self._by_units[mine, theirs])
        days, both = self.duration[one], self.duration[one] + self.duration[other]
        # Two tasks that take no time are treated as equally long.
        share = np.divide(days, both, out=np.full(np.shape(both), 0.5), where=both > 0)
        coupling = share * self.coupling[mine, theirs] + (1 - share) * self.coupling[theirs, mine]
        return np.asarray(apart / (2 - coupling))

    def gains(self, allocation: Ints) -> Floats:
        """Each option's summed efficiency with the options chosen for the other tasks."""
        if self._by_units is None:
            return sum((self.efficiency(o, slice(None)) for o in allocation), np.zeros(1))
        owners = self.unit[allocation]
        with_all = (self._by_units * np.bincount(owners, minlength=len(self.coupling))).sum(axis=1)
        return np.asarray(with_all[self.unit] - self._by_units[self.unit, owners[self.task]])

    def coordination(self, allocations: Ints) -> Floats:
        """Z2 of each allocation: the efficiency of every unordered pair of tasks."""
        if self._by_units is not None and len(self.first) > _MANY_TASKS:
            return np.apply_along_axis(lambda one: self.gains(one)[one].sum() / 2, -1, allocations)
        total = np.zeros(allocations.shape[:-1])
        block = max(1, _PAIRS_AT_ONCE // allocations.size)
        for begin in range(0, len(self.first), block):
            some = allocations[..., begin : begin + block, None]
            total += self.efficiency(some, allocations[..., None, :]).sum(axis=(-2, -1))
        return total / 2

    @cached_property
    def slopes(self) -> Point:
        """What turns each shortfall from the ideal into its side of the distance."""
        sides = zip(self.weights, self.ideal, strict=True)
        return Point(*(weight**0.5 / best if best else 0.0 for weight, best in sides))

    def distance(self, fitness: Any, coordination: Any) -> Floats:
        """The weighted, relative distance to the ideal point. To pass the ideal is no fault."""
        one = self.slopes.fitness * np.maximum(self.ideal.fitness - fitness, 0)
        other = self.slopes.coordination * np.maximum(self.ideal.coordination - coordination, 0)
        distance: Floats = np.sqrt(one * one + other * other)
        return distance

    def score(self, allocations: Ints) -> Floats:
        """The distance of each allocation, whether feasible or not."""
        coordination = self.coordination(allocations) if self.slopes.coordination else 0.0
        return self.distance(self.fitness[allocations].sum(axis=-1), coordination)

    def excess(self, allocations: Ints) -> Floats:
        """By how much each allocation passes each limit; negative where it has room."""
        excess: Floats = self.loads[allocations].sum(axis=-2) - self.bounds
        return excess

    def feasible(self, allocations: Ints) -> NDArray[np.bool_]:
        return np.asarray((self.excess(allocations) <= TOLERANCE).all(axis=-1))
