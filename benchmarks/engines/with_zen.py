"""A decision graph, made once: a first-hit table for the band, then expression nodes."""

import json
from itertools import pairwise

import zen

from engines.common import CHECKS, NUMBERS, bands, read


def _expressions(**formulas):
    listed = [{"id": key, "key": key, "value": value} for key, value in formulas.items()]
    return "expressionNode", {"passThrough": True, "expressions": listed}


def _table():
    outputs = ("h0", "f0", "h1", "f1")
    rules = [
        {
            "total": f"<= {size}",
            "held": f"<= {end[0]}",
            **dict(zip(outputs, (*start, *end), strict=True)),
        }
        for size, points in bands().items()
        for start, end in pairwise(points)
    ]
    return "decisionTableNode", {
        "hitPolicy": "first",
        "passThrough": True,
        "inputs": [{"id": name, "name": name, "field": name} for name in ("total", "held")],
        "outputs": [{"id": name, "name": name, "field": name} for name in outputs],
        "rules": [{"_id": str(number), **rule} for number, rule in enumerate(rules)],
    }


def prepare():
    checks = " and ".join(CHECKS).replace("derating", "$.derating").replace("derated", "$.derated")
    steps = [
        ("inputNode", {}),
        _expressions(
            **{name: f"number({name})" for name in NUMBERS}, held="min([number(hours), 12])"
        ),
        _table(),
        _expressions(
            derating="round(f0 + (f1 - f0) * (held - h0) / (h1 - h0), 3)",
            derated="round($.derating * total, 3)",
            passes=checks,
        ),
        ("outputNode", {}),
    ]
    nodes = [
        {"id": str(n), "name": str(n), "type": t, "content": c} for n, (t, c) in enumerate(steps)
    ]
    edges = [
        {"id": f"e{n}", "sourceId": str(n), "targetId": str(n + 1)} for n in range(len(steps) - 1)
    ]
    decision = zen.ZenEngine().create_decision(json.dumps({"nodes": nodes, "edges": edges}))
    return lambda path: [decision.evaluate(row)["result"]["passes"] for row in read(path)]
