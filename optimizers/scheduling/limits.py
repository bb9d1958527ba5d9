"""Choices of owners that meet the scenario's limits, or the reason why there are none."""

from itertools import combinations

import numpy as np

from orgcast.optimizers.scheduling.instance import Instance, Limit
from orgcast.scenarios.arrays import Floats, Ints
from orgcast.scenarios.errors import InfeasibleError

_REWEIGHTINGS = 60


def feasible_modes(instance: Instance) -> Ints:
    """Modes within every limit. Raises `InfeasibleError` with the limits that cannot be met."""
    burden, room = instance.tables.burden, instance.tables.room
    if unmet := [limit for limit, left in zip(instance.limits, room, strict=True) if left < 0]:
        raise InfeasibleError("; ".join(_shortfall(limit, limit.best) for limit in unmet))
    weights = 1 / burden.mean(axis=0)
    for step in range(_REWEIGHTINGS):
        modes = instance.best_modes(burden @ weights)
        if instance.within_limits(modes):
            return modes
        weights[burden[modes].sum(axis=0) > room] *= 1 + 4 / (step + 2)
    return _settle_conflict(instance)


def repair(instance: Instance, modes: Ints, feasible: Ints, harm: Floats) -> Ints:
    """Move `modes` towards `feasible` until they meet the limits, least `harm` first."""
    if instance.within_limits(modes):
        return modes
    burden, room = instance.tables.burden, instance.tables.room
    taken, change = burden[modes].sum(axis=0), burden[feasible] - burden[modes]
    relief = -change @ ((taken > room) / burden.mean(axis=0))
    worth = (harm[feasible] - harm[modes]) / np.maximum(relief, 1e-12)
    order = np.lexsort((worth, relief <= 0))
    met = np.all(taken + np.cumsum(change[order], axis=0) <= room, axis=1)
    moved = order[: int(np.argmax(met)) + 1]
    repaired = modes.copy()
    repaired[moved] = feasible[moved]
    return repaired if instance.within_limits(repaired) else feasible


def _settle_conflict(instance: Instance) -> Ints:
    """Decide exactly, where the limits pull against each other too hard for any weighting."""
    from orgcast.optimizers.scheduling.cpsat.owners import choose_owners

    every = range(len(instance.limits))
    if (modes := choose_owners(instance, every)) is not None:
        return modes
    pairs = (pair for pair in combinations(every, 2) if choose_owners(instance, pair) is None)
    *kept, given_up = next(pairs, tuple(every))
    modes = choose_owners(instance, kept, minimise=given_up)
    assert modes is not None
    limit = instance.limits[given_up]
    best = limit.best + limit.sign * instance.tables.burden[modes, given_up].sum()
    others = " and ".join(
        f"{instance.limits[k].name} {instance.limits[k].value:.12g}" for k in kept
    )
    raise InfeasibleError(f"within {others}, {_shortfall(limit, best)}")


def _shortfall(limit: Limit, best: float) -> str:
    extreme = "least" if limit.sign > 0 else "most"
    return (
        f"the limit {limit.name} of {limit.value:.12g} cannot be met: "
        f"the {extreme} that any choice of owners gives is {best:.12g}"
    )
