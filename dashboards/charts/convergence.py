"""How a search's best score improved."""

from collections.abc import Sequence

import plotly.graph_objects as go

from orgcast.dashboards.charts import style


def convergence_chart(history: Sequence[float], *, bound: float | None = None) -> go.Figure:
    """`history` is the best score after each step, and `bound` a score that nothing can beat."""
    if len(history) < 2:
        return style.empty("The search ended at its first step, so it has no progress to show.")
    last = len(history) - 1
    steps = [i for i, score in enumerate(history) if i in (0, last) or score != history[i - 1]]
    figure = go.Figure(
        go.Scatter(
            x=[step + 1 for step in steps],
            y=[history[step] for step in steps],
            name="Best so far",
            mode="lines+markers",
            line={"shape": "hv", "color": style.BLUE},
            hovertemplate="Step %{x}: %{y:,.6~g}<extra></extra>",
        )
    )
    if bound is not None:
        figure.add_scatter(
            x=[1, len(history)],
            y=[bound, bound],
            name="Proven limit: nothing can do better",
            mode="lines",
            line={"color": style.GREY, "dash": "dot"},
            hoverinfo="y",
        )
    figure.update_xaxes(title_text="Step of the search", dtick=1 if last < 10 else None)
    figure.update_yaxes(title_text="Objective")
    note = "The best result found after each step."
    return style.styled(figure, "Progress of the search", note)
