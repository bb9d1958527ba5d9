"""The standard genetic algorithm (SGA): the adaptive one, with its rates held fixed."""

from dataclasses import asdict, dataclass

from orgcast.optimizers.allocation.attempt import Attempt
from orgcast.optimizers.allocation.methods import aga
from orgcast.optimizers.parameters import ranged
from orgcast.optimizers.search import Result
from orgcast.scenarios.arrays import Ints


@dataclass(frozen=True)
class Parameters(aga.Breeding):
    crossover: float = ranged(0.45, 0, 1)
    mutation: float = ranged(0.004, 0, 1)

    def as_adaptive(self) -> aga.Parameters:
        values = asdict(self)
        for rate in ("crossover", "mutation"):
            values[f"{rate}_max"] = values[f"{rate}_min"] = values.pop(rate)
        return aga.Parameters(**values)


def search(attempt: Attempt, parameters: Parameters) -> Result[Ints]:
    return aga.search(attempt, parameters.as_adaptive())
