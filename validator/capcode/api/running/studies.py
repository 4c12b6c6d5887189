"""Loading a study, either as the input of a run or as a table of factors that it derives."""

from collections.abc import Mapping

from capcode.api.request import Request
from capcode.api.running.job import Job
from capcode.errors import CapcodeError, Location, quoted, suggest
from capcode.evaluation.case import Case
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.tables import Tables
from capcode.inputs.accounting.account import Account
from capcode.inputs.accounting.closed import NOTHING_READ
from capcode.inputs.opening.sources import Source
from capcode.inputs.tables.factors import Key, read_table
from capcode.language.curves import Curve
from capcode.rulebook.ruleset import Needs, RuleSet
from capcode.studies.results import COLUMNS, DerateResult


def study_case(source: Source, rules: RuleSet, request: Request) -> Case:
    # Only studies need numpy.
    from capcode.studies.files import Workers
    from capcode.studies.loading import load_study

    method, pack = source.method or "", rules.pack
    if method not in pack.methods:
        cause = f"pack {pack.id} has no method {method}"
        raise CapcodeError(cause, suggest(method, pack.methods), source.locate("method"))
    workers = Workers(request.executor, request.progress)
    # Each side reads the files, so that its own account is complete.
    case = load_study(source, pack, rules.subject_kinds(method), workers)
    if case.engine and source.path:
        for its_pack, name, earlier in request.loaded_studies:
            if its_pack is pack and name == source.name and earlier.kinds == case.kinds:
                return earlier
        request.loaded_studies.append((pack, source.name, case))
    return case


class StudyAsTable:
    """A study that stands for a table, and derives its factors afresh under each rule set."""

    def __init__(self, job: Job, source: Source, rules: RuleSet, request: Request) -> None:
        self.method, self._name = source.method or "", source.name
        self._case = job.with_waivers(study_case(source, rules, request))
        self._derived: dict[str, Mapping[Key, Curve]] = {}
        if (own := source.heading().rules) and own not in (request.rules, rules.pack.id):
            reason = f"its own rules, {quoted(own)}, gave way to those of the run"
            source.log.set_aside("key", source.locate("rules"), reason, names=("rules",))
        result = self._result(rules)
        for notice in result.remarks:
            source.log.warn(notice.message, notice.location or Location(source.name))
        for record, finding in result.findings_behind():
            said = f"{record}: {finding.message} ({finding.citation}; {finding.rule})"
            if finding.outcome == "query":
                remedy = "`capcode derate` on the study says how to answer it."
                reason = f"its factors rest on an open query. {said}"
                source.log.bar("file", Location(source.name), reason, remedy)
            else:
                source.log.warn(said, Location(source.name))
        self._derived[self._settings(rules)] = self._curves_of(result)

    def needs(self, rules: RuleSet) -> Needs:
        kinds = self._case.kinds
        return Needs.joined(rules.checked(r).needs for r in rules.rules.values() if r.kind in kinds)

    def curves(self, rules: RuleSet) -> Mapping[Key, Curve]:
        settings = self._settings(rules)
        if settings not in self._derived:
            self._derived[settings] = self._curves_of(self._result(rules))
        return self._derived[settings]

    def _settings(self, rules: RuleSet) -> str:
        """Describe everything in the rules that the factors depend on."""
        needs = self.needs(rules)
        formulas = [(rules.rules[n].slot, rules.rules[n].effect) for n in sorted(needs.rules)]
        values = [(name, rules.parameters[name].effect) for name in sorted(needs.parameters)]
        return repr((formulas, values))

    def _result(self, rules: RuleSet) -> DerateResult:
        try:
            result = DerateResult(Evaluation(rules, self._case, Tables(rules.pack)), NOTHING_READ)
        except CapcodeError as error:
            raise error.at(Location(self._name)) from None
        if not result.factors:
            cause = f"the study gives no factors under {rules.id}"
            raise CapcodeError(cause, "`capcode derate` says why.", Location(self._name))
        return result

    def _curves_of(self, result: DerateResult) -> Mapping[Key, Curve]:
        rows = [
            {name: row[name] for name in COLUMNS if row[name] is not None}
            for row in result.table_rows(result.factors)
        ]
        pack = result.rules.pack
        table = Source(f"factors of {self._name}", pack.folder, Account(), {"factors": rows})
        return read_table(table, pack.entry.table_keys, self._name, pack.entry.table_extras)
