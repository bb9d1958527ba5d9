"""Local search, and minutes for a proof."""

from dataclasses import dataclass

from orgcast.optimizers.allocation.attempt import Attempt
from orgcast.optimizers.allocation.proving import search_and_prove
from orgcast.optimizers.search import Result
from orgcast.scenarios.arrays import Ints


@dataclass(frozen=True)
class Parameters:
    """It has none."""


def search(attempt: Attempt, parameters: Parameters) -> Result[Ints]:
    return search_and_prove(attempt, patient=True)
