"""One file for each `--method` of the goal fit, with:

- `Parameters`, a frozen dataclass of `ranged` fields;
- `search(attempt, parameters)`, which returns the `Result` of an `Attempt`.
"""
