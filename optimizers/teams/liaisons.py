"""EnGGA's second stage: liaisons, who join two teams for the tasks that need both.

Each person and each task may face one other team. A cell outside the teams' blocks is in a
liaison's block when its person faces the task's team, and its task faces the person's.
"""

import numpy as np
from numpy.typing import NDArray

from orgcast.optimizers.teams.problem import PEOPLE, TASKS
from orgcast.scenarios.arrays import Ints

NONE = -1


def find_liaisons(ones: NDArray[np.bool_], members: Ints, tasks: Ints) -> tuple[Ints, Ints]:
    """The team that each person, and each task, faces in a liaison; or `NONE`.

    Every pair of teams is tried, and modified efficacy never falls below efficacy.
    """
    search = _Search(ones, members, tasks)
    search.open_tasks()
    search.reassign(PEOPLE)
    while True:
        before = search.efficacy()
        search.reassign(TASKS)
        search.reassign(PEOPLE)
        if search.efficacy() <= before and not search.pair_up():
            search.release_unused()
            return search.faces[PEOPLE], search.faces[TASKS]


class _Search:
    """Lists of two hold the people's side, then the tasks'."""

    def __init__(self, ones: NDArray[np.bool_], members: Ints, tasks: Ints) -> None:
        blocks = members[:, None] == tasks
        self.count = int(members.max()) + 1
        self.homes = [members, tasks]
        self.faces = [np.full(len(members), NONE), np.full(len(tasks), NONE)]
        self.ends = np.nonzero(ones & ~blocks)
        """The person and the task of each exceptional one."""
        self.inside = int((ones & blocks).sum())
        self.span = int((ones | blocks).sum())

    def efficacy(self) -> float:
        held = int((self._reaching(PEOPLE) & self._reaching(TASKS)).sum())
        cells = int((self._facing(PEOPLE) * self._facing(TASKS).T).sum())
        return (self.inside + held) / (self.span + cells - held)

    def open_tasks(self) -> None:
        """Each exceptional task starts by facing the other team with most people on it."""
        hands = self._hands(TASKS, np.ones(len(self.ends[TASKS]), dtype=np.bool_))
        self.faces[TASKS] = np.where(hands.any(axis=1), hands.argmax(axis=1), NONE)

    def reassign(self, side: int) -> None:
        """Give each of one side its best liaison, with the other side as it stands."""
        efficacy = self.efficacy()
        held = self._hands(side, self._reaching(1 - side))
        gain = (1 + efficacy) * held - efficacy * self._facing(1 - side).T[self.homes[side]]
        self.faces[side] = np.where(gain.max(axis=1) > 1e-9, gain.argmax(axis=1), NONE)

    def pair_up(self) -> bool:
        """Join free people to their free tasks, which neither side's reassignment can do alone."""
        self.release_unused()
        (people, tasks), before = self.faces, self.efficacy()
        staffed = self._facing(PEOPLE)
        free = (people[self.ends[PEOPLE]] == NONE) & (tasks[self.ends[TASKS]] == NONE)
        for person, task in zip(self.ends[PEOPLE][free], self.ends[TASKS][free], strict=True):
            home, away = self.homes[PEOPLE][person], self.homes[TASKS][task]
            if people[person] == tasks[task] == NONE and not staffed[home, away]:
                people[person], tasks[task], staffed[home, away] = away, home, 1
        return self.efficacy() > before

    def release_unused(self) -> None:
        """Free whatever holds no one in its liaison, which can only remove voids."""
        held = self._reaching(PEOPLE) & self._reaching(TASKS)
        for faces, ends in zip(self.faces, self.ends, strict=True):
            faces[np.bincount(ends[held], minlength=len(faces)) == 0] = NONE

    def _reaching(self, side: int) -> NDArray[np.bool_]:
        """Which exceptional ones have their end on `side` facing the other end's team."""
        away = self.homes[1 - side][self.ends[1 - side]]
        return np.asarray(self.faces[side][self.ends[side]] == away)

    def _facing(self, side: int) -> Ints:
        """How many of `side` in each team face each other team."""
        busy = self.faces[side] != NONE
        cells = self.homes[side][busy] * self.count + self.faces[side][busy]
        return np.bincount(cells, minlength=self.count**2).reshape(self.count, -1)

    def _hands(self, side: int, chosen: NDArray[np.bool_]) -> Ints:
        """For each of `side`, how many of its chosen exceptional ones lead to each team."""
        teams = self.homes[1 - side][self.ends[1 - side][chosen]]
        cells = self.ends[side][chosen] * self.count + teams
        shape = len(self.homes[side]), self.count
        return np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)
