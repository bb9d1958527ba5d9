"""Who moved between teams, as a flow diagram."""

from collections.abc import Mapping
from itertools import pairwise

import plotly.graph_objects as go

from orgcast.dashboards.charts.style import empty, styled, team_colours, text
from orgcast.dashboards.names import party_name
from orgcast.scenarios.schema import Scenario
from orgcast.scenarios.wording import listed

_MOST_NAMES = 12


def flow_chart(stages: Mapping[str, Scenario], title: str, colours: Mapping[str, str]) -> go.Figure:
    """A column of teams for each stage, joined by bands as wide as the people they carry."""
    scenarios = list(stages.values())
    teams = [(stage, team) for stage, s in enumerate(scenarios) for team in s.members]
    node = {key: index for index, key in enumerate(teams)}
    bands: dict[tuple[int, int], list[str]] = {}
    for stage, (before, after) in enumerate(pairwise(scenarios)):
        old = {engineer.id: engineer.team for engineer in before.engineers}
        for engineer in (one for one in after.engineers if one.id in old):
            ends = node[stage, old[engineer.id]], node[stage + 1, engineer.team]
            bands.setdefault(ends, []).append(party_name(after, engineer.id))
    moving = [teams[source][1] != teams[target][1] for source, target in bands]
    if not any(moving):
        return empty("Nobody changes team.")

    colours = {**team_colours(*scenarios), **colours}
    sankey = go.Sankey(
        arrangement="fixed",
        valueformat="d",
        node={
            "label": [_label(scenarios[stage], team) for stage, team in teams],
            "color": [colours[team] for _, team in teams],
            "line": {"width": 0},
            "pad": 12,
            "thickness": 14,
            "hoverinfo": "skip",
        },
        link={
            "source": [source for source, _ in bands],
            "target": [target for _, target in bands],
            "value": [len(people) for people in bands.values()],
            "color": [
                _faded(colours[teams[source][1]], 0.5 if moves else 0.14)
                for (source, _), moves in zip(bands, moving, strict=True)
            ],
            "customdata": [
                listed(map(text, people), _MOST_NAMES, "<br>") for people in bands.values()
            ],
            "hovertemplate": "%{source.label} to %{target.label}<br>%{customdata}<extra></extra>",
        },
    )
    note = "Strong bands change team, and pale ones stay. Point at a band for the names."
    height = max(360, 130 + 24 * max(len(s.members) for s in scenarios))
    figure = styled(go.Figure(sankey), title, note, height)
    for position, name in enumerate(stages):
        figure.add_annotation(
            text=f"<b>{text(name)}</b>",
            x=position / (len(stages) - 1),
            y=0,
            yanchor="top",
            yshift=-6,
            showarrow=False,
        )
    return figure.update_layout(margin={"b": 40, "l": 16, "r": 16})


def _label(scenario: Scenario, team: str) -> str:
    return f"{text(party_name(scenario, team))} ({len(scenario.members[team])})"


def _faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"
