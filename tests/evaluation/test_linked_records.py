"""Several kinds of record and reference data, on the invented Harbour Code."""

import json
import shutil
from datetime import date
from pathlib import Path

import jsonschema
import openpyxl
import pytest
import yaml

import capcode
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.rulebook.spec import load_rules
from cases import SAMPLES, blocking, problems, refusal, workbook, write, write_rows

CODE = str(SAMPLES / "harbour/code")
UNIT = {
    "unit_id": "U",
    "zone": "South",
    "capacity_year": "2029/30",
    "capacity_mw": 50,
    "finished_on": "2030-06-01",
    "co2": 400,
    "deposit_eur": 1_500_000,
}
OFFERS = [
    {"unit_id": "U", "step": step, "price_eur": 60_000 * step, "quantity_mw": 25} for step in (1, 2)
]
WHOLE = {"units": [UNIT], "offers": OFFERS}
REGISTER = [{"unit_id": "U", "registered_mw": 50}]
HEAD = "{id: m, title: M, status: draft, summary: M, cite: {document: code}, "


def check(source, rules=CODE, **options):
    return capcode.check(source, rules, **options)


def verdicts(result):
    return {record.id: record.verdict for record in result.records}


def grid(records):
    return [list(records[0]), *(list(record.values()) for record in records)]


def changed(file, old, new):
    if not Path("code").exists():
        shutil.copytree(CODE, "code")
    path = Path("code", file)
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    return "./code"


@pytest.mark.parametrize(
    "source",
    [
        lambda: WHOLE,
        lambda: [{"offers": OFFERS}, {"units": [UNIT]}],
        lambda: write(
            "u.yaml",
            yaml.safe_dump(
                {
                    "units": [
                        UNIT
                        | {
                            "offers": [
                                {k: v for k, v in o.items() if k != "unit_id"} for o in OFFERS
                            ]
                        }
                    ]
                }
            ),
        ),
        lambda: workbook("u.xlsx", ("B", grid(OFFERS)), ("A", grid([UNIT]))),
        lambda: write_rows("u.csv", [*grid([UNIT]), [], *grid(OFFERS)]),
        lambda: [write_rows("a.csv", grid(OFFERS)), write_rows("b.csv", grid([UNIT]))],
    ],
)
def test_offers_stand_beside_units_in_any_form(source):
    result = check(source())
    assert (result.verdict, [(r.kind, r.id) for r in result.records]) == (
        "pass",
        [("unit", "U"), ("offer", "U/1"), ("offer", "U/2")],
    )
    assert (result["U"].figures["offered_mw"], result["U"].figures["long_stop_on"]) == (
        50,
        date(2031, 4, 1),
    )


@pytest.mark.parametrize(
    ("change", "verdict"), [({"co2": 9999}, "fail"), ({"co2": None}, "incomplete")]
)
def test_an_offer_follows_its_unit(change, verdict):
    assert check(WHOLE | {"units": [UNIT | change]}).verdicts == [verdict] * 3


def test_a_waived_unit_does_not_hold_its_offers_back():
    waiver = capcode.Waiver("emission-limit", "U", "Agreed", date.max)
    assert check(WHOLE | {"units": [UNIT | {"co2": 9999}]}, waivers=[waiver]).verdict == "pass"


def test_a_link_to_nothing_fails_at_its_cell():
    files = [
        write_rows("u.csv", grid([UNIT])),
        write_rows("o.csv", grid([OFFERS[0] | {"unit_id": "V"}])),
    ]
    finding = check(files)["V/1"].checks[0]
    assert (finding.outcome, str(finding.location), finding.message[:40]) == (
        "fail",
        "o.csv:2 (cell A2)",
        'No unit with unit_id "V" is submitted. A',
    )


def test_files_checked_apart_are_not_linked():
    files = [write_rows("u.csv", grid([UNIT])), write_rows("o.csv", grid(OFFERS))]
    assert check(files, separately=True).verdicts == ["pass", "fail", "fail"]


@pytest.mark.parametrize("twice", ["units", "offers"])
def test_a_repeated_key_fails(twice):
    assert "Keep one" in problems(
        check(WHOLE | {twice: WHOLE[twice] * 2})["U" if twice == "units" else "U/1"]
    )


def test_a_units_value_among_its_offers_is_not_dropped():
    rows = grid([offer | {"co2": 9999} for offer in OFFERS])
    result = check(workbook("u.xlsx", ("A", grid([UNIT])), ("B", rows)))
    assert (result.verdict, "another kind of record" in blocking(result)[0][1]) == (
        "incomplete",
        True,
    )


def test_reference_data_come_from_an_argument_an_option_or_the_project(run):
    write("in/u.json", json.dumps(WHOLE))
    write_rows("in/register.csv", grid([REGISTER[0] | {"registered_mw": 49}]))
    assert check(WHOLE, references={"registered": REGISTER}).verdict == "pass"
    assert (
        "register has 49 MW"
        in run(f"check in --rules {CODE} --with registered=in/register.csv", 1).stdout
    )
    write("capcode.toml", f'rules = "{CODE}"\nwith = {{registered = "in/register.csv"}}')
    report = json.loads(run("check in --format json", 1).stdout)
    assert {"kind": "registered", "name": "in/register.csv", "status": "supplied"} in report[
        "references"
    ]
    assert {record["kind"] for record in report["records"]} == {"unit", "offer"}
    assert "Did you mean registered?" in run("check in --with register=in/register.csv", 2).stderr


@pytest.mark.parametrize(
    "source",
    [lambda: WHOLE | {"registered": REGISTER}, lambda: WHOLE | {"with": {"cap": "mine.csv"}},
     lambda: workbook("u.xlsx", ("A", grid([UNIT])), ("B", grid(REGISTER))),
     lambda: [write_rows("u.csv", grid([UNIT])), write("caps.csv", "zone,currency,most\nSouth,EUR,999999\n")]],
)  # fmt: skip
def test_a_submission_cannot_supply_reference_data(source):
    result = check(source())
    assert (result.verdict, "cannot supply" in blocking(result)[0][1]) == ("incomplete", True)
    assert (result["U"].figures["price_cap"], {r.status for r in result.references}) == (
        150_000,
        {"shipped"},
    )


@pytest.mark.parametrize(
    ("rows", "said"),
    [("U,50\nu,60", "r.csv:3 (cell A3): u is listed twice"), ("U,fifty", "r.csv:2 (cell B2): registered_mw"),
     (",50", "r.csv:2 (cell A2): unit_id is not given"), ("U,", "r.csv:2 (cell B2): registered_mw is not given")],
)  # fmt: skip
def test_bad_reference_data_are_refused(rows, said):
    assert said in refusal(
        check, WHOLE, references={"registered": write("r.csv", f"unit_id,registered_mw\n{rows}\n")}
    )


def test_a_register_that_is_empty_absent_or_spelt_otherwise():
    assert (
        check(WHOLE, references={"registered": write("r.csv", "unit_id,registered_mw\n")})[
            "U"
        ].verdict
        == "fail"
    )
    assert "Write them alike" in problems(
        check(WHOLE, references={"registered": [{"unit_id": "u", "registered_mw": 50}]})["U"]
    )
    always = changed(
        "5-register.yaml", "when: supplied(registered)", "when: given(registered.unit_id)"
    )
    assert "--with registered=FILE" in problems(check(WHOLE, always)["U"])
    assert 'has no row for zone "Moon"' in problems(check([UNIT | {"zone": "Moon"}])["U"])


def test_a_trace_cites_the_reference_cell(run):
    write("u.json", json.dumps(WHOLE))
    text = run(f"explain u.json U --rules {CODE} --trace").stdout
    assert ("caps.csv:2 (cell C2)" in text, "rates.csv:3 (cell C3)" in text) == (True, True)


def test_headroom_reaches_through_links():
    (within,) = capcode.explain(WHOLE, "U/2", "price-cap", CODE, headroom="price_eur").headroom
    (rising,) = capcode.explain(WHOLE, "U/2", "prices-rise", CODE, headroom="price_eur").headroom
    assert (within.above * 1000, rising.below) == (150_000_001, 60_000)


@pytest.mark.parametrize(
    "options",
    [
        {"to_rules": f"{CODE}+lower-cap"},
        {"to_references": {"cap": f"{CODE}/tables/lower-caps.csv"}},
    ],
)
def test_a_diff_names_reference_data_as_the_cause(options):
    records = {record.id: record for record in capcode.diff(WHOLE, CODE, **options).records}
    assert (records["U/2"].verdicts, records["U/2"].caused_by) == (("pass", "fail"), ["cap"])
    (edit,) = capcode.diff(None, CODE, **options).edits
    assert (edit.before["South most"], edit.after["South most"], "price-cap" in edit.checks) == (
        "150000",
        "110000",
        True,
    )


def test_causes_are_kept_apart_and_pass_through_links():
    late = WHOLE | {"units": [UNIT | {"finished_on": "2031-08-01", "deposit_eur": 2_000_000}]}
    records = {
        r.id: r for r in capcode.diff(late, CODE, f"{CODE}+lower-cap+long_stop_months=24").records
    }
    assert (records["U/1"].verdicts, records["U/1"].caused_by) == (
        ("fail", "pass"),
        ["long_stop_months"],
    )
    assert {c.rule: c.caused_by for c in records["U/2"].checks}["price-cap"] == ["cap"]


def test_a_modification_adds_kinds(run):
    bond = "{id: bond, title: B, basis: assumed, summary: B, for: bond, require: amount >= unit.charge_eur * rated.share, message: Too small.}"
    write("shares.csv", "bank,share\nOld,0.5\n")
    write(
        "m.yaml",
        HEAD
        + f"add: [{bond}], records: {{bond: {{key: [bond_id], links: [unit, rated], fields: {{bond_id: {{type: text}}, unit_id: {{type: text}}, bank: {{type: text}}, amount: {{unit: EUR}}}}}},"
        " rated: {reference: true, file: shares.csv, key: [bank], fields: {bank: {type: text}, share: {}}}}}",
    )
    write(
        "u.json",
        json.dumps(
            WHOLE | {"bonds": [{"bond_id": "B1", "unit_id": "U", "bank": "Old", "amount": 749_999}]}
        ),
    )
    assert verdicts(check("u.json", f"{CODE}+m.yaml"))["B1"] == "fail"
    assert check("u.json").verdict == "incomplete"
    for sides in (
        f"--from {CODE} --to {CODE}+m.yaml+most_offers=1",
        f"--to {CODE} --from {CODE}+m.yaml",
    ):
        for form in ("text", "html", "csv", "sarif", "json"):
            assert "B1" in run(f"diff u.json {sides} --format {form}").stdout


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("pack.yaml", "tables/caps.csv", "../secret.csv", "outside the folder"),
        ("pack.yaml", "tables/caps.csv", "/etc/passwd", "outside the folder"),
        ("pack.yaml", "links: [registered, cap]", "links: [rate]", "needs the field starts"),
        ("pack.yaml", "links: [registered, cap]", "links: [registerd]", "Did you mean registered?"),
        ("pack.yaml", "suggest: charge_eur", "suggest: offered_mw", "same unit"),
        ("pack.yaml", "list: offers", "list: units", "is taken"),
        ("tables/rates.csv", "2035-10-01", "2035-02-30", "rates.csv:4 (cell B4)"),
        ("5-register.yaml", "for: unit", "for: registered", "get no verdict"),
        ("5-register.yaml", "supplied(registered)", "supplied(offer)", "kind of reference data"),
        (
            "2-offers.yaml",
            "sum(o.quantity_mw for o in linked(offer))",
            "offer.quantity_mw",
            "linked(offer)",
        ),
        ("1-long-stop.yaml", "judgement: true", "judgement: true\n  require: true", "no `require`"),
    ],
)
def test_an_unsound_pack_is_refused(file, old, new, said):
    write("secret.csv", "zone,currency,most\nSouth,EUR,1\n")
    assert said in refusal(check, WHOLE, changed(file, old, new))


def test_a_modification_reads_nothing_outside_its_folder():
    write("secret.csv", "zone,currency,most\nSouth,EUR,1\n")
    Path("mods").mkdir()
    Path("mods/linked.csv").symlink_to("../secret.csv")
    for file in ("../secret.csv", "linked.csv"):
        write("mods/m.yaml", HEAD + f"records: {{cap: {{file: {file}}}}}}}")
        assert "outside the folder" in refusal(check, WHOLE, f"{CODE}+mods/m.yaml")


def test_shipped_data_are_part_of_the_rules_hash():
    before = check(WHOLE, changed("tables/caps.csv", "South", "South")).rules.sha256
    assert check(WHOLE, changed("tables/caps.csv", "150000", "150001")).rules.sha256 != before


def test_labels_suggestions_and_judgements():
    record = check(
        [
            {
                "Candidate Unit" if k == "unit_id" else k: v
                for k, v in UNIT.items()
                if k != "deposit_eur"
            }
        ]
    )["U"]
    assert "Fill it in: 1500000 EUR would be accepted" in problems(record)
    assert {finding.rule: finding.outcome for finding in record.checks}[
        "deliverable"
    ] == "not_applicable"


def test_forms_and_schemas_have_every_submitted_kind(run):
    run(f"template {CODE} -o form.xlsx")
    book = openpyxl.load_workbook("form.xlsx")
    assert book.sheetnames == ["units", "offers", "Guide"]
    for name, records in WHOLE.items():
        vocabulary = Vocabulary(load_rules(str(CODE)).fields(name.removesuffix("s")))
        names = [vocabulary.match(cell.value).field for cell in book[name][1]]
        for record in records:
            book[name].append([record.get(field) for field in names])
    book.save("form.xlsx")
    assert (check("form.xlsx").verdicts, check("form.xlsx").notices) == (["pass"] * 3, [])
    assert (
        run(f"template {CODE} --kind registered --format csv").stdout
        == "unit_id,Registered Capacity (MW)\n"
    )
    schema = json.loads(run(f"schema submission --rules {CODE}").stdout)
    jsonschema.validate(WHOLE, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(WHOLE | {"registered": REGISTER}, schema)


@pytest.mark.parametrize(
    "form", ["text", "json", "markdown", "html", "csv", "sarif", "github", "junit"]
)
def test_every_report_has_the_offers(form, run):
    write("u.json", json.dumps(WHOLE | {"offers": [OFFERS[0] | {"price_eur": 200_000}]}))
    assert "U/1" in run(f"check u.json --rules {CODE} --format {form}", 1).stdout


def test_a_sweep_over_a_date_parameter(run):
    old = [UNIT | {"co2": 600, "finished_on": "2019-12-31"}]
    result = capcode.sweep(old, "older_plant_before=2019-10-31:2020-03-01:1m", f"{CODE}@2024")
    assert [point.value.day for point in result.points] == [31, 30, 31, 31, 29]
    assert result.to_dict()["flips"][0]["between"] == ["2019-12-31", "2020-01-31"]
    for form in ("html", "csv", "xlsx"):
        run(
            f"diff {SAMPLES}/harbour/units.yaml --sweep finished_on=2030-01-01:2032-01-01:1y -o r.{form}"
        )


def test_the_examples_of_a_superseded_rule_are_run(run):
    code = changed("6-emissions.yaml", "2019-07-03}, expect: pass", "2019-07-03}, expect: fail")
    assert "Expected fail, and got pass" in run(f"rules test {code}", 1).stdout


def test_a_new_pack_passes_its_own_tests(run):
    run("rules new --pack my-code")
    assert " 0 failed" in run("rules test ./my-code --mutate --strict").stdout
    run("check my-code/example.csv --rules ./my-code")
    assert "already exists" in run("rules new --pack my-code", 2).stderr


def test_a_total_is_unknown_while_a_part_of_it_is_unread():
    offers = [
        OFFERS[0],
        {"quantty_mw" if k == "quantity_mw" else k: v for k, v in OFFERS[1].items()},
    ]
    record = check(WHOLE | {"offers": offers})["U"]
    assert (record.verdict, record.figures["offered_mw"]) == ("incomplete", None)


def test_a_figure_that_changes_its_unit_makes_no_winner():
    write("m.yaml", HEAD + "replace: [{id: offered, basis: assumed, summary: In kW., unit: kW}]}")
    result = capcode.diff(WHOLE, CODE, f"{CODE}+m.yaml")
    assert (result.differs, "are converted" in str(result.notices[0])) == (False, True)
