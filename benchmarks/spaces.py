"""Spaces: `auto` beside the published GA and networkx's Louvain, all scored in bits here.

Run as `python benchmarks/spaces.py [--quick] [--seeds N]`.
"""

import argparse
import math
import sys
import time
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
from tables import header, row

from orgcast.optimizers.search import Stop
from orgcast.optimizers.spaces.settings import SpaceSettings
from orgcast.optimizers.spaces.solve import divide_spaces

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from support.grouping import IMPELLER, links_of, overlapping_groups, planted_teams, recovery

COLUMNS = ("Method", "Spaces", "Bits", "Worst Jaccard", "Pairs in other spaces", "Seconds")
LINKS = SpaceSettings(links=True)


def bits(graph, spaces):
    n, c, s = len(graph), len(spaces), sum(map(len, spaces))
    shared = {frozenset(pair) for space in spaces for pair in combinations(space, 2)}
    m = len(shared ^ set(map(frozenset, graph.edges)))
    return c * math.log2(c or 1) + (c + s) * math.log2(n) + m * (2 * math.log2(n) + 1)


def compare(case, activity, planted, seed, runs):
    """A row for the planted groups, for each run's options, and for Louvain."""
    found = {}
    for name, options in runs.items():
        began = time.perf_counter()
        result = divide_spaces(activity, seed=seed, **options)
        found[name] = result, time.perf_counter() - began
    linked = (result.correlation > result.gate) & ~np.eye(len(result.people), dtype=bool)
    graph = nx.from_numpy_array(linked, edge_attr=None, nodelist=result.people)

    def show(name, spaces, seconds):
        jaccard, in_others = recovery(planted, spaces)
        scores = f"{bits(graph, spaces):,.0f}", f"{jaccard:.2f}", f"{in_others:.1%}"
        row(case, name, len(spaces), *scores, f"{seconds:.1f}" if seconds else "")

    show("planted", planted, None)
    for name, (result, seconds) in found.items():
        assert math.isclose(bits(graph, result.spaces), result.bits, abs_tol=1e-3)
        show(name, result.spaces, seconds)
    began = time.perf_counter()
    communities = [c for c in nx.community.louvain_communities(graph, seed=seed) if len(c) >= 3]
    show("Louvain", communities, time.perf_counter() - began)


def planted_links(seeds, quick):
    header("200 people in overlapping groups, with 3% of pairs flipped", "Groups", *COLUMNS)
    runs = {
        "auto": {"settings": LINKS},
        "auto, keeping chance": {"settings": SpaceSettings(links=True, keep_chance=True)},
        "GA": {"settings": LINKS, "method": "ga", "stop": Stop(seconds=1 if quick else 5)},
    }
    for count in (10,) if quick else (5, 10, 20):
        for seed in range(seeds):
            planted = overlapping_groups(200, count, seed)
            compare(count, links_of(planted, flipped=0.03, seed=seed), planted, seed, runs)


def at_scale(quick):
    people = 100 if quick else 1000
    header(f"{people:,} people", "Input", *COLUMNS)
    activity, planted = planted_teams(
        people, 3 * people, people // 20, inside=0.5, outside=0.005, seed=0
    )
    compare(f"{3 * people:,} tasks", activity, planted, 0, {"auto": {}})
    planted = overlapping_groups(people, people // 20, 0)
    noisy = links_of(planted, flipped=0.03)
    compare("links, 3% flipped", noisy, planted, 0, {"auto": {"settings": LINKS}})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a few small cases")
    parser.add_argument("--seeds", type=int, default=1, help="graphs for each number of groups")
    arguments = parser.parse_args()
    for method in ("auto", "ga"):  # compiles, so that no timing includes it
        divide_spaces(links_of(IMPELLER), settings=LINKS, method=method)
    planted_links(arguments.seeds, arguments.quick)
    at_scale(arguments.quick)
