"""Tunnukij and Hicks (2009), Table 1.

Their two problems are not published, so each seed draws a new one by their recipe.
"""

import numpy as np
from support.grouping import few_tasks_each
from tables import table

from experiments.trials import Trials, plot
from orgcast.optimizers.teams.solve import form_teams

PUBLISHED = {(40, 20): "57.80%, 12, 7, 13, 34 s", (100, 50): "51.34%, 30, 7, 22, 190 s"}


def run(seeds):
    trials = {
        size: Trials.of(
            lambda seed, s=size: form_teams(few_tasks_each(*s, seed), method="engga", seed=seed),
            seeds,
        )
        for size in PUBLISHED
    }
    rows = []
    for size, trial in trials.items():
        low, middle, high = np.percentile(
            [r.modified_efficacy for r in trial.results], [0, 50, 100]
        )
        liaisons = [sum(len(link.members) for link in r.liaisons) for r in trial.results]
        rows.append(
            [
                "{} x {}".format(*size),
                f"{np.median(trial.scores):.2%}",
                f"{middle:.2%} ({low:.2%} to {high:.2%})",
                f"{np.median([len(r.teams) for r in trial.results]):.0f}",
                f"{np.median(liaisons):.0f}",
                f"{np.median(trial.generations):.0f}",
                f"{trial.seconds:.2f}",
                PUBLISHED[size],
            ]
        )
    headers = ["Efficacy", "Modified efficacy", "Teams", "Liaisons", "Generation", "CPU s", "Paper"]
    table("EnGGA, population 1,000 and 50 generations: medians.", ["Problem", *headers], rows)
    labelled = {"{} members x {} tasks".format(*size): trial for size, trial in trials.items()}
    plot("teams", "EnGGA", "Grouping efficacy", labelled)
