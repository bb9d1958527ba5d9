"""First schedules by priority rules, and the left shift that every final schedule gets."""

from typing import NamedTuple

import numpy as np

from orgcast.optimizers.scheduling.bounds import longest_paths
from orgcast.optimizers.scheduling.decoder import ANY_MODE, Draft, decode, new_draft, turn_round
from orgcast.optimizers.scheduling.instance import Instance, Schedule
from orgcast.optimizers.scheduling.limits import feasible_modes, repair
from orgcast.optimizers.scheduling.pricing import biases
from orgcast.optimizers.scheduling.tables import BACKWARD, FORWARD
from orgcast.scenarios.arrays import Floats, Ints

_MOST_SHIFTS = 200
_MOST_EFFORT = 400_000_000


class Start(NamedTuple):
    """Where a search begins."""

    schedule: Schedule
    order: Ints
    """The jobs, most urgent first."""
    bias: Floats
    """The `Draft.bias` that chose the schedule's modes."""
    feasible: Ints
    """Modes that meet the limits."""
    effort: int
    """The effort of one pass of the decoder."""


def first_schedule(instance: Instance) -> Start:
    """The best of a few greedy schedules. Raises `InfeasibleError` if no plan meets the limits."""
    feasible = feasible_modes(instance)
    order = instance.in_order(-longest_paths(instance, BACKWARD) - instance.least(instance.days))
    draft = new_draft(instance.tables)
    best = None
    for bias in biases(instance):
        draft.order[:], draft.modes[:], draft.bias[:] = order, ANY_MODE, bias
        decode(instance.tables, draft, FORWARD)
        draft.modes[:] = repair(instance, draft.modes, feasible, bias + instance.days)
        before = int(draft.effort[0])
        duration = decode(instance.tables, draft, FORWARD)
        effort = int(draft.effort[0]) - before
        plain = instance.schedule(draft.modes, draft.starts)
        for schedule in (plain, _justify(instance, draft, duration)):
            if best is None or schedule.beats(best.schedule):
                best = Start(schedule, order, bias, feasible, effort)
        if draft.effort[0] > _MOST_EFFORT:
            break
    assert best
    return best


def _justify(instance: Instance, draft: Draft, duration: float) -> Schedule:
    for direction in (BACKWARD, FORWARD):
        turn_round(draft.order, draft.ends, draft.spare, duration)
        duration = decode(instance.tables, draft, direction)
    return instance.schedule(draft.modes, draft.starts)


def left_shift(instance: Instance, modes: Ints, starts: Floats) -> Schedule:
    """A valid schedule in which no job can start earlier, from one that is valid or nearly so."""
    draft = new_draft(instance.tables)
    draft.modes[:], draft.starts[:], draft.days[:] = modes, starts, instance.days[modes]
    linked_order = instance.in_order(starts)
    # A job that starts ahead of a predecessor is placed before it, so passes repeat until stable.
    for _ in range(_MOST_SHIFTS):
        before = draft.starts.copy()
        draft.order[:] = linked_order[np.argsort(before[linked_order], kind="stable")]
        decode(instance.tables, draft, FORWARD)
        if np.allclose(before, draft.starts, rtol=1e-15, atol=1e-11):
            break
    else:
        draft.order[:] = linked_order
        decode(instance.tables, draft, FORWARD)
    return instance.schedule(modes, draft.starts)
