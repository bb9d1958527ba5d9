"""How alike people's work is, and the gate above which they count as linked."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from orgcast.optimizers.names import in_name_order, pick
from orgcast.optimizers.spaces.settings import SpaceSettings
from orgcast.scenarios.activity import Activity
from orgcast.scenarios.arrays import Floats
from orgcast.scenarios.errors import InputError
from orgcast.scenarios.wording import listed

_PAPER_GATE = 0.5
# Otsu's split explains 0.64 of a bell curve's variance, and 0.75 of an even spread's.
_TWO_GROUPS = 0.8
_DECIMALS = 12  # so that rounding error never puts equal pairs on two sides of a gate


@dataclass(frozen=True, eq=False)
class Correlation:
    """People in name order, their correlations, and the gate."""

    people: tuple[str, ...]
    values: Floats
    gate: float
    idle_people: tuple[str, ...]
    warnings: tuple[str, ...]


def correlate(activity: Activity, settings: SpaceSettings) -> Correlation:
    """Correlate and gate. People with no activity resemble nobody, and are set aside."""
    activity = in_name_order(activity)
    if settings.links:
        return _from_links(activity, settings)
    active = activity.values.any(axis=1)
    if not active.any():
        raise InputError("nobody has any activity, so there are no spaces to find")
    notes = list(activity.warnings)
    if idle := pick(activity.people, np.flatnonzero(~active)):
        notes.append(f"people with no activity are set aside: {listed(idle)}")
    rows = activity.values[active]
    values = similarity(rows, settings.measure)
    upper = ~np.tri(len(rows), dtype=np.bool_)
    gate, doubt = (settings.gate, "") if settings.gate is not None else _choose_gate(values[upper])
    if doubt:
        notes.append(doubt)
    if len(rows) == 1:
        notes.append("only one person has activity, so there is nobody to share a space with")
    if strangers := int((upper & (values > gate) & (_overlaps(rows) == 0)).sum()):
        notes.append(
            f"the gate of {gate:.3g} links {strangers:,} pairs of people who share no task; "
            "raise it, or use the cosine measure"
        )
    people = pick(activity.people, np.flatnonzero(active))
    return Correlation(people, values, float(gate), idle, tuple(notes))


def similarity(rows: Floats, measure: str) -> Floats:
    """The cosine of each two rows, or 1 minus their distance once each is divided by its sum."""
    rows = rows / rows.max(axis=1, keepdims=True)  # keeps squares within floating point's range
    if measure == "cosine":
        unit = rows / np.linalg.norm(rows, axis=1, keepdims=True)
        values = unit @ unit.T
    else:
        from scipy.spatial.distance import pdist, squareform

        values = 1 - squareform(pdist(rows / rows.sum(axis=1, keepdims=True)))
    np.fill_diagonal(values, 1)
    return np.asarray(values.round(_DECIMALS))


def otsu(values: Floats) -> tuple[float, float] | None:
    """The split with most variance between its two sides, and their share of all the variance.

    None if the values are all the same.
    """
    levels, counts = np.unique(values, return_counts=True)
    if len(levels) < 2:
        return None
    centred = levels - values.mean()
    below = np.cumsum(counts)[:-1]
    between = np.cumsum(centred * counts)[:-1] ** 2 / (below * (len(values) - below))
    split = int(between.argmax())
    return float(levels[split : split + 2].mean()), float(between[split] / values.var())


def _choose_gate(pairs: Floats) -> tuple[float, str]:
    """The gate, and any reason to doubt it."""
    if not len(pairs):
        return _PAPER_GATE, ""
    if (split := otsu(pairs)) is None:
        return _PAPER_GATE, (
            f"every pair has the same correlation, {pairs[0]:.3g}, so the values do not fall into "
            f"two groups; the gate is set to {_PAPER_GATE}"
        )
    gate, explained = split
    if explained >= _TWO_GROUPS:
        return gate, ""
    return gate, (
        f"the correlations do not fall into two groups (the gate of {gate:.3g} explains "
        f"{explained:.0%} of their variance), so the spaces depend on the gate; try others"
    )


def _overlaps(rows: Floats) -> NDArray[np.float32]:
    worked = (rows > 0).astype(np.float32)
    return worked @ worked.T


def _from_links(table: Activity, settings: SpaceSettings) -> Correlation:
    if not table.people:
        raise InputError("the table of links names nobody")
    if table.people != table.tasks:
        odd = sorted({*table.people} ^ {*table.tasks})
        raise InputError(
            "a table of links needs the same people in its rows and its columns, "
            f"but these are in only one: {listed(odd)}"
        )
    values = table.values.copy()
    np.fill_diagonal(values, 1)
    for row, column in np.argwhere((values != 0) & (values != 1))[:1]:
        raise InputError(
            f"the link from '{table.people[row]}' to '{table.people[column]}' is "
            f"{values[row, column]:g}, but must be 0 or 1"
        )
    notes = list(table.warnings)
    if one_way := int((values > values.T).sum()):
        notes.append(f"links given in one direction count in both ({one_way:,} of them)")
    if settings.weighted or settings.gate not in (None, _PAPER_GATE):
        notes.append("a table of links has no strengths, so the gate and weighting have no effect")
    return Correlation(table.people, np.maximum(values, values.T), _PAPER_GATE, (), tuple(notes))
