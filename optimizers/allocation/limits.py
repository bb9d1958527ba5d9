"""Allocations within the limits: any one, many at random, or the fittest."""

from typing import NamedTuple

import numpy as np

from orgcast.optimizers.allocation.problem import FitProblem
from orgcast.optimizers.scheduling.instance import Instance
from orgcast.optimizers.scheduling.limits import feasible_modes
from orgcast.scenarios.arrays import Floats, Ints
from orgcast.scenarios.project import TOLERANCE

_REPAIR_SWEEPS = 8


class Effort(NamedTuple):
    """How long CP-SAT may go on: in its own repeatable measure of work, or else by the clock."""

    work: float
    seconds: float | None = None


class Solved(NamedTuple):
    """What CP-SAT found. `proven` with no allocation means that there is none."""

    allocation: Ints | None
    proven: bool


def feasible_allocation(problem: FitProblem) -> Ints:
    """Some allocation within the limits. Raises `InfeasibleError`, naming them, if none is."""
    if not problem.limits:
        return problem.choose(-problem.fitness)
    return feasible_modes(Instance(problem.project))


def random_feasible(problem: FitProblem, size: int, start: Ints, rng: np.random.Generator) -> Ints:
    """Random allocations, each moved task by task towards the limits until it is within them.

    Any that does not get there is replaced by `start`.
    """

    def overshoot(excess: Floats) -> Floats:
        return np.asarray((np.maximum(excess - TOLERANCE, 0) / problem.load_spread).sum(axis=1))

    tasks = len(problem.first)
    people = problem.first + rng.integers(problem.counts, size=(size, tasks))
    for _ in range(_REPAIR_SWEEPS):
        if problem.feasible(people).all():
            break
        excess = problem.excess(people)
        for task in rng.permutation(tasks):
            other = problem.first[task] + rng.integers(problem.counts[task], size=size)
            moved = excess + problem.loads[other] - problem.loads[people[:, task]]
            nearer = overshoot(moved) < overshoot(excess)
            people[nearer, task], excess[nearer] = other[nearer], moved[nearer]
    people[~problem.feasible(people)] = start
    return people


def fittest_allocation(problem: FitProblem, effort: Effort) -> Solved:
    """The allocation of greatest fitness within the limits, by CP-SAT."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in problem.unit]
    for first, count in zip(problem.first, problem.counts, strict=True):
        model.add_exactly_one(chosen[first : first + count])

    def total(values: Floats) -> tuple[cp_model.LinearExprT, float]:
        scale = 10.0 ** np.floor(np.log10(1e15 / max(np.abs(values).sum(), 1e-9)))
        whole = np.rint(values * scale).astype(np.int64).tolist()
        return cp_model.LinearExpr.weighted_sum(chosen, whole), scale

    for loads, bound in zip(problem.loads.T, problem.bounds, strict=True):
        load, scale = total(loads)
        # Loosened by the most that rounding can add, so that a proof holds for the real numbers.
        model.add(load <= int(min((bound + TOLERANCE) * scale + len(problem.first), 2e15)))
    model.maximize(total(problem.fitness)[0])
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    if effort.seconds:
        solver.parameters.max_time_in_seconds = effort.seconds
    else:
        solver.parameters.max_deterministic_time = effort.work
    while (status := solver.solve(model)) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        allocation = np.flatnonzero([solver.value(option) for option in chosen])
        if problem.feasible(allocation):
            return Solved(allocation, status == cp_model.OPTIMAL)
        model.add_bool_or([~chosen[option] for option in allocation])
    return Solved(None, status == cp_model.INFEASIBLE)
