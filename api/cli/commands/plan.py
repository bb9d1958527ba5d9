"""`orgcast plan`."""

from pathlib import Path
from typing import Annotated

import typer

from orgcast.cli import options
from orgcast.cli.plan_summary import show_plan
from orgcast.cli.reading import ReadingFlags, blaming
from orgcast.cli.terminal import pairs, print_json, progress_bar, tell, weights_in


def command(
    scenario: options.ScenarioArgument,
    goal: Annotated[
        str, typer.Option(help="time-cost, fit (fitness and coordination) or p80 (under risk).")
    ] = "time-cost",
    method: Annotated[
        str,
        typer.Option(
            help=f"For time-cost: {options.methods('scheduling')} "
            f"For fit: {options.methods('allocation')}"
        ),
    ] = "auto",
    weights: Annotated[
        str | None,
        typer.Option(metavar="W1,W2", help="On days and money, or on fitness and coordination."),
    ] = None,
    time_limit: options.TimeLimit = None,
    stall: Annotated[
        int | None, typer.Option(min=1, help="Stop after so many generations with no improvement.")
    ] = None,
    parameters: options.Parameters = None,
    owners: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="Fix owners: T1=G1,T4=G2, or G1,G19,... for every task."),
    ] = None,
    front: Annotated[
        bool, typer.Option("--front", help="List every best trade between days and money.")
    ] = False,
    coupling: Annotated[
        str, typer.Option(help="For fit: given, or simulated from working together.")
    ] = "given",
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save as .json, .csv, .xlsx or .xml.")
    ] = None,
    reading: ReadingFlags = ReadingFlags(),
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Decide who does what, and when. Ctrl-C ends a time-cost search with its best plan."""
    from orgcast.functions.planning import plan
    from orgcast.scenarios.files.plans import PLAN_SUFFIXES, export_plan
    from orgcast.scenarios.files.text import naming
    from orgcast.scenarios.files.writing import suffix_of

    if out:
        with naming(str(out)):
            suffix_of(out, PLAN_SUFFIXES)
    loaded = reading.load(scenario)
    with progress_bar() as progress, blaming(scenario):
        result = plan(
            loaded,
            goal=goal,
            method=method,
            weights=weights_in(weights),
            time_limit=time_limit,
            stall=stall,
            parameters=pairs("--param", parameters),
            owners=None if owners is None else _owners(owners),
            front=front,
            coupling=coupling,
            seed=seed,
            progress=progress,
        )
    if as_json:
        print_json(result.to_json())
    else:
        show_plan(loaded, result)
    if out:
        export_plan(loaded, result.to_json(), out, inputs=[scenario])
        tell(f"Wrote {out}.")


def _owners(text: str) -> dict[str, str] | list[str]:
    items = [item.strip() for item in text.split(",")]
    return pairs("--owners", items) if "=" in text else items
