"""Who works on a task, and how fast they go together."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from orgcast.simulation.agents.actor import Actor
from orgcast.simulation.agents.engineer import Engineer, is_free

Seat = tuple[Engineer, str]
"""An engineer, and the role that they fill."""


class Giver(NamedTuple):
    """A predecessor that hands its results over: its owner, and those who did the work."""

    owner: Actor
    workers: Sequence[Actor]

    def gap_to(self, worker: Actor, now: float) -> float:
        """The mean gap from its workers to this one; none to themselves."""
        total = 0.0
        for other in self.workers:
            if other is not worker:
                total += 1 - other.coupling(worker, now)
        return total / len(self.workers)


class Request(NamedTuple):
    """A task that is about to be worked on."""

    roles: Mapping[str, int]
    topic: str | None
    days: float
    """The planned length of the work: nobody knows the real one yet."""
    givers: Sequence[Giver]
    now: float
    guarded: Collection[str] = ()
    """The roles for which it may not take specialists who are kept for another topic."""

    def may_take(self, role: str, engineers: Iterable[Engineer]) -> Iterator[Engineer]:
        free = filter(is_free, engineers)
        if role not in self.guarded:
            return free
        return (e for e in free if e.lendable or self.topic in e.home_topics)


class Pace(NamedTuple):
    """How a spell of work goes. Coordination and upkeep are days added per day of work."""

    speed: float = 1.0
    coordination: float = 0.0
    upkeep: float = 0.0
    gap: float = 0.0
    """The wider of the mean gaps within the crew and to its predecessors."""
    handovers: tuple[tuple[str, float], ...] = ()
    """The part of the coordination that goes to each other unit."""

    @property
    def stretch(self) -> float:
        """Elapsed days per standard day."""
        return (1 + self.coordination + self.upkeep) / self.speed


def pair_gap(one: Actor, other: Actor, now: float) -> float:
    if one.model.symmetric:
        return 1 - one.coupling(other, now)
    return 1 - (one.coupling(other, now) + other.coupling(one, now)) / 2


def borrowing_gap(engineer: Engineer, owner: Actor, now: float) -> float:
    return 0.0 if engineer.unit == owner.id else 1 - engineer.coupling(owner, now)


def pace_of(
    owner: Actor, seats: Sequence[Seat], request: Request, lent: Mapping[Engineer, float]
) -> Pace:
    """The pace of a crew, or of the owner alone if there are no seats."""
    model, now, givers = owner.model, request.now, request.givers
    engineers = [engineer for engineer, _ in seats]
    workers: Sequence[Actor] = engineers or [owner]
    size = len(workers)
    gaps = [sum(giver.gap_to(w, now) for w in workers) / size for giver in givers]
    handover = sum(gaps) / len(gaps) if gaps else 0.0
    pairs = [pair_gap(a, b, now) for a, b in combinations(workers, 2)]
    within = sum(pairs) / len(pairs) if pairs else 0.0
    borrowing = sum(borrowing_gap(engineer, owner, now) for engineer in engineers) / size
    coordination = model.rules.coordination(model.settings, within, handover, borrowing)
    handovers: tuple[tuple[str, float], ...] = ()
    if handover:
        part = coordination - model.rules.coordination(model.settings, within, 0.0, borrowing)
        shares = (part * gap / sum(gaps) for gap in gaps)
        pairs_out = zip((giver.owner.id for giver in givers), shares, strict=True)
        handovers = tuple(pair for pair in pairs_out if pair[1] and pair[0] != owner.id)
    speeds = [e.speed(role, request.topic, now, request.days, lent.get(e, 0)) for e, role in seats]
    speed = sum(speeds) / size if seats else 1.0
    upkeep = sum(engineer.upkeep for engineer in engineers) / size
    return Pace(speed, coordination, upkeep, max(within, handover), handovers)
