"""`orgcast convert`."""

from typing import Annotated

import typer

from orgcast.cli import options, terminal
from orgcast.cli.reading import ReadingFlags


def command(
    source: options.ScenarioArgument,
    out: Annotated[
        str, typer.Argument(metavar="OUT", help="Ends in .yaml, .json, .xlsx, .csv or .xml.")
    ],
    people: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="A table of people, who replace resources of their name."
        ),
    ] = None,
    resources_as_people: Annotated[
        bool, typer.Option("--resources-as-people", help="Make every named resource an engineer.")
    ] = False,
    reading: ReadingFlags = ReadingFlags(),
    as_json: options.Json = False,
) -> None:
    """Save a scenario as YAML, JSON, a workbook, a task list or MS Project XML."""
    from orgcast.functions.files import convert

    scenario = convert(
        source,
        out,
        people=people,
        resources_as_people=resources_as_people,
        **reading.keywords(),
    )
    if as_json:
        terminal.print_json({"file": out, "tasks": len(scenario.tasks)})
    else:
        terminal.say(f"Wrote {out}.")
