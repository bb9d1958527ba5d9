"""The team problem as the compiled searches read it.

Bundles of people and tasks are the nodes of one graph, bundles first, with an edge for each one
in the matrix. A chromosome gives each node's team, numbered from zero by first appearance; its
group section is implied, and equal groupings have equal chromosomes.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from orgcast.optimizers.teams.limits import Rules
from orgcast.scenarios.arrays import Ints

UNPLACED = -1
PEOPLE, TASKS = 0, 1


class Graph(NamedTuple):
    """Node v's neighbours are `edges[starts[v]:starts[v + 1]]`; its rivals are laid out alike."""

    starts: Ints
    edges: Ints
    rival_starts: Ints
    rivals: Ints
    size: Ints
    """People in each bundle, then 1 for each task."""
    bundles: int
    min_size: int
    max_size: int
    min_teams: int
    max_teams: int


class Grouping(NamedTuple):
    """A valid chromosome, which is never changed, and its efficacy."""

    genes: Ints
    efficacy: float


@dataclass(frozen=True, eq=False)
class TeamProblem:
    graph: Graph
    fallback: Ints
    """A valid chromosome, for limits so tight that random ones cannot be repaired."""


def team_problem(ones: NDArray[np.bool_], rules: Rules, packed: Ints) -> TeamProblem:
    """The problem for a 0/1 matrix, given valid teams for its bundles."""
    bundles, tasks = len(packed), ones.shape[1]
    rows, columns = np.nonzero(ones)
    ends = rules.bundle[rows], bundles + columns
    pairs = sorted({pair for group in rules.apart for pair in permutations(group, 2)})
    graph = Graph(
        *_adjacency(np.concatenate(ends), np.concatenate(ends[::-1]), bundles + tasks),
        *_adjacency([a for a, _ in pairs], [b for _, b in pairs], bundles + tasks),
        np.concatenate([rules.sizes, np.ones(tasks, dtype=np.int64)]),
        bundles,
        rules.min_size,
        rules.max_size,
        rules.min_teams,
        rules.max_teams,
    )
    return TeamProblem(graph, np.concatenate([packed, np.arange(tasks) % (packed.max() + 1)]))


def _adjacency(
    tails: Sequence[int] | Ints, heads: Sequence[int] | Ints, nodes: int
) -> tuple[Ints, Ints]:
    tails = np.asarray(tails, dtype=np.int64)
    order = np.argsort(tails, kind="stable")
    starts = np.searchsorted(tails[order], np.arange(nodes + 1))
    return starts, np.asarray(heads, dtype=np.int64)[order]
