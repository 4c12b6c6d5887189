"""Open matters: what the operator must still look at before a round is final."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from capcode.errors import Location, some
from capcode.evaluation.grants import Grants
from capcode.evaluation.round_facts import Matter, What
from capcode.evaluation.verdicts import JudgedKind
from capcode.files.cells import fold
from capcode.inputs.records.store import Records
from capcode.inputs.settings.senders import PARTICIPANT
from capcode.language.values import Gap, Value, display
from capcode.rounds.assembly.ownership import exclusive_kinds, loose
from capcode.rounds.closing import unread_matter
from capcode.rounds.intake import Intake
from capcode.rounds.standing import Target
from capcode.rulebook.stages import expectation


class Finder:
    """It finds every matter but those about decisions, which depend on what the others close."""

    def __init__(
        self, intake: Intake, by_kind: Mapping[str, JudgedKind], grants: Grants | None
    ) -> None:
        self.intake, self.by_kind, self.grants = intake, by_kind, grants
        self.standing = intake.standing
        self.evaluation = next(iter(by_kind.values())).evaluation
        self.case, self.rules = self.evaluation.case, self.evaluation.rules

    def matters(self) -> Iterator[Matter]:
        yield from self._unread()
        yield from self._participants()
        yield from self._late()
        yield from self._not_saved()
        yield from self._not_applied()
        yield from self._dropped()
        yield from self._amended()
        yield from self._left_ended_groups()
        yield from self._clashes()
        yield from self._similar_ids()
        yield from self._other_stages()
        yield from self._judgements()
        yield from self._queries()
        yield from self._undetermined()

    def _of_sender(
        self, what: What, scope: int, record: str | None, message: str, at: Location | None = None
    ) -> Matter:
        name = self.intake.senders[scope].name
        return Matter(what, record, name, message, at, frozenset([name]))

    def _of_record(self, what: What, kind: str, row: int, message: str) -> Matter:
        case = self.case
        scope, at = case.scope(kind, row), case.locate(kind, row)
        return self._of_sender(what, scope, case.id(kind, row), message, at)

    def _unread(self) -> Iterator[Matter]:
        intake, log = self.intake, self.intake.log
        yield from (unread_matter(intake, entry) for entry in log.blocking)
        for at, path in dict.fromkeys(log.skipped):
            sender = intake.owner(at.file)
            scope = intake.senders.index(sender) if sender else None
            if scope in self.standing.placement.whole_withdrawals:
                continue
            if path is None or log.may_hold_records(path):
                message = f"{at} is set aside by `skip:`, and may hold records."
                if scope is None:
                    yield Matter("unread", None, None, message, at, self._senders_of_file(at.file))
                else:
                    yield self._of_sender("unread", scope, None, message, at)

    def _senders_of_file(self, file: str) -> frozenset[str] | None:
        """A skipped file in an inbox touches its namesake, and one of the operator's, everyone."""
        if file in {entry.file for entry in self.intake.log.inputs}:
            return None
        name = file.rpartition("/")[2]
        scopes = map(self.intake.scope_named, (name, name.rpartition(".")[0]))
        return frozenset(self.intake.senders[s].name for s in scopes if s is not None)

    def _participants(self) -> Iterator[Matter]:
        for scope in self._present_senders():
            sender = self.intake.senders[scope]
            stated, listing = self.standing.stated.get(scope, []), self.intake.listing(sender)
            listed = set(map(loose, listing.participants if listing else ()))
            if self.intake.listed is not None and listing is None:
                message = f"{sender.name} is not in the list of senders."
                yield self._of_sender("participants", scope, None, message)
            elif len(named := set(map(loose, stated))) > 1 and not named <= listed:
                message = (
                    f"{sender.name} sent records of {some(stated)}, who would all get one letter. "
                    "Give each its own file or folder, or list them for it under `senders:`."
                )
                yield self._of_sender("participants", scope, None, message)

    def _late(self) -> Iterator[Matter]:
        if (closes := self.intake.plan.closes) is None:
            return
        if closes > (as_of := self.intake.plan.as_of):
            message = f"The round is dated {as_of}, and does not close until {closes}. Check both."
            yield Matter(
                "late", None, None, message, self.intake.plan.source.locate("closes"), None
            )
        for scope in self._present_senders():
            listing = self.intake.listing(self.intake.senders[scope])
            if listing is None or listing.received_on is None:
                message = f"It may have come after {closes}: `senders:` gives no received_on."
                yield self._of_sender("late", scope, None, message)
            elif listing.received_on > closes:
                message = (
                    f"It was received on {listing.received_on}, and the round closed on {closes}. "
                    "To refuse it, reject the sender's record * with a blank rule."
                )
                yield self._of_sender("late", scope, None, message)

    def _present_senders(self) -> list[int]:
        """List the senders of files, but for any whose records are all withdrawn or rejected."""
        placement, main = self.standing.placement, self.case.main
        targets = [Target.at(self.case, main, row) for row in range(self.case.size(main))]
        decided = {t.scope for t in (*targets, *self.standing.withdrawn) if placement.on_whole(t)}
        staying = {t.scope for t in targets if placement.on_whole(t) in (None, "accept")}
        gone = decided.union(placement.whole_withdrawals) - staying
        active = (scope for scope in self.standing.active if scope not in gone)
        return [scope for scope in active if self.intake.senders[scope].submissions]

    def _not_saved(self) -> Iterator[Matter]:
        for listed in (self.intake.listed or {}).values():
            scope = self.intake.scope_named(listed.sender)
            if listed.received_on and (scope is None or not self.intake.senders[scope].submissions):
                message = f"It was received on {listed.received_on}, and no folder has its files."
                yield Matter(
                    "not-applied", None, listed.sender, message, None, frozenset([listed.sender])
                )

    def _not_applied(self) -> Iterator[Matter]:
        said = set()
        for target, held in self.standing.silent.items():
            said.add(loose(target.id.partition("/")[0]))
            message = f"{target.id} is in {held.location.file}, and nobody sent it."
            yield self._unsent(target.id, held.values.get(PARTICIPANT), message, held.location)
        for kind, reference in self.case.references.items():
            records = reference.records
            for row in self._expected_and_unmatched(kind, records):
                name = "/".join(
                    display(records.columns[n][row]) for n in self.rules.matched_by(kind)
                )
                if loose(name) not in said:
                    said.add(loose(name))
                    at = records.locate(row)
                    where = ", with ".join([at.file, *_sizes(records, row)])
                    message = f"{name} is in {where}, and nobody sent it."
                    yield self._unsent(name, records.row(row).get(PARTICIPANT), message, at)

    def _expected_and_unmatched(self, kind: str, records: Records) -> Iterator[int]:
        stage, at_stages = self.standing.stage, self.rules.declared[kind].expected_at
        test = expectation(self.rules, kind)
        if test is None or (stage and at_stages and stage.name not in at_stages):
            return
        case, main, names = self.case, self.case.main, self.rules.matched_by(kind)
        columns = [case.field(main, name) for name in names]
        sent = {
            _key(column[row] for column in columns)
            for row in range(case.size(main))
            if self.standing.claims.get(Target.at(case, main, row)) != "false"
        }
        for target, was in self.standing.withdrawn.items():
            if self.standing.claims.get(target) != "false":
                sent.add(_key(was.values[name] for name in names))
        for row, expected in enumerate(self.evaluation.formula(kind, test)):
            if expected is not False and _key(records.columns[n][row] for n in names) not in sent:
                yield row

    def _unsent(self, name: str, participant: Any, message: str, at: Location) -> Matter:
        """Only the operator's list gives its sender, but it touches any letter that names it."""
        intake = self.intake
        if not isinstance(participant, str):
            having = self._scopes_with_id(name)
            touches = frozenset(intake.senders[scope].name for scope in having) if having else None
            return Matter("not-applied", name, None, message, at, touches)
        listings = (intake.listed or {}).values()
        listed = [s.sender for s in listings if loose(participant) in map(loose, s.participants)]
        stating = [
            intake.senders[scope].name
            for scope, stated in self.standing.stated.items()
            if intake.listed is None and loose(participant) in map(loose, stated)
        ]
        sender = listed[0] if len(listed) == 1 else None
        return Matter("not-applied", name, sender, message, at, frozenset([*listed, *stating]))

    def _scopes_with_id(self, name: str) -> set[int]:
        places = ((k, row) for k in exclusive_kinds(self.case) for row in range(self.case.size(k)))
        return {self.case.scope(*at) for at in places if loose(self.case.id(*at)) == loose(name)}

    def _dropped(self) -> Iterator[Matter]:
        for target, was in self.standing.dropped.items():
            message = f"{target.id} was in {was.location.file}, and is not in what was sent later."
            yield self._of_sender("dropped", target.scope, target.id, message, was.location)

    def _amended(self) -> Iterator[Matter]:
        for target, (at, blanked) in self.standing.amended.items():
            if self.standing.placement.on_whole(target) in ("reject", "withdraw"):
                continue
            message = (
                f"{target.id} is in an amendment, and replaces no earlier record. Check its ID."
            )
            if blanked:
                labels = some((self.rules.label(target.kind, name) for name in blanked), 12)
                message = (
                    f"The amendment of {target.id} leaves out what was given before: {labels}."
                )
            yield self._of_sender("amended", target.scope, target.id, message, at)

    def _left_ended_groups(self) -> Iterator[Matter]:
        """A unit must not escape a decision on its group by changing a cell."""
        placement, case = self.standing.placement, self.case
        ended = {
            (target.scope, made.record)
            for target, by_rule in placement.standing.items()
            for made in (*by_rule.values(), *placement.also_in_force.get(target, ()))
            if made.decision != "accept" and not made.rule
        }
        present = {Target.at(case, case.main, row) for row in range(case.size(case.main))}
        for target, group in self.standing.left_groups:
            is_undecided = target in present and placement.on_whole(target) is None
            if is_undecided and (group.scope, group.id) in ended:
                message = (
                    f"{target.id} was in {group.id}, which is rejected or withdrawn. A later "
                    "submission took it out, so that decision does not reach it."
                )
                yield self._of_sender("amended", target.scope, target.id, message)

    def _clashes(self) -> Iterator[Matter]:
        for clash in self.standing.clashes:
            message = f"{clash.id} is used by {some(clash.senders)}, so it fails for each of them."
            yield Matter("clash", clash.id, None, message, None, frozenset(clash.senders))

    def _similar_ids(self) -> Iterator[Matter]:
        case = self.case
        spellings: dict[str, dict[str, str]] = defaultdict(dict)
        places = []
        for kind in exclusive_kinds(case):
            for row, name in enumerate(case.field(kind, case.kinds[kind].key[0])):
                if isinstance(name, str):
                    places.append((kind, row, name))
                    sender = self.intake.senders[case.scope(kind, row)].name
                    spellings[fold(name)].setdefault(loose(name), f"{name} of {sender}")
        for name, at in self._operators_ids():
            spellings[fold(name)].setdefault(loose(name), f"{name} in {at.file}")
        seen = set()
        for kind, row, name in places:
            others = [said for key, said in spellings[fold(name)].items() if key != loose(name)]
            if others and (key := (case.scope(kind, row), name)) not in seen:
                seen.add(key)
                message = f"{name} differs only in punctuation from {some(others)}."
                at = case.locate(kind, row)
                yield self._of_sender("similar-id", case.scope(kind, row), name, message, at)

    def _operators_ids(self) -> Iterator[tuple[str, Location]]:
        key = self.case.kinds[self.case.main].key[0]
        for kind, reference in self.case.references.items():
            if key in self.rules.matched_by(kind):
                at = Location(reference.name)
                yield from ((display(name), at) for name in reference.records.columns[key])
        for row in self.standing.silent.values():
            yield display(row.values[key]), row.location

    def _other_stages(self) -> Iterator[Matter]:
        stage = self.standing.stage
        if stage is None or self.intake.plan.entry.stage is not None:
            return
        for kind, judged in self.by_kind.items():
            for row in judged.troubled():
                unmet = (f for f in judged.problems(row) if f.outcome != "warn")
                rules = filter(None, (self.rules.rules.get(finding.rule) for finding in unmet))
                if other := next((rule for rule in rules if not stage.takes_in(rule)), None):
                    message = (
                        f"The check “{other.title}” is not met, and is of {other.entry.stage}. "
                        f"The round names no `stage:`, so it is taken as {stage.name}."
                    )
                    yield self._of_record("stage", kind, row, message)

    def _judgements(self) -> Iterator[Matter]:
        stage = self.standing.stage
        for kind, judged in self.by_kind.items():
            for check in judged.checks:
                if check.is_judgement and (stage is None or stage.takes_in(check)):
                    about = check.title[:1].lower() + check.title[1:]
                    message = f"Decide {check.id}: whether {about}."
                    for row in self.evaluation.undecided(check):
                        if not self._has_ended(kind, row):
                            yield self._of_record("judgement", kind, row, message)

    def _queries(self) -> Iterator[Matter]:
        stage = self.standing.stage
        for kind, judged in self.by_kind.items():
            for row in sorted(judged.queried):
                if self._has_ended(kind, row):
                    continue
                for finding in judged.problems(row):
                    rule = self.rules.rules.get(finding.rule)
                    is_of_stage = rule is None or stage is None or stage.takes_in(rule)
                    if finding.outcome == "query" and is_of_stage:
                        answer = f"Have it corrected, or accept {finding.rule}."
                        yield self._of_record("query", kind, row, f"{finding.message} {answer}")

    def _has_ended(self, kind: str, row: int) -> bool:
        """Return whether a record, or every member of a group, is rejected or withdrawn."""
        case = self.case
        members = (Target.at(case, case.root(kind), each) for each in case.rows_within(kind, row))
        return all(self.standing.placement.on_whole(t) in ("reject", "withdraw") for t in members)

    def _undetermined(self) -> Iterator[Matter]:
        if self.grants is None:
            return
        for record in self.grants.records:
            if record.determination == "undetermined" and record.row is not None:
                if all(g.is_queried for g in record.grants.values() if g.value is None):
                    continue  # each query is a matter of its own
                reasons = (grant.why for grant in record.grants.values() if grant.value is None)
                message = f"Its grant is not known: {'; '.join(dict.fromkeys(reasons))}."
                yield self._of_record("undetermined", record.kind, record.row, message)


def _key(values: Iterable[Value]) -> tuple[str, ...]:
    return tuple("" if type(value) is Gap else loose(display(value)) for value in values)


def _sizes(records: Records, row: int) -> Iterator[str]:
    for name, value in records.row(row).items():
        if unit := records.fields[name].unit:
            yield f"{display(value)} {unit}"
