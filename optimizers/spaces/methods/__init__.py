"""One file for each `--method` of `spaces`, with:

- `defaults(problem)`, a frozen dataclass of `ranged` fields, whose `steps` is the usual budget;
- `search(problem, parameters, seed)`, which yields a `Division` and its bits after each step.
"""
