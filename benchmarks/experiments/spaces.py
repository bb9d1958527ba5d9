"""Qian, Ma and Feng (2018): the impeller's four spaces, from a graph built from them."""

import math

import numpy as np
from support.grouping import IMPELLER, links_of
from tables import table

from experiments.trials import Trials, plot
from orgcast.optimizers.spaces.settings import SpaceSettings
from orgcast.optimizers.spaces.solve import divide_spaces

BITS = 4 * math.log2(4) + (4 + 15) * math.log2(12)
"""Four spaces with 15 memberships among 12 people, and no mismatch."""


def run(seeds):
    links, published = links_of(IMPELLER), set(map(frozenset, IMPELLER))
    as_published = SpaceSettings(links=True, pairs="twice", min_size=1, max_spaces=4)
    searches = {
        "ga, the paper's settings, at most four spaces": ("ga", as_published),
        "ga, default settings": ("ga", SpaceSettings(links=True)),
        "auto, default settings": ("auto", SpaceSettings(links=True)),
    }
    trials = {
        label: Trials.of(
            lambda seed, m=method, s=settings: divide_spaces(
                links, settings=s, method=m, seed=seed
            ),
            seeds,
        )
        for label, (method, settings) in searches.items()
    }
    table(
        f"Impeller: the paper's four spaces take {BITS:.2f} bits.",
        ["Search", "Finds the four", "Best bits", "Median", "Worst", "Generation", "CPU s"],
        [
            [
                label,
                f"{sum(set(map(frozenset, r.spaces)) == published for r in trial.results)}"
                f"/{len(seeds)}",
                *(f"{bits:.2f}" for bits in np.percentile(trial.scores, [0, 50, 100])),
                f"{np.median(trial.generations):.0f}",
                f"{trial.seconds:.2f}",
            ]
            for label, trial in trials.items()
        ],
    )
    genetic = {label: trial for label, trial in trials.items() if label.startswith("ga")}
    plot("spaces", "Impeller", "Description length in bits", genetic, ("the four spaces", BITS))
