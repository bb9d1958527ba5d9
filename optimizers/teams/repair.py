"""EnGGA's repair process and greedy heuristic, extended to honour every team limit."""

import numpy as np

from orgcast.optimizers.kernels import kernel
from orgcast.optimizers.teams.problem import PEOPLE, TASKS, UNPLACED, Graph, Grouping
from orgcast.scenarios.arrays import Ints


def repair(graph: Graph, genes: Ints, rng: np.random.Generator) -> Grouping | None:
    """Make `genes` valid in place, whatever teams it names and whichever are `UNPLACED`.

    Returns None when the greedy choices run into the limits, which needs people who are kept
    together or apart.
    """
    slots = max(int(genes.max()) + 2, graph.max_teams)
    load = np.zeros((2, slots), dtype=np.int64)
    count = _clear(graph, genes, load, rng.permutation(slots), np.empty(slots, dtype=np.int64))
    efficacy = _place(graph, genes, count, load, np.zeros(slots, dtype=np.int64))
    return Grouping(genes, efficacy) if efficacy >= 0 else None


@kernel
def _clear(graph: Graph, genes: Ints, load: Ints, order: Ints, name: Ints) -> int:
    """Unplace whatever breaks a rule. Leaves `load` filled in, and returns the number of teams."""
    _, _, rival_starts, rivals, size, bundles, _, max_size, min_teams, max_teams = graph
    for v in range(len(genes)):
        if genes[v] != UNPLACED:
            load[int(v >= bundles), genes[v]] += 1
    # A team needs a member and a task. `order` is random, and so are the surplus teams that go.
    count = 0
    for team in order:
        name[team] = UNPLACED
        if load[PEOPLE, team] > 0 and load[TASKS, team] > 0 and count < max_teams:
            name[team] = count
            count += 1
        load[PEOPLE, team] = load[TASKS, team] = 0
    # When one team is left and that is too few, all who are unplaced become the second.
    spare = 1 if count == 1 and min_teams > 1 else UNPLACED
    for v in range(len(genes)):
        team = spare if genes[v] == UNPLACED or name[genes[v]] == UNPLACED else name[genes[v]]
        if team != UNPLACED and v < bundles:
            for e in range(rival_starts[v], rival_starts[v + 1]):
                if rivals[e] < v and genes[rivals[e]] == team:
                    team = UNPLACED
            if team != UNPLACED and load[PEOPLE, team] + size[v] > max_size:
                team = UNPLACED
        genes[v] = team
        if team != UNPLACED:
            load[int(v >= bundles), team] += size[v]
    return count if count > min_teams else min_teams


@kernel
def _place(graph: Graph, genes: Ints, count: int, load: Ints, tally: Ints) -> float:
    """Place the unplaced, then fill short teams. Returns the efficacy, or -1 on failure."""
    starts, edges, rival_starts, rivals, size, bundles, min_size, max_size, _, max_teams = graph
    ones = len(edges) // 2
    inside = area = 0
    for v in range(bundles):
        if genes[v] != UNPLACED:
            area += size[v] * load[TASKS, genes[v]]
            for e in range(starts[v], starts[v + 1]):
                inside += genes[edges[e]] == genes[v]

    # Members, then tasks, each go to the team that gives the highest efficacy so far.
    for v in range(len(genes)):
        if genes[v] != UNPLACED:
            continue
        side = int(v >= bundles)
        for e in range(starts[v], starts[v + 1]):
            if genes[edges[e]] != UNPLACED:
                tally[genes[edges[e]]] += 1
        for e in range(rival_starts[v], rival_starts[v + 1]):
            if genes[rivals[e]] != UNPLACED:
                tally[genes[rivals[e]]] = -1
        best, best_score, gained = count, -1.0, 0
        for team in range(count):
            if tally[team] >= 0 and (side == TASKS or load[PEOPLE, team] + size[v] <= max_size):
                held = inside + tally[team]
                score = held / (ones + area + size[v] * load[1 - side, team] - held)
                if score > best_score:
                    best, best_score, gained = team, score, tally[team]
            tally[team] = 0
        if best == count:
            count += 1
            if count > max_teams:
                return -1.0
        genes[v] = best
        load[side, best] += size[v]
        inside += gained
        area += size[v] * load[1 - side, best]

    # A team that is short takes whoever costs least from the teams that can spare them.
    for side in range(2):
        least = min_size if side == PEOPLE else 1
        for team in range(count):
            while load[side, team] < least:
                best, best_score, gained = UNPLACED, -1.0, 0
                for v in range(side * bundles, len(genes) if side == TASKS else bundles):
                    allowed = load[side, genes[v]] - size[v] >= least
                    if side == PEOPLE and load[PEOPLE, team] + size[v] > max_size:
                        allowed = False
                    for e in range(rival_starts[v], rival_starts[v + 1]):
                        if genes[rivals[e]] == team:
                            allowed = False
                    if allowed:
                        held = inside
                        for e in range(starts[v], starts[v + 1]):
                            held += int(genes[edges[e]] == team) - int(genes[edges[e]] == genes[v])
                        wider = size[v] * (load[1 - side, team] - load[1 - side, genes[v]])
                        score = held / (ones + area + wider - held)
                        if score > best_score:
                            best, best_score, gained = v, score, held - inside
                if best == UNPLACED:
                    return -1.0
                inside += gained
                area += size[best] * (load[1 - side, team] - load[1 - side, genes[best]])
                load[side, genes[best]] -= size[best]
                load[side, team] += size[best]
                genes[best] = team

    named = 0
    for v in range(len(genes)):
        if tally[genes[v]] == 0:
            named += 1
            tally[genes[v]] = named
        genes[v] = tally[genes[v]] - 1
    return inside / (ones + area - inside)
