"""The page's views, which run in the worker.

Each makes one call of the API and shows its report.
"""

import codecs
import hashlib
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from capcode.api.checks import check
from capcode.api.comparisons import diff
from capcode.api.mending import corrected, suggestions
from capcode.api.sweeps import sweep
from capcode.authoring import forms
from capcode.errors import CapcodeError
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import Result
from capcode.evaluation.verdicts import JudgedKind
from capcode.explanation.steps import Explanation
from capcode.language.values import Gap, exact_text
from capcode.reports.by_result import document_of
from capcode.reports.documents.blocks import Document, Table, mark
from capcode.reports.documents.check import figure_cells, headline, record_card, troubled
from capcode.reports.documents.common import heading, kind_label
from capcode.reports.formats import SUFFIXES
from capcode.reports.formats.style import Style
from capcode.reports.rendering import render
from capcode.rulebook.packs import default_pack
from capcode.rulebook.spec import load_rules
from capcode.web import picker
from capcode.web.choices import Choices, ViewRequest
from capcode.web.pages import fragment
from capcode.web.uploads import SAMPLES, Uploads
from capcode.web.worker import Reply

_PAGE, _FINDINGS = 50, 20
_AXES = {"MW": "10:100:10", "h": "0.25:4:0.25"}


class Views:
    def __init__(self, uploads: Uploads) -> None:
        self.uploads = uploads
        self._last: tuple[object, CheckResult] | None = None
        self._edit_warnings: dict[str, list[str]] = {}
        """The warnings of the edits that led to each file, by the file's SHA-256."""

    def choose(self, request: ViewRequest) -> Reply:
        choices, names = request.choices, self.uploads.names()
        pack = self._pack(choices)
        sides = {
            "rules": picker.lists(pack, choices.rules, names),
            "to": picker.lists(pack, choices.to, names),
        }
        return fragment(
            "choose.html", choices=choices, names=names, packs=picker.packs(), sides=sides
        )

    def check(self, request: ViewRequest) -> Reply:
        choices, files = request.choices, self._files(request.choices)
        if not files:
            return fragment("welcome.html", samples=SAMPLES, pack=self._pack(choices))
        result = self._checked(choices)
        document, at = document_of(result), {j: n for n, j in enumerate(result.sections)}
        first = [b for b in document.blocks if b.title in ("Not read or not checked", "Set aside")]
        rest = [
            b
            for b in document.blocks
            if b not in first and b.title != "Findings" and not (isinstance(b, Table) and b.records)
        ]
        needing, rules = troubled(result), result.rules
        heads = (
            name
            for entry in result.unread
            if entry.what == "column" or (entry.what == "key" and "unknown" in entry.reason)
            for name in entry.names
        )
        return fragment(
            "check.html",
            document=document,
            account=Document("", blocks=first),
            rest=replace(document, blocks=rest),
            read=[file for part in result.evaluations for file in part.case.files()],
            unknown={
                head: choices.columns.get(head, "") for head in islice(filter(None, heads), 12)
            }
            | choices.columns,
            fields={
                n: rules.label(k, n)
                for k in result.by_kind
                if rules.declared[k].submitted
                for n in rules.fields(k)
            },
            findings=[(at[j], row, record_card(j, row)) for j, row in needing[:_FINDINGS]],
            needing=len(needing),
            warned=self._warnings(result),
            command=choices.command("check", files, *choices.rules_option()),
            **self._listing(result, request),
        )

    def records(self, request: ViewRequest) -> Reply:
        return fragment("records.html", **self._listing(self._checked(request.choices), request))

    def record(self, request: ViewRequest) -> Reply:
        choices, row = request.choices, request.row
        judged = self._section(request)
        evaluation, kind, rules = judged.evaluation, judged.kind, judged.evaluation.rules
        name, at = judged.id(row), judged.locate(row)
        account = self._checked(choices).account
        explained = Explanation(judged, row, account, headroom=request.headroom or None)
        document, offered = document_of(explained), suggestions(evaluation, kind, row)
        blocks = {block.title: block for block in document.blocks}
        inputs = []
        if rules.declared[kind].submitted:
            for field, declared in rules.fields(kind).items():
                value = evaluation.values(kind, field)[row]
                text = "" if isinstance(value, Gap) else exact_text(value)
                cell = evaluation.case.locate(kind, row, field)
                flagged = cell != at and any(f.location == cell for f in explained.findings)
                inputs.append({
                    "name": field, "label": heading(rules, kind, field),
                    "declared": declared, "text": text,
                    "offer": exact_text(offered[field]) if field in offered else "",
                    "main": bool(text) or field in offered or flagged or field == request.field,
                })  # fmt: skip
        names, files = headline(judged), self._files(choices)
        more = [name, "--line", str(at.line)]
        if request.headroom:
            more += ["--headroom", request.headroom]
        return fragment(
            "record.html",
            document=replace(document, tally=f"{kind_label(rules, kind)} {name}"),
            findings=record_card(judged, row).lines,
            figures=[
                (heading(rules, kind, n), c)
                for n, c in zip(names, figure_cells(judged, names, row), strict=True)
                if c != ""
            ],
            working=Document("", blocks=[blocks["Calculation"]]),
            room=[f"{h.rule.title} ({h.rule.citation}): {h}" for h in explained.headroom],
            inputs=inputs,
            words=rules.words,
            request=request,
            at=at,
            warned=self._warnings(self._checked(choices), at.file),
            command=choices.command(
                "explain", files if len(files) == 1 else ["."], *more, *choices.rules_option()
            ),
        )

    def mend(self, request: ViewRequest) -> Reply:
        judged = self._section(request)
        path, edited = corrected(
            judged.evaluation, judged.kind, request.row, request.field, request.text
        )
        earlier = self._edit_warnings.get(hashlib.sha256(path.read_bytes()).hexdigest(), [])
        (draft := self.uploads.folder.with_name("mended")).write_bytes(edited.data)
        draft.replace(path)
        self._last = None
        said = list(dict.fromkeys([*earlier, *edited.warnings]))
        self._edit_warnings[hashlib.sha256(edited.data).hexdigest()] = said
        return self.record(request)

    def compare(self, request: ViewRequest) -> Reply:
        choices, files = request.choices, self._files(request.choices)
        sides = self._sides(choices)
        if sides[0] == sides[1]:
            return fragment("compare.html", document=None)
        redline = document_of(diff(None, *sides, **choices.options()))
        result = diff(files, *sides, **choices.options()) if files else None
        main = result.case.main if result else ""
        fields = result.after.rules.fields(main).items() if result else ()
        edged = {f.unit: n for n, f in reversed(list(fields)) if f.search and f.search.edges}
        changed = (
            [result.record(*at).id for at in result.changed[:200] if at[0] == main]
            if result
            else []
        )
        others = (
            (result.case.id(main, row) for row in range(result.case.size(main))) if result else ()
        )
        return fragment(
            "compare.html",
            document=document_of(result) if result else redline,
            redline=redline if result else None,
            over=[f"{edged[unit]}={span}" for unit, span in _AXES.items() if unit in edged],
            records=list(dict.fromkeys([*changed, *islice(others, 200)])),
            command=choices.command("diff", files, "--from", sides[0], "--to", sides[1]),
        )

    def map(self, request: ViewRequest) -> Reply:
        choices, files, over = request.choices, self._files(request.choices), request.over
        before, after = self._sides(choices)
        result = sweep(files, over, before, after, record=request.record, **choices.options())
        more = [word for span in over for word in ("--over", span)]
        more += ["--record", request.record, "--from", before, "--to", after]
        return fragment(
            "map.html", document=document_of(result), command=choices.command("sweep", files, *more)
        )

    def report(self, request: ViewRequest) -> Reply:
        return _download(self._checked(request.choices), "report", request.format)

    def comparison(self, request: ViewRequest) -> Reply:
        choices = request.choices
        result = diff(self._files(choices) or None, *self._sides(choices), **choices.options())
        return _download(result, "comparison", request.format)

    def template(self, request: ViewRequest) -> Reply:
        rules = load_rules(request.choices.spec or self._pack(request.choices))
        return Reply(
            forms.as_workbook(forms.lists_of(rules, None, None)),
            filename=f"{rules.pack.id}-template.xlsx",
        )

    def _files(self, choices: Choices) -> list[str]:
        return choices.files(self.uploads.names())

    def _pack(self, choices: Choices) -> str:
        if choices.pack in picker.packs():
            return choices.pack
        with suppress(CapcodeError):
            if (
                self._files(choices)
                and (name := self._checked(choices).rules.pack.id) in picker.packs()
            ):
                return name
        return default_pack()

    def _sides(self, choices: Choices) -> tuple[str, str]:
        pack = self._pack(choices)
        return choices.rules.spec(pack), choices.to.spec(pack)

    def _checked(self, choices: Choices) -> CheckResult:
        key = self._files(choices), choices.spec, choices.options(), self.uploads.stamp()
        if self._last is None or self._last[0] != key:
            self._last = key, check(key[0], choices.spec, **choices.options())
        return self._last[1]

    def _warnings(self, result: CheckResult, file: str | None = None) -> list[str]:
        """List the warnings about the input, or about one file of it."""
        read = (entry for entry in result.inputs if file in (None, entry.file))
        edits = [
            f"{e.file}: {said}." for e in read for said in self._edit_warnings.get(e.sha256, ())
        ]
        notices = (n for n in result.account.notices if n.level == "warning")
        own = (n for n in notices if file in (None, n.location and n.location.file))
        return [*edits, *map(str, islice(own, 5))]

    def _section(self, request: ViewRequest) -> JudgedKind:
        sections = self._checked(request.choices).sections
        if not (
            0 <= request.section < len(sections)
            and 0 <= request.row < len(sections[request.section].verdicts)
        ):
            raise CapcodeError("that record is no longer there", "Go back to the results.")
        return sections[request.section]

    def _listing(self, result: CheckResult, request: ViewRequest) -> dict[str, Any]:
        wanted, tables, start = request.search.strip().casefold(), [], max(request.start, 0)
        more = False
        for number, judged in enumerate(result.sections):
            rules, kind, names = judged.evaluation.rules, judged.kind, headline(judged)
            rows = [
                r
                for r, v in enumerate(judged.verdicts)
                if not wanted or wanted == v or wanted in judged.id(r).casefold()
            ]
            idle = set(judged.idle(page := rows[start : start + _PAGE]))
            cells = [
                (
                    r,
                    judged.id(r),
                    mark(
                        "nothing to check"
                        if r in idle and judged.verdicts[r] == "pass"
                        else judged.verdicts[r]
                    ),
                    figure_cells(judged, names, r),
                )
                for r in page
            ]
            more = more or len(rows) > start + _PAGE
            columns = [heading(rules, kind, name) for name in names]
            tables.append(
                {
                    "section": number,
                    "label": kind_label(rules, kind),
                    "columns": columns,
                    "rows": cells,
                    "count": len(rows),
                }
            )
        return {
            "tables": tables,
            "search": request.search,
            "start": start,
            "step": _PAGE,
            "more": more,
        }


def _download(result: Result, name: str, ending: str) -> Reply:
    if (form := SUFFIXES.get(f".{ending}")) is None:
        raise CapcodeError(f"there is no format {ending}", "Choose one from the list.")
    data = b"".join(render(result, form, Style()))
    mark_ = codecs.BOM_UTF8 if form == "csv" and not data.isascii() else b""
    return Reply(mark_ + data, filename=f"{name}.{ending}")
