"""Tabu search over changes of one task's owner.

It crosses the limits and comes back, since under tight limits the good allocations are seldom one
move apart. Each limit has a price that rises while it is broken (an augmented Lagrangian).
"""

from collections.abc import Iterator

import numpy as np

from orgcast.optimizers.allocation.problem import FitProblem
from orgcast.scenarios.arrays import Floats, Ints
from orgcast.scenarios.project import TOLERANCE

MOVES_PER_STEP = 100


def default_steps(problem: FitProblem) -> int:
    """Enough to move every task many times, short of taking minutes on the largest problems."""
    tasks, options = len(problem.first), len(problem.unit)
    moves = min(200 * tasks, max(2 * tasks, 100_000_000 // (options + 2000)))
    return 1 + moves // MOVES_PER_STEP


def local_search(
    problem: FitProblem, start: Ints, rng: np.random.Generator
) -> Iterator[tuple[Ints, float]]:
    """Yields the best feasible allocation and its distance after each step. `start` is feasible."""
    walk = _Walk(problem, start, rng)
    choices = int((problem.counts > 1).sum())
    if not choices:
        yield walk.best, walk.best_score
        return
    while True:
        for _ in range(MOVES_PER_STEP):
            walk.move()
            if walk.clock - walk.improved_at > 50 + choices:
                walk.restart()
        yield walk.best, walk.best_score


class _Walk:
    def __init__(self, problem: FitProblem, start: Ints, rng: np.random.Generator) -> None:
        self.problem, self.rng = problem, rng
        self.at = start.copy()
        self.gain = problem.gains(start)
        self.best, self.best_score = start, float(problem.score(start))
        self.loads = np.ascontiguousarray((problem.loads / problem.load_spread).T)
        self.bounds = problem.bounds / problem.load_spread
        self.slack = (TOLERANCE / problem.load_spread)[:, None]
        self.prices = np.zeros((len(self.bounds), 1))
        self.banned_until = np.zeros(len(problem.unit), dtype=int)
        self.clock = self.improved_at = 0
        self._begin()

    def _begin(self) -> None:
        """Draws the settings of a new descent, as no one setting suits every problem."""
        self.stiffness = 10 ** self.rng.uniform(-1.5, 0.5)
        self.tenure = int(self.rng.integers(3, 12))
        self.descent_best, self.improved_at = np.inf, self.clock
        current = self.at[self.problem.task]
        scores = self._neighbours(current)
        # The penalty is in units of what one move typically does to the distance.
        self.unit = max(float(np.abs(scores - scores[current]).mean()), 1e-12)

    def _neighbours(self, current: Ints) -> Floats:
        """The distance after moving to each option."""
        fitness, gain = self.problem.fitness, self.gain
        return self.problem.distance(
            fitness[self.at].sum() + fitness - fitness[current],
            gain[self.at].sum() / 2 + gain - gain[current],
        )

    def move(self) -> None:
        """Takes the best move that is not tabu, and notes the best feasible neighbour."""
        self.clock += 1
        current = self.at[self.problem.task]
        scores = feasible = self._neighbours(current)
        if len(self.bounds):
            held = self.loads[:, self.at]
            now = (held.sum(axis=1) - self.bounds)[:, None]
            excess = self.loads + np.repeat(now - held, self.problem.counts, axis=1)
            feasible = np.where((excess <= self.slack).all(axis=0), scores, np.inf)
            pressure = np.maximum(self.prices + self.stiffness * excess, 0)
            scores = scores + (pressure * pressure).sum(axis=0) * (self.unit / 2 / self.stiffness)
            self.prices = np.maximum(self.prices + 0.1 * self.stiffness * now.clip(-1, 1), 0)
        self._note(int(feasible.argmin()), float(feasible.min()))
        scores = np.where(self.banned_until > self.clock, scores + 1e6, scores)
        scores[self.at] = np.inf
        option = int(scores.argmin())
        self.banned_until[current[option]] = self.clock + 2 + self.rng.integers(self.tenure)
        self._take(option)

    def restart(self) -> None:
        """Goes back to the best, and shakes it."""
        problem, rng = self.problem, self.rng
        target = self.best.copy()
        if problem.slopes.coordination and rng.random() < 0.5:
            # Tasks gain by sharing a unit, so a unit may pay only once it has many.
            options = np.flatnonzero(problem.unit == rng.choice(problem.unit))
        else:
            count = rng.integers(2, 3 + min(len(target) // 2, 50))
            options = rng.integers(len(problem.unit), size=count)
        target[problem.task[options]] = options
        for option in target[target != self.at]:
            self._take(option)
        if problem.slopes.coordination:
            self.banned_until[self.best[target != self.best]] = self.clock + rng.integers(30)
        self._begin()

    def _note(self, option: int, score: float) -> None:
        if score < self.descent_best - 1e-12:
            self.descent_best, self.improved_at = score, self.clock
        if score < self.best_score - 1e-12:
            found = self.at.copy()
            found[self.problem.task[option]] = option
            if self.problem.feasible(found):
                self.best, self.best_score = found, score

    def _take(self, option: int) -> None:
        task = self.problem.task[option]
        self.gain += self._efficiency(option) - self._efficiency(self.at[task])
        self.at[task] = option

    def _efficiency(self, option: int) -> Floats | float:
        wanted = self.problem.slopes.coordination
        return self.problem.efficiency(option, slice(None)) if wanted else 0.0
