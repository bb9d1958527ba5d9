"""What the methods `improved-ga` and `ga` share.

A chromosome names each task's owner. Tasks that clash on a unit or pool queue, most urgent first.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from orgcast.optimizers.kernels import kernel
from orgcast.optimizers.parameters import ranged
from orgcast.optimizers.scheduling.decoder import Draft, decode, new_draft
from orgcast.optimizers.scheduling.limits import repair
from orgcast.optimizers.scheduling.run import Run
from orgcast.optimizers.scheduling.tables import FORWARD, Tables
from orgcast.scenarios.arrays import Floats, Ints


@dataclass(frozen=True)
class Breeding:
    population: int = ranged(20, 4, 10_000)
    generations: int = ranged(800, 1, 1e9)
    mutation: float = ranged(0.9, 0, 1)
    """The chance that an individual mutates."""


class Breeder:
    """The operators that both algorithms use. A gene is a mode."""

    def __init__(self, run: Run) -> None:
        self.run, self.instance = run, run.instance
        self.rng = np.random.default_rng(run.seed)
        self.draft = new_draft(self.instance.tables)
        self.draft.order[:] = run.start.order
        run.off_the_clock(lambda: self._durations(run.start.feasible[None, :]))
        self.founded = False

    def evolve(self, generations: Iterator[None], most: int) -> None:
        """With no choice of owners there is only one chromosome, so one generation is enough."""
        self.run.iterate(islice(generations, None if self.instance.flexible else 1), most)

    def founders(self, candidates: int, size: int) -> tuple[Ints, Floats]:
        """The best of some random candidates, and others by eq. 17, distinct where they can be."""
        instance, start = self.instance, self.run.start
        drawn = self._random_modes(np.tile(np.arange(instance.size), (candidates, 1)))
        valid = [repair(instance, genes, start.feasible, start.bias) for genes in drawn]
        genes = np.unique(valid, axis=0)
        scores = self.score(genes)
        chosen = self.rng.choice(len(genes), size, len(genes) < size, self.roulette(scores))
        if scores.argmin() not in chosen:
            chosen[0] = scores.argmin()
        return genes[chosen], scores[chosen]

    def roulette(self, scores: Floats) -> Floats:
        """Eq. 17, for minimising: chances in proportion to one over the objective."""
        fitness = 1 / np.maximum(scores + self.instance.objective(0.0), 1e-12)
        return np.asarray(fitness / fitness.sum())

    def cross(self, genes: Ints, chances: Floats, points: int) -> Ints:
        """Neighbours swap every other stretch between the cuts, with the fitter one's chance."""
        pairs, length = len(genes) // 2, genes.shape[1]
        mothers, fathers = slice(0, 2 * pairs, 2), slice(1, 2 * pairs, 2)
        cuts = self.rng.integers(1, max(2, length), (pairs, points, 1))
        swapped = (np.arange(length) >= cuts).sum(axis=1) % 2 == 1
        swapped[self.rng.random(pairs) >= np.minimum(chances[mothers], chances[fathers])] = False
        children = genes.copy()
        children[mothers] = np.where(swapped, genes[fathers], genes[mothers])
        children[fathers] = np.where(swapped, genes[mothers], genes[fathers])
        return children

    def mutate(self, genes: Ints, chance: float, points: Ints) -> Ints:
        """Each individual, with this chance, has so many of its genes drawn afresh."""
        rows = np.repeat(np.arange(len(genes)), points * (self.rng.random(len(genes)) < chance))
        jobs = self.rng.integers(genes.shape[1], size=len(rows))
        children = genes.copy()
        children[rows, jobs] = self._random_modes(jobs)
        return children

    def score(self, genes: Ints) -> Floats:
        """Infinite where a limit is broken. The best individual is offered to the run."""
        instance, tables = self.instance, self.instance.tables
        durations, extras = self._durations(genes), instance.extra[genes].sum(axis=1)
        scores = instance.day_weight * durations + instance.cost_weight * extras
        if instance.limits:
            scores[np.any(tables.burden[genes].sum(axis=1) > tables.room, axis=1)] = np.inf
        best = np.lexsort((extras, durations, scores))[0]
        record = self.run.best.score, self.run.best.duration, self.run.best.extra
        if not self.founded or (scores[best], durations[best], extras[best]) < record:
            self._durations(genes[best : best + 1])
            schedule = instance.schedule(genes[best], self.draft.starts)
            if not self.founded:
                # The greedy plan is no part of the published method, so must not flatter it.
                self.run.best, self.founded = schedule, True
            self.run.offer(schedule)
        return np.asarray(scores)

    def _random_modes(self, jobs: Ints) -> Ints:
        first = self.instance.first_mode
        return np.asarray(self.rng.integers(first[jobs], first[jobs + 1]))

    def _durations(self, genes: Ints) -> Floats:
        durations = np.empty(len(genes))
        _decode_all(self.instance.tables, self.draft, genes, durations, FORWARD)
        return durations


@kernel
def _decode_all(tables: Tables, draft: Draft, genes: Ints, durations: Floats, forward: int) -> None:
    # The direction is an argument because a constant would compile the decoder a second time.
    for row in range(len(genes)):
        for job in range(genes.shape[1]):
            draft.modes[job] = genes[row, job]
        durations[row] = decode(tables, draft, forward)
