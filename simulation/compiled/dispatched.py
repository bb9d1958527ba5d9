"""The kernel for `priority`, where jobs compete for pools as they become ready."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from orgcast.optimizers.kernels import kernel
from orgcast.scenarios.arrays import Floats, Words
from orgcast.scenarios.project import TOLERANCE
from orgcast.simulation.compiled.layout import Contention, Gates, Indices, Jobs, Output


class _Scratch(NamedTuple):
    times: Floats
    """By moment."""
    ready: Floats
    turn: Indices
    """By job that holds something, a number that rises with each start, even within an instant."""
    unstarted: Indices
    """By job, how many of its start gates count from a job that has yet to start."""
    free: Floats
    queues: Words
    """Sets of ready jobs, as bits: by pool those that it blocks, and last those worth trying."""
    event_times: Floats
    events: Indices
    """Twice a job for its becoming ready, plus one for its work's end."""
    wakes: NDArray[np.int32]
    """By job, one that becomes ready at its work's end, or -1. It saves that job an event."""
    also: NDArray[np.int32]
    """By job so woken, the next one woken with it, or -1."""
    stack: Indices
    seen: NDArray[np.bool_]


def run_dispatched(jobs: Jobs, gates: Gates, shared: Contention, days: Floats, out: Output) -> None:
    count, pools = len(jobs.row), len(shared.capacity)
    scratch = _Scratch(
        np.empty(3 * count),
        np.empty(count),
        np.empty(count, np.uint32),
        np.empty(count, np.uint32),
        np.empty(pools),
        np.zeros((pools + 1, (count + 63) // 64), np.uint64),
        np.empty(2 * count),
        np.empty(2 * count, np.uint32),
        np.empty(count, np.int32),
        np.empty(count, np.int32),
        np.empty(3 * count, np.uint32),
        np.empty(3 * count, np.bool_),
    )
    _run(jobs, gates, shared, days, scratch, out)


@kernel
def _run(
    jobs: Jobs, gates: Gates, shared: Contention, days: Floats, scratch: _Scratch, out: Output
) -> None:
    times, ready = scratch.times, scratch.ready
    for lane in range(days.shape[1]):
        _dispatch(jobs, gates, shared, days, lane, scratch)
        for job in range(len(jobs.row)):
            row, start, finish = jobs.row[job], times[3 * job], times[jobs.finish[job]]
            out.duration[lane] = max(out.duration[lane], finish)
            out.totals[0, row, 0] += start
            out.totals[1, row, 0] += finish
            out.totals[2, row, 0] += (start - ready[job]) + (finish - times[3 * job + 1])
            if jobs.milestone[job] >= 0:
                out.milestones[jobs.milestone[job], lane] = finish
        _walk_back(jobs, gates, shared, days, lane, scratch, out)


@kernel
def _dispatch(
    jobs: Jobs, gates: Gates, shared: Contention, days: Floats, lane: int, scratch: _Scratch
) -> None:
    """Fills in `times` and `ready`.

    All of a job's ancestors have started when it does, so its finish is known from then on. A job
    that holds nothing never waits, so it is timed as soon as its gates are known.
    """
    times, ready, turn, unstarted, free, queues, event_times, events, wakes, also, stack, _ = (
        scratch
    )
    followers, pools, amounts, _, capacity = shared
    trying, head, tail, known, now = len(free), 0, 0, 0, 0.0
    for pool in range(len(free)):
        free[pool] = capacity[pool] + TOLERANCE
    for job in range(len(ready) - 1, -1, -1):
        unstarted[job] = gates.first[3 * job + 1] - gates.first[3 * job]
        stack[known], wakes[job] = job, -1
        known += unstarted[job] == 0

    while True:
        if known:
            known -= 1
            job = int(np.int64(stack[known]))
            start, last = jobs.release[job], job
            for gate in range(gates.first[3 * job], gates.first[3 * job + 1]):
                worked = gates.share[gate] * days[gates.source[gate], lane]
                opens = times[gates.moment[gate]] + worked + gates.days[gate]
                last = gates.moment[gate] // 3 if opens > start else last
                start = max(start, opens)
            ready[job] = start
            holds = pools.first[job] < pools.first[job + 1]
            pending = last != job and pools.first[last] < pools.first[last + 1]
            if holds and pending and start == times[3 * last + 1] > now + TOLERANCE:
                also[job], wakes[last] = wakes[last], job
                continue
            event, due, starts = 2 * job, start, not holds
        else:
            while head < tail and event_times[head] <= now + TOLERANCE:
                job = int(np.int64(events[head]) >> 1)
                if events[head] & 1:
                    for use in range(pools.first[job], pools.first[job + 1]):
                        freed = pools.items[use]
                        free[freed] += amounts[use]
                        for word in range(queues.shape[1]):
                            queues[trying, word] |= queues[freed, word]
                            queues[freed, word] = 0
                    job = wakes[job]
                else:
                    also[job] = -1
                while job >= 0:
                    queues[trying, job >> 6] |= np.uint64(1) << np.uint64(job & 63)
                    job = also[job]
                head += 1
            starts = False
            for word in range(queues.shape[1]):
                while queues[trying, word] and not starts:
                    place = np.uint64(trailing_zeros(queues[trying, word]))
                    queues[trying, word] ^= np.uint64(1) << place
                    job, starts = 64 * word + int(np.int64(place)), True
                    for use in range(pools.first[job], pools.first[job + 1]):
                        if amounts[use] > free[pools.items[use]]:
                            queues[pools.items[use], word] |= np.uint64(1) << place
                            starts = False
                            break
            if not starts:
                if head == tail:
                    return
                now = event_times[head]
                continue
            for use in range(pools.first[job], pools.first[job + 1]):
                free[pools.items[use]] -= amounts[use]
            start, turn[job] = max(now, ready[job]), tail
            holds, event, due = True, 2 * job + 1, start + days[jobs.row[job], lane]

        if holds:
            slot = tail
            tail += 1
            while slot > head and event_times[slot - 1] > due:
                event_times[slot], events[slot] = event_times[slot - 1], events[slot - 1]
                slot -= 1
            event_times[slot], events[slot] = due, event
        if starts:
            finish = start + days[jobs.row[job], lane]
            times[3 * job], times[3 * job + 1] = start, finish
            for gate in range(gates.first[3 * job + 2], gates.first[3 * job + 3]):
                worked = gates.share[gate] * days[gates.source[gate], lane]
                finish = max(finish, times[gates.moment[gate]] + worked + gates.days[gate])
            times[3 * job + 2] = finish
            for link in range(followers.first[job], followers.first[job + 1]):
                follower = followers.items[link]
                unstarted[follower] -= 1
                stack[known] = follower
                known += unstarted[follower] == 0


@kernel
def _walk_back(
    jobs: Jobs,
    gates: Gates,
    shared: Contention,
    days: Floats,
    lane: int,
    scratch: _Scratch,
    out: Output,
) -> None:
    """Marks the jobs from which tight gates and waits for pools lead to the last finish."""
    times, turn, stack, seen = scratch.times, scratch.turn, scratch.stack, scratch.seen
    pools, users = shared.pools, shared.users
    size = 0
    for moment in range(len(seen)):
        seen[moment] = False
    for job in range(len(jobs.row)):
        if times[3 * job + 2] >= out.duration[lane] - TOLERANCE:
            seen[jobs.finish[job]], stack[size] = True, jobs.finish[job]
            size += 1
    while size:
        size -= 1
        moment = int(np.int64(stack[size]))
        job, anchor, time = moment // 3, moment % 3, times[moment]
        out.critical[jobs.row[job], lane] = True
        own = anchor == 1 or (anchor == 2 and times[moment - 1] >= time - TOLERANCE)
        if own and not seen[moment - 1]:
            seen[moment - 1], stack[size] = True, moment - 1
            size += 1
        # With no hand-overs, the run of gates that belongs to a work's end is empty.
        for gate in range(gates.first[moment], gates.first[moment + 1]):
            before = gates.moment[gate]
            worked = gates.share[gate] * days[gates.source[gate], lane]
            if times[before] + worked + gates.days[gate] >= time - TOLERANCE and not seen[before]:
                seen[before], stack[size] = True, before
                size += 1
        if anchor == 0 and time > scratch.ready[job] + TOLERANCE:
            for use in range(pools.first[job], pools.first[job + 1]):
                pool = pools.items[use]
                for user in range(users.first[pool], users.first[pool + 1]):
                    other = users.items[user]
                    end = 3 * other + 1
                    just_ended = abs(times[end] - time) <= TOLERANCE and turn[other] < turn[job]
                    if just_ended and not seen[end]:
                        seen[end], stack[size] = True, end
                        size += 1
