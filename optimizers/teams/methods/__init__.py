"""One file for each `--method` of `teams`, with:

- `defaults(problem)`, a frozen dataclass of `ranged` fields, one of which is `generations`;
- `search(problem, parameters, seed)`, which yields the best `Grouping` of each generation.

A grouping's genes give the team of each bundle of people, and then of each task. `repair` turns any
genes into a scored `Grouping` within the limits, or gives None; it never does for a copy of
`problem.fallback`. `operators` has ready-made moves, and `engga.py` is a short example.
"""
