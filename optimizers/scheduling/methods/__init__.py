"""One file for each `--method` of the goal time-cost, with:

- `Parameters`, a frozen dataclass of `ranged` fields;
- `search(run, parameters)`, which offers schedules to the `Run`.
"""
