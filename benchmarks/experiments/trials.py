"""Repeats a search over seeds, and reports it."""

import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb

OUT = Path(__file__).resolve().parents[1] / "out"
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7")


@dataclass(frozen=True)
class Trials:
    """One search's results by seed. Each has a `history` of its best score."""

    results: list
    seconds: float
    """The median CPU time of a run."""

    @classmethod
    def of(cls, search, seeds):
        results, seconds = [], []
        for seed in seeds:
            began = time.process_time()
            results.append(search(seed))
            seconds.append(time.process_time() - began)
        return cls(results, float(np.median(seconds)))

    @property
    def scores(self):
        return np.array([result.history[-1] for result in self.results])

    @property
    def generations(self):
        """The generation in which each run found its best."""
        histories = (np.array(result.history) for result in self.results)
        return np.array([1 + np.argmax(np.abs(h - h[-1]) < 1e-9) for h in histories])

    def reach(self, target):
        """How many runs end at the target, as text."""
        return f"{(np.abs(self.scores - target) < 1e-6).sum()}/{len(self.results)}"


def chance(one, other):
    """The two-sided p-value of Mann and Whitney's test that two samples are alike, as text."""
    from scipy.stats import mannwhitneyu

    one, other = np.round(one, 9), np.round(other, 9)
    p = 1.0 if len({*one, *other}) == 1 else mannwhitneyu(one, other).pvalue
    return "< 0.001" if p < 0.001 else f"{p:.3f}"


def plot(name, title, measure, trials, reference=None):
    """The median of each search's best so far, inside a band from quartile to quartile."""
    figure = go.Figure()
    for (label, trial), colour in zip(trials.items(), COLOURS, strict=False):
        low, middle, high = np.percentile([r.history for r in trial.results], [25, 50, 75], axis=0)
        steps = np.arange(1, len(middle) + 1)
        figure.add_scatter(
            x=[*steps, *steps[::-1]],
            y=[*low, *high[::-1]],
            mode="none",
            fill="toself",
            fillcolor="rgba({}, {}, {}, 0.15)".format(*hex_to_rgb(colour)),
            legendgroup=label,
            showlegend=False,
            hoverinfo="skip",
        )
        figure.add_scatter(x=steps, y=middle, name=label, legendgroup=label, line_color=colour)
    if reference:
        figure.add_hline(reference[1], line_dash="dot", annotation_text=reference[0])
    figure.update_layout(
        title=f"{title}: median and quartiles over seeds",
        xaxis_title="Generation",
        yaxis_title=measure,
        template="plotly_white",
        showlegend=True,
    )
    OUT.mkdir(exist_ok=True)
    figure.write_html(OUT / f"papers-{name}.html", include_plotlyjs="directory")
