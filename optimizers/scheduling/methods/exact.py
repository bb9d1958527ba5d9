"""The method `exact`: CP-SAT on the whole problem, from a greedy plan."""

import math
from dataclasses import dataclass

from joblib import cpu_count

from orgcast.optimizers.parameters import ranged
from orgcast.optimizers.scheduling.run import Run
from orgcast.optimizers.scheduling.threads import Halt, side_by_side


@dataclass(frozen=True)
class Parameters:
    work: float = ranged(5.0, 0.001, 1e9)
    """When to give up the proof if there is no time limit, in CP-SAT's deterministic time."""


def search(run: Run, parameters: Parameters) -> None:
    from orgcast.optimizers.scheduling.cpsat.model import improve
    from orgcast.optimizers.scheduling.cpsat.solver import Budget

    # Several workers race each other, so only a search by the clock may use them.
    timed = run.stop.seconds is not None
    budget = Budget(
        math.inf if timed else parameters.work, run.deadline, cpu_count() if timed else 1, run.seed
    )
    halt = Halt()
    run.history.append(run.best.score)
    if not run.unbeatable:
        side_by_side(
            [lambda: run.accept(improve(run.instance, run.best, budget, halt))], halt, run.tick
        )
        run.history.append(run.best.score)
