import json
import runpy
import shutil
import subprocess
from pathlib import Path

import jsonschema
import openpyxl
import pytest
import yaml

import capcode
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.rulebook.packs import bundled_packs
from capcode.rulebook.spec import load_rules
from cases import ROOT, SAMPLES, write

HARBOUR = SAMPLES / "harbour"


def schema(name):
    return json.loads((ROOT / f"schemas/{name}.schema.json").read_text())


def as_json(path):
    return json.loads(json.dumps(yaml.safe_load(path.read_text("utf-8")), default=str))


def test_generated_files_are_current():
    generated = runpy.run_path(str(ROOT / "scripts/generate.py"))["generated"]()
    stale = [
        path.name
        for path, text in generated
        if not path.exists() or path.read_text("utf-8") != text
    ]
    assert stale == [], "run scripts/generate.py"


@pytest.mark.parametrize(
    "path",
    sorted([*ROOT.glob("rules/*/**/*.yaml"), *HARBOUR.rglob("code/**/*.yaml")]),
    ids=lambda path: path.stem,
)
def test_rule_files_fit_their_schemas(path):
    kind = path.stem if path.stem in ("pack", "method") else "rules"
    by_folder = {"modifications": "modification", "layouts": "layout"}
    jsonschema.validate(as_json(path), schema(by_folder.get(path.parent.name, kind)))


@pytest.mark.parametrize(
    "path",
    [p for name in bundled_packs() for p in sorted((SAMPLES / name).rglob("*.yaml"))],
    ids=lambda path: path.stem,
)
def test_samples_and_their_reports_fit_their_schemas(path):
    sample, pack = as_json(path), path.relative_to(SAMPLES).parts[0]
    kind = "study" if "method" in sample else "round" if "round" in sample else f"submission-{pack}"
    jsonschema.validate(sample, schema(kind))
    jsonschema.validate(capcode.check(path).to_dict(), schema("check-report"))


def test_the_schema_refuses_a_misspelt_class():
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(
            {"units": [{"unit_id": "U", "technology_class": "dus"}]}, schema("submission-sem")
        )


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("check", "check sem/passing.yaml"),
        (
            "explain",
            "explain sem/delivery.yaml GU_400301 substantial-completion --headroom commissioned_mw",
        ),
        ("diff", "diff sem/delivery.yaml --to sem+mod-06-19"),
        ("diff", "diff --to sem+mod-06-19"),
        ("diff", "diff --to sem+mod-06-19 --explore --cases 500"),
        ("sweep", "diff sem/delivery.yaml --sweep commissioned_mw=0:100:50"),
        ("redline", "diff --to sem+mod-06-19"),
        ("explore", "diff --to sem+mod-06-19 --explore --cases 500"),
        ("files-diff", "diff --from-files sem/passing.yaml --to-files sem/delivery.yaml"),
        ("paper", "diff gb-cusc/stations.yaml --to gb-cusc+cmp393 --prove"),
        ("reaches", "diff --from gb-cusc --to gb-cusc+cmp393 --prove"),
        ("proof", "prove 'initial_capacity_total_mw >= 0' --rules sem"),
        ("map", "sweep sem/delivery.yaml --over commissioned_mw=0:100:50"),
        ("rule-tests", "rules test pjm --mutate --prove"),
        ("rule-tests", "rules test de-stromvkg --prove"),
        ("book", "rules book gb-cusc"),
        ("listing", "rules list"),
        ("listing", "rules show derating-factor"),
        ("derate", "derate pjm/elcc.yaml"),
        (
            "adequacy",
            "adequacy --units sem/study/island-fleet.csv --demand sem/study/island-demand.csv",
        ),
    ],
)
def test_reports_fit_their_schemas(name, command, run, monkeypatch):
    monkeypatch.chdir(SAMPLES)
    jsonschema.validate(
        json.loads(run(f"{command} --format json").stdout), schema(f"{name}-report")
    )


def test_the_reports_of_a_round_fit_their_schemas():
    result = capcode.round(SAMPLES / "round/round.yaml", "out")
    jsonschema.validate(result.to_dict(), schema("round-report"))
    (archive,) = Path("out").glob("*.zip")
    jsonschema.validate(capcode.verify(archive).to_dict(), schema("verify-report"))


@pytest.mark.parametrize("pack", bundled_packs())
@pytest.mark.parametrize("suffix", ["yaml", "json", "csv", "xlsx"])
def test_an_empty_template_never_passes_and_is_never_overwritten(pack, suffix, run):
    run(f"template {pack} --output form.{suffix}")
    assert (
        "unknown"
        not in run(
            f"check form.{suffix} --rules {pack}", 2 if suffix in ("csv", "xlsx") else 1
        ).stderr
    )
    assert "already exists" in run(f"template {pack} --output form.{suffix}", 2).stderr


def test_the_yaml_template_is_tied_to_its_schema(run):
    run("template sem --output form.yaml")
    assert (
        Path("form.yaml").read_text().startswith("# yaml-language-server: $schema=sem.schema.json")
    )
    filled = write(
        "filled.yaml", Path("form.yaml").read_text().replace("    unit_id:", "    unit_id: U", 1)
    )
    jsonschema.validate(as_json(filled), json.loads(Path("sem.schema.json").read_text()))


@pytest.mark.skipif(shutil.which("soffice") is None, reason="LibreOffice is not on the PATH")
@pytest.mark.parametrize("saved_as", ["xlsx", "csv"])
def test_the_workbook_saved_by_libreoffice_checks_like_its_yaml_twin(saved_as, run, scratch):
    run("template sem --output form.xlsx")
    book = openpyxl.load_workbook("form.xlsx")
    sheet = book["units"]
    assert any("other_storage" in rule.formula1 for rule in sheet.data_validations.dataValidation)
    assert "Required" in sheet["A1"].comment.text
    vocabulary = Vocabulary(load_rules("sem").fields("unit"))
    names = [vocabulary.match(head.value).field for head in sheet[1]]
    for fields in yaml.safe_load((SAMPLES / "sem/passing.yaml").read_text())["units"]:
        sheet.append([fields.get(name) for name in names])
    columns = {name: column for column, name in enumerate(names, 1)}
    sheet.cell(2, columns["nominated_existing_mw"], "=380*0.87")
    sheet.cell(2, columns["run_hour_limit_h"], '=IF(1>2,1,"")')
    book.save("form.xlsx")
    profile = f"-env:UserInstallation={(scratch / 'profile').as_uri()}"
    subprocess.run(
        [
            "soffice",
            profile,
            "--headless",
            "--convert-to",
            saved_as,
            "--outdir",
            "saved",
            "form.xlsx",
        ],
        check=True,
        capture_output=True,
    )
    saved, twin = (
        capcode.check(f"saved/form.{saved_as}", tables="invented"),
        capcode.check(SAMPLES / "sem/passing.yaml"),
    )
    assert [(r.id, r.verdict, r.figures) for r in saved.records] == [
        (r.id, r.verdict, r.figures) for r in twin.records
    ]
    assert saved.notices == []
