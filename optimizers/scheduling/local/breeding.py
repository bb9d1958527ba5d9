"""The kernels of the evolutionary search over ordered lists of jobs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from orgcast.optimizers.kernels import kernel
from orgcast.optimizers.scheduling.decoder import ANY_MODE, Draft, decode, turn_round
from orgcast.optimizers.scheduling.local.island import Dice, roll
from orgcast.optimizers.scheduling.tables import FORWARD, Tables
from orgcast.scenarios.arrays import Floats, Ints


class Population(NamedTuple):
    """Each array has a row for each member, and a last row for the child being made."""

    lists: Ints
    """By member and direction: an order of the jobs from which the decoder rebuilds it."""
    modes: Ints
    starts: Floats
    marks: NDArray[np.float32]
    """The starts again, shifted by mode, to measure how far apart two members are."""
    scores: Floats
    """In days. Infinite for an empty row."""
    flexible: Ints
    """The jobs that have a choice of mode."""
    position: Ints
    dice: Dice


class Breeding(NamedTuple):
    price: float
    radius: float
    """Of two members whose marks differ by less than this in all, only the better survives."""
    slack: float
    """A child may score up to this much worse than the member that it replaces."""
    shifts: int
    """A child has up to this many jobs moved in its list."""
    changes: int
    """It also has up to this many changed in mode."""
    founding: int
    """The row to fill with a mutant of the first, or -1 to breed."""


@kernel
def evolve(tables: Tables, draft: Draft, group: Population, how: Breeding, until: int) -> None:
    """Make children, at least one, until `draft.effort` reaches `until`."""
    order, modes, position, dice = draft.order, draft.modes, group.position, group.dice
    lists, scores, marks = group.lists, group.scores, group.marks
    jobs, child = len(order), len(scores) - 1
    while True:
        # Two-point crossover, which keeps the links (Hartmann 1998).
        mother = father = direction = 0
        if how.founding < 0:
            mother, rival, father = roll(dice, child), roll(dice, child), roll(dice, child)
            mother = rival if scores[rival] < scores[mother] else mother
            direction = roll(dice, 2)
        one, two = roll(dice, jobs), roll(dice, jobs)
        for job in range(jobs):
            position[job] = -1
        placed = 0
        for part in range(3):
            parent = father if part == 1 else mother
            stop = min(one, two) if part == 0 else max(one, two) if part == 1 else jobs
            source = placed if part == 2 and father == mother else 0
            while placed < stop:
                job = lists[parent, direction, source]
                source += 1
                if position[job] < 0:
                    order[placed], position[job], modes[job] = job, placed, group.modes[parent, job]
                    placed += 1

        for _ in range(roll(dice, how.shifts + 1)):
            job, low, high = roll(dice, jobs), 0, jobs - 1
            for side in range(2):
                for k in range(tables.first_link[side, job], tables.first_link[side, job + 1]):
                    there = position[tables.links[k]["other"]]
                    if side == direction:
                        low = max(low, there + 1)
                    else:
                        high = min(high, there - 1)
            target = low + roll(dice, high - low + 1)
            step = 1 if target > position[job] else -1
            for place in range(position[job], target, step):
                order[place] = order[place + step]
                position[order[place]] = place
            order[target], position[job] = job, target
        for _ in range(roll(dice, how.changes + 1)):
            job = group.flexible[roll(dice, len(group.flexible))]
            first = tables.first_mode[job]
            choices = tables.first_mode[job + 1] - first
            one, two = first + roll(dice, choices), first + roll(dice, choices)
            modes[job] = one if draft.bias[one] <= draft.bias[two] else two
            if roll(dice, 2):
                modes[job] = ANY_MODE
        if how.changes and roll(dice, 4) == 0:
            # Let the decoder choose afresh for a stretch of the list, of any order of length.
            place, length = roll(dice, jobs), jobs >> roll(dice, int(np.log2(jobs)) + 1)
            for freed in range(max(0, place - length), min(jobs, place + length)):
                modes[order[freed]] = ANY_MODE

        # Forward-backward improvement. Some children skip it, since it cannot see releases.
        passes = 2 if direction != FORWARD else 1 if roll(dice, how.changes + 8) > 6 else 3
        duration = 0.0
        for _ in range(passes):
            for place in range(jobs):
                lists[child, direction, place] = order[place]
            duration = decode(tables, draft, direction)
            turn_round(order, draft.ends, draft.spare, duration)
            direction = 1 - direction
        score = duration
        for job in range(jobs):
            score += how.price * tables.modes[modes[job]]["extra"]
            marks[child, job] = draft.starts[job] + (modes[job] % 7) * duration / 64
        for limit in range(len(tables.room)):
            taken = 0.0
            for job in range(jobs):
                taken += tables.burden[modes[job], limit]
            score = score if taken <= tables.room[limit] else np.inf
        # A large project no longer fits the processor's cache, so each job takes longer.
        draft.effort[0] += (12 + min(jobs // 64, 80)) * jobs * (passes + 1)

        row = how.founding
        if row < 0:
            excused = how.slack * (roll(dice, 256) / 256) ** 3
            row = _row_to_replace(scores, marks, score - excused, how.radius, draft.effort)
        if row >= 0:
            scores[row] = score
            for job in range(jobs):
                lists[row, 0, job], lists[row, 1, job] = lists[child, 0, job], order[job]
                group.modes[row, job], group.starts[row, job] = modes[job], draft.starts[job]
                marks[row, job] = marks[child, job]
        if draft.effort[0] >= until:
            return


@kernel
def _row_to_replace(
    scores: Floats, marks: NDArray[np.float32], score: float, radius: float, effort: Ints
) -> int:
    """The child's worst near neighbour, or else the worst member; -1 if it earns no place."""
    child, worst, near = len(scores) - 1, 0, -1
    for member in range(child):
        if scores[member] >= scores[worst]:
            worst = member
    if score > scores[worst] or score == np.inf:
        return -1
    for member in range(child):
        distance, job = 0.0, 0
        while job < marks.shape[1] and distance <= radius:
            distance += abs(marks[member, job] - marks[child, job])
            job += 1
        effort[0] += job
        if distance <= radius:
            if scores[member] < score:
                return -1
            if near < 0 or scores[member] > scores[near]:
                near = member
    return worst if near < 0 else near
