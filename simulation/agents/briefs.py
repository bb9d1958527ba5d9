"""What the agent engine knows of each job before any replication begins."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from sys import intern
from typing import NamedTuple

import networkx as nx

from orgcast.scenarios.errors import InputError, Problem
from orgcast.scenarios.project import Mode
from orgcast.scenarios.schema import Task
from orgcast.simulation.agents.crew import Giver
from orgcast.simulation.agents.organisation import Organisation
from orgcast.simulation.agents.units import Customer, Team, Unit
from orgcast.simulation.network import Anchor, Network


class Outlet(NamedTuple):
    """A gate, seen from the job that opens it."""

    share: float
    days: float
    job: int
    holds_finish: bool


class ReworkLink(NamedTuple):
    to: int
    chance: float
    share: float
    stream: str
    """Names the link's own random stream."""


@dataclass(slots=True, eq=False)
class Brief:
    """One job. Other jobs are named by their position in the project."""

    index: int
    task: Task
    mode: Mode
    owner: Unit | None
    reviewer: Customer | None
    demands: Mapping[int, float]
    id: str = field(init=False)
    topic: str | None = field(init=False)
    crew: Mapping[str, int] = field(init=False)
    days: float = field(init=False)
    """As planned."""
    rate: float = field(init=False)
    by: str = ""
    alone: Giver | None = None
    """What it hands over as, when its owner works without engineers."""
    fallible: bool = False
    """Whether it can hide or find a defect: only real work, where engineers take part."""
    claims: bool = False
    """Whether specialists are kept for it."""
    guarded: tuple[str, ...] = ()
    """See `Lending.guarded_roles`."""
    predecessors: int = 0
    start_gates: int = 0
    finish_gates: int = 0
    from_start: list[Outlet] = field(default_factory=list)
    """In rising order of the share of work that must be done first."""
    from_finish: list[Outlet] = field(default_factory=list)
    successors: list[int] = field(default_factory=list)
    dependants: list[int] = field(default_factory=list)
    """Those that pause for its rework: its successors, and those just beyond a milestone."""
    givers: list[int] = field(default_factory=list)
    """The nearest predecessors with real work, looking through milestones."""
    takers: list[int] = field(default_factory=list)
    upstream: list[ReworkLink] = field(default_factory=list)
    downstream: list[ReworkLink] = field(default_factory=list)

    def __post_init__(self) -> None:
        # Copied here, and names interned, because in a large project each step away from the
        # brief is a cache miss.
        task, mode = self.task, self.mode
        self.id, self.topic = task.id, task.topic and intern(task.topic)
        self.crew = {intern(role): count for role, count in mode.crew.items()}
        self.days, self.rate = mode.duration, mode.rate


def write_briefs(network: Network, model: Organisation) -> list[Brief]:
    """Raises `InputError` for a rework loop that cannot end."""
    briefs = [
        Brief(
            index,
            job.task,
            mode,
            model.units[mode.by] if mode.by else None,
            model.customers[job.reviewer] if job.reviewer else None,
            network.demands[index],
        )
        for index, (job, mode) in enumerate(zip(network.project.jobs, network.modes, strict=True))
    ]
    for index in network.order:
        brief = briefs[index]
        _add_gates(brief, briefs, network)
        _add_neighbours(brief, briefs, network)
        brief.fallible = network.project.staffed and brief.days > 0
        if brief.owner:
            brief.by, brief.alone = brief.owner.id, Giver(brief.owner, [brief.owner])
        if isinstance(brief.owner, Team):
            brief.claims = bool(brief.topic and brief.crew and model.lending.benches)
            for role in brief.crew:
                brief.owner.rank(role, brief.topic)
            brief.guarded = model.lending.guarded_roles(brief.topic, brief.crew)
    for brief in (briefs[index] for index in reversed(network.order)):
        brief.from_start.sort()
        following = (briefs[index] for index in brief.successors)
        beyond = (b.dependants for b in following if b.task.duration == b.days == 0)
        brief.dependants = sorted(set(brief.successors).union(*beyond))
    _add_rework(briefs, network)
    _refuse_endless_rework(briefs)
    return briefs


def _add_gates(brief: Brief, briefs: list[Brief], network: Network) -> None:
    starts = [g for g in network.start_gates[brief.index] if g.anchor is not Anchor.WORK_END]
    finishes = network.finish_gates[brief.index]
    brief.start_gates, brief.finish_gates = len(starts), len(finishes)
    for holds_finish, gates in ((False, starts), (True, finishes)):
        for gate in gates:
            before = briefs[gate.before]
            outlets = before.from_start if gate.anchor is Anchor.START else before.from_finish
            outlets.append(Outlet(gate.share, gate.days, brief.index, holds_finish))


def _add_neighbours(brief: Brief, briefs: list[Brief], network: Network) -> None:
    givers: set[int] = set()
    for before in {briefs[network.project.position[link.task]] for link in brief.task.after}:
        before.successors.append(brief.index)
        brief.predecessors += 1
        givers.update([before.index] if before.days else before.givers)
    brief.givers = sorted(givers)
    if brief.days:
        for giver in brief.givers:
            briefs[giver].takers.append(brief.index)


def _add_rework(briefs: list[Brief], network: Network) -> None:
    scenario, position = network.scenario, network.project.position
    seen: dict[str, int] = {}
    for link in sorted(scenario.rework, key=lambda r: (r.source, r.to, r.chance, r.share)):
        stream = f"rework>{link.to}"
        repeat = seen[link.source + stream] = seen.get(link.source + stream, -1) + 1
        entry = ReworkLink(position[link.to], link.chance, link.share, stream + ">" * repeat)
        forward = link.source != link.to and nx.has_path(scenario.graph, link.source, link.to)
        source = briefs[position[link.source]]
        (source.downstream if forward else source.upstream).append(entry)


def _refuse_endless_rework(briefs: list[Brief]) -> None:
    """A cycle in which each finish is certain to make another task finish again."""
    reopens = nx.DiGraph()
    for brief in briefs:
        for back in (link for link in brief.upstream if link.chance == 1):
            onward = (link for link in briefs[back.to].downstream if link.chance == 1)
            for link in (back, *onward):
                target = briefs[link.to]
                if link.share and target.task.relearn and target.days:
                    reopens.add_edge(brief.id, target.id)
    if not nx.is_directed_acyclic_graph(reopens):
        cycle = [task for task, _ in nx.find_cycle(reopens)]
        cause = (
            f"the rework loop through {', '.join(cycle)} can never end, "
            "because each of its links has chance 1"
        )
        raise InputError(Problem(cause, ("rework",)))
