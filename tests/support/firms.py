"""Small organisations for the tests of variants and what-if studies."""

from support import networks

from orgcast.scenarios.schema import Scenario


def engineer(name, team, skill, topic, **keys):
    return {"id": name, "team": team, "skills": {skill: "high"}, "knows": {topic: "high"}} | keys


def firm(**keys):
    """Two teams of two and one of one, with a reference of every kind to the team of one."""
    data = {
        "teams": ["mech", "soft", "lab"],
        "suppliers": [{"id": "acme", "rate": 2}],
        "engineers": [
            engineer("m.1", "mech", "mechanics", "frame"),
            engineer("m2", "mech", "mechanics", "motor"),
            engineer("s1", "soft", "software", "frame"),
            engineer("s2", "soft", "software", "motor"),
            engineer("l1", "lab", "mechanics", "motor"),
        ],
        "resources": {"rig": 1},
        "tasks": [
            {"id": "1", "duration": 4, "needs": {"mechanics": 1, "software": 1}, "topic": "frame"},
            {"id": "1.2", "duration": 6, "needs": {"mechanics": 1}, "topic": "motor", "by": "mech"},
            {"id": "trial", "duration": 3, "by": "lab", "after": ["1"], "uses": {"rig": 1}},
            {
                "id": "case",
                "options": [{"by": "lab", "duration": 5}, {"by": "acme", "duration": 7, "cost": 9}],
            },
        ],
        "spaces": [["lab", "soft"], ["l1", "m2"]],
        "liaisons": [{"between": ["lab", "soft"], "members": ["l1"]}],
        "coupling": [{"between": ["lab", "acme"], "value": 0.7}],
        "history": [{"between": ["l1", "s1"], "days": 9}],
        "ratings": [{"expert": "x", "unit": "lab", "capability": "technical", "label": "high"}],
        "ranges": [{"unit": "lab", "duration": {"min": 1, "likely": 2, "max": 3}}],
        "shocks": [
            {"id": "flood", "who": "lab", "duration": 2},
            {"id": "flu", "who": "l1", "duration": 1},
            {"id": "strike", "who": "acme", "duration": 3},
        ],
    }
    return Scenario.from_data(data | keys)


def chain(*days, **keys):
    """Tasks t0, t1, ... one after another, with no uncertainty unless it is given."""
    tasks = networks.chain(days)
    return Scenario.from_data({"tasks": tasks, "uncertainty": "none", "correlation": 0} | keys)


def teams_of(scenario):
    return {team: {e.id for e in people} for team, people in scenario.members.items()}


def settling(scenario):
    return {e.id for e in scenario.engineers if e.settling}


def dear_but_quick(**keys):
    """Ten days for nothing, or eight days for 30: equal when a day is worth 15."""
    objective = {"duration": 5, "cost": 1}
    quick = chain(tasks=[{"id": "t0", "duration": 8, "cost": 30}], objective=objective, **keys)
    return chain(10, objective=objective, **keys), quick
