"""A modification to start from: `capcode rules new`."""

import re
from typing import Any

import yaml

from capcode.errors import CapcodeError, suggest
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet

_HEAD = """\
# Test it:        capcode rules test --rules {base}+./{name}.yaml
# See its effect: capcode diff FILE --from {base} --to {base}+./{name}.yaml
id: {name}
title: What this modification does
status: draft
summary: Why it is proposed.

documents:
  proposal: {{short: {name}, title: The title of your proposal, status: draft}}
cite: {{document: proposal}}

"""
_CHECK = """\
parameters:
  {limit}:
    description: The most that is allowed.
    unit: "{unit}"
    value: {most}
    minimum: 0
    cite: {{document: proposal}}
    basis: assumed

# `replace:` changes a rule of the pack, `remove:` drops one, and `set:` changes a parameter.
add:
  - id: {name}-limit
    title: {field} is within the limit
    basis: assumed
    summary: An example of a check. Put your own in its place.
    for: {kind}
    when: given({field})
    require: {field} <= {limit}
    message: "{field} is {{{field}}}, and at most {{{limit}}} is accepted."
    examples:
      - {{given: {{{field}: {most}}}, expect: pass}}
      - {{given: {{{field}: {most}.001}}, expect: fail}}
"""


def check_id(name: str) -> None:
    if not re.fullmatch(r"[a-z][a-z0-9-]{0,59}", name):
        remedy = "Use small letters, digits and dashes, as in my-idea."
        raise CapcodeError(f"{name} cannot be an id", remedy)


def scaffold(rules: RuleSet, name: str, replacing: list[str]) -> str:
    check_id(name)
    head = _HEAD.format(name=name, base="+".join([rules.pack.id, *rules.modifications]))
    if rules.modifications:
        head += f"requires: [{', '.join(rules.modifications)}]\n\n"
    if replacing:
        copies = {"replace": [_copy(_find(rules, wanted)) for wanted in replacing]}
        note = (
            "# Copied from the pack with its examples. Change the formula, then what they expect.\n"
        )
        return (
            head
            + note
            + yaml.dump(copies, Dumper=_Dumper, sort_keys=False, default_flow_style=None, width=100)
        )
    kind = rules.subject(None)[0]
    free = {
        n: f
        for n, f in rules.fields(kind).items()
        if f.type == "number" and f.maximum is None and not f.whole
    }
    if not free:
        raise CapcodeError("the pack has no field for an example check", "Use --replace RULE.")
    field, declared = next(iter(free.items()))
    limit = f"most_{field}"
    return head + _CHECK.format(
        name=name, kind=kind, field=field, limit=limit, unit=declared.unit, most=500
    )


def _find(rules: RuleSet, wanted: str) -> Rule:
    for rule in rules.rules.values():
        if wanted == rule.id:
            return rule
    raise CapcodeError(f"there is no rule {wanted}", suggest(wanted, rules.rules))


def _copy(rule: Rule) -> dict[str, Any]:
    examples = [e.model_dump(by_alias=True, exclude_defaults=True) for e in rule.entry.examples]
    formulas = {
        key: formula.text for key, formula in rule.formulas.items() if getattr(rule.entry, key)
    }
    cases = [
        case.model_dump(by_alias=True, exclude_defaults=True) for case in rule.entry.cases or ()
    ]
    return {
        "id": rule.id,
        "basis": "assumed",
        "summary": rule.summary,
        **formulas,
        **({"cases": cases} if cases else {}),
        **({"ordered": True} if rule.entry.ordered else {}),
        "examples": examples,
    }


class _Dumper(yaml.SafeDumper):
    """capcode reads every scalar as text, so numbers need no quotes."""

    yaml_implicit_resolvers = {
        first: [pair for pair in pairs if pair[0].endswith(":null")]
        for first, pairs in yaml.SafeDumper.yaml_implicit_resolvers.items()
    }
