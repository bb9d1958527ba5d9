"""Picks a method, and finds the ideal point that every method is measured against."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from orgcast.optimizers.allocation.attempt import Attempt
from orgcast.optimizers.allocation.limits import feasible_allocation
from orgcast.optimizers.allocation.problem import FitProblem, Point
from orgcast.optimizers.methods import load_method
from orgcast.optimizers.parameters import tuned
from orgcast.optimizers.search import Progress, Result, Stop, quiet
from orgcast.scenarios.arrays import Ints


def with_ideal(
    problem: FitProblem, *, method: str = "auto", seconds: float | None = None
) -> tuple[FitProblem, bool]:
    """The problem with the best coordination there is, limits ignored, and whether it is proven.

    It takes no seed, so that runs with different seeds have one yardstick.
    """
    free = replace(
        problem, weights=Point(0, 1), limits=(), loads=problem.loads[:, :0], bounds=np.zeros(0)
    )
    effort = "exact" if method == "exact" and problem.weights.coordination else "auto"
    found = allocate(free, method=effort, stop=Stop(seconds=seconds))
    ideal = Point(problem.ideal.fitness, float(problem.coordination(found.best)))
    return replace(problem, ideal=ideal), found.optimal


def allocate(
    problem: FitProblem,
    *,
    method: str = "auto",
    stop: Stop = Stop(),
    seed: int = 0,
    parameters: Mapping[str, Any] | None = None,
    progress: Progress = quiet,
) -> Result[Ints]:
    """The best allocation found, always within the limits. Its score is its distance.

    Raises `InfeasibleError`, naming the limits, when there is none.
    """
    settings = settings_of(method, parameters)
    start, rng = feasible_allocation(problem), np.random.default_rng(seed)
    result: Result[Ints] = load_method("allocation", method).search(
        Attempt(problem, start, stop, rng, progress), settings
    )
    return replace(result, score=float(problem.score(result.best)))


def settings_of(method: str, parameters: Mapping[str, Any] | None) -> Any:
    """A method's parameters. Refuses a method or a parameter that is not known."""
    return tuned(load_method("allocation", method).Parameters(), parameters)
