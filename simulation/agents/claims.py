"""When a job's topic starts to keep specialists for it."""

from typing import TYPE_CHECKING

from orgcast.simulation.agents.work import Work

if TYPE_CHECKING:
    from orgcast.simulation.agents.dispatcher import Dispatcher


class Claims:
    """A job claims its seats while it is queued, and for `focus_days` before it should be ready."""

    def __init__(self, clock: "Dispatcher") -> None:
        self._clock = clock
        self._lending = clock.model.lending
        self._lending.reset(lambda freed: clock.backlog.free(freed))

    def set(self, work: Work, claiming: bool) -> None:
        brief = work.brief
        if brief.claims and brief.topic and work.claiming != claiming:
            work.claiming = claiming
            self._lending.claim(brief.topic, brief.crew, 1 if claiming else -1)

    def foresee(self, work: Work, days: float) -> None:
        """A job has begun that should take `days`: its successors' needs are now in sight."""
        clock = self._clock
        if work.ended_at >= 0 or not self._lending.benches:
            return
        for successor in (clock.works[index] for index in work.brief.successors):
            successor.unbegun -= 1
            successor.expected_ready = max(successor.expected_ready, clock.now + days)
            if not successor.unbegun:
                ahead = successor.expected_ready - clock.model.settings.focus_days - clock.now
                clock.later(ahead, self._claim_ahead, successor)

    def _claim_ahead(self, work: Work) -> None:
        if work.started_at is None:
            self.set(work, True)
