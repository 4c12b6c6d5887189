"""A small pack that uses every feature, and an alteration for each key of a pack's schema."""

import copy
from pathlib import Path

import yaml

from cases import write

CITE = {"document": "code"}


def _rule(name, kind, **keys):
    said = {"id": name, "title": name, "cite": dict(CITE), "basis": "source", "summary": "s"}
    return said | {"for": kind} | keys


def _check(name, kind, test, **keys):
    return _rule(name, kind, require=test, message="Not met.", **keys)


def _parameter(**keys):
    return {"cite": dict(CITE), "basis": "source"} | keys


BASE = {
    "pack": {
        "id": "p",
        "title": "P",
        "documents": {"code": {"short": "Code", "title": "Code", "status": "invented"}},
        "versions": {"v1": {"from": "2020-01-01"}},
        "records": {
            "unit": {
                "key": ["unit_id"],
                "links": ["cap"],
                "measures": ["paid_mw", "pay_eur"],
                "totals_by": ["colour"],
                "fields": {
                    "unit_id": {"type": "text", "required": True},
                    "mw": {"unit": "MW", "minimum": 0, "aliases": ["Size"]},
                    "limit_mw": {"unit": "MW"},
                    "outflow_mw": {"unit": "MW", "maximum": 30},
                    "colour": {"type": "text", "choices": ["red", "green"]},
                    "site_id": {"type": "text"},
                    "owner": {"type": "text"},
                    "zone": {"type": "text"},
                    "spare": {"type": "text"},
                },
            },
            "site": {"group": "unit", "key": ["site_id"]},
            "cap": {
                "reference": True,
                "file": "caps.csv",
                "key": ["zone"],
                "fields": {"zone": {"type": "text"}, "most": {"unit": "MW"}},
            },
            "firm": {"key": ["owner"], "fields": {"owner": {"type": "text"}}},
        },
        "parameters": {
            "ceiling": _parameter(unit="MW", value=120),
            "price": _parameter(unit="EUR/MW", value=10, by="colour"),
        },
        "table_keys": {"technology_class": {"type": "text"}},
        "tables": {"t": {"file": "t.csv", "title": "T", "status": "invented"}},
    },
    "rules": [
        _rule("least", "unit", function="least", takes={"a": "MW", "b": "MW"}, formula="min(a, b)"),
        _rule("rated", "unit", figure="rated_mw", formula="least(mw, limit_mw) if given(limit_mw) else mw"),
        _rule("paid", "unit", figure="paid_mw", formula="min(rated_mw, ceiling) * factor(curve('any'), mw)"),
        _rule("pay", "unit", figure="pay_eur", when="given(colour)", formula="paid_mw * price[colour]"),
        _rule("half", "unit", figure="half_mw", formula="mw / 2"),
        _rule("band", "unit", figure="band", cases=[{"if": "mw < 10", "then": 1}, {"otherwise": 2}]),
        _rule("large", "unit", figure="large", formula="mw > 20"),
        _rule("share", "unit", figure="share", formula="mw / ceiling"),
        _check("positive", "unit", "mw > 1"),
        _check("capped", "unit", "mw <= cap.most", when="given(cap.most)"),
        _check("site-limit", "site", "sum(u.mw for u in members) <= 150"),
    ],
}  # fmt: skip


def written(folder, source):
    write(f"{folder}/pack.yaml", yaml.safe_dump(source["pack"], sort_keys=False))
    write(f"{folder}/rules.yaml", yaml.safe_dump(source["rules"]))
    for name, most in (("caps.csv", 100), ("other-caps.csv", 30)):
        write(f"{folder}/{name}", f"zone,most\nN,{most}\n")
    for name, factor in (("t.csv", "0.9"), ("other-t.csv", "0.5")):
        write(f"{folder}/{name}", f"technology_class,factor\nany,{factor}\n")
    return f"./{Path(folder)}"


def _at(*path):
    """Make a function that makes alterations to the entry at this path."""

    def setting(**keys):
        def alter(source):
            entry = source
            for step in path:
                if isinstance(entry, list):
                    entry = next(rule for rule in entry if rule["id"] == step)
                else:
                    entry = entry[step]
            for key, value in copy.deepcopy(keys).items():
                entry[key] = value
                if value is None:
                    del entry[key]

        return alter

    return setting


def _all(*alterations):
    def alter(source):
        for each in alterations:
            each(source)

    return alter


def _field(name):
    return _at("pack", "records", "unit", "fields", name)


def _kind(name):
    return _at("pack", "records", name)


def _named(name):
    return _at("rules", name)


def _example(**keys):
    return _named("half")(examples=[{"expect": 1} | keys])


def _band(first, last):
    return _named("band")(cases=[{"if": "mw < 10", "then": 1} | first, {"otherwise": 2} | last])


def _claim(**keys):
    return pack(claims=[{"says": "s", "formula": "passes"} | keys])


def _stage(**keys):
    return _kind("unit")(stages={"first": {"grants": {"won_mw": "paid_mw"}} | keys})


pack, version = _at("pack"), _at("pack", "versions", "v1")
mw, unit, site = _field("mw"), _kind("unit"), _kind("site")
ceiling, table = _at("pack", "parameters", "ceiling"), _at("pack", "tables", "t")
document = _at("pack", "documents", "code")
positive, half = _named("positive"), _named("half")

OF_A_FIELD = {
    "type": _field("spare")(type="number"),
    "label": _field("outflow_mw")(label="Export"),
    "description": mw(description="d"),
    "section": mw(section="s"),
    "unit": _field("limit_mw")(unit="kW"),
    "aliases": _field("outflow_mw")(aliases=["Export"]),
    "required": _field("owner")(required=True),
    "choices": _field("colour")(choices=["red"]),
    "open": _field("spare")(choices=["x"], open=True),
    "minimum": mw(minimum=10),
    "maximum": mw(maximum=90),
    "whole": mw(whole=True),
    "unlimited": _field("limit_mw")(unlimited=True),
    "yes_words": _field("spare")(type="boolean", yes_words=["word"]),
    "no_words": _field("spare")(type="boolean", no_words=["word"]),
    "blank_words": _field("site_id")(blank_words=["S1"]),
    "suggest": _field("limit_mw")(suggest="half_mw"),
    "suggest_least": _field("limit_mw")(suggest="paid_mw", suggest_least="half_mw"),
    "shared_by": _field("limit_mw")(shared_by="site"),
    "in_place_of": _field("limit_mw")(in_place_of="mw"),
    "search": mw(search={"values": [1]}),
}
OF_A_RULE = {
    "id": positive(id="above-one"),
    "title": positive(title="t"),
    "cite": positive(cite={"document": "code", "clause": "2"}),
    "basis": positive(basis="assumed"),
    "summary": positive(summary="other"),
    "assumes": positive(assumes="A tie passes."),
    "for": _named("site-limit")(**{"for": "unit", "require": "mw <= 50"}),
    "when": _named("pay")(when="given(colour) and mw >= 10"),
    "figure": half(figure="part_mw"),
    "function": _all(_named("least")(function="lesser"), _named("rated")(formula="lesser(mw, mw)")),
    "takes": _named("least")(takes={"a": "MW", "b": "kW"}),
    "formula": half(formula="mw / 3"),
    "cases": _named("half")(formula=None, cases=[{"if": "mw < 60", "then": "mw / 2"}]),
    "ordered": _named("band")(ordered=True),
    "unit": half(unit="kW"),
    "label": half(label="Half"),
    "percent": _named("share")(percent=True),
    "judgement": positive(judgement=True, require=None),
    "require": _named("site-limit")(require="sum(u.mw for u in members) <= 150 or count(members) == 1"),
    "message": positive(message="Too small."),
    "severity": positive(severity="warning"),
    "unless_held": positive(field="mw", unless_held=True),
    "warn_when": positive(warn_when="mw > 0"),
    "warn_message": positive(warn_when="mw > 0", warn_message="Small."),
    "field": positive(field="mw"),
    "withholds": _all(_stage(), positive(withholds=[])),
    "stage": _all(_stage(), _named("paid")(stage="first"), _named("half")(stage="first")),
    "examples": _example(),
}  # fmt: skip
ALTERATIONS = {
    "Field": OF_A_FIELD,
    "RuleEntry": OF_A_RULE,
    "Replacement": OF_A_RULE,
    "ParameterEntry": OF_A_FIELD | {
        "unit": ceiling(unit="kW"),
        "cite": ceiling(cite={"document": "code", "clause": "3"}),
        "basis": ceiling(basis="assumed"),
        "value": ceiling(value=50),
        "by": _all(_at("pack", "parameters", "price")(by=None), _named("pay")(formula="paid_mw * price")),
        "values": _at("pack", "parameters", "price")(values={"red": 20}),
    },
    "CaseEntry": {
        "if": _band({"if": "mw < 60"}, {}),
        "then": _band({"then": 3}, {}),
        "otherwise": _band({}, {"otherwise": 0}),
        "cite": _band({"cite": {"document": "code", "clause": "4"}}, {}),
    },
    "Search": {
        "values": mw(search={"values": [2]}),
        "of": _field("limit_mw")(search={"values": [1], "of": "mw"}),
        "edges": mw(search={"values": [1], "edges": True}),
    },
    "Kind": {
        "label": unit(label="Plant"),
        "description": unit(description="d"),
        "key": site(key=["owner"]),
        "fields": _at("pack", "records", "unit", "fields")(export={"maximum": 30}),
        "group": _at("pack", "records")(holding={"group": "unit", "key": ["owner"]}),
        "links": unit(links=["cap", "firm"]),
        "part_of": unit(links=["cap", "firm"], part_of="firm"),
        "list": _kind("firm")(list="companies"),
        "reference": _kind("firm")(reference=True),
        "file": _kind("cap")(file="other-caps.csv"),
        "single": _kind("firm")(single=False),  # only a study may have a single record
        "hidden": site(hidden=True),
        "exclusive": site(exclusive=True),
        "nested": unit(nested="parts"),
        "headline": unit(headline=["half_mw"]),
        "measures": unit(measures=["half_mw", "paid_mw"]),
        "costs": unit(costs=["pay_eur"]),
        "extras": unit(extras=["Export"]),
        "totals_by": unit(totals_by=["owner"]),
        "totals_if": unit(totals_if="large"),
        "stages": _stage(),
        "expected": _kind("cap")(expected="most > 1"),
        "expected_at": _all(_stage(), _kind("cap")(expected="true", expected_at=["first"])),
    },
    "StageEntry": {
        "grants": _stage(grants={"won_mw": "half_mw"}),
        "concerns": _stage(concerns="mw > 1"),
        "requires": _stage(requires=["zone"]),
        "reported": _stage(reported=["zone"]),
        "each_row": _stage(each_row=True),
        "counts_as": _stage(counts_as={"mw": "0"}),
        "labels": _stage(labels={"won_mw": "Won"}),
        "words": _stage(words={"granted": "Won"}),
        "verb": _stage(verb=["wins", "win"]),
        "shows": _stage(shows=["mw"]),
        "hands_over": _stage(hands_over=["share"]),
    },
    "PackFile": {
        "format": pack(format=1),
        "id": pack(id="q"),
        "title": pack(title="Q"),
        "summary": pack(summary="s"),
        "documents": document(short="Act"),
        "claims": _claim(),
        "versions": _at("pack", "versions")(v2={"from": "2021-01-01", "set": {"ceiling": 20}}),
        "records": _at("pack", "records")(zonal={"group": "unit", "key": ["zone"]}),
        "parameters": _at("pack", "parameters")(unused=_parameter(value=1)),
        "table_keys": pack(table_keys={"technology_class": {"type": "text", "aliases": ["c"]}}),
        "table_extras": pack(table_extras=["note"]),
        "tables": table(file="other-t.csv"),
    },
    "PackVersion": {
        "records": version(records={"cap": {"file": "other-caps.csv"}}),
        "set": version(set={"price.green": 0}),
        "add": version(add=[_check("small", "unit", "mw < 90")]),
        "replace": version(replace=[{"id": "paid", "cite": CITE, "basis": "source", "summary": "s", "when": "mw >= 10"}]),
        "remove": version(remove=["capped"]),
        "from": version(**{"from": "2019-01-01"}),
        "title": version(title="First"),
    },
    "TableEntry": {
        "file": table(file="other-t.csv"),
        "title": table(title="U"),
        "status": table(status="published"),
        "cite": table(cite=CITE),
    },
    "Document": {key: document(**{key: "other"}) for key in ("short", "title", "status")} | {
        "numbering": document(numbering=["A.1"]),
        "headings": document(headings={"Preamble": "Whereas"}),
    },
    "Cite": {
        "document": _all(
            _at("pack", "documents")(act={"short": "Act", "title": "Act", "status": "invented"}),
            positive(cite={"document": "act"}),
        ),
        "clause": positive(cite={"document": "code", "clause": "9"}),
    },
    "ClaimEntry": {
        "says": _claim(says="other"),
        "formula": _claim(formula="not passes"),
        "assume": _claim(assume="mw > 1"),
        "tables": _claim(tables="t"),
        "against": _claim(against="m"),
        "refuted_by": _claim(refuted_by={"mw": 0}),
    },
    "Example": {
        "note": _example(note="n"),
        "given": _example(given={"mw": 2}),
        "with": _example(**{"with": {"unit": [{"mw": 1}]}}),
        "tables": _example(tables="t"),
        "table": _example(table="technology_class,factor"),
        "set": _example(set={"ceiling": 1}),
        "engine": _example(engine={"f": 1}),
        "version": _example(version="v1"),
        "decided": _example(decided="accept"),
        "expect": _example(expect=2),
    },
}  # fmt: skip
