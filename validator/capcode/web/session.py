"""What every view needs: which files are submissions, the rules that hold, and their check."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Literal

from capcode.api.checks import checked
from capcode.api.request import Request
from capcode.api.running.job import open_job
from capcode.errors import CapcodeError
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.verdicts import JudgedKind
from capcode.files.reading import TREE_SUFFIXES
from capcode.files.sheets import Sheet
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import Heading, Source, open_source
from capcode.inputs.tables.factors import is_table
from capcode.rulebook.packs import Pack, default_pack
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.spec import load_rules
from capcode.web.auction import Auction
from capcode.web.choices import Choices, Rules, Target
from capcode.web.uploads import Uploads
from capcode.web.wording import Wording

Role = Literal["submission", "table", "both", "modification"]
"""A workbook is `both` if only some of its sheets are tables of factors."""
_UNREAL = ("invented", "illustrative")


class Session:
    def __init__(self, uploads: Uploads) -> None:
        self.uploads, self.auction = uploads, Auction.read(uploads.folder)
        self._versions: dict[str, str] = {}
        self._last: tuple[object, CheckResult] | None = None
        self._rules: dict[object, RuleSet] = {}
        self._roles: dict[object, Role] = {}
        self._headings: dict[object, Heading] = {}

    def look(self) -> None:
        """Take note of the files as they now stand. Another tab may have changed them."""
        self._versions = self.uploads.versions()

    def forget_check(self) -> None:
        self._last = None

    def headings(self) -> dict[str, Heading]:
        """Read what each YAML or JSON file says of its own rules and tables."""
        found = {}
        for name, version in self._versions.items():
            if name.lower().endswith(TREE_SUFFIXES):
                if (name, version) not in self._headings:
                    self._headings[name, version] = Heading()
                    with suppress(CapcodeError):  # the check says what is wrong with it
                        self._headings[name, version] = _heading(name)
                found[name] = self._headings[name, version]
        return found

    def chosen_rules(self, choices: Choices) -> tuple[str, Rules]:
        """Return the pack and the rules that hold: the page's, or else the files' own."""
        if choices.pack:
            return choices.pack, choices.rules
        for name, heading in self.headings().items():
            if heading.rules:
                return Rules.of(heading.rules, Path(name).parent)
        return default_pack(), Rules()

    def sides(self, choices: Choices) -> tuple[str, str]:
        pack, before = self.chosen_rules(choices)
        return before.spec(pack), (choices.to or before).spec(pack)

    def load(self, spec: str) -> RuleSet:
        own = [pair for pair in self._versions.items() if pair[0].split("/")[0] in spec]
        if (key := (spec, *own)) not in self._rules:
            self._rules[key] = load_rules(spec)
        return self._rules[key]

    def rules(self, choices: Choices) -> RuleSet:
        """Return the rules that hold, or the nearest that load. A check reports any fault."""
        pack, chosen = self.chosen_rules(choices)
        for spec in (chosen.spec(pack), pack):
            with suppress(CapcodeError):
                return self.load(spec)
        return self.load(default_pack())

    def wording(self, choices: Choices) -> Wording:
        return Wording([self.rules(choices)])

    def roles(self, choices: Choices) -> dict[str, Role]:
        pack, found = self.rules(choices).pack, {}
        as_uploaded = {step.file: step.before for step in reversed(self.uploads.steps)}
        for name, version in self._versions.items():
            if (key := (pack.id, name, as_uploaded.get(name, version))) not in self._roles:
                self._roles[key] = _role(pack, name)
            found[name] = self._roles[key]
        return found

    def files(self, choices: Choices) -> list[str]:
        """List the submissions: each file or folder that is not known to be something else."""
        roles = self.roles(choices)
        sides = (self.chosen_rules(choices)[1], choices.to or Rules())
        others = {name.removeprefix("./") for side in sides for name in side.modifications}
        others |= {
            *choices.references.values(),
            *(t for t in choices.tables if roles.get(t) != "both"),
        }
        own = (name for name, role in roles.items() if role in ("submission", "both"))
        return sorted({name.partition("/")[0] for name in own if name not in others})

    def is_real(self, choices: Choices, table: str) -> bool:
        entry = self.rules(choices).pack.entry.tables.get(table)
        return entry is None or entry.status not in _UNREAL

    def checked(self, choices: Choices) -> CheckResult:
        files, options = self.files(choices), choices.options()
        key = files, choices.spec, options, self._versions
        if self._last is None or self._last[0] != key:
            request = Request.of(files, **options)
            request = replace(request, rules=self.load(choices.spec) if choices.spec else None)
            self._last = key, checked(open_job(request), request)
        return self._last[1]

    def find(self, choices: Choices, target: Target) -> tuple[JudgedKind, int]:
        """Find a record where it was shown, or by its ID if it has moved."""
        result = self.checked(choices)
        if 0 <= target.section < len(result.sections):
            judged = result.sections[target.section]
            is_there = judged.kind == target.kind and 0 <= target.row < len(judged.verdicts)
            if is_there and judged.id(target.row) == target.record:
                return judged, target.row
        for judged, row in result.rows():
            if (judged.kind, judged.id(row)) == (target.kind, target.record):
                return judged, row
        raise CapcodeError(f"{target.record} is no longer there", "Go back to the results.")

    def target(self, choices: Choices, judged: JudgedKind, row: int) -> Target:
        file = judged.locate(row).file
        return Target(
            file=file,
            version=self._versions.get(file, ""),
            kind=judged.kind,
            row=row,
            record=judged.id(row),
            section=self.checked(choices).sections.index(judged),
        )

    def version(self, name: str) -> str:
        return self._versions.get(name, "")

    def whole_version(self) -> str:
        return hashlib.sha256(repr(self._versions).encode()).hexdigest()

    def insist_unchanged(self, target: Target) -> None:
        if self.version(target.file) != target.version:
            cause = (
                f"nothing was changed, because {target.file} is no longer as this page showed it"
            )
            raise CapcodeError(cause, "It may have changed in another tab. Look, and try again.")


def _heading(name: str) -> Heading:
    source = open_source(name, Account())
    heading = source.heading()
    if source.method and not heading.rules:
        return heading.model_copy(update={"rules": default_pack(source.method)})
    return heading


def _role(pack: Pack, name: str) -> Role:
    if name.lower().endswith((".yaml", ".yml")):
        with suppress(CapcodeError):
            pack.modification(name)
            return "modification"
    keys, extras = pack.entry.table_keys, pack.entry.table_extras
    with suppress(CapcodeError):
        source = open_source(name, Account())
        if is_table(source, keys, extras):
            return "table"
        count = len(source.sheets()) if keys and source.tree is None else 0
        alone = (replace(source, sheets=partial(_one_sheet, source, at)) for at in range(count))
        if count > 1 and any(is_table(sheet, keys, extras) for sheet in alone):
            return "both"
    return "submission"


def _one_sheet(source: Source, at: int) -> Sequence[Sheet]:
    return source.sheets()[at : at + 1]
