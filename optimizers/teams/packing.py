"""Finds some teams within the limits, or proves that there are none.

With people kept together and apart this is bin packing and graph colouring, so a greedy pass
comes first and CP-SAT settles what it cannot.
"""

import numpy as np

from orgcast.optimizers.teams.limits import Rules, TeamLimits
from orgcast.scenarios.arrays import Ints
from orgcast.scenarios.errors import InfeasibleError

_WORK_LIMIT = 20.0  # in CP-SAT's deterministic seconds


def pack(rules: Rules, limits: TeamLimits) -> Ints:
    """A team for each bundle, numbered from zero with no gaps. `limits` words the error."""
    for count in range(rules.min_teams, rules.max_teams + 1):
        if (teams := _spread(rules, count)) is not None:
            return teams
    return _solve(rules, limits)


def _spread(rules: Rules, count: int) -> Ints | None:
    """Put each bundle, the most awkward first, in the smallest team that may take it."""
    sizes = rules.sizes
    rivals: list[list[int]] = [[] for _ in sizes]
    for group in rules.apart:
        for bundle in group:
            rivals[bundle] += group
    teams = np.full(len(sizes), count)
    load = np.zeros(count + 1, dtype=np.int64)
    for bundle in sorted(range(len(sizes)), key=lambda b: (-sizes[b], -len(rivals[b]))):
        after = load + sizes[bundle]
        after[[*teams[rivals[bundle]], count]] = rules.max_size + 1
        team = after.argmin()
        if after[team] > rules.max_size:
            return None
        teams[bundle], load[team] = team, after[team]
    return teams if load[:count].min() >= rules.min_size else None


def _solve(rules: Rules, limits: TeamLimits) -> Ints:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    sizes = rules.sizes.tolist()
    slots = range(rules.max_teams)
    joins = [[model.new_bool_var("") for _ in slots] for _ in sizes]
    used = [model.new_bool_var("") for _ in slots]
    for row in joins:
        model.add_exactly_one(row)
    for team in slots:
        load = cp_model.LinearExpr.weighted_sum([row[team] for row in joins], sizes)
        model.add(load >= rules.min_size * used[team])
        model.add(load <= rules.max_size * used[team])
        for group in rules.apart:
            model.add_at_most_one(joins[bundle][team] for bundle in group)
        if team:
            model.add_implication(used[team], used[team - 1])
    model.add(used[rules.min_teams - 1] == 1)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_deterministic_time = _WORK_LIMIT
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        verdict = "exist" if status == cp_model.INFEASIBLE else "were found"
        raise InfeasibleError(
            f"no teams {verdict} for these {sum(sizes)} people that meet all of: {limits}"
        )
    return np.array([[solver.value(join) for join in row].index(1) for row in joins])
