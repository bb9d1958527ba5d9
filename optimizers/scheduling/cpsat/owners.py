"""The choice of owners alone, which is all that the limits depend on."""

from collections.abc import Iterable

import numpy as np
from ortools.sat.python import cp_model

from orgcast.optimizers.scheduling.cpsat.constraints import add_limits, fine_scale
from orgcast.optimizers.scheduling.cpsat.solver import Budget, run_solver
from orgcast.optimizers.scheduling.cpsat.variables import Owners
from orgcast.optimizers.scheduling.instance import Instance
from orgcast.optimizers.scheduling.threads import Halt, side_by_side
from orgcast.scenarios.arrays import Ints


def choose_owners(
    instance: Instance, limits: Iterable[int], minimise: int | None = None
) -> Ints | None:
    """Modes within these limits, with the least burden on another; None if there are none."""
    owners = Owners(cp_model.CpModel(), instance)
    add_limits(owners, limits)
    if minimise is not None:
        burden = instance.tables.burden[:, minimise]
        owners.model.minimize(owners.total(fine_scale(burden).floor(burden)))
    halt, solvers = Halt(), []
    side_by_side(
        [lambda: solvers.append(run_solver(owners.model, Budget(), halt, {}))], halt, lambda: None
    )
    solution = np.array(solvers[0].response_proto.solution, dtype=np.int64)
    return owners.read(solution) if len(solution) else None
