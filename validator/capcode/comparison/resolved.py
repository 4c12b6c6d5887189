"""A rule set's whole resolved form as text, which is what two rule sets are compared by.

Each part starts from everything in its model and leaves out only what stands elsewhere, so a key
that is added to a pack's schema is compared without any change here.
"""

import hashlib
from collections.abc import Iterator, Mapping
from typing import Any, Literal

from pydantic import BaseModel

from capcode.errors import quoted
from capcode.files.this_run import read_once
from capcode.language.values import exact_text
from capcode.rulebook.packs import Pack
from capcode.rulebook.parameters import Parameter
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet

Texts = Mapping[str, str]
Declared = Literal["field", "kind", "pack"]

# These are compared once they are resolved into kinds, parameters, rules and citations.
_RESOLVED = {"records", "parameters", "versions", "documents"}
# These test the rules, and are no part of them.
_TESTS = {"examples", "claims"}


def describe_rule(rule: Rule) -> dict[str, str]:
    texts = {"citation": rule.citation, "basis": rule.basis}
    if rule.role != "check":
        takes = f"({', '.join(rule.entry.takes or {})})" if rule.role == "function" else ""
        texts[rule.role] = rule.name + takes
    elif rule.is_warning or rule.is_query:
        texts["severity"] = str(rule.entry.severity)
    if rule.is_judgement:
        return texts | {"judgement": "settled only by a recorded decision"}
    texts |= {"unit": rule.entry.unit} if rule.entry.unit else {}
    texts |= {key: formula.text for key, formula in rule.formulas.items()}
    cases = enumerate(rule.formula.cases, 1)
    return texts | {f"citation of case {n}": case.citation for n, case in cases if case.citation}


def whole_rule(rule: Rule) -> Texts:
    texts = describe_rule(rule)
    return texts | _texts(rule.entry, {"id", "cite", "cases", *_TESTS, *texts})


def whole_parameter(parameter: Parameter) -> Texts:
    texts = {"value": parameter.text(), "citation": parameter.citation}
    if "…" in texts["value"]:  # two values may be cut to the same digits
        texts["exactly"] = ", ".join(map(exact_text, [parameter.value, *parameter.values.values()]))
    return texts | _texts(parameter.entry, {"value", "values", "unit", "cite"})


def declarations(rules: RuleSet) -> dict[tuple[Declared, str], Texts]:
    """Describe each field, each kind of record, and the rest of the pack."""
    found: dict[tuple[Declared, str], Texts] = {}
    for name, kind in rules.declared.items():
        found["kind", name] = _texts(kind, {"fields", "file"})  # a file is compared by its rows
        for key, field in kind.fields.items():
            found["field", f"{name}.{key}"] = _texts(field, set()) | {
                "type": str(field.formula_type)
            }
    pack = rules.pack
    rest = _texts(pack.entry, {"format", *_RESOLVED, *_TESTS}) | dict(_table_hashes(pack))
    for name, method in pack.methods.items():
        parts = _texts(method, {"format", "title", "summary", *_RESOLVED})
        rest |= {f"methods.{name}.{key}": text for key, text in parts.items()}
    found["pack", "pack"] = rest | {"main kind": rules.subject(None)[0]}
    return found


def _table_hashes(pack: Pack) -> Iterator[tuple[str, str]]:
    for name, table in pack.entry.tables.items():
        if (path := pack.path(table.file)).is_file():
            content = read_once(path).replace(b"\r\n", b"\n")
            yield f"tables.{name}.sha256", hashlib.sha256(content).hexdigest()


def _texts(model: BaseModel, without: set[str]) -> dict[str, str]:
    given = model.model_dump(by_alias=True, exclude_defaults=True, exclude=without)
    return dict(_flattened("", given))


def _flattened(key: str, value: Any) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _flattened(f"{key}.{name}" if key else name, inner)
        if key and not value:
            yield key, "none"
    elif isinstance(value, list):
        items = (quoted(item) if "," in str(item) else _text(item) for item in value)
        yield key, ", ".join(items) or "none"
    else:
        yield key, _text(value)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "blank" if value is None else " ".join(str(value).split())
