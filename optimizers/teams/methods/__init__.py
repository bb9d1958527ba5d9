"""One file for each `--method` of `teams`, with:

- `defaults(problem)`, a frozen dataclass of `ranged` fields, one of which is `generations`;
- `search(problem, parameters, seed)`, which yields the best `Grouping` of each generation.
"""
