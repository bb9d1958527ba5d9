"""The distributions that a duration, a cost or a factor on them can follow.

To add one, subclass `Distribution` here; the schema and both engines pick it up.
"""

import math
import operator
from abc import abstractmethod
from functools import reduce
from statistics import fmean
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Discriminator, Field, Tag, model_validator

from orgcast.scenarios.arrays import Floats
from orgcast.scenarios.schema.base import LARGEST, Amount, Many, Node, Positive


class Distribution(Node):
    """A non-negative random quantity."""

    distribution: str

    smooth: ClassVar[bool] = True
    """Whether `quantile` has no jumps, so that a sampler may tabulate it."""

    @property
    @abstractmethod
    def planned(self) -> float:
        """The single value that a plan uses."""

    @abstractmethod
    def quantile(self, chance: Floats) -> Floats:
        """The inverse of the distribution function, for chances strictly between 0 and 1."""


def _check_order(low: float, high: float) -> None:
    if low > high:
        raise ValueError(f"min {low:g} is above max {high:g}")


class _ThreePoint(Distribution):
    min: Amount
    likely: Amount
    max: Amount

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        _check_order(self.min, self.max)
        if not self.min <= self.likely <= self.max:
            raise ValueError(f"likely {self.likely:g} is outside {self.min:g} to {self.max:g}")
        return self

    @property
    def planned(self) -> float:
        return self.likely


class Triangular(_ThreePoint):
    """Three points, planned at `likely`. This is the default distribution."""

    distribution: Literal["triangular"] = "triangular"

    def quantile(self, chance: Floats) -> Floats:
        width, rise = self.max - self.min, self.likely - self.min
        below = self.min + np.sqrt(chance * width * rise)
        above = self.max - np.sqrt((1 - chance) * width * (width - rise))
        return np.where(chance * width < rise, below, above)


class Pert(_ThreePoint):
    """A beta distribution with mean (min + 4 likely + max) / 6, planned at `likely`."""

    distribution: Literal["pert"]

    def quantile(self, chance: Floats) -> Floats:
        from scipy.special import betaincinv

        width = self.max - self.min
        peak = (self.likely - self.min) / width if width else 0.5
        return np.asarray(self.min + width * betaincinv(1 + 4 * peak, 5 - 4 * peak, chance))


class Uniform(Distribution):
    """Any value from `min` to `max`, planned halfway."""

    distribution: Literal["uniform"]
    min: Amount
    max: Amount

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        _check_order(self.min, self.max)
        return self

    @property
    def planned(self) -> float:
        return (self.min + self.max) / 2

    def quantile(self, chance: Floats) -> Floats:
        return self.min + (self.max - self.min) * chance


class Normal(Distribution):
    """Cut off at `min` and `max`. `mean` and `sd` are those before the cut; planned at `mean`."""

    distribution: Literal["normal"]
    mean: Amount
    sd: Amount
    min: Amount = 0.0
    max: Amount = LARGEST

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        _check_order(self.min, self.max)
        if not self.min <= self.mean <= self.max:
            raise ValueError(f"mean {self.mean:g} is outside {self.min:g} to {self.max:g}")
        return self

    @property
    def planned(self) -> float:
        return self.mean

    def quantile(self, chance: Floats) -> Floats:
        from scipy.special import ndtr, ndtri

        if not self.sd:
            return np.full_like(chance, self.mean)
        low, high = ndtr((self.min - self.mean) / self.sd), ndtr((self.max - self.mean) / self.sd)
        values = self.mean + self.sd * ndtri(low + (high - low) * chance)
        return np.asarray(np.clip(values, self.min, self.max))


class Lognormal(Distribution):
    """`mean` and `sd` are of the quantity itself, not of its logarithm. Planned at its mean."""

    distribution: Literal["lognormal"]
    mean: Positive
    sd: Amount

    @property
    def planned(self) -> float:
        return self.mean

    def quantile(self, chance: Floats) -> Floats:
        from scipy.special import ndtri

        variance = 2 * (math.log(math.hypot(self.mean, self.sd)) - math.log(self.mean))
        return np.asarray(self.mean * np.exp(math.sqrt(variance) * ndtri(chance) - variance / 2))


class Exponential(Distribution):
    """Planned at its mean."""

    distribution: Literal["exponential"]
    mean: Positive

    @property
    def planned(self) -> float:
        return self.mean

    def quantile(self, chance: Floats) -> Floats:
        return -self.mean * np.log1p(-chance)


class Empirical(Distribution):
    """One of the `values`, equally likely unless they have `weights`. Planned at its mean."""

    distribution: Literal["empirical"]
    values: Annotated[Many[Amount], Field(min_length=1)]
    weights: Many[Positive] = ()

    smooth: ClassVar[bool] = False

    @model_validator(mode="after")
    def _one_weight_each(self) -> Self:
        if self.weights and len(self.weights) != len(self.values):
            raise ValueError(f"{len(self.values)} value(s) have {len(self.weights)} weight(s)")
        return self

    @property
    def planned(self) -> float:
        return fmean(self.values, self.weights or None)

    def quantile(self, chance: Floats) -> Floats:
        values = np.array(self.values)
        order = np.argsort(values, kind="stable")
        reached = np.cumsum(np.array(self.weights or np.ones(len(values)))[order])
        return np.asarray(values[order][np.searchsorted(reached[:-1], chance * reached[-1])])


def _kinds(parent: Any) -> dict[str, type[Distribution]]:
    """Each concrete subclass, by the name in its `distribution` field."""
    found: dict[str, type[Distribution]] = {}
    for child in parent.__subclasses__():
        names = getattr(child.model_fields["distribution"].annotation, "__args__", ())
        found |= dict.fromkeys(names, child) | _kinds(child)
    return found


DISTRIBUTIONS = _kinds(Distribution)


def _kind(value: Any) -> str:
    if isinstance(value, Distribution):
        return f"<{value.distribution}>"
    if isinstance(value, dict):
        return f"<{value.get('distribution', 'triangular')}>"
    return "<number>"


def _one_of(choices: dict[str, Any], expected: str) -> Any:
    union = reduce(operator.or_, (Annotated[c, Tag(f"<{name}>")] for name, c in choices.items()))
    message = f"expected {expected}, whose `distribution` is one of {', '.join(DISTRIBUTIONS)}"
    return Annotated[
        union, Discriminator(_kind, custom_error_type="distribution", custom_error_message=message)
    ]


if TYPE_CHECKING:
    Spread = Distribution
    Estimate = float | Distribution
else:
    Spread = _one_of(DISTRIBUTIONS, "a range")
    Estimate = _one_of({"number": Amount, **DISTRIBUTIONS}, "a number or a range")


def planned(estimate: "Estimate") -> float:
    """The value that a plan uses for a number or a distribution."""
    return estimate.planned if isinstance(estimate, Distribution) else estimate
