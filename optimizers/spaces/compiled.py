"""The hot loops of the searches for spaces. `cover` counts the spaces that each pair shares."""

import numpy as np
from numpy.typing import NDArray

from orgcast.optimizers.kernels import kernel
from orgcast.optimizers.spaces.problem import Members
from orgcast.scenarios.arrays import Floats

_PATIENCE = 4  # steps without a better space, after which `grow` stops


@kernel
def paint(worth: Floats, cover: NDArray[np.int16], members: Members, change: int) -> float:
    """Add (1) or remove (-1) a space. Returns the worth of the pairs that it alone covers."""
    alone = 0.0
    for i in members:
        for j in members:
            before = cover[i, j]
            cover[i, j] = before + change
            if before == 0 or before + change == 0:
                alone += worth[i, j]
    return alone / 2


@kernel
def grow(
    worth: Floats,
    cover: NDArray[np.int16],
    seed: Members,
    price: float,
    min_size: int,
    scratch: Floats,
) -> int:
    """Tabu search from `seed` for the one new space that saves most, at `price` bits a member.

    `scratch[0]` comes in holding tiny numbers that break ties, and the other rows zero. The best
    space goes out as the negative entries of `scratch[3]`. Returns the steps taken.
    """
    pull, way, free_at, best = scratch[0], scratch[1], scratch[2], scratch[3]
    people = len(pull)
    for i in range(people):
        pull[i] -= price  # what joining would save, given who is in
        way[i] = 1.0  # 1 to join, -1 to leave
    size = step = idle = 0
    saved, record = 0.0, -np.inf
    while idle < _PATIENCE:
        chosen = -1
        if step < len(seed):
            chosen = seed[step]
        else:
            top = -np.inf
            for i in range(people):
                gain = way[i] * pull[i]
                allowed = free_at[i] <= step and (size > min_size or way[i] > 0)
                if gain > top and allowed:
                    chosen, top = i, gain
            if chosen < 0:
                break
            free_at[chosen] = step + 3
        sign = way[chosen]
        saved += sign * pull[chosen]
        size += int(sign)
        way[chosen] = -sign
        for i in range(people):
            pull[i] += sign * worth[chosen, i] * (cover[chosen, i] == 0)
        step += 1
        if step >= len(seed) and size >= min_size:
            idle += 1
            if saved > record + 1e-9:
                record, idle = saved, 0
                for i in range(people):
                    best[i] = way[i]
    return step


@kernel
def covered_worth(worth: Floats, genes: NDArray[np.bool_], shares: NDArray[np.bool_]) -> float:
    """The worth of the pairs that share a space, where `genes[space, person]` says who is in."""
    total = 0.0
    for i in range(len(worth)):
        for j in range(i):
            shares[j] = False
        for space in range(len(genes)):
            if genes[space, i]:
                for j in range(i):
                    shares[j] |= genes[space, j]
        for j in range(i):
            total += worth[i, j] * shares[j]
    return total
