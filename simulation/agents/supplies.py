"""Finding what a job needs in order to start: its owner, its pools and its crew."""

from collections.abc import Hashable, Sequence

from orgcast.scenarios.project import TOLERANCE, Pool
from orgcast.simulation.agents.crew import Giver, Request, Seat
from orgcast.simulation.agents.organisation import Organisation
from orgcast.simulation.agents.units import Unit
from orgcast.simulation.agents.work import Work


class Supplies:
    """What is free. A thing is a pool's position, a role, a speciality or a unit."""

    def __init__(self, model: Organisation, pools: Sequence[Pool]) -> None:
        self._model = model
        self.room = [pool.capacity for pool in pools]

    def has_room(self, thing: Hashable) -> bool:
        if isinstance(thing, int):
            return self.room[thing] > TOLERANCE
        if isinstance(thing, str):
            return self._model.free_heads[thing] > 0
        if isinstance(thing, tuple):
            return self._model.lending.has_room(thing)
        return not (isinstance(thing, Unit) and thing.absences)

    def find(
        self, work: Work, givers: Sequence[Giver], now: float
    ) -> tuple[Sequence[Seat], Sequence[Hashable]]:
        """The job's crew, or else the things whose return might let it start. Takes nothing."""
        brief, owner = work.brief, work.brief.owner
        if owner and owner.absences and (work.left or work.redo):
            return (), [owner]
        for pool, amount in brief.demands.items():
            if amount > self.room[pool] + TOLERANCE:
                return (), [pool]
        if not (owner and (crew := brief.crew)):
            return (), ()
        for role, count in crew.items():
            if count > self._model.free_heads[role]:
                return (), [role]
        lending, topic = self._model.lending, brief.topic or ""
        guarded = [role for role in brief.guarded if not lending.short_handed((topic, role))]
        for role in guarded:
            if not lending.could_fill((topic, role), crew[role]):
                return (), [(topic, role), ("", role)]
        request = request_for(work, givers, now, guarded)
        if seats := owner.staff(request):
            return (seats, ()) if owner.books(seats, request) else ((), list(crew))
        # More people for a guarded role can only be specialists, or those who can be lent.
        others: list[Hashable] = [role for role in crew if role not in guarded]
        return (), [*others, *((of, role) for role in guarded for of in (topic, ""))]


def request_for(
    work: Work, givers: Sequence[Giver], now: float, guarded: Sequence[str] = ()
) -> Request:
    brief = work.brief
    days = brief.days * (work.redo or work.left) / (work.size or 1.0)
    return Request(brief.crew, brief.topic, days, givers, now, guarded)
