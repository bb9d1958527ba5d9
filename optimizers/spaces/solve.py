"""Divides people into collaboration spaces."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from orgcast.optimizers.methods import load_method
from orgcast.optimizers.names import pick
from orgcast.optimizers.parameters import tuned
from orgcast.optimizers.search import Progress, Stop, quiet, run_search
from orgcast.optimizers.spaces.check import check_spaces, description_bits
from orgcast.optimizers.spaces.correlation import correlate
from orgcast.optimizers.spaces.problem import space_problem
from orgcast.optimizers.spaces.result import SpacesResult
from orgcast.optimizers.spaces.settings import SpaceSettings
from orgcast.scenarios.activity import Activity
from orgcast.scenarios.errors import check_seed


def divide_spaces(
    activity: Activity,
    *,
    settings: SpaceSettings = SpaceSettings(),
    method: str = "auto",
    stop: Stop = Stop(),
    seed: int = 0,
    parameters: Mapping[str, Any] | None = None,
    progress: Progress = quiet,
) -> SpacesResult:
    """The overlapping spaces that describe who is linked to whom in the fewest bits found.

    With pairs counted once, `auto` leaves out spaces that are put down to chance, and warns.
    """
    chosen = load_method("spaces", method)
    check_seed(seed)
    correlation = correlate(activity, settings)
    problem = space_problem(correlation, settings)
    tuning = tuned(chosen.defaults(problem), parameters)
    steps = chosen.search(problem, tuning, seed)
    found = run_search(steps, stop, tuning.steps, progress=progress, stage="Finding spaces")

    notes = list(correlation.warnings)
    if 1 < problem.people < problem.min_size:
        notes.append(f"min-size is {problem.min_size}, but there are only {problem.people} people")
    if found.best.by_chance:
        notes.append(
            f"small spaces that stray links would form by chance are left out "
            f"({found.best.by_chance:,} of them); keep-chance keeps them, in fewer bits"
        )
    if found.score > problem.empty_bits + 1e-6:
        notes.append("the search did not converge: no spaces at all would take fewer bits")
    spaces = sorted((space.tolist() for space in found.best.spaces), key=lambda s: (-len(s), s))
    result = SpacesResult(
        people=correlation.people,
        correlation=correlation.values,
        gate=correlation.gate,
        bits=found.score,
        spaces=tuple(pick(correlation.people, space) for space in spaces),
        settings=settings,
        method=method,
        idle_people=correlation.idle_people,
        warnings=tuple(notes),
    )
    if faults := check_spaces(result):
        raise RuntimeError(f"the spaces failed their check, which is a bug: {'; '.join(faults)}")
    # Running totals gather rounding error, so the figure given is the one worked out afresh.
    bits = description_bits(result, result.spaces)
    history = tuple(bits if step < found.score + 1e-6 else step for step in found.history)
    return replace(result, bits=bits, history=history)
