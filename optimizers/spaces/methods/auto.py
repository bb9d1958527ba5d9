"""The default search for spaces: add, drop, merge and split, so that it finds their number too."""

import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from orgcast.optimizers.parameters import ranged
from orgcast.optimizers.spaces.chance import drop_chance_spaces
from orgcast.optimizers.spaces.layout import Layout
from orgcast.optimizers.spaces.problem import Division, Members, SpaceProblem

_NEIGHBOURS = 3  # overlapping spaces that get to respond to a move
_MOVE = 30_000  # the work of choosing a move, in the layout's units


@dataclass(frozen=True)
class Parameters:
    rounds: int = ranged(10, 1, 1_000_000)
    effort: float = ranged(1.0, 0.001, 1000)
    """Scales the work in a round, which already grows with the number of people."""
    temperature: float = ranged(2.0, 0, 1000)
    """How many bits worse, on average, a move may be at the start of a round."""

    @property
    def steps(self) -> int:
        return self.rounds


def defaults(problem: SpaceProblem) -> Parameters:
    """Rounds grow longer with the number of people, so a large problem gets fewer."""
    return Parameters(rounds=max(3, min(Parameters.rounds, 5000 // problem.people)))


def search(
    problem: SpaceProblem, parameters: Parameters, seed: int
) -> Iterator[tuple[Division, float]]:
    """The division after each round, and its bits."""
    if problem.people < problem.min_size or problem.empty_bits == 0:
        yield Division(()), problem.empty_bits
        return
    mover = _Mover(problem, seed)
    layout = mover.layout
    work = parameters.effort * (problem.people + 20) * (400_000 + 200 * problem.people)
    while True:
        mover.cover_links()
        mover.anneal(work, parameters.temperature)
        mover.refit(list(layout.spaces))
        dropped = 0
        while not problem.keep_chance and (more := drop_chance_spaces(layout)):
            dropped += more
            mover.refit(list(layout.spaces))
        layout.settle()
        yield Division(tuple(layout.spaces.values()), dropped), layout.bits


class _Mover:
    def __init__(self, problem: SpaceProblem, seed: int) -> None:
        self.layout = Layout(problem, np.random.default_rng(seed))
        self.random = random.Random(seed)
        self.linked = problem.worth > 0
        self.people = problem.people
        self.most = problem.max_spaces or problem.people**2

    def cover_links(self) -> None:
        """Try one new space from each person who has links that no space explains."""
        for person in self.random.sample(range(self.people), self.people):
            if len(self.layout.spaces) < self.most:
                self._grow_from(person)

    def anneal(self, work: float, temperature: float) -> None:
        """Make moves, accepting worse ones less and less, and end at the best division met."""
        layout = self.layout
        moves = (self._add, self._add, self._drop, self._merge, self._split)
        layout.settle()
        record, end = layout.bits, layout.work + work
        while layout.work < end:
            layout.work += _MOVE
            before, mark = layout.bits, layout.mark()
            self.random.choice(moves)(self.random.randrange(self.people))
            while len(layout.spaces) > self.most:
                self._evict()
            allowed = temperature * max(0, end - layout.work) / work * self.random.expovariate(1)
            if layout.bits > before + allowed + 1e-7:
                layout.undo(mark)
            elif layout.bits < record + 1e-7:
                record = layout.bits
                layout.settle()
        layout.undo()

    def refit(self, keys: Iterable[int]) -> None:
        """Let each space in turn gain and lose members, or go, given all the others."""
        for key in keys:
            self.layout.grow(self.layout.drop(key))

    def _add(self, person: int) -> None:
        """Force in a space around one link; those that it overlaps may then give way to it."""
        if (other := self._pick(self._unexplained(person))) is None:
            other = self._pick(self.linked[person])
        if other is None:
            return
        seed = [person, other]
        common = self.linked[person] & self.linked[other]
        if self.random.random() < 0.5:
            seed += common.nonzero()[0].tolist()
        else:
            while (third := self._pick(common)) is not None:
                seed.append(third)
                common &= self.linked[third]
                self.layout.work += _MOVE // 6
        members = np.array(sorted(seed))
        nearby = self._overlapping(members)
        self.refit([*nearby, self.layout.add(members)])

    def _drop(self, person: int) -> None:
        """Take one or two spaces away; others, old or new, may take up their links."""
        if keys := self._some(self.layout.homes[person], self.random.randint(1, 2)):
            freed = np.concatenate([self.layout.drop(key) for key in keys])
            self.refit(self._overlapping(freed))
            for _ in range(len(keys) + 1):
                self._grow_from(int(freed[self.random.randrange(len(freed))]))

    def _merge(self, person: int) -> None:
        """Join a space of this person's with one of somebody linked to them."""
        homes, other = self.layout.homes, self._pick(self.linked[person])
        if other is not None and homes[person]:
            (first,) = self._some(homes[person], 1)
            for second in self._some(homes[other] - {first}, 1):
                union = np.union1d(self.layout.drop(first), self.layout.drop(second))
                nearby = self._overlapping(union)
                self.layout.grow(union)
                self.refit(nearby)

    def _split(self, person: int) -> None:
        """Part a space around two of its members who are not linked."""
        for key in self._some(self.layout.homes[person], 1):
            members = self.layout.spaces[key]
            stranger = self._pick(~self.linked[person, members] & (members != person))
            if stranger is not None:
                self.layout.drop(key)
                poles = person, members[stranger]
                halves = [members[self.linked[pole, members] | (members == pole)] for pole in poles]
                self.refit([self.layout.add(half) for half in halves])

    def _evict(self) -> None:
        """Drop the least useful of a few spaces, and let its neighbours respond."""
        layout, bits_without = self.layout, {}
        for key in self._some(layout.spaces, 4):
            mark = layout.mark()
            layout.drop(key)
            bits_without[key] = layout.bits
            layout.undo(mark)
        self.refit(self._overlapping(layout.drop(min(bits_without, key=bits_without.__getitem__))))

    def _grow_from(self, person: int) -> None:
        if (other := self._pick(self._unexplained(person))) is not None:
            self.layout.grow(np.array([person, other]))

    def _unexplained(self, person: int) -> NDArray[np.bool_]:
        return np.asarray(self.linked[person] & (self.layout.cover[person] == 0))

    def _overlapping(self, members: Members) -> list[int]:
        """A few of the spaces that hold any of these people, favouring those that hold many."""
        homes = self.layout.homes
        people = self.random.choices(members.tolist(), k=_NEIGHBOURS)
        return list(dict.fromkeys(key for one in people for key in self._some(homes[one], 1)))

    def _some(self, keys: Iterable[int], count: int) -> list[int]:
        ordered = sorted(keys)
        return self.random.sample(ordered, min(count, len(ordered)))

    def _pick(self, among: NDArray[np.bool_]) -> int | None:
        found = among.nonzero()[0]
        return int(found[self.random.randrange(len(found))]) if len(found) else None
