"""Limits on teams: what the user asks for, and whether any grouping can meet it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from numbers import Integral

import numpy as np

from orgcast.optimizers.names import pick
from orgcast.optimizers.teams.incidence import Incidence
from orgcast.scenarios.arrays import Ints
from orgcast.scenarios.errors import InfeasibleError, InputError, unknown
from orgcast.scenarios.wording import listed


@dataclass(frozen=True)
class TeamLimits:
    """Sizes count people, leaving out those who are set aside. None is no limit."""

    min_size: int | None = None
    max_size: int | None = None
    min_teams: int | None = None
    max_teams: int | None = None
    together: Sequence[Sequence[str]] = ()
    """Lists of people who must share a team."""
    apart: Sequence[Sequence[str]] = ()
    """Lists of people of whom no two may share a team."""

    def __post_init__(self) -> None:
        for what in ("size", "teams"):
            low, high = getattr(self, f"min_{what}"), getattr(self, f"max_{what}")
            for name, value in ((f"min-{what}", low), (f"max-{what}", high)):
                if value is not None and (not isinstance(value, Integral) or int(value) < 1):
                    raise InputError(f"{name} must be a whole number of 1 or more, not {value!r}")
            if low and high and low > high:
                raise InputError(f"min-{what} {low} is above max-{what} {high}")
        for name, groups in (("together", self.together), ("apart", self.apart)):
            for group in groups:
                if isinstance(group, str) or len(set(group)) < 2:
                    raise InputError(f"{name} takes lists of two or more people, not {group!r}")

    def __str__(self) -> str:
        names = ("min_size", "max_size", "min_teams", "max_teams")
        parts = [f"{n.replace('_', '-')} {getattr(self, n)}" for n in names if getattr(self, n)]
        for name, groups in (("together", self.together), ("apart", self.apart)):
            if groups:
                parts.append(f"{name} " + listed([f"({listed(group)})" for group in groups]))
        return ", ".join(parts)


@dataclass(frozen=True, eq=False)
class Rules:
    """Limits as the searches read them. People who must stay together are one bundle."""

    bundle: Ints
    """Each person's bundle, numbered from zero."""
    apart: tuple[tuple[int, ...], ...]
    """Groups of bundles of which no two may share a team."""
    min_size: int
    max_size: int
    min_teams: int
    max_teams: int

    @property
    def sizes(self) -> Ints:
        return np.bincount(self.bundle)


def rules_for(matrix: Incidence, limits: TeamLimits) -> Rules:
    """Resolve names and tighten the number of teams; raise for limits that plainly clash."""
    known = {*matrix.people, *matrix.idle_people}
    for kind, groups in (("together", limits.together), ("apart", limits.apart)):
        for name in (name for group in groups for name in group if name not in known):
            raise InputError(f"{kind}: {unknown('person', str(name), known)}")
    people = len(matrix.people)
    # People who are set aside take part here, since A with B and B with C still binds A to C.
    position = {name: i for i, name in enumerate((*matrix.people, *matrix.idle_people))}
    first = np.arange(len(position))
    for group in limits.together:
        joined = np.isin(first, first[[position[name] for name in group]])
        first[joined] = first[joined].min()
    bundle = np.unique(first[:people], return_inverse=True)[1]
    apart = set()
    for group in limits.apart:
        for one, other in combinations(dict.fromkeys(group), 2):
            if first[position[one]] == first[position[other]]:
                raise InfeasibleError(f"'{one}' and '{other}' must be both together and apart")
        apart.add(
            tuple(sorted({int(bundle[i]) for i in map(position.__getitem__, group) if i < people}))
        )
    min_size, max_size = limits.min_size or 1, min(limits.max_size or people, people)
    sizes = np.bincount(bundle)
    if sizes.max() > max_size:
        names = pick(matrix.people, np.flatnonzero(bundle == sizes.argmax()))
        raise InfeasibleError(
            f"{len(names)} people must stay together ({listed(names)}), but max-size is {max_size}"
        )
    floors = {
        f"min-teams is {limits.min_teams}": limits.min_teams or 1,
        f"max-size {max_size} needs {{}} or more teams for {people} people": -(-people // max_size),
        "keeping people apart needs {} or more teams": max(map(len, apart), default=1),
    }
    ceilings = {
        f"max-teams is {limits.max_teams}": limits.max_teams or people + 1,
        f"the people with activity number {people}": people,
        f"min-size {min_size} allows at most {{}} for {people} people": people // min_size,
        "keeping people together allows at most {}": len(sizes),
        "each team needs a task, and the tasks with activity number {}": len(matrix.tasks),
    }
    if min_size > people:
        raise InfeasibleError(
            f"min-size is {min_size}, but the people with activity number {people}"
        )
    floor, least = max(floors.items(), key=lambda item: item[1])
    ceiling, most = min(ceilings.items(), key=lambda item: item[1])
    if least > most:
        raise InfeasibleError(f"{floor.format(least)}, but {ceiling.format(most)}")
    return Rules(bundle, tuple(sorted(apart)), int(min_size), int(max_size), int(least), int(most))
