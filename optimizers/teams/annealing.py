"""Compiled local search for teams: annealing over valid groupings, scored incrementally.

Efficacy is a ratio, but at efficacy e a move improves it exactly when
`(1 + e) * ones gained - e * cells gained` is positive, so that is a move's gain. People gain
little by moving without their tasks, so their tasks follow them within the same move.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from orgcast.optimizers.kernels import Function, kernel
from orgcast.optimizers.teams.problem import PEOPLE, TASKS, Graph
from orgcast.scenarios.arrays import Ints, Words

_ANYWHERE = 0.15  # the share of targets that are any team, and not a neighbour's
_FOUND = 0.05  # shares of people's moves
_SWAP = 0.15
_DISSOLVE = 0.02
_COOLING = 0.3  # the last temperature, as a share of the first
_AMBITIOUS = 0.7  # the share of the work over which ambition fades

# Places in `_State.totals`: ones in blocks, cells in blocks, teams, work done, shifts in this move.
_INSIDE, _AREA, _TEAMS, _WORK, _SHIFTS = range(5)


class _State(NamedTuple):
    genes: Ints
    load: Ints
    """People and tasks in each team."""
    hands: NDArray[np.int32]
    """For each task, how many members of each team work on it."""
    journal: Ints
    """The nodes that the current move has shifted, and where they were."""
    totals: Ints
    random: Words


class Schedule(NamedTuple):
    temperature: float
    work: int
    """Roughly how many edges to visit, which unlike time is the same on every machine."""
    ambition: float = 0.0
    """Early moves are judged as if efficacy were this high. At a poor grouping's own efficacy,
    any merger is a gain, and the teams would collapse into one before they took shape."""


def anneal(graph: Graph, genes: Ints, schedule: Schedule, seed: int) -> Ints:
    """The best grouping met from the valid `genes`; its teams' numbers may have gaps."""
    members, tasks = genes[: graph.bundles], genes[graph.bundles :]
    people = np.repeat(members, graph.size[: graph.bundles])
    load = np.array([np.bincount(side, minlength=graph.max_teams) for side in (people, tasks)])
    state = _State(
        genes.copy(),
        load,
        np.zeros((len(tasks), graph.max_teams), dtype=np.int32),
        np.empty((2 * len(genes) + len(graph.edges), 2), dtype=np.int64),
        np.array([0, load[PEOPLE] @ load[TASKS], np.count_nonzero(load[PEOPLE]), 0, 0]),
        np.array([seed], dtype=np.uint64),
    )
    best = genes.copy()
    _anneal(graph, state, best, float(schedule.temperature), schedule.work, schedule.ambition)
    return best


def _inner(function: Function) -> Function:
    """A part of the kernel. Passing so many arrays would cost more than the work, so it inlines."""
    compiled = register_jitable(_nrt=False, forceinline=True, error_model="numpy")
    return cast(Callable[[Function], Function], compiled)(function)


@_inner
def _random(state: _State) -> float:
    """Knuth's 64-bit linear congruential generator, which inlines where NumPy's cannot."""
    word = state.random[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    state.random[0] = word
    return float(np.int64(word >> np.uint64(11)) * 2.0**-53)


@_inner
def _neighbour(graph: Graph, state: _State, v: int) -> int:
    """One of a person's tasks or a task's people, or the node itself if it has none."""
    first, degree = graph.starts[v], graph.starts[v + 1] - graph.starts[v]
    return int(graph.edges[first + int(_random(state) * degree)]) if degree else v


@_inner
def _someone(state: _State, team: int, first: int, last: int) -> int:
    """A node of `team` between `first` and `last`. There must be one."""
    v = first + int(_random(state) * (last - first))
    while state.genes[v] != team:
        v = v + 1 if v + 1 < last else first
    state.totals[_WORK] += (last - first) // (4 * state.totals[_TEAMS])
    return v


@_inner
def _shift(graph: Graph, state: _State, v: int, team: int) -> None:
    """Put a node in a team, keep every total true, and note it in the journal."""
    genes, load, hands, journal, totals, _ = state
    home, size, side = genes[v], graph.size[v], int(v >= graph.bundles)
    journal[totals[_SHIFTS], 0] = v
    journal[totals[_SHIFTS], 1] = home
    totals[_SHIFTS] += 1
    totals[_WORK] += 3
    totals[_AREA] += size * (load[1 - side, team] - load[1 - side, home])
    genes[v] = team
    load[side, home] -= size
    if side == TASKS:
        totals[_INSIDE] += hands[v - graph.bundles, team] - hands[v - graph.bundles, home]
    else:
        totals[_TEAMS] += int(load[PEOPLE, team] == 0) - int(load[PEOPLE, home] == 0)
        totals[_WORK] += graph.starts[v + 1] - graph.starts[v]
        gained = 0
        for e in range(graph.starts[v], graph.starts[v + 1]):
            task = graph.edges[e]
            hands[task - graph.bundles, home] -= 1
            hands[task - graph.bundles, team] += 1
            gained += int(genes[task] == team) - int(genes[task] == home)
        totals[_INSIDE] += gained
    load[side, team] += size


@_inner
def _task_gain(state: _State, row: int, home: int, team: int, efficacy: float) -> float:
    gained = state.hands[row, team] - state.hands[row, home]
    wider = state.load[PEOPLE, team] - state.load[PEOPLE, home]
    return float((1 + efficacy) * gained - efficacy * wider)


@_inner
def _move_people(graph: Graph, state: _State, v: int, target: int) -> None:
    """Move `v`: to found a team, as its own team dissolves, in a swap, or alone."""
    genes, load, teams = state.genes, state.load, state.totals[_TEAMS]
    home, chance = genes[v], _random(state)
    short = load[PEOPLE, home] - graph.size[v] < graph.min_size
    full = load[PEOPLE, target] + graph.size[v] > graph.max_size
    if chance < _FOUND and teams < graph.max_teams:
        target = 0
        while load[PEOPLE, target] > 0:
            target += 1
        task = _neighbour(graph, state, v)
        _shift(graph, state, task, target)
        for _ in range(graph.min_size - 1 + int(_random(state) * 1.5) if task != v else 0):
            _shift(graph, state, _neighbour(graph, state, task), target)
            task = _neighbour(graph, state, v)
    elif target == home:
        return
    elif teams > graph.min_teams and (
        chance > 1 - _DISSOLVE or (short and chance > 1 - 0.6 / load[PEOPLE, home] ** 2)
    ):
        scatter = _random(state) < 0.5
        state.totals[_WORK] += graph.bundles // 4
        for other in range(graph.bundles):
            if genes[other] == home and other != v:
                team = genes[_neighbour(graph, state, other)] if scatter else target
                _shift(graph, state, other, target if team == home else team)
    elif short or full or chance < _FOUND + _SWAP:
        _shift(graph, state, _someone(state, target, 0, graph.bundles), home)
    _shift(graph, state, v, target)


@_inner
def _follow(graph: Graph, state: _State, home: int, efficacy: float) -> None:
    """Let the tasks of those who moved find better teams, and clear `home` if it has closed."""
    genes, load, bundles = state.genes, state.load, graph.bundles
    target = home
    for shift in range(state.totals[_SHIFTS]):
        v = state.journal[shift, 0]
        if v >= bundles:
            continue
        target = genes[v]
        state.totals[_WORK] += 2 * (graph.starts[v + 1] - graph.starts[v])
        for e in range(graph.starts[v], graph.starts[v + 1]):
            task = graph.edges[e]
            source, team = genes[task], target
            gain = _task_gain(state, task - bundles, source, team, efficacy)
            if source == state.journal[shift, 1]:
                other = genes[_neighbour(graph, state, task)]
                other_gain = _task_gain(state, task - bundles, source, other, efficacy)
                if other != source and other_gain > gain:
                    team, gain = other, other_gain
            if load[PEOPLE, source] == 0 or (gain > 0 and load[TASKS, source] > 1):
                _shift(graph, state, task, team)
    while load[PEOPLE, home] == 0 and load[TASKS, home] > 0:
        task = _someone(state, home, bundles, len(genes))
        team = genes[_neighbour(graph, state, task)]
        _shift(graph, state, task, target if team == home else team)


@_inner
def _valid(graph: Graph, state: _State) -> bool:
    """Whether everything that the move touched is within the limits."""
    for shift in range(state.totals[_SHIFTS]):
        v = state.journal[shift, 0]
        for end in range(2):
            team = state.genes[v] if end else state.journal[shift, 1]
            people, tasks = state.load[PEOPLE, team], state.load[TASKS, team]
            if people + tasks and not (tasks and graph.min_size <= people <= graph.max_size):
                return False
        for e in range(graph.rival_starts[v], graph.rival_starts[v + 1]):
            if state.genes[graph.rivals[e]] == state.genes[v]:
                return False
    return bool(state.totals[_TEAMS] >= graph.min_teams)


@_inner
def _sweep(graph: Graph, state: _State, temperature: float, efficacy: float) -> None:
    """Offer each node one move."""
    genes, totals, bundles = state.genes, state.totals, graph.bundles
    for v in range(len(genes)):
        totals[_WORK] += 4
        totals[_SHIFTS] = 0
        if _random(state) < _ANYWHERE:
            target = genes[int(_random(state) * bundles)]
        else:
            target = genes[_neighbour(graph, state, v)]
        home, inside, area = genes[v], totals[_INSIDE], totals[_AREA]
        if v < bundles:
            _move_people(graph, state, v, target)
            _follow(graph, state, home, efficacy)
        elif target == home:
            continue
        elif state.load[TASKS, home] == 1:
            _shift(graph, state, _someone(state, target, bundles, len(genes)), home)
            _shift(graph, state, v, target)
        else:
            gain = _task_gain(state, v - bundles, home, target, efficacy)
            if gain >= 0 or _random(state) < math.exp(gain / temperature):
                _shift(graph, state, v, target)
            continue
        gain = (1 + efficacy) * (totals[_INSIDE] - inside) - efficacy * (totals[_AREA] - area)
        wanted = gain >= 0 or _random(state) < math.exp(gain / temperature)
        if not (wanted and _valid(graph, state)):
            for shift in range(totals[_SHIFTS] - 1, -1, -1):
                totals[_SHIFTS] = shift
                _shift(graph, state, state.journal[shift, 0], state.journal[shift, 1])


@kernel
def _anneal(
    graph: Graph, state: _State, best: Ints, hottest: float, work: int, ambition: float
) -> None:
    genes, totals = state.genes, state.totals
    for v in range(graph.bundles):
        for e in range(graph.starts[v], graph.starts[v + 1]):
            state.hands[graph.edges[e] - graph.bundles, genes[v]] += 1
            totals[_INSIDE] += genes[graph.edges[e]] == genes[v]
    record = -1.0
    while True:
        efficacy = totals[_INSIDE] / (len(graph.edges) // 2 + totals[_AREA] - totals[_INSIDE])
        if efficacy > record:
            record = efficacy
            for v in range(len(genes)):
                best[v] = genes[v]
        done = totals[_WORK] / work
        if done >= 1:
            return
        if ambition > efficacy and done < _AMBITIOUS:
            efficacy += (ambition - efficacy) * (1 - done / _AMBITIOUS)
        _sweep(graph, state, hottest * _COOLING**done if done < 0.9 else 0.01, efficacy)
