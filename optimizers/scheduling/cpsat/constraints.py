"""The model's constraints: links, pools and limits."""

from collections.abc import Iterable
from itertools import product

import numpy as np
from ortools.sat.python.cp_model import LinearExpr

from orgcast.optimizers.scheduling.cpsat.variables import Owners, Variables
from orgcast.optimizers.scheduling.scaling import Scale, whole_scale
from orgcast.scenarios.arrays import Floats
from orgcast.scenarios.project import TOLERANCE, Precedence


def add_links(v: Variables) -> None:
    instance = v.instance
    followed = set()
    for link in instance.project.links:
        before, after = link.before, link.after
        days = instance.days[v.modes_of[before]]
        lags = v.ticks(link.lag + link.lag_share * days)
        since = (v.ends if link.type[0] == "F" else v.starts)[before]
        # An end is the sum of two rounded values, so it may be a tick before the real one.
        until = v.ends[after] + (not v.scale.exact) if link.type[1] == "F" else v.starts[after]
        v.model.add(since + v.pick(before, lags) <= until)
        if link.type == "FS" and min(lags) >= 0:
            followed.add(before)
        else:
            _keep_behind_on_shared_pools(v, link)
    for job, end in enumerate(v.ends):
        if job not in followed:
            v.model.add(end <= v.duration)


def _keep_behind_on_shared_pools(v: Variables, link: Precedence) -> None:
    instance = v.instance
    pairs = list(product(v.modes_of[link.before], v.modes_of[link.after]))
    clashes = [
        (first, second)
        for first, second in pairs
        if link.offset(instance.days[first], instance.days[second]) < 0
        and dict(instance.demands[first]).keys() & dict(instance.demands[second]).keys()
    ]
    behind = v.starts[link.before] <= v.starts[link.after]
    if len(clashes) == len(pairs):
        v.model.add(behind)
    else:
        for first, second in clashes:
            v.model.add(behind).only_enforce_if(v.chosen[first], v.chosen[second])


def add_pools(v: Variables) -> None:
    instance = v.instance
    users: dict[int, dict[int, dict[int, float]]] = {}
    for mode, job in enumerate(instance.job_of.tolist()):
        for pool, amount in instance.demands[mode]:
            users.setdefault(pool, {}).setdefault(job, {})[mode] = amount
    for pool, jobs in sorted(users.items()):
        _add_pool(v, instance.project.pools[pool].capacity + TOLERANCE / 2, jobs)


def _add_pool(v: Variables, size: float, jobs: dict[int, dict[int, float]]) -> None:
    """`jobs` gives each user's demand by mode."""
    if sum(max(demands.values()) for demands in jobs.values()) <= size:
        return
    intervals, amounts, optional = [], [], False
    for job, demands in jobs.items():
        if len(demands) == len(v.modes_of[job]) and len(set(demands.values())) == 1:
            intervals.append(v.intervals[job])
            amounts.append(max(demands.values()))
            continue
        optional = True
        for mode, amount in demands.items():
            new_interval = v.model.new_optional_fixed_size_interval_var
            intervals.append(new_interval(v.starts[job], v.days[mode], v.chosen[mode], ""))
            amounts.append(amount)
    scale = whole_scale(amounts, 1e7 / size)
    capacity = int(scale.floor(size))
    if sum(sorted(amounts)[:2]) > size:
        v.model.add_no_overlap(intervals)
    else:
        v.model.add_cumulative(intervals, scale.floor(amounts).tolist(), capacity)
    if optional and capacity * v.horizon * len(amounts) < 2**58:
        # Implied, but it shows the linear relaxation that a choice of owner loads a pool.
        held = {mode: amount for demands in jobs.values() for mode, amount in demands.items()}
        loads = scale.floor(list(held.values())) * np.array([v.days[mode] for mode in held])
        load = LinearExpr.weighted_sum([v.chosen[mode] for mode in held], loads.tolist())
        v.model.add(load <= capacity * v.duration)


def add_limits(owners: Owners, limits: Iterable[int]) -> None:
    """Keep within these of the instance's limits."""
    tables = owners.instance.tables
    for limit in limits:
        room = tables.room[limit]
        burden = np.minimum(tables.burden[:, limit], np.ceil(2 * room + 1))
        scale = fine_scale(burden)
        owners.model.add(owners.total(scale.floor(burden)) <= int(scale.floor(room)))


def fine_scale(by_mode: Floats) -> Scale:
    """A scale for a sum over modes, as fine as floats are."""
    return whole_scale(by_mode, 2.0**50 / max(by_mode.sum(), 1e-9))
