"""The best task groups for given teams, found exactly."""

import numpy as np
from numpy.typing import NDArray

from orgcast.scenarios.arrays import Ints


def best_tasks(ones: NDArray[np.bool_], members: Ints) -> Ints:
    """Each task's team, for the highest efficacy at which no team is left without a task.

    `members` gives each person's team. With more teams than tasks, no team gets two. This is
    Dinkelbach's method: at a trial efficacy, each task's worth to each team is a fixed number.
    """
    teams, sizes = np.unique(members, return_counts=True)
    hands = np.array([ones[members == team].sum(axis=0) for team in teams])
    columns, total = np.arange(ones.shape[1]), int(ones.sum())
    inside, span = 0, 1  # the efficacy as a fraction, to keep ties exact
    while True:
        worth = (span + inside) * hands - inside * sizes[:, None]
        chosen = worth.argmax(axis=0)
        if len(np.unique(chosen)) < len(teams):
            from scipy.optimize import linear_sum_assignment

            takers, taken = linear_sum_assignment(worth.max(axis=0) - worth)
            chosen[taken] = takers
        held = int(hands[chosen, columns].sum())
        spanned = total + int(sizes[chosen].sum()) - held
        if held * span <= inside * spanned:
            return np.asarray(teams[chosen])
        inside, span = held, spanned
