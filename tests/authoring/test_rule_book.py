"""The rule book and the pins, on an invented text and then on the real ones."""

import json
import shutil
from pathlib import Path

import pytest

import producers
from cases import SAMPLES, write

CODE = SAMPLES / "harbour/code"
TEXT = """\
# 1 Long Stop Date
A unit is finished within 18 months.

# 3 Prices
No price is above the cap of clause
3 of the schedule. <script>alert(1)</script>

# 7 Disputes
Either party may go to arbitration.
"""


def book(run, spec, **texts):
    given = " ".join(f"--text {name.replace('_', '-')}={file}" for name, file in texts.items())
    return json.loads(run(f"rules book {spec} {given} --format json").stdout)


def by_clause(report, document):
    return {each["clause"]: each for each in report["clauses"] if each["document"] == document}


def test_a_clause_stands_beside_its_rules_and_none_is_guessed(run):
    report = book(run, CODE, code=write("code.md", TEXT))
    clauses = by_clause(report, "code")
    assert list(clauses)[:3] == ["1", "2", "3"]
    assert "price-cap" in clauses["3"]["rules"]
    assert clauses["3"]["text"].startswith("3 Prices\nNo price is above the cap of clause\n3 of")
    assert (clauses["2"]["text"], clauses["2"]["state"]) == (None, "not found")
    assert report["uncovered"] == [{"document": "code", "clause": "7"}]


def test_a_pdf_is_read(run):
    producers.pdf("code.pdf", [["1 Long Stop Date", "Eighteen months."], ["7 Disputes", "Go."]])
    assert "Eighteen" in by_clause(book(run, CODE, code="code.pdf"), "code")["1"]["text"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Nothing of the kind.\n", "code.md: none of the clauses"),
        (f"{TEXT}\n# 3 Prices again\n", "code.md:11: 3 stands twice; it also starts line 4"),
    ],
)
def test_a_text_that_cannot_be_used_is_refused(run, text, said):
    assert said in run(f"rules book {CODE} --text code={write('code.md', text)}", 2).stderr


def test_a_scanned_pdf_is_refused(run):
    producers.pdf("scan.pdf", [[], []])
    assert "scan" in run(f"rules book {CODE} --text code=scan.pdf", 2).stderr.partition("pdf")[2]


def test_the_page_searches_and_keeps_text_as_text(run, browser):
    run(f"rules book {CODE} --text code={write('code.md', TEXT)} --output book.html")
    page = browser.new_page()
    page.goto(Path("book.html").resolve().as_uri())
    assert "<script>alert(1)</script>" in page.inner_text("#clause-code-3 blockquote")
    assert "long_stop_months" not in page.inner_text("main")
    page.fill("#search", "arbitration")
    page.wait_for_selector("#clause-code-3", state="hidden")
    assert page.locator(".clause:visible").all_inner_texts()[0].startswith("Harbour Code 7")


def test_the_book_opens_with_what_is_assumed_and_shows_each_modification(run):
    said = run("rules book sem --format markdown").stdout
    assert said.index("To be confirmed") < said.index("### CMC C.1.1.2")
    changes = by_clause(book(run, "sem"), "cmc")["G.3.1.4"]["modifications"]
    assert {"modification": "mod-06-19", "applied": False} in [
        {key: each[key] for key in ("modification", "applied")} for each in changes
    ]


def test_show_finds_every_rule_that_cites_a_clause(run):
    def shown(arguments):
        entries = json.loads(run(f"rules show {arguments} --format json").stdout)["entries"]
        return {entry.get("id") or entry["name"] for entry in entries}

    assert {"proportion-delivered", "share-delivered"} <= shown("G.3.1.4")
    assert "cmu-proportion-delivered" not in shown("G.3.1.4")  # it cites G.3.1.4A
    assert shown("'§ 39' --rules de-stromvkg") == {"price-cap", "price_cap"}


def stale(run, spec, document, file, status):
    command = f"rules test {spec} --text {document}={file} --format json"
    clauses = json.loads(run(command, status).stdout)["clauses"]
    return {c["clause"]: (c["state"], c["rules"]) for c in clauses if c["state"] != "same"}


def test_a_pin_notices_words_and_not_layout(run):
    shutil.copytree(CODE, "code")
    assert stale(run, "./code", "code", write("a.md", TEXT), 1)["1"][0] == "not pinned"
    run("rules pin ./code --text code=a.md")
    assert "finished" not in Path("code/pins.json").read_text()
    rewrapped = write("b.md", TEXT.replace("is finished", "is\r\n  **finished**"))
    assert {state for state, _ in stale(run, "./code", "code", rewrapped, 0).values()} == {
        "not found"
    }
    amended = stale(run, "./code", "code", write("c.md", TEXT.replace("18", "24")), 1)
    assert (amended["1"][0], "3" in amended) == ("changed", False)
    repealed = stale(run, "./code", "code", write("d.md", TEXT.partition("# 3")[0]), 1)
    assert repealed["3"][0] == "gone"


def test_every_cited_section_of_the_statute_is_found(run, sources):
    report = book(run, "de-stromvkg", stromvkg=sources / "de-StromVKG-2026.md")
    assert {each["state"] for each in report["clauses"]} == {"same"}
    assert "244" in by_clause(report, "stromvkg")["§ 39"]["text"]
    assert {"document": "stromvkg", "clause": "§ 48"} in report["uncovered"]
    assert len(report["clauses"]) + len(report["uncovered"]) == 87 + 7


def test_a_new_price_cap_names_only_its_rule(run, sources):
    text = (sources / "de-StromVKG-2026.md").read_text("utf-8")
    amended = write("act.md", text.replace("jeweils 244", "jeweils 250"))
    assert stale(run, "de-stromvkg", "stromvkg", amended, 1) == {"§ 39": ("changed", ["price-cap"])}


def test_the_proposals_clauses_stand_beside_their_rules(run, sources):
    proposal = next(p for p in sources.glob("*.txt") if "Mod_06_19" in p.read_text("utf-8"))
    clauses = by_clause(book(run, "sem+mod-06-19", mod_06_19=proposal), "mod-06-19")
    for name in ("G.3.1.4", "G.3.1.4A"):
        assert clauses[name]["text"].startswith(name)
        assert clauses[name]["rules"]


def test_a_new_clause_is_noticed(run):
    shutil.copytree(CODE, "code")
    run(f"rules pin ./code --text code={write('a.md', TEXT)}")
    later = write("b.md", f"{TEXT}\n# 7a Costs\nThe loser pays.\n")
    assert "pinned: 7a" in " ".join(run(f"rules test ./code --text code={later}").output.split())


def test_a_pdfs_footers_and_line_breaks_do_not_cut_a_clause(run):
    unstopped = "A unit is finished within eighteen months, as the list shows below"
    pages = [["1 Long Stop Date", unstopped, "2 Offers"], ["Five at most."], ["3 Prices", "Low."]]
    producers.pdf("code.pdf", [[*page, f"Page {n}"] for n, page in enumerate(pages, 1)])
    clauses = by_clause(book(run, CODE, code="code.pdf"), "code")
    assert clauses["2"]["text"].split() == ["2", "Offers", "Five", "at", "most."]


def test_an_empty_cell_of_a_table_keeps_its_place(run):
    text = "# 3 Prices\n<table><tr><td>North</td><td></td><td>9</td></tr></table>\n"
    assert (
        "North |  | 9" in by_clause(book(run, CODE, code=write("a.md", text)), "code")["3"]["text"]
    )


def test_the_book_gives_the_factors_of_a_cited_table(run):
    assert "| 24 | 0.89 |" in run("rules book de-stromvkg --format markdown").stdout


def test_the_consultations_chapters_end_its_clauses(run, sources):
    text = next(p for p in sources.glob("*.txt") if "I-SEM" in p.read_text("utf-8")[:20])
    report = book(run, "sem", consultation=text)
    clauses = by_clause(report, "consultation")
    assert "5. Calculate Final" in clauses["4.3"]["text"]
    assert "5 Other Energy" not in clauses["4.4.4"]["text"]
    assert {"document": "consultation", "clause": "6"} in report["uncovered"]


def test_a_rule_with_an_assumption_is_to_be_confirmed(run):
    book = run("rules book sem --format markdown").stdout
    to_confirm = book.partition("### To be confirmed")[2].partition("###")[0]
    [row] = [line for line in to_confirm.splitlines() if "keep their nominations" in line]
    assert "source, with an assumption" in row
    assert "not the Code in force" in book


def test_examples_that_a_modification_may_change_are_marked(run):
    def said(spec):
        book = run(f"rules book {spec} --format markdown").stdout
        entry = book.partition("The Capacity Market Unit reaches Substantial Completion (check)")[2]
        return "Its examples were written without" in entry.partition("|")[0]

    assert (said("sem"), said("sem+mod-06-19")) == (False, True)
    shown = run("rules show cmu-substantial-completion --rules sem+mod-06-19").stdout
    assert "Its examples were written without" in shown


def test_the_manual_counts_a_rule_with_an_assumption_under_its_basis():
    manual = (SAMPLES.parent / "docs/clauses.md").read_text("utf-8")
    assert "| CMC E.7.8.2 | 3 |" in manual


def test_the_headings_of_a_form_are_not_counted_as_clauses(run, sources):
    [text] = sources.glob("003_*.txt")
    said = run(f"rules book sem+mod-06-19 --text mod-06-19={text} --format markdown").stdout
    assert "3 clauses not covered" in said  # A.1.2.1, D.3.1.2 and D.3.1.3
    assert "2 parts with no number not covered" in said
