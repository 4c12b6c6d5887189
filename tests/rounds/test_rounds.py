import csv
import html
import json
import shutil
import tempfile
import zipfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import capcode
from capcode.rulebook import packs
from cases import BAD, GOOD, HEAD, ROOT, SAMPLES, notices, outcomes, refusal, write, write_rows

DECIDED = ["record", "rule", "decision", "reason", "decided_by", "decided_on"]


def plan(folder="r", more="", tables="invented", folders="in"):
    text = f"round: Test\nas_of: 2027-01-15\ntables: [{tables}]\nsubmissions: [{folders}]\n{more}"
    return write(f"{folder}/round.yaml", text)


def send(name, *rows, head=HEAD):
    write_rows(f"r/{name}", [head, *rows])


def decide(*rows):
    write_rows("r/d.csv", [DECIDED, *([*row, "Because", "Panel", "2027-01-12"] for row in rows)])
    return plan(more="decisions: d.csv")


def letter(name):
    return html.unescape(Path(f"out/letters/{name}.html").read_text("utf-8"))


def files(folder):
    found = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


@pytest.fixture
def sample():
    return Path(shutil.copytree(SAMPLES / "round", "inbox")) / "round.yaml"


def test_the_sample_round(sample, run):
    run(f"round {sample} --output out", 1)
    verdicts = {s["name"]: s["verdict"] for s in json.loads(files("out")["report.json"])["senders"]}
    failed = ["Damson Energy", "Fir Peakers", "Hazel Energy", "Larch Steam"]
    assert [name for name, verdict in verdicts.items() if verdict == "fail"] == failed
    assert (len(verdicts), verdicts["Rowan Renewables"]) == (12, "incomplete")
    assert "could not be read" in letter("Rowan Renewables")
    assert "--skip" not in letter("Rowan Renewables")
    assert all(
        said in letter("Damson Energy") for said in ("15 January 2027", "25.000 MW", "E.8.2")
    )
    assert "No connection is available" in letter("Larch Steam")
    assert "Hazel" not in letter("Fir Peakers")


def test_the_published_results(sample):
    capcode.round(sample, "out")
    rows = {r["id"]: r for r in csv.DictReader(files("out")["results.csv"].decode().splitlines())}
    assert (rows["GU_500020"]["sender"], rows["GU_500020"]["nominated_new_mw"]) == (
        "Birch Storage",
        "25",
    )
    assert "GU_500022" not in rows
    assert "product_total_mw" not in rows["GU_500020"]
    book = openpyxl.load_workbook("out/results.xlsx")
    head, *lines = book["By Participant"].values
    birch = dict(zip(head, next(line for line in lines if line[0] == "PT_500002"), strict=True))
    assert birch["Qualified Capacity (New) (MW)"] == pytest.approx(25 + 11.8 + 29)


def test_the_same_bytes_from_any_folder(sample, monkeypatch):
    capcode.round(sample, "out")
    shutil.move("inbox", "moved")
    monkeypatch.chdir("moved/first")
    write("capcode.toml", 'rules = "pjm"')
    Path("capcode.toml").rename("../capcode.toml")
    capcode.round("../round.yaml", "../../again")
    assert files("../../out") == files("../../again")


def test_a_second_run_replaces_the_first_and_nothing_else():
    send("in/a.csv", GOOD)
    capcode.round(plan(), "out")
    Path("r/in/a.csv").rename("r/in/b.csv")
    capcode.round(plan(), "out")
    assert [path.name for path in Path("out/letters").iterdir()] == ["b.html"]
    write("out/letters/minutes.html", "mine")
    before = files("out")
    assert "minutes.html" in refusal(capcode.round, plan(), "out")
    assert files("out") == before


def test_a_resubmission_replaces_even_when_it_cannot_be_read():
    send("in/a.csv", GOOD)
    send("in/b.csv", ["GU_9", *GOOD[1:]])
    write("r/late/A.xlsx", "broken")
    result = capcode.round(plan(folders="in, late"))
    assert [(s.name, s.verdict) for s in result.senders] == [("A", "incomplete"), ("b", "pass")]


def test_groups_never_span_senders():
    head = [*HEAD, "cmu_id"]
    send("in/a.csv", [*GOOD, "C"], head=head)
    send("in/b.csv", ["GU_9", *GOOD[1:], "c"], head=head)
    result = capcode.round(plan())
    assert result.verdicts == ["fail"] * 4
    assert [r.figures["derated_total_mw"] for r in result.records] == [89] * 4


def test_a_senders_own_rules_and_tables_have_no_effect():
    units = json.dumps([dict(zip(HEAD, BAD, strict=True))])
    write("r/in/a.yaml", f"rules: sem+inctol=1\ntables: b.csv\nunits: {units}")
    send("in/b.csv", GOOD)
    assert capcode.round(plan()).verdicts == ["fail", "pass"]


def test_decisions_show_in_check_explain_and_diff(run):
    send("in/a.csv", GOOD, BAD)
    file = decide(["GU_1", "feasibility", "reject"], ["GU_2", "nomination-new", "accept"])
    result = capcode.check(file)
    assert (result.verdicts, outcomes(result["GU_1"])["feasibility"]) == (["fail", "pass"], "fail")
    for form in ("text", "json", "csv", "html", "markdown", "junit", "sarif", "github"):
        said = " ".join(run(f"check {file} --format {form}", 1).stdout.split())
        assert "Rejected by Panel on 2027-01-12" in said
        assert "Accepted by Panel" in said
    for more in ("", " --trace", " --format json"):
        assert "Rejected by Panel" in " ".join(run(f"explain {file} GU_1{more}").stdout.split())
    assert capcode.diff(file, to_rules="sem+dectol=0.1").after.verdicts == ["fail", "pass"]


@pytest.mark.parametrize(
    ("decision", "said", "verdict"),
    [
        (["GU_7", "feasibility", "reject"], "no such record", "incomplete"),
        (["GU_1", "nomination-new", "accept"], "does not fail", "pass"),
        (["GU_1", "feasability", "reject"], "did you mean feasibility?", "incomplete"),
        (["gu_1", "feasibility", "reject"], "did you mean GU_1 of a?", "incomplete"),
        (["GU_1", "nomination-new", "reject"], "only a judgement", "incomplete"),
    ],
)
def test_a_decision_that_matches_nothing_is_reported(decision, said, verdict):
    send("in/a.csv", GOOD)
    result = capcode.round(decide(decision))
    assert (list(result.decisions.values()), result.verdict) == (["unmatched"], verdict)
    assert said in notices(result)


def test_a_decision_with_and_without_its_sender_is_given_twice():
    send("in/a.csv", GOOD)
    made = [
        ["GU_1", "feasibility", d, "Why", "Panel", "2027-01-12", s]
        for d, s in (("accept", ""), ("reject", "A"))
    ]
    write_rows("r/d.csv", [[*DECIDED, "sender"], *made])
    assert "is decided for GU_1" in refusal(capcode.round, plan(more="decisions: d.csv"))


@pytest.mark.parametrize("first", ["a.csv", "a.yaml"])
def test_a_decision_does_not_follow_an_id_to_another_sender(first):
    send("in/a.csv", BAD) if first == "a.csv" else write("r/in/a.yaml", "units: [{unit_id: GU_2}]")
    send("late/a.csv", GOOD)
    send("late/b.csv", BAD)
    decide(["GU_2", "nomination-new", "accept"])
    result = capcode.round(plan(more="decisions: d.csv", folders="in, late"), "out")
    assert (result["GU_2"].verdict, "Because" in letter("b")) == ("fail", False)
    assert "a used that ID before it resubmitted" in notices(result)


def test_who_the_senders_are():
    send("in/\u00c9ire.csv", BAD)
    send("late/E\u0301ire.csv", GOOD)
    send("late/\u00c9ire v2.csv", ["GU_9", *GOOD[1:]])
    Path("r/in/Scan.png").write_bytes(b"\x89PNG\r\n\x1a\n")
    result = capcode.round(plan(folders="in, late"))
    found = {sender.name: sender.verdict for sender in result.senders}
    assert found == {"Scan": "incomplete", "Éire": "pass", "Éire v2": "pass"}
    assert "Éire v2 was taken as a sender apart from Éire" in notices(result)
    send("in/more/b.csv", GOOD)
    assert "side by side" in refusal(capcode.round, plan(folders="in, in/more"))


def test_what_the_operator_is_warned_of_is_in_no_letter():
    send("in/zq7.csv", GOOD)
    send("in/b.csv", ["GU_9", *GOOD[1:]])
    send("late/zq7 v2.csv", ["GU_8", *GOOD[1:]])
    write("r/late/zq7.pdf", "a scan")
    write_rows(
        "r/in/d.csv", [DECIDED, ["gu_1", "feasibility", "reject", "Why", "Panel", "2028-01-01"]]
    )
    more = "decisions: in/d.csv\nskip: ['*.pdf']"
    result = capcode.round(plan(more=more, folders="in, late"), "out")
    for said in ("GU_1 of zq7", "replaces nothing", "apart from zq7"):
        assert said in notices(result)
    assert any("dated after the round" in matter.message for matter in result.open)
    assert "zq7" not in letter("b")
    assert "apart from" not in letter("zq7 v2")


@pytest.mark.parametrize("more", ["decisions: in/b/x.csv", "with: {registered: in/b/x.csv}"])
def test_the_operators_files_may_not_be_in_a_senders_folder(more):
    send("in/b/u.csv", GOOD)
    send("in/b/x.csv", head=DECIDED)
    assert "in a sender's folder" in refusal(capcode.round, plan(more=more))


def test_a_round_is_advised_in_its_own_keys(run):
    send("in/a.csv", [*GOOD, 5], head=[*HEAD, "comissioned_mw"])
    write("r/in/b.xlsx", "broken")
    said = run(f"round {plan()} -o out", 1).stderr
    assert ("--" in said, '`skip: ["in/b.xlsx"]`' in said) == (False, True)


def test_a_pack_of_ones_own_is_named_from_the_round(tmp_path):
    shutil.copytree(SAMPLES / "harbour/code", "r/code")
    write("r/in/a.yaml", "units: [{unit_id: A, zone: South}]")
    capcode.round(plan(more="rules: ./code+code/modifications/lower-cap.yaml", tables=""), "out")
    assert [name for name, data in files("out").items() if str(tmp_path).encode() in data] == []


FIELDS = ["participant_id", "cmu_id", "aggregated_unit_id", "reservoir_id", "auction", "tranche_id"]
FIELDS += ["technology_class", "ICT", "commissioned_on", "storage_mwh"]


@settings(max_examples=20)
@example(marked={"tranche_id"}, shared={"unit_id"}, name="{}.csv")
@given(
    marked=st.sets(st.sampled_from(FIELDS)),
    shared=st.sets(st.sampled_from(["unit_id", *FIELDS[:4]])),
    name=st.sampled_from(["{}.csv", "{0}/{0}.csv", "{}.xlsx"]),
)
def test_nothing_of_one_sender_is_in_anothers_letter(marked, shared, name):
    marker = "zq7marker"
    own = dict(zip(HEAD, BAD, strict=True)) | {field: f"{field}_1" for field in shared}
    theirs = own | dict.fromkeys({"unit_id", *marked} - shared, marker) | {marker: marker}
    with tempfile.TemporaryDirectory() as top:
        write_rows(f"{top}/in/honest.csv", [own, own.values()])
        write_rows(f"{top}/in/{name.format(marker)}", [theirs, theirs.values()])
        decided = [theirs["unit_id"], "nomination-new", "accept", marker, marker, "2027-01-12"]
        # Of a file that cannot be read, only the operator knows the records.
        write_rows(f"{top}/d.csv", [[*DECIDED, "sender"], [*decided, marker * ("xlsx" in name)]])
        result = capcode.round(plan(top, "decisions: d.csv"), f"{top}/out")
        pages = files(f"{top}/out/letters")
    page = pages["honest.html"].decode()
    assert marker in pages[f"{marker}.html"].decode()
    assert marker not in page.casefold()
    assert [entry.file for entry in result.inputs if entry.sha256 in page] == ["in/honest.csv"]


def test_two_rounds_compared(sample):
    report = capcode.diff(from_files=sample.with_name("first-look.yaml"), to_files=sample).to_dict()
    found = {record["id"]: record for record in report["records"]}
    assert (found["GU_500023"]["change"], found["GU_500022"]["change"]) == ("added", "withdrawn")
    assert found["GU_500020"]["inputs"] == {"nominated_new_mw": {"from": "29", "to": "25"}}
    assert found["GU_500020"]["verdict"] == {"from": "fail", "to": "pass"}
    # The decisions touch every unit but GU_500010, which is wholly existing and passes.
    assert report["summary"] == {"added": 1, "withdrawn": 1, "changed": 16, "unchanged": 1}


@pytest.mark.parametrize("form", ["text", "csv", "html", "xlsx", "markdown"])
def test_two_files_compared_in_each_format(run, form):
    send("a.csv", GOOD)
    send("b.csv", [*GOOD[:4], 88])
    run(
        f"diff --from-files r/a.csv --to-files r/b.csv --tables invented --format {form} -o x --exit-code",
        1,
    )
    assert form == "xlsx" or "88" in Path("x").read_text("utf-8")


def repack(change):
    with zipfile.ZipFile("out/archive.zip") as archive:
        content = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile("changed.zip", "w") as archive:
        for name, data in (content | change(content)).items():
            archive.writestr(name, data)
    return "changed.zip"


def test_an_archive_needs_nothing_but_itself(monkeypatch, tmp_path):
    send("in/a.csv", GOOD)
    write("tables/t.csv", "technology_class,factor\ngas_turbine,0.89\n")
    shutil.copy(ROOT / "rules" / "sem/modifications/storage-dectol.yaml", "mine.yaml")
    rules = "rules: sem@2019-05+../mine.yaml+mod-06-19"
    assert (
        capcode.round(plan(more=rules, tables=tmp_path / "tables/t.csv"), "out").verdict == "pass"
    )
    for folder in ("r", "tables"):
        shutil.rmtree(folder)
    Path("mine.yaml").unlink()
    monkeypatch.setattr(packs, "_bundled", None)
    assert capcode.verify("out/archive.zip").differences == []


def test_verify_names_what_differs(sample, run):
    capcode.round(sample, "out")
    run("verify out/archive.zip")
    name = "inputs/first/Alder Power.csv"
    changed = repack(lambda content: {name: content[name].replace(b",45", b",46")})
    found = {what: (old, new) for what, old, new in capcode.verify(changed).differences}
    assert f"file {name}" in found
    assert found["unit GU_500011 of Alder Power, verdict"] == ("pass", "fail")
    assert "Alder Power.csv" in run(f"verify {changed}", 1).stdout


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"assumed"', '"source"'),
        ('"CMC E.8.2"', '"CMC E.9"'),
        ('"supplied"', '"published"'),
        ('"summary"', '"other"'),
        ('"decisions.csv"', '"other.csv"'),
    ],
)
def test_verify_compares_all_but_wording(sample, old, new):
    capcode.round(sample, "out")
    changed = repack(
        lambda c: {"report.json": c["report.json"].replace(old.encode(), new.encode())}
    )
    assert len(capcode.verify(changed).differences) > 1  # the file's hash, and what it says


@pytest.mark.parametrize(
    "change",
    [
        {"../escaped.txt": b"x"},
        {"C:\\escaped.txt": b"x"},
        {"manifest.json": b"[]"},
        {"report.json": b"{"},
        {"manifest.json": b'{"capcode":"1","round":"../../x","places":{},"folders":[],"files":{}}'},
        {
            "manifest.json": b'{"capcode":"1","round":"x","places":{"a":"/"},"folders":[],"files":{}}'
        },
    ],
)
def test_a_strangers_archive_is_refused(sample, run, change):
    capcode.round(sample, "out")
    assert "capcode round" in run(f"verify {repack(lambda _: change)}", 2).stderr


def test_an_archived_round_cannot_name_a_file_of_this_machine(sample, tmp_path):
    capcode.round(sample, "out")
    outside = str(tmp_path / "inbox/register.csv").encode()
    name = "inputs/round.yaml"
    changed = repack(lambda content: {name: content[name].replace(b"register.csv", outside)})
    assert "leads nowhere" in capcode.verify(changed).differences[-1].now


def test_a_change_of_sender_is_a_change():
    send("in/a.csv", GOOD)
    send("late/b.csv", GOOD)
    earlier = plan().rename("r/earlier.yaml")
    [record] = capcode.diff(from_files=earlier, to_files=plan(folders="late")).records
    assert record.inputs["sender"][:2] == ("a", "b")
