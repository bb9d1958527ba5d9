"""The model's variables: a literal for each mode, and an interval for each job."""

from collections.abc import Sequence

import numpy as np
from ortools.sat.python.cp_model import CpModel, Domain, IntVar, LinearExpr

from orgcast.optimizers.scheduling.bounds import time_values
from orgcast.optimizers.scheduling.instance import Instance, Schedule
from orgcast.optimizers.scheduling.scaling import whole_scale
from orgcast.scenarios.arrays import Floats, Ints

TICKS_PER_JOB = 1e7
"""Where values have no common denominator, rounding costs each job one part in this many."""


class Owners:
    """Which mode each job is done in."""

    def __init__(self, model: CpModel, instance: Instance) -> None:
        self.model, self.instance = model, instance
        first = instance.first_mode.tolist()
        self.modes_of = [range(first[job], first[job + 1]) for job in range(instance.size)]
        self.chosen: list[IntVar] = []
        for modes in self.modes_of:
            if len(modes) == 1:
                self.chosen.append(model.new_constant(1))
            else:
                self.chosen += [model.new_bool_var("") for _ in modes]
                model.add_exactly_one(self.chosen[modes.start :])

    def total(self, by_mode: Ints) -> LinearExpr:
        """The sum of the chosen modes' values."""
        return LinearExpr.weighted_sum(self.chosen, by_mode.tolist())

    def pick(self, job: int, values: Sequence[int]) -> LinearExpr | int:
        """The value of the job's chosen mode, given one for each of its modes."""
        if len(set(values)) == 1:
            return values[0]
        return LinearExpr.weighted_sum([self.chosen[mode] for mode in self.modes_of[job]], values)

    def read(self, solution: Ints) -> Ints:
        return np.flatnonzero(solution[[literal.index for literal in self.chosen]])


class Variables(Owners):
    """Owners and times, for plans of at most `horizon` days. Time is counted in ticks."""

    def __init__(self, model: CpModel, instance: Instance, horizon: float) -> None:
        super().__init__(model, instance)
        finest = TICKS_PER_JOB * min(instance.size, 1000) / max(horizon, 1e-6)
        self.scale = whole_scale(time_values(instance), finest)
        self.horizon = int(self.scale.floor(horizon)) + 1
        self.days = self.ticks(instance.days)
        self.duration = model.new_int_var(0, self.horizon, "duration")
        self.starts = [
            model.new_int_var(release, self.horizon, "")
            for release in self.ticks(instance.tables.releases)
        ]
        self.lengths: dict[int, IntVar] = {}
        """For the jobs whose modes differ in length."""
        self.ends: list[LinearExpr] = []
        self.intervals = []
        for job, start in enumerate(self.starts):
            days = [self.days[mode] for mode in self.modes_of[job]]
            if len(set(days)) == 1:
                self.ends.append(start + days[0])
                self.intervals.append(model.new_fixed_size_interval_var(start, days[0], ""))
                continue
            length = self.lengths[job] = model.new_int_var_from_domain(Domain.from_values(days), "")
            model.add(length == self.pick(job, days))
            self.ends.append(end := model.new_int_var(0, self.horizon, ""))
            self.intervals.append(model.new_interval_var(start, length, end, ""))

    def ticks(self, days: Floats) -> list[int]:
        """Beyond twice the horizon, every length of time has the same effect."""
        most = 2 * self.horizon / self.scale.factor
        return list(self.scale.floor(np.clip(days, -most, most)).tolist())

    def hint(self, schedule: Schedule) -> None:
        """Let the solver begin from this schedule."""
        self.model.clear_hints()  # type: ignore[no-untyped-call]
        starts, ends = self.ticks(schedule.starts), []
        for job, mode in enumerate(schedule.modes.tolist()):
            ends.append(starts[job] + self.days[mode])
            self.model.add_hint(self.starts[job], starts[job])
            for other in self.modes_of[job] if len(self.modes_of[job]) > 1 else ():
                self.model.add_hint(self.chosen[other], other == mode)
            if isinstance(end := self.ends[job], IntVar) and job in self.lengths:
                self.model.add_hint(self.lengths[job], self.days[mode])
                self.model.add_hint(end, ends[-1])
        self.model.add_hint(self.duration, max(ends))

    def read_starts(self, solution: Ints) -> Floats:
        return solution[[start.index for start in self.starts]] / self.scale.factor
