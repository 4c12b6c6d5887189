"""JUnit XML: a test for each record, which GitLab and Jenkins list."""

from collections.abc import Iterator
from xml.etree import ElementTree as Xml

from capcode.evaluation.results import CheckResult
from capcode.reports.blocks import Notes
from capcode.reports.documents import document_of
from capcode.reports.escaping import visible
from capcode.reports.style import Style


def render(result: CheckResult, style: Style) -> Iterator[str]:
    case, summary, document = result.evaluation.case, result.summary(), document_of(result)
    counts = {
        "tests": "records",
        "failures": "fail",
        "errors": "incomplete",
        "skipped": "unchecked",
    }
    totals = {name: str(summary[key]) for name, key in counts.items()}
    root = Xml.Element("testsuites", name="capcode", attrib=totals)
    suite = Xml.SubElement(root, "testsuite", name=visible(result.rules.id), attrib=totals)
    properties = Xml.SubElement(suite, "properties")
    for role, name, digest in document.provenance:
        Xml.SubElement(properties, "property", name=visible(f"{role} {name}"), value=digest)
    for kind, judgement in result.judgements.items():
        troubled, idle = set(judgement.troubled()), set(judgement.unchecked())
        for row, verdict in enumerate(judgement.verdicts):
            at = case.locate(kind, row)
            name = visible(f"{case.id(kind, row)} (line {at.line})")  # IDs may repeat
            test = Xml.SubElement(
                suite, "testcase", name=name, classname=kind, file=visible(at.file)
            )
            problems = (
                [f for f in judgement.problems(row) if not f.follows] if row in troubled else []
            )
            lines = [
                visible(
                    f"{f.location}: {f.outcome}: {f.message} [{f.citation}, {f.basis}; {f.rule}]"
                )
                + (
                    visible(f" Waived until {f.waiver.expires}: {f.waiver.reason}")
                    if f.waiver
                    else ""
                )
                for f in problems
            ]
            if verdict != "pass":
                first = min(problems, key=lambda f: (f.outcome == "warn", f.outcome != "fail"))
                tag = "failure" if verdict == "fail" else "error"
                Xml.SubElement(
                    test, tag, message=visible(first.message), type=first.rule
                ).text = "\n".join(lines)
            elif lines:
                Xml.SubElement(test, "system-out").text = "\n".join(lines)
            elif row in idle:
                Xml.SubElement(test, "skipped", message="No rule applies.")
    notes = [note for block in document.blocks if isinstance(block, Notes) for note in block.items]
    notes += [f"Waiver of {w.rule} for {w.record}: {state}" for w, state in result.waivers.items()]
    Xml.SubElement(suite, "system-out").text = "\n".join(map(visible, [*notes, *document.notices]))
    Xml.indent(root)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n' + Xml.tostring(root, "unicode") + "\n"
