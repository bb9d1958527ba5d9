"""The kernels of the tabu search, after Mastrolilli and Gambardella (2000).

A unit has one queue for each job that it can do at once. A move takes a job out of its queue and
puts it into any queue that it may join, at the place with the shortest path through the job.
"""

from typing import NamedTuple

import numpy as np

from orgcast.optimizers.kernels import kernel
from orgcast.optimizers.scheduling.local.island import Dice, roll
from orgcast.optimizers.scheduling.tables import BACKWARD, FORWARD, Records, Tables
from orgcast.scenarios.arrays import Floats, Ints

NODE = np.dtype(
    [
        ("mode", "i8"),
        ("days", "f8"),
        # Neighbours in the queue.
        ("before", "i8"),
        ("after", "i8"),
        # The longest paths up to the job's start, and on from its start to the project's end.
        ("head", "f8"),
        ("tail", "f8"),
        # The same by links alone, `rest` counting from the job's finish.
        ("ready", "f8"),
        ("rest", "f8"),
        # The tail once the job under consideration has left its queue.
        ("eased", "f8"),
        ("waiting", "i8"),
        # j on a successor of the job j under consideration, and -2 - j on a predecessor.
        ("linked_to", "i8"),
        ("tabu_until", "i8"),
    ]
)

_NOISE = 1e-9


class Shop(NamedTuple):
    nodes: Records
    """A node for each job, then one for each queue, which closes it into a ring."""
    queue_of: Ints
    """Each mode's first queue, as a node."""
    queues: Ints
    """How many queues, from there on, each mode may join."""
    order: Ints
    candidates: Ints
    taken: Floats
    """The current burden on each limit."""
    best_modes: Ints
    best_starts: Floats
    dice: Dice


class Walk(NamedTuple):
    price: float
    load: float
    """The weight of a change in the job's own duration, which steers work to quick units."""
    tenure: int
    savers: int
    """How many random jobs are tried in cheaper modes at each move, beside the critical path."""
    effort: int


@kernel
def _measure(tables: Tables, nodes: Records, order: Ints) -> float:
    """Work out every head and tail, and return the duration."""
    jobs, first, links = len(order), tables.first_link, tables.links
    count, duration = 0, 0.0
    for job in range(jobs):
        node = nodes[job]
        node["ready"] = tables.releases[job]
        node["waiting"] = first[FORWARD, job + 1] - first[FORWARD, job] + (node["before"] < jobs)
        if node["waiting"] == 0:
            order[count] = job
            count += 1
    for place in range(jobs):
        job = order[place]
        node = nodes[job]
        node["head"] = max(
            node["ready"], nodes[node["before"]]["head"] + nodes[node["before"]]["days"]
        )
        finish = node["head"] + node["days"]
        duration = max(duration, finish)
        for k in range(first[BACKWARD, job], first[BACKWARD, job + 1]):
            other = nodes[links[k]["other"]]
            other["ready"] = max(other["ready"], finish + links[k]["lag"])
            other["waiting"] -= 1
            if other["waiting"] == 0:
                order[count] = links[k]["other"]
                count += 1
        nodes[node["after"]]["waiting"] -= 1
        if nodes[node["after"]]["waiting"] == 0:
            order[count] = node["after"]
            count += 1
    for place in range(jobs - 1, -1, -1):
        job, rest = order[place], 0.0
        node = nodes[job]
        for k in range(first[BACKWARD, job], first[BACKWARD, job + 1]):
            rest = max(rest, links[k]["lag"] + nodes[links[k]["other"]]["tail"])
        node["rest"] = rest
        node["tail"] = node["eased"] = node["days"] + max(rest, nodes[node["after"]]["tail"])
    return duration


@kernel
def _critical_path(
    links: Records, first: Ints, nodes: Records, candidates: Ints, duration: float, dice: Dice
) -> int:
    """List a random critical path in `candidates`, last job first, and return its length."""
    jobs = len(candidates)
    job, critical = roll(dice, jobs), 0
    while nodes[job]["head"] + nodes[job]["days"] < duration:
        job = job + 1 if job + 1 < jobs else 0
    while job < jobs:
        candidates[critical] = job
        critical += 1
        node, cause, causes = nodes[job], jobs, 0
        if nodes[node["before"]]["head"] + nodes[node["before"]]["days"] >= node["head"]:
            cause, causes = node["before"], 1
        for k in range(first[FORWARD, job], first[FORWARD, job + 1]):
            other = nodes[links[k]["other"]]
            if other["head"] + other["days"] + links[k]["lag"] >= node["head"]:
                causes += 1
                cause = cause if roll(dice, causes) else links[k]["other"]
        job = cause
    return critical


@kernel
def walk(tables: Tables, shop: Shop, how: Walk) -> None:
    """Move on from the queues in `shop.nodes`, and leave the best schedule met in `shop`."""
    nodes, candidates, dice = shop.nodes, shop.candidates, shop.dice
    modes, links, first = tables.modes, tables.links, tables.first_link
    jobs = len(shop.order)
    record, extra, effort, move = np.inf, 0.0, 0, 0
    while effort < how.effort:
        move += 1
        duration = _measure(tables, nodes, shop.order)
        effort += 14 * jobs + 2 * len(links)
        if duration + how.price * extra < record:
            record = duration + how.price * extra
            for job in range(jobs):
                shop.best_modes[job], shop.best_starts[job] = nodes[job]["mode"], nodes[job]["head"]

        critical = _critical_path(links, first, nodes, candidates, duration, dice)

        # The best move of each candidate, to each place in the queue of each of its modes.
        least, ties, chosen, chosen_mode, chosen_behind = np.inf, 0, -1, 0, 0
        for turn in range(critical + how.savers):
            job = candidates[turn] if turn < critical else roll(dice, jobs)
            node = nodes[job]
            current, floor = node["mode"], 0.0 if turn < critical else duration
            # A place closes no cycle if it is clearly after no successor, before no predecessor.
            latest_head = longest_rest = np.inf
            for k in range(first[BACKWARD, job], first[BACKWARD, job + 1]):
                other = nodes[links[k]["other"]]
                latest_head = min(latest_head, other["head"] + other["days"])
                other["linked_to"] = job
            for k in range(first[FORWARD, job], first[FORWARD, job + 1]):
                other = nodes[links[k]["other"]]
                longest_rest = min(longest_rest, other["tail"])
                other["linked_to"] = -2 - job
            earlier, tail = node["before"], nodes[node["after"]]["tail"]
            while earlier < jobs:
                other = nodes[earlier]
                tail = other["eased"] = other["days"] + max(other["rest"], tail)
                earlier = other["before"]
                effort += 4

            for mode in range(tables.first_mode[job], tables.first_mode[job + 1]):
                days = modes[mode]["days"]
                dearer = how.price * (modes[mode]["extra"] - modes[current]["extra"])
                allowed = turn < critical or dearer < 0
                for limit in range(len(shop.taken)):
                    more = tables.burden[mode, limit] - tables.burden[current, limit]
                    allowed = allowed and shop.taken[limit] + more <= tables.room[limit]
                toll = dearer + how.load * (days - node["days"])
                # A tabu job moves only if that promises a new record.
                most = record - how.price * extra - dearer - _NOISE
                most = most if node["tabu_until"] > move else np.inf
                queue = shop.queue_of[mode]
                end = queue + shop.queues[mode] if allowed else queue
                behind, free_at = queue, 0.0
                effort += 10
                while queue < end:
                    finish = max(node["ready"], free_at) + days
                    shortest = max(floor, finish + node["rest"])
                    ahead = nodes[behind]["after"]
                    ahead = node["after"] if ahead == job else ahead
                    other = nodes[ahead]
                    path = max(shortest, finish + other["eased"])
                    effort += 5
                    if (
                        path + toll <= least + _NOISE
                        and path < most
                        and other["linked_to"] != -2 - job
                        and (
                            ahead >= jobs
                            or max(other["rest"], nodes[other["after"]]["tail"]) < longest_rest
                        )
                        and (behind != node["before"] or mode != current)
                    ):
                        ties = 1 if path + toll < least - _NOISE else ties + 1
                        least = min(least, path + toll)
                        if roll(dice, ties) == 0:
                            chosen, chosen_mode, chosen_behind = job, mode, behind
                    behind, free_at = ahead, max(other["ready"], free_at) + other["days"]
                    if (
                        ahead >= jobs
                        or shortest + toll > least + _NOISE
                        or shortest >= most
                        or other["linked_to"] == job
                        or other["head"] >= latest_head
                    ):
                        queue += 1
                        behind, free_at = queue, 0.0
            earlier = node["before"]
            while earlier < jobs:
                nodes[earlier]["eased"] = nodes[earlier]["tail"]
                earlier = nodes[earlier]["before"]

        if chosen >= 0:
            node = nodes[chosen]
            extra += modes[chosen_mode]["extra"] - modes[node["mode"]]["extra"]
            for limit in range(len(shop.taken)):
                shop.taken[limit] += tables.burden[chosen_mode, limit]
                shop.taken[limit] -= tables.burden[node["mode"], limit]
            nodes[node["before"]]["after"] = node["after"]
            nodes[node["after"]]["before"] = node["before"]
            node["before"], node["after"] = chosen_behind, nodes[chosen_behind]["after"]
            nodes[node["before"]]["after"] = nodes[node["after"]]["before"] = chosen
            node["mode"], node["days"] = chosen_mode, modes[chosen_mode]["days"]
            node["tabu_until"] = move + 2 + roll(dice, how.tenure + critical // 2)
