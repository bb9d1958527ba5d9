"""`orgcast examples`."""

from orgcast.cli import options, terminal


def command(as_json: options.Json = False) -> None:
    """List the examples, whose names work wherever a scenario does."""
    from orgcast.functions.files import examples

    found = examples()
    if as_json:
        rows = [
            {"name": name, "title": s.name, "description": s.description, "tasks": len(s.tasks)}
            for name, s in found.items()
        ]
        terminal.print_json({"examples": rows})
        return
    for name, scenario in found.items():
        terminal.say(f"{name}: {scenario.name}, {len(scenario.tasks)} tasks", "bold")
        terminal.say(f"{scenario.description}\n")
    terminal.say("To edit one, make a copy: orgcast convert NAME mine.yaml (or mine.xlsx)")
