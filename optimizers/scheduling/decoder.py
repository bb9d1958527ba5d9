"""The serial schedule generation scheme, compiled: an ordered list of jobs becomes a schedule."""

from typing import NamedTuple

import numpy as np

from orgcast.optimizers.kernels import kernel
from orgcast.optimizers.scheduling.tables import FORWARD, Tables
from orgcast.scenarios.arrays import Floats, Ints

ANY_MODE = -1
"""In place of a mode: the decoder picks the one with the least finish plus `Draft.bias`."""

_SAME_TIME = 1e-10


class Draft(NamedTuple):
    """One schedule in the making, and the memory to make it in. Each thread has its own."""

    order: Ints
    modes: Ints
    starts: Floats
    bias: Floats
    days: Floats
    ends: Floats
    """Each job's finish, raised to that of its predecessors, so that sorting keeps the links."""
    times: Floats
    """Each bank's timeline: when each step begins, closed by infinity."""
    free: Ints
    last_step: Ints
    spare: Ints
    effort: Ints
    """One running count of elementary steps: a clock that repeats exactly."""


def new_draft(tables: Tables) -> Draft:
    jobs, steps = len(tables.releases), int(tables.banks["first_step"][-1])
    return Draft(
        order=np.arange(jobs),
        modes=tables.first_mode[:-1].copy(),
        starts=np.zeros(jobs),
        bias=np.zeros(len(tables.modes)),
        days=np.zeros(jobs),
        ends=np.zeros(jobs),
        times=np.zeros(steps),
        free=np.zeros(steps, dtype=np.int64),
        last_step=np.zeros(len(tables.banks), dtype=np.int64),
        spare=np.zeros(2 * jobs + 2, dtype=np.int64),
        effort=np.zeros(1, dtype=np.int64),
    )


@kernel
def decode(tables: Tables, draft: Draft, direction: int) -> float:
    """Start each job of `draft.order` as early as it fits, and return the duration.

    A predecessor that comes later in the order counts with the start that it already has.
    Only a forward pass gives a plan: a backward one ignores releases, and serves to reorder.
    """
    modes, links, uses, banks = tables.modes, tables.links, tables.uses, tables.banks
    times, free, last_step = draft.times, draft.free, draft.last_step
    for bank in range(len(banks) - 1):
        step = banks[bank]["first_step"]
        times[step], times[step + 1] = 0.0, np.inf
        free[step] = banks[bank]["capacities"]
        last_step[bank] = step + 1
    duration, effort = 0.0, len(banks)
    for position in range(len(draft.order)):
        job = draft.order[position]
        first, end = draft.modes[job], draft.modes[job] + 1
        if first == ANY_MODE:
            first, end = tables.first_mode[job], tables.first_mode[job + 1]
        chosen, start, least, latest_end = first, 0.0, np.inf, 0.0
        for index in range(first, end):
            mode = modes[index]
            days, first_use, end_use = mode["days"], mode["first_use"], mode["end_use"]
            at = tables.releases[job] if direction == FORWARD else 0.0
            for k in range(
                tables.first_link[direction, job], tables.first_link[direction, job + 1]
            ):
                link = links[k]
                other = link["other"]
                offset = link["lag"] + link["of_other"] * draft.days[other] + link["of_own"] * days
                if offset < 0 and direction == FORWARD:
                    # A job never goes ahead of its own predecessor on a pool that both hold.
                    theirs = modes[draft.modes[other]]
                    for a in range(first_use, end_use):
                        for b in range(theirs["first_use"], theirs["end_use"]):
                            same_bank = uses[a]["bank"] == uses[b]["bank"]
                            if same_bank and uses[a]["guards"] & uses[b]["guards"]:
                                offset = 0.0
                at = max(at, draft.starts[other] + offset)
                latest_end = max(latest_end, draft.ends[other])
                effort += 2

            # Go round the mode's banks until all of them in a row have room at the same time.
            k, agreed = first_use, 0
            while agreed < end_use - first_use:
                bank, amounts, guards = uses[k]["bank"], uses[k]["amounts"], uses[k]["guards"]
                step = last_step[bank] - 1
                while times[step] > at + _SAME_TIME:
                    step -= 1
                effort += 4 + last_step[bank] - step
                asked = at
                while times[step] < at + days - _SAME_TIME:
                    if (free[step] - amounts) & guards != guards:
                        at = times[step + 1]
                    step += 1
                agreed = agreed + 1 if at == asked else 1
                k = k + 1 if k + 1 < end_use else first_use
            if at + days + draft.bias[index] < least:
                chosen, start, least = index, at, at + days + draft.bias[index]

        mode = modes[chosen]
        finish = start + mode["days"]
        for k in range(mode["first_use"], mode["end_use"]):
            bank, amounts = uses[k]["bank"], uses[k]["amounts"]
            step = last_step[bank] - 1
            for side in range(2):
                moment = start if side else finish
                while times[step] > moment + _SAME_TIME:
                    step -= 1
                if times[step] < moment - _SAME_TIME:
                    for later in range(last_step[bank], step - 1, -1):
                        times[later + 1], free[later + 1] = times[later], free[later]
                    last_step[bank] += 1
                    step += 1
                    times[step] = moment
            effort += 12 + last_step[bank] - step
            while times[step] < finish - _SAME_TIME:
                free[step] -= amounts
                step += 1
        draft.modes[job], draft.starts[job], draft.days[job] = chosen, start, mode["days"]
        draft.ends[job] = max(finish, latest_end)
        duration = max(duration, finish)
        effort += 8
    draft.effort[0] += effort
    return duration


@kernel
def turn_round(order: Ints, ends: Floats, spare: Ints, duration: float) -> None:
    """Sort the jobs by falling end, for a pass in the other direction. Ties reverse their order.

    Passes in alternate directions are forward-backward improvement (Valls et al. 2005).
    """
    jobs = len(order)
    per_day = (jobs - 1) / max(duration, _SAME_TIME)
    for bucket in range(jobs + 1):
        spare[jobs + bucket] = 0
    for position in range(jobs):
        spare[position] = order[position]
        spare[jobs + 1 + int((duration - ends[position]) * per_day)] += 1
    for bucket in range(jobs):
        spare[jobs + bucket + 1] += spare[jobs + bucket]
    for position in range(jobs - 1, -1, -1):
        job = spare[position]
        bucket = jobs + int((duration - ends[job]) * per_day)
        order[spare[bucket]] = job
        spare[bucket] += 1
    for position in range(1, jobs):
        job, place = order[position], position
        while place and ends[order[place - 1]] < ends[job]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = job
