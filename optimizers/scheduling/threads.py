"""Runs searches side by side, while the calling thread stays free for Ctrl-C and progress."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait

_POLL_SECONDS = 0.02


class Halt:
    """Asks searches to return what they have. A solver that cannot poll adds itself to `stops`."""

    def __init__(self) -> None:
        self.asked = False
        self.stops: list[Callable[[], None]] = []

    def ask(self) -> None:
        self.asked = True
        for stop in self.stops:
            stop()


def side_by_side(calls: Sequence[Callable[[], None]], halt: Halt, tick: Callable[[], None]) -> None:
    """Make each call on a thread. If anything raises, the rest are halted and awaited first."""
    with ThreadPoolExecutor(len(calls)) as pool:
        futures = []
        try:
            for call in calls:
                futures.append(pool.submit(call))
            while wait(futures, _POLL_SECONDS).not_done:
                tick()
        except BaseException:
            halt.ask()
            # A solver that had not yet begun misses the request, so it is repeated.
            while wait(futures, _POLL_SECONDS).not_done:
                halt.ask()
            raise
    for future in futures:
        future.result()
