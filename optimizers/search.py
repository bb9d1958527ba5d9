"""The vocabulary that every search shares: `method(problem, stop, seed)` returns a `Result`."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from orgcast.scenarios.errors import InputError

Solution = TypeVar("Solution")

Progress = Callable[[str, int, int], None]
"""Called with (what is happening, done, total) during long work. It may raise, to cancel."""


def quiet(stage: str, done: int, total: int) -> None:
    """The `Progress` that shows nothing."""


@dataclass(frozen=True)
class Stop:
    """When a search ends. With no `seconds`, the same seed repeats exactly."""

    steps: int | None = None
    """Generations or rounds; by default the method's own budget, or no limit under `seconds`."""
    seconds: float | None = None
    stall: int | None = None
    """Stop after this many steps with no improvement."""

    def __post_init__(self) -> None:
        limits = {"steps": self.steps, "the time limit": self.seconds, "stall": self.stall}
        for name, value in limits.items():
            if value is not None and not 0 < value < float("inf"):
                raise InputError(f"{name} must be a number above zero, not {value}")


@dataclass(frozen=True)
class Result(Generic[Solution]):
    """The best solution that a search found, and how it got there."""

    best: Solution
    score: float
    history: tuple[float, ...] = ()
    """The best score after each step."""
    optimal: bool = False
    bound: float | None = None
    """No solution scores better than this."""


def run_search(
    steps: Iterable[tuple[Solution, float]],
    stop: Stop,
    default_steps: int,
    *,
    maximise: bool = False,
    progress: Progress = quiet,
    stage: str = "Searching",
) -> Result[Solution]:
    """The one loop behind every iterative search: it keeps the best, the history and the time.

    `steps` yields a solution and its score after each generation, at least once, and must not
    change a solution that it has yielded.
    """
    budget = stop.steps or (None if stop.seconds else default_steps)
    began = time.monotonic()
    history: list[float] = []
    improved_at = 0
    for step, (solution, score) in enumerate(steps, start=1):
        if not history or (score > history[-1] if maximise else score < history[-1]):
            best, best_score, improved_at = solution, score, step
        history.append(best_score)
        used = max(step / (budget or 1e18), (time.monotonic() - began) / (stop.seconds or 1e18))
        progress(stage, min(100, int(100 * used)), 100)
        if used >= 1 or (stop.stall and step - improved_at >= stop.stall):
            break
    progress(stage, 100, 100)
    return Result(best, best_score, tuple(history))


def countdown(stop: Stop) -> Callable[[float], float | None]:
    """A function that gives a share of the seconds still left, or None with no time limit."""
    began = time.monotonic()
    return lambda share: (
        stop.seconds and max(share * (stop.seconds - time.monotonic() + began), 1e-3)
    )
