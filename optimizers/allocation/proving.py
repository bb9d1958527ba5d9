"""What the methods `auto` and `exact` share: they differ in how long they try for a proof."""

from dataclasses import replace

import numpy as np

from orgcast.optimizers.allocation.attempt import STAGE, Attempt
from orgcast.optimizers.allocation.limits import Effort, fittest_allocation
from orgcast.optimizers.allocation.local_search import default_steps, local_search
from orgcast.optimizers.allocation.problem import MOST_TABLED
from orgcast.optimizers.allocation.tree import BranchAndBound
from orgcast.optimizers.search import Result, Stop, countdown, run_search
from orgcast.scenarios.arrays import Ints

_BRIEF_PROOF, _LONG_PROOF = 200, 10_000
"""The steps of branch and bound that `auto` and `exact` allow: seconds, and minutes."""


def search_and_prove(attempt: Attempt, *, patient: bool) -> Result[Ints]:
    """Local search, then an attempt at a proof; under a time limit, local search again."""
    problem, stop, progress = attempt.problem, attempt.stop, attempt.progress
    walk = local_search(problem, attempt.start, attempt.rng)
    share = countdown(stop)
    few = np.log10(problem.counts).sum() <= 6
    first = Stop(stop.steps or (1 if few else default_steps(problem)), share(0.8), stop.stall)
    result = run_search(walk, first, 1, progress=progress, stage=STAGE)
    result = replace(result, optimal=result.score == 0)
    # Fitness alone is a knapsack, which CP-SAT proves at far greater sizes than our tree does.
    knapsack = not problem.slopes.coordination
    if not result.optimal and len(problem.unit) <= MOST_TABLED:
        tree = BranchAndBound(problem, result.best)
        long = patient and not knapsack
        budget = Stop(seconds=share(1.0)) if long else Stop(_BRIEF_PROOF, share(0.5))
        proof = run_search(tree, budget, _LONG_PROOF, progress=progress, stage="Proving it best")
        result = _then(result, replace(proof, optimal=tree.proven))
    if not result.optimal and knapsack:
        effort = Effort(60.0, share(1.0)) if patient else Effort(1.0, share(0.5))
        found, proven = fittest_allocation(problem, effort)
        if found is not None:
            score = float(problem.score(found))
            result = _then(result, Result(found, score, (score,), proven))
    if not result.optimal and stop.seconds and not (stop.steps or stop.stall):
        more = run_search(walk, Stop(seconds=share(1.0)), 1, progress=progress, stage=STAGE)
        result = _then(result, more)
    return replace(result, bound=result.score if result.optimal else None)


def _then(first: Result[Ints], second: Result[Ints]) -> Result[Ints]:
    """Two searches as one."""
    history = first.history + tuple(min(score, first.score) for score in second.history)
    better = second if second.score < first.score else first
    return Result(better.best, better.score, history, second.optimal)
