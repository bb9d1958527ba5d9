"""The public instances beside the checkout."""

from pathlib import Path

DATA = Path(__file__).resolve().parents[2] / "shared" / "benchmarks"


def flexible_dag(path, *, task_id="T{}".format, team_id="G{}".format):
    """A file in the format of Birgin et al. (2014), as scenario data."""
    lines = (line for line in path.read_text().splitlines() if not line.startswith("#"))
    numbers = (int(word) for line in lines for word in line.split())
    count, links, teams = next(numbers), next(numbers), next(numbers)
    tasks = [{"id": task_id(task), "after": []} for task in range(count)]
    for _ in range(links):
        before = next(numbers)
        tasks[next(numbers)]["after"].append(task_id(before))
    for task in tasks:
        task["options"] = [
            {"by": team_id(next(numbers)), "duration": next(numbers)} for _ in range(next(numbers))
        ]
    return {"teams": [{"id": team_id(team)} for team in range(teams)], "tasks": tasks}
