"""Lets users change a search's parameters by name, from Python or from `--param`."""

import math
from collections.abc import Mapping
from dataclasses import field, fields, replace
from typing import TYPE_CHECKING, Any, TypeVar

from orgcast.scenarios.errors import InputError, unknown

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Parameters = TypeVar("Parameters", bound="DataclassInstance")


def ranged(default: float, low: float, high: float) -> Any:
    """A dataclass field from `low` to `high`. It takes whole numbers only if `default` is one."""
    return field(default=default, metadata={"range": (low, high)})


def tuned(defaults: Parameters, changes: Mapping[str, Any] | None) -> Parameters:
    """`defaults`, a dataclass of `ranged` fields, with `changes` given as numbers or as text."""
    known = {item.name: item for item in fields(defaults)}
    if changes and not known:
        raise InputError("this method takes no parameters")
    values: dict[str, Any] = {}
    for given, text in (changes or {}).items():
        name = given.replace("-", "_")
        if name not in known:
            raise InputError(unknown("parameter", given, known))
        low, high = known[name].metadata["range"]
        whole = isinstance(known[name].default, int)
        try:
            value = float(text)
        except (TypeError, ValueError):
            value = math.nan
        if not low <= value <= high or (whole and not value.is_integer()):
            kind = "a whole number" if whole else "a number"
            raise InputError(
                f"the parameter {given} must be {kind} from {low:g} to {high:g}, not '{text}'"
            )
        values[name] = int(value) if whole else value
    return replace(defaults, **values)
