"""JUnit XML: a test for each record, which GitLab and Jenkins list."""

from collections import Counter
from collections.abc import Iterator
from xml.etree import ElementTree as Xml

from capcode.errors import Location
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import Result
from capcode.files.writing.escaping import visible
from capcode.inputs.records.from_sheets import UNREAD
from capcode.reports.by_result import document_of
from capcode.reports.documents.annotations import from_root
from capcode.reports.documents.blocks import Notes
from capcode.reports.formats.style import Style


def render(result: Result, style: Style) -> Iterator[str]:
    assert isinstance(result, CheckResult)  # no other result lists this format
    summary, document = result.summary(), document_of(result)
    blocking = result.account.blocking
    for key in ("records", "incomplete"):
        summary[key] += len(blocking)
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
    seen = Counter[str]()

    def add_test(name: str, kind: str, at: Location) -> Xml.Element:
        """Named by file and ID, so that it keeps its history when rows are inserted."""
        file = from_root(at.file)
        seen[name := f"{file}: {name}"] += 1
        if seen[name] > 1:
            name += f" (repeat {seen[name] - 1})"
        return Xml.SubElement(
            suite, "testcase", name=visible(name), classname=kind, file=visible(file)
        )

    for entry in blocking:
        name = " ".join(filter(None, ["unread", entry.what, entry.location.sheet, *entry.names]))
        test = add_test(name, "input", entry.location)
        error = Xml.SubElement(test, "error", message=visible(entry.reason), type=UNREAD)
        error.text = visible(str(entry.notice))
    for judged in result.sections:
        kind = judged.kind
        suffix = "" if kind == judged.evaluation.case.main else f" ({kind})"
        troubled, idle = set(judged.troubled()), set(judged.unchecked())
        for row, verdict in enumerate(judged.verdicts):
            test = add_test(judged.id(row) + suffix, kind, judged.locate(row))
            problems = [f for f in judged.problems(row) if not f.follows] if row in troubled else []
            lines = [
                visible(
                    f"{f.location}: {f.outcome}: {f.message} [{f.citation}, {f.basis}; {f.rule}]"
                )
                for f in problems
            ]
            if verdict != "pass":
                first = min(problems, key=lambda f: f.gravity)
                tag = "failure" if verdict == "fail" else "error"
                Xml.SubElement(
                    test, tag, message=visible(first.message), type=first.rule
                ).text = "\n".join(lines)
            elif lines:
                Xml.SubElement(test, "system-out").text = "\n".join(lines)
            elif row in idle:
                Xml.SubElement(test, "skipped", message="No rule applies.")
    notes = [note for block in document.blocks if isinstance(block, Notes) for note in block.items]
    notes += [f"Waiver of {waiver.subject}: {state}" for waiver, state in result.waivers.items()]
    notes += filter(None, [*document.notices, document.last_line])
    Xml.SubElement(suite, "system-out").text = "\n".join(map(visible, notes))
    Xml.indent(root)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n' + Xml.tostring(root, "unicode") + "\n"
