"""Forms teams from activity, and scores teams that are given."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from orgcast.optimizers.methods import load_method
from orgcast.optimizers.names import pick
from orgcast.optimizers.parameters import tuned
from orgcast.optimizers.search import Progress, Stop, quiet, run_search
from orgcast.optimizers.teams.check import check_teams
from orgcast.optimizers.teams.incidence import Incidence, incidence
from orgcast.optimizers.teams.liaisons import NONE, find_liaisons
from orgcast.optimizers.teams.limits import TeamLimits, rules_for
from orgcast.optimizers.teams.packing import pack
from orgcast.optimizers.teams.problem import team_problem
from orgcast.optimizers.teams.result import Liaison, Team, TeamsResult
from orgcast.optimizers.teams.tasks import best_tasks
from orgcast.scenarios.activity import Activity
from orgcast.scenarios.arrays import Ints
from orgcast.scenarios.errors import InputError, check_seed, unknown
from orgcast.scenarios.wording import listed


def form_teams(
    activity: Activity,
    *,
    threshold: float = 0.1,
    limits: TeamLimits = TeamLimits(),
    method: str = "auto",
    stop: Stop = Stop(),
    seed: int = 0,
    parameters: Mapping[str, Any] | None = None,
    progress: Progress = quiet,
) -> TeamsResult:
    """The teams and task groups of the highest efficacy found, and then their liaisons.

    Every team has a member and a task. Raises `InfeasibleError` if no teams meet the limits.
    """
    chosen = load_method("teams", method)
    check_seed(seed)
    matrix = incidence(activity, threshold)
    rules = rules_for(matrix, limits)
    problem = team_problem(matrix.ones, rules, pack(rules, limits))
    settings = tuned(chosen.defaults(problem), parameters)
    steps = chosen.search(problem, settings, seed)
    found = run_search(
        steps, stop, settings.generations, maximise=True, progress=progress, stage="Forming teams"
    )
    members, tasks = found.best[rules.bundle], found.best[problem.graph.bundles :]
    if method == "auto":
        tasks = best_tasks(matrix.ones, members)
    result = _describe(matrix, members, tasks, int(members.max()) + 1, threshold)
    history = (*found.history[:-1], result.efficacy)
    warnings = (*result.warnings, *_cautions(result, limits))
    return _checked(
        matrix, replace(result, method=method, history=history, warnings=warnings), limits
    )


def score_teams(
    activity: Activity, teams: Sequence[Sequence[str]], *, threshold: float = 0.1
) -> TeamsResult:
    """The best task groups, and liaisons, for these memberships. Teams keep their positions.

    People who are set aside are left out of their team, which may leave it empty.
    """
    matrix = incidence(activity, threshold)
    known = set(activity.people)
    home: dict[str, int] = {}
    for position, team in enumerate(teams):
        for person in team:
            if person not in known:
                raise InputError(unknown("person", person, known))
            if home.setdefault(person, position) != position:
                raise InputError(f"'{person}' is in two teams")
    if missing := [person for person in matrix.people if person not in home]:
        raise InputError(f"these people have activity but no team: {listed(missing)}")
    members = np.array([home[person] for person in matrix.people])
    tasks = best_tasks(matrix.ones, members)
    return _checked(matrix, _describe(matrix, members, tasks, len(teams), threshold), None)


def _describe(
    matrix: Incidence, members: Ints, tasks: Ints, count: int, threshold: float
) -> TeamsResult:
    """Find the liaisons, and put names to it all."""
    faced_by_people, faced_by_tasks = find_liaisons(matrix.ones, members, tasks)
    pairs: dict[tuple[int, int], tuple[list[str], list[str]]] = {}
    sides = (matrix.people, members, faced_by_people), (matrix.tasks, tasks, faced_by_tasks)
    for side, (names, homes, faces) in enumerate(sides):
        for name, home, away in zip(names, homes.tolist(), faces.tolist(), strict=True):
            if away != NONE:
                pairs.setdefault((min(home, away), max(home, away)), ([], []))[side].append(name)
    blocks = members[:, None] == tasks
    joined = blocks | ((faced_by_people[:, None] == tasks) & (members[:, None] == faced_by_tasks))
    return TeamsResult(
        teams=tuple(
            Team(
                pick(matrix.people, np.flatnonzero(members == team)),
                pick(matrix.tasks, np.flatnonzero(tasks == team)),
            )
            for team in range(count)
        ),
        liaisons=tuple(
            Liaison(between, tuple(people), tuple(shared))
            for between, (people, shared) in sorted(pairs.items())
        ),
        efficacy=float((matrix.ones & blocks).sum() / (matrix.ones | blocks).sum()),
        modified_efficacy=float((matrix.ones & joined).sum() / (matrix.ones | joined).sum()),
        threshold=threshold,
        idle_people=matrix.idle_people,
        idle_tasks=matrix.idle_tasks,
        warnings=matrix.warnings,
    )


def _cautions(result: TeamsResult, limits: TeamLimits) -> list[str]:
    notes = []
    sizes = [len(team.members) for team in result.teams]
    if sizes == [1]:
        notes.append("only one person has activity, so there is nobody to group them with")
    elif limits.min_size is None and 2 * sizes.count(1) > len(sizes):
        notes.append(
            f"{sizes.count(1)} of the {len(sizes)} teams are one person, since efficacy favours "
            "tiny teams; set min-size or max-teams for teams that you could use"
        )
    named = {name for group in (*limits.together, *limits.apart) for name in group}
    if absent := [name for name in result.idle_people if name in named]:
        notes.append(f"together and apart cannot place people who are set aside: {listed(absent)}")
    return notes


def _checked(matrix: Incidence, result: TeamsResult, limits: TeamLimits | None) -> TeamsResult:
    if faults := check_teams(matrix, result, limits):
        raise RuntimeError(f"the teams failed their check, which is a bug: {'; '.join(faults)}")
    return result
