"""Reads the allocation problem off a project."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from orgcast.optimizers.allocation.problem import FitProblem, Point
from orgcast.scenarios.arrays import Floats
from orgcast.scenarios.errors import InputError, Problem
from orgcast.scenarios.notes import Notes
from orgcast.scenarios.project import Job, Project
from orgcast.scenarios.schema.organisation import STRONGEST_COUPLING

Coupling = Mapping[tuple[str, str], float]
"""d for ordered pairs of units."""

WITHIN_UNIT, BETWEEN_UNITS = 0.9, 0.5
"""The coupling of a pair that is given none."""
_SUM_NOISE = 1e-13
"""Sums of millions carry more rounding error than the absolute tolerance allows."""


def build_problem(
    project: Project, weights: Sequence[float] | None, coupling: Coupling | None, notes: Notes
) -> FitProblem:
    """The problem, with a bound for the ideal coordination until `with_ideal` finds the best.

    The project's modes already leave out suppliers for core tasks. `coupling` goes over the
    scenario's own.
    """
    jobs, limits = project.jobs, project.scenario.limits
    modes = [mode for job in jobs for mode in job.modes]
    fitness = [_fitness(project, job, notes) for job in jobs]
    row = {by: index for index, by in enumerate(dict.fromkeys(mode.by for mode in modes))}
    sums = {
        "max_work": (1, [mode.duration for mode in modes]),
        "max_cost": (1, [mode.cost for mode in modes]),
        "min_quality": (-1, [mode.quality for mode in modes]),
    }
    names = tuple(name for name in sums if getattr(limits, name) is not None)
    loads = np.array([np.multiply(*sums[name]) for name in names]).reshape(len(names), len(modes))
    bounds = np.array([sums[name][0] * getattr(limits, name) for name in names], dtype=float)
    return FitProblem(
        project=project,
        first=np.cumsum([0] + [len(job.modes) for job in jobs[:-1]]),
        unit=np.array([row[mode.by] for mode in modes]),
        fitness=np.array([value for values in fitness for value in values], dtype=float),
        duration=np.array([mode.duration for mode in modes], dtype=float),
        coupling=_coupling(project, row, coupling or {}, notes),
        limits=names,
        loads=np.ascontiguousarray(loads.T, dtype=float),
        bounds=bounds + _SUM_NOISE * np.abs(bounds),
        weights=_weights(weights),
        ideal=Point(
            math.fsum(map(max, fitness)), math.comb(len(jobs), 2) / (2 - STRONGEST_COUPLING)
        ),
    )


def _weights(weights: Sequence[float] | None) -> Point:
    values = (0.5, 0.5) if weights is None else tuple(weights)
    if len(values) != 2 or not (min(values) >= 0 and 0 < sum(values) < math.inf):
        raise InputError(
            "the weights on fitness and coordination must be two numbers, neither negative and "
            f"not both zero, such as 0.5,0.5; got {','.join(map(str, values))}"
        )
    return Point(values[0] / sum(values), values[1] / sum(values))


def _fitness(project: Project, job: Job, notes: Notes) -> list[float]:
    """The fitness of each mode. Where none is given, a matching degree stands in."""
    task = job.task
    matched = {option.by for option in task.options if option.match is not None}
    if task.requires:
        timed = {option.by for option in task.options if option.duration is not None}
        matched |= {mode.by for mode in job.modes if mode.by and mode.by not in timed}
    given = any(mode.fitness is not None for mode in job.modes)
    if not given and not matched:
        if len(job.modes) > 1:
            notes.add("No option has a fitness, so coordination alone picks the owner of", job.id)
        return [0.0] * len(job.modes)
    for mode in (mode for mode in job.modes if mode.fitness is None):
        if given and mode.by not in matched:
            cause = f"'{mode.by}' has no `fitness` or `factors` for '{job.id}', as its rivals do"
            path = ("tasks", project.scenario.tasks.index(task), "options")
            raise InputError(Problem(cause, path))
        notes.add("The matching degree stands in for a missing fitness in", job.id)
    return [mode.match if mode.fitness is None else mode.fitness for mode in job.modes]


def _coupling(
    project: Project, row: Mapping[str | None, int], over: Coupling, notes: Notes
) -> Floats:
    table = np.full((len(row), len(row)), BETWEEN_UNITS)
    owned = [index for by, index in row.items() if by is not None]
    table[owned, owned] = WITHIN_UNIT
    scenario = project.scenario
    given = {pair: entry.value for entry in scenario.coupling for pair in entry.directions}
    for (one, other), value in {**given, **over}.items():
        if one in row and other in row:
            table[row[one], row[other]] = value
        for party in {one, other} - scenario.units.keys() if not over else ():
            notes.add(
                "Coordination efficiency is between units, and leaves out the coupling of", party
            )
    return table
