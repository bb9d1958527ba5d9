"""Branch and bound, on whole batches of partial allocations at a time."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orgcast.optimizers.allocation.problem import FitProblem
from orgcast.scenarios.arrays import Floats, Ints
from orgcast.scenarios.project import TOLERANCE

_CELLS_PER_STEP = 400_000
_CELLS_PER_BATCH = 100_000
_CELLS_IN_MEMORY = 20_000_000
_BATCH_OVERHEAD = 10_000
"""The cells that take as long as the calls that any batch needs."""


class _Nodes(NamedTuple):
    """Allocations of the first few tasks, one to a row."""

    chosen: Ints
    fitness: Floats
    coordination: Floats
    loads: Floats
    gain: Floats
    """For each option of a later task: its efficiency with the chosen ones."""

    def rows(self, which: Ints) -> "_Nodes":
        chosen, fitness, coordination, loads, gain = self
        return _Nodes(chosen[which], fitness[which], coordination[which], loads[which], gain[which])


class BranchAndBound:
    """Iterating yields the best allocation and its distance after each step of work.

    If the iteration ends by itself, `proven` is true. `start` is feasible; the better it is, the
    sooner the end.
    """

    def __init__(self, problem: FitProblem, start: Ints) -> None:
        self.problem, self.proven = problem, False
        self._table = problem.efficiency(problem.options[:, None], problem.options)
        best_with = np.maximum.reduceat(self._table, problem.first, axis=1)
        later = np.arange(len(problem.first)) > problem.task[:, None]
        self._ahead = (best_with * later).sum(axis=1)
        """The most that each option can gain with the tasks after its own."""
        self._most_fitness = _from_each(-problem.least(-problem.fitness))
        self._least_loads = _from_each(problem.least(problem.loads))
        self._adopt(start, float(problem.score(start)))

    def __iter__(self) -> Iterator[tuple[Ints, float]]:
        problem = self.problem
        root = _Nodes(
            np.zeros((1, 0), dtype=np.intp),
            np.zeros(1),
            np.zeros(1),
            np.zeros((1, len(problem.bounds))),
            np.zeros((1, len(problem.unit))),
        )
        cells = min(_CELLS_PER_BATCH, _CELLS_IN_MEMORY // len(problem.first))
        stack, work = [root], 0
        while stack:
            nodes = self._branch(stack.pop())
            work += nodes.gain.size + _BATCH_OVERHEAD
            bounds = self._bounds(nodes)
            order = np.argsort(bounds, kind="stable")
            order = order[bounds[order] < self._score - 1e-12]
            depth = nodes.chosen.shape[1]
            if depth < len(problem.first):
                size = max(1, cells // (problem.counts[depth] * nodes.gain.shape[1]))
                stack += [nodes.rows(order[i : i + size]) for i in range(0, len(order), size)][::-1]
            elif len(order := order[problem.feasible(nodes.chosen[order])]):
                self._adopt(nodes.chosen[order[0]], float(bounds[order[0]]))
            if stack and work >= _CELLS_PER_STEP:
                work = 0
                yield self._best, self._score
        self.proven = True
        yield self._best, self._score

    def _branch(self, nodes: _Nodes) -> _Nodes:
        """Each node with each option of the next task, where the limits can still be met."""
        problem, task = self.problem, nodes.chosen.shape[1]
        first, count = problem.first[task], problem.counts[task]
        loads = nodes.loads[:, None] + problem.loads[first : first + count]
        room = loads + self._least_loads[task + 1] - problem.bounds <= TOLERANCE
        parent, choice = np.nonzero(room.all(axis=2))
        option = first + choice
        return _Nodes(
            np.column_stack([nodes.chosen[parent], option]),
            nodes.fitness[parent] + problem.fitness[option],
            nodes.coordination[parent] + nodes.gain[parent, choice],
            loads[parent, choice],
            nodes.gain[parent, count:] + self._table[option, first + count :],
        )

    def _bounds(self, nodes: _Nodes) -> Floats:
        """No feasible completion of a node is nearer to the ideal point than this."""
        problem, task = self.problem, nodes.chosen.shape[1]
        if task == len(problem.first):
            return problem.distance(nodes.fitness, nodes.coordination)
        rest, starts = slice(problem.first[task], None), problem.first[task:] - problem.first[task]
        hope = nodes.gain + self._ahead[rest]
        apart = problem.distance(
            nodes.fitness + self._most_fitness[task],
            nodes.coordination + np.maximum.reduceat(hope, starts, axis=1).sum(axis=1),
        )
        # The distance is convex, so its tangent bounds it too. That is a sum over tasks, in which
        # an option cannot be best at fitness, coordination and the limits all at once.
        on_fitness, on_coordination = self._tangent
        worth = on_coordination * hope + self._worth[rest]
        together = (
            on_fitness * (problem.ideal.fitness - nodes.fitness)
            + on_coordination * (problem.ideal.coordination - nodes.coordination)
            + (nodes.loads - problem.bounds - TOLERANCE) @ self._prices
            - np.maximum.reduceat(worth, starts, axis=1).sum(axis=1)
        )
        return np.asarray(np.maximum(apart, together))

    def _adopt(self, allocation: Ints, score: float) -> None:
        """Takes a new best, and the tangent there."""
        problem = self.problem
        self._best, self._score = allocation, score
        reached = problem.fitness[allocation].sum(), problem.coordination(allocation)
        sides = np.maximum(np.subtract(problem.ideal, reached), 0) * problem.slopes
        self._tangent = problem.slopes * sides / max(np.hypot(*sides), 1e-300)
        worth = self._tangent[0] * problem.fitness
        gain = problem.gains(allocation)
        self._prices = _prices(problem, worth + self._tangent[1] * gain)
        self._worth = worth - problem.loads @ self._prices


def _from_each(values: Floats) -> Floats:
    """The sum from each task to the last, and then zero."""
    return np.concatenate([values[::-1].cumsum(axis=0)[::-1], np.zeros_like(values[:1])])


def _prices(problem: FitProblem, worth: Floats) -> Floats:
    """Lagrange multipliers on the limits, by subgradient steps. Any at or above zero are valid."""
    prices = np.zeros(len(problem.bounds))
    typical = float((worth - problem.least(worth)[problem.task]).mean())
    for step in range(100 if len(prices) else 0):
        excess = problem.excess(problem.choose(problem.loads @ prices - worth))
        push = (excess / problem.load_spread).clip(-1, 1) * 0.95**step
        prices = np.maximum(prices + typical * push / problem.load_spread / 2, 0)
    return prices
