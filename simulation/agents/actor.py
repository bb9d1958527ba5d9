"""What every agent has: capability 2-tuples, ties to others, and an interaction history."""

from collections.abc import Mapping
from dataclasses import dataclass
from sys import intern
from typing import TYPE_CHECKING

import mesa

from orgcast.scenarios.linguistic import TwoTuple
from orgcast.scenarios.schema import Party
from orgcast.scenarios.schema.organisation import CAPABILITIES

if TYPE_CHECKING:
    from orgcast.simulation.agents.organisation import Organisation


@dataclass(slots=True)
class Contact:
    """The joint work of two agents, as it stood when they last met. Both hold the same one."""

    days: float
    last: float


class Actor(mesa.Agent):  # type: ignore[misc]
    """An engineer, team, supplier or customer."""

    # What the inner loop reads is kept together, so that a large firm still fits in the cache.
    __slots__ = ("absences", "capabilities", "circle", "history", "id", "model", "standing", "unit")

    model: "Organisation"

    def __init__(self, model: "Organisation", party: Party) -> None:
        super().__init__(model)
        self.id = intern(party.id)
        self.unit = self.id
        """The team, for an engineer; otherwise the agent itself."""
        betas = model.capabilities.of(party.id)
        self.capabilities: Mapping[str, TwoTuple] = {
            name: model.scale.two_tuple(betas[name]) for name in CAPABILITIES if name in betas
        }
        self.history: dict[str, Contact] = {}
        self.absences = 0
        """How many shocks are keeping the agent from work."""
        self.circle = 0
        """Agents of one circle have the same ties to everyone, so they share `standing`."""
        self.standing: dict[int, float] = {}
        """The coupling to each circle before any joint work, as far as it has been needed."""

    def reset(self) -> None:
        """Forget a replication."""
        self.history = {}
        self.absences = 0

    def capability(self, name: str) -> float:
        """From 0 to 1; the middle for a capability that is not rated."""
        level = self.capabilities.get(name)
        return self.model.scale.share(level) if level else 0.5

    def coupling(self, other: "Actor", now: float) -> float:
        """How easily this agent works with `other` today."""
        model = self.model
        standing = self.standing.get(other.circle)
        if standing is None:
            ties = model.ties(self, other)
            standing = self.standing[other.circle] = model.rules.coupling(model.settings, ties)
        contact = self.history.get(other.id)
        if contact is None:
            return standing
        days = model.rules.fading(model.settings, contact.days, now - contact.last)
        return model.rules.familiarity(model.settings, standing, days)

    def meet(self, other: "Actor", days: float, start: float, finish: float) -> None:
        """Record `days` of joint work done between two times."""
        contact = self.history.get(other.id)
        if contact is None:
            if other is not self:
                self.history[other.id] = other.history[self.id] = Contact(days, finish)
            return
        if start > contact.last:
            model = self.model
            contact.days = model.rules.fading(model.settings, contact.days, start - contact.last)
        contact.days += days
        contact.last = finish
