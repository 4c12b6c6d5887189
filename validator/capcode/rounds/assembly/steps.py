"""The steps that take a round from what its senders sent to the case that is checked."""

from collections.abc import Iterator, Sequence

from capcode.errors import CapcodeError
from capcode.evaluation.case import NOWHERE, Case
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.tables import Tables
from capcode.evaluation.verdicts import OPERATORS_VALUE, REJECTED
from capcode.inputs.records.store import Remark
from capcode.inputs.records.submissions import Submission
from capcode.inputs.settings.senders import PARTICIPANT
from capcode.language.values import Gap, Value
from capcode.rounds.assembly.amendments import apply_amendments, take_out
from capcode.rounds.assembly.deciding import Candidates, Placer
from capcode.rounds.assembly.history import (
    History,
    NewSubmission,
    absent,
    arrivals,
    case_of,
    memberships,
)
from capcode.rounds.assembly.operators_values import (
    apply_fixed,
    apply_held,
    mark_future_dates,
    read_held,
)
from capcode.rounds.assembly.ownership import (
    Ownership,
    exclusive_kinds,
    loose,
    mark_clashes,
    participant_of,
)
from capcode.rounds.closing import Closings
from capcode.rounds.intake import Intake
from capcode.rounds.standing import Placement, Target
from capcode.rulebook.fields import blank
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.stages import choose_stage

_ENDED = ("reject", "withdraw")


class Assembly:
    """It fills in `intake.standing` as it goes."""

    def __init__(
        self,
        intake: Intake,
        rules: RuleSet,
        tables: Tables,
        sent: Submission,
        new_submission: NewSubmission,
    ) -> None:
        """Read the rest of the operator's files. The caller then finishes the account's reading."""
        self.intake, self.rules, self.tables, self.sent = intake, rules, tables, sent
        self.standing, self.main = intake.standing, rules.subject(None)[0]
        plan = intake.plan
        self.standing.stage = choose_stage(rules, plan.entry.stage, plan.source.locate("stage"))
        self.held = Case(sent.kinds, {self.main: read_held(intake, rules)}).share_values()
        self.entered = new_submission(intake.log)
        for name in plan.entry.entered:
            self.entered.read(intake.open(name), 0)
        for submission in (sent, self.entered):
            apply_fixed(intake, submission.records)
        intake.files_with_records = set(case_of(sent).files())
        arrived = arrivals(intake, case_of(sent)) if len(plan.entry.submissions) > 1 else {}
        before_replies = memberships(case_of(sent)) if plan.entry.amendments else set()
        amended = apply_amendments(intake, sent)
        self.history = History(intake, new_submission, sent)
        self.history.changed |= amended
        if earlier := self.history.memberships | before_replies:
            self.standing.left_groups = sorted(earlier - memberships(case_of(sent)))
        self.history.arrived = arrived | self.history.arrived
        self.ownership = Ownership(
            intake, rules, sent, self.held.records[self.main], tables.consulted(rules)
        )
        self.standing.stated = self.ownership.stated

    @property
    def is_empty(self) -> bool:
        known = self.entered.size or self.held.size(self.main) or self.history.dropped
        return not (self.sent.size or known)

    def case(self) -> Case:
        self._add_entered()
        heard = {scope for scopes in self.sent.scopes.values() for scope in scopes}
        self.standing.active = self.intake.find_active_senders(heard)
        unsent = self._lay_operators_rows()
        first = case_of(self.sent).share_values()
        self._mark_unheld(first)
        if stage := self.standing.stage:
            mark_future_dates(self.sent.records[self.main], stage, self.intake.plan.as_of)
        self._ungroup_unconcerned(first)
        first = case_of(self.sent)  # some records have left their groups
        self._decide(first, unsent)
        self._add_unsent(unsent)
        self._take_out_withdrawn()
        self.sent.finish(apart=True)
        case = case_of(self.sent).share_values()
        self.standing.clashes = list(mark_clashes(self.intake, case))
        self._mark_groups_with_silent_members(case, unsent)
        case.held = dict(self._operators_fields(case))
        self._lay_decisions(case)
        return case

    def _operators_fields(self, case: Case) -> Iterator[tuple[tuple[str, int], set[str]]]:
        """Yield each record's place, with the fields whose values the operator gave."""
        held = self.held.records[self.main]
        held_rows = {self.held.id(self.main, row): row for row in range(held.size)}
        entered = set(self.standing.entered)
        for row in range(case.size(self.main)):
            target, names = Target.at(case, self.main, row), set(self.intake.plan.entry.fixed)
            if target in entered:
                names.update(held.fields)
            elif target in self.standing.from_held:
                names.update(held.row(held_rows[target.id]))
            yield (self.main, row), names

    def _add_entered(self) -> None:
        """Give each entered record to its participant's sender. A linked one goes with its unit."""
        entered = case_of(self.entered)
        scopes: dict[str, list[int]] = {}
        for kind, records in self.entered.records.items():
            scopes[kind] = [
                self._scope_of_entered(entered, kind, r, scopes) for r in range(records.size)
            ]
            self.sent.records[kind].take(records, range(records.size))
            self.sent.scopes[kind] += scopes[kind]
            found = enumerate(scopes[kind])
            self.standing.entered += (Target(s, kind, entered.id(kind, row)) for row, s in found)

    def _scope_of_entered(
        self, entered: Case, kind: str, row: int, scopes: dict[str, list[int]]
    ) -> int:
        records = entered.records[kind]
        if participant := participant_of(records, row):
            return self.ownership.scope_for(participant)
        for link in entered.kinds[kind].links:
            if link in scopes and (owner := entered.owners(kind, link)[row]) != NOWHERE:
                return scopes[link][owner]
        cause = "it is not known whose record this is, and so whose letter it joins"
        raise CapcodeError(cause, f"Give it a {PARTICIPANT}.", records.locate(row))

    def _lay_operators_rows(self) -> dict[Target, int]:
        """Hold each record to its sender and its held row, and return the held rows left over."""
        records, held = self.sent.records[self.main], self.held.records[self.main]
        case = case_of(self.sent)
        held_rows = {self.held.id(self.main, row): row for row in range(held.size)}
        unsent = dict(held_rows)
        for row, scope in enumerate(self.sent.scopes[self.main]):
            target = Target.at(case, self.main, row)
            claim = self.standing.claims[target] = self.ownership.claim(records, row, scope)
            if claim == "false":
                if self.intake.listed is not None or target.id in held_rows:
                    self.ownership.mark_false_claim(records, row)
            elif target.id in held_rows:
                unsent.pop(target.id, None)
                self.standing.from_held[target] = apply_held(
                    records, row, held, held_rows[target.id], self.standing.stage
                )
            self.ownership.hold_to_sender(records, row, scope)
        return self._give_senders(unsent)

    def _give_senders(self, unsent: dict[str, int]) -> dict[Target, int]:
        """Give each unsent row to the sender of its other tranches, or of its participant."""
        key, held = self.sent.kinds[self.main].key[0], self.held.records[self.main]
        of_unit = {t.id.partition("/")[0]: t.scope for t in self.standing.from_held}
        found = {}
        for name, row in unsent.items():
            if (scope := of_unit.get(name.partition("/")[0])) is None:
                whose = self.ownership.registered_to(held.columns[key][row])
                scope = self.ownership.scope_for(whose or name.partition("/")[0])
            found[Target(scope, self.main, name)] = row
        return found

    def _concerned(self, case: Case) -> Sequence[Value]:
        stage = self.standing.stage
        if stage is None or stage.concerns is None:
            return [True] * case.size(self.main)
        return Evaluation(self.rules, case, self.tables).formula(self.main, stage.concerns)

    def _mark_unheld(self, case: Case) -> None:
        """At a stage that concerns only some records, it is the operator who says which."""
        stage, records = self.standing.stage, self.sent.records[self.main]
        if not (self.intake.plan.entry.held and stage and stage.concerns):
            return
        key = self.sent.kinds[self.main].key
        grouping = {n for k in self.sent.kinds.values() if k.group == self.main for n in k.key}
        names = " and the ".join(self.rules.label(self.main, name) for name in key)
        for row, concerned in enumerate(self._concerned(case)):
            target = Target.at(case, self.main, row)
            if target in self.standing.from_held:
                continue
            for name in grouping.difference(key):  # so that it makes up for no other member
                records.columns[name][row] = blank(name)
            if concerned is not False and self.standing.claims[target] != "false":
                message = (
                    f"The operator holds no record {target.id} for this stage. Check the {names}."
                )
                records.remark(row, Remark(OPERATORS_VALUE, "fail", message, key[0]))

    def _ungroup_unconcerned(self, case: Case) -> None:
        """A unit that the stage does not concern neither helps nor harms those that it does."""
        if self.standing.stage is None or self.standing.stage.concerns is None:
            return
        groups = (case.kinds[kind] for kind in exclusive_kinds(case))
        names = {name for group in groups if group.group == self.main for name in group.key}
        columns = self.sent.records[self.main].columns
        for row, concerned in enumerate(self._concerned(case)):
            if concerned is False:
                for name in names.difference(case.kinds[self.main].key):
                    columns[name][row] = blank(name)

    def _decide(self, case: Case, unsent: dict[Target, int]) -> None:
        current, members = [], {}
        for kind, row, target in _places(case):
            current.append(target)
            if (root := case.root(kind)) != kind:
                members[target] = [Target.at(case, root, r) for r in case.rows_within(kind, row)]
        dropped = {
            t: was for t, was in self.history.dropped.items() if t not in self.standing.entered
        }
        absentees, history = {**dropped, **unsent}, self.history
        known = Candidates(current, members, absentees, history.changed, history.arrived)
        placer, closings = Placer(self.intake, self.rules, known), Closings(self.intake, self.rules)
        unread = closings.unread_senders()
        placement = placer.place(closings.others, unread)
        if unread & (gone := self._wholly_withdrawn(placement, current, list(dropped))):
            placement = placer.place(closings.others, unread - gone)
            gone = self._wholly_withdrawn(placement, current, list(dropped))
        senders = [self.intake.senders[scope] for scope in gone]
        self.intake.log.excuse(lambda file: self.intake.owner(file) in senders)
        self.standing.placement = placement
        for target, was in dropped.items():
            is_withdrawn = placement.on_whole(target) == "withdraw"
            if not is_withdrawn:
                self.standing.dropped[target] = was
            elif target not in unsent:
                self.standing.withdrawn[target] = was

    def _wholly_withdrawn(
        self, placement: Placement, current: Sequence[Target], dropped: Sequence[Target]
    ) -> set[int]:
        """Find the senders from whom nothing more is wanted, whatever they sent last."""
        staying = (t for t in (*current, *dropped) if placement.on_whole(t) != "withdraw")
        only_dropped = {t.scope for t in dropped} - {t.scope for t in current}
        asked = only_dropped.union(placement.whole_withdrawals)
        return asked - {target.scope for target in staying if target.kind == self.main}

    def _add_unsent(self, unsent: dict[Target, int]) -> None:
        """Bring in the held rows that are decided, or are tranches of a unit that was sent."""
        held, concerned = self.held.records[self.main], self._concerned(self.held)
        sent_units = {(t.scope, t.id.partition("/")[0]) for t in self.standing.from_held}
        for target, row in unsent.items():
            is_expected = concerned[row] is not False
            decided = is_expected and self.standing.placement.on_whole(target) in _ENDED
            if is_expected and not decided:
                self.standing.silent[target] = absent(self.held, row)
            if decided or (target.scope, target.id.partition("/")[0]) in sent_units:
                self.sent.records[self.main].take(held, [row])
                self.sent.scopes[self.main].append(target.scope)
                self.standing.from_held[target] = set(held.row(row))
                self.standing.claims[target] = self.ownership.claim(held, row, target.scope)
                if target.scope not in self.standing.active:
                    self.standing.active.append(target.scope)

    def _take_out_withdrawn(self) -> None:
        """Take out what is withdrawn, and what links to it, unless the stage keeps it."""
        stage, placement = self.standing.stage, self.standing.placement
        if not placement.standing or (stage and stage.counts_as):
            return
        case = case_of(self.sent)
        gone: dict[str, set[int]] = {}
        for kind, records in self.sent.records.items():
            rows = range(records.size)
            gone[kind] = {
                r for r in rows if placement.on_whole(Target.at(case, kind, r)) == "withdraw"
            }
            for link in gone.keys() & case.kinds[kind].links:
                gone[kind] |= {r for r in rows if case.owners(kind, link)[r] in gone[link]}
        for row in sorted(gone[self.main]):
            self.standing.withdrawn[Target.at(case, self.main, row)] = absent(case, row)
        for kind, rows_gone in gone.items():
            if rows_gone:
                take_out(self.sent, kind, rows_gone)

    def _mark_groups_with_silent_members(self, case: Case, unsent: dict[Target, int]) -> None:
        """A group is not judged on only those of its members that chose to report."""
        stage = self.standing.stage
        if stage is None or stage.concerns is None:
            return
        present = {Target.at(case, self.main, row) for row in range(case.size(self.main))}
        silent = [unsent[target] for target in self.standing.silent if target not in present]
        for kind in exclusive_kinds(case):
            if case.kinds[kind].group == self.main:
                owners = (self.held.owners(self.main, kind)[row] for row in silent)
                short = {loose(self.held.id(kind, owner)) for owner in owners if owner != NOWHERE}
                for row in range(case.size(kind)):
                    if loose(case.id(kind, row)) in short:
                        message = "The operator's records give it a member that was not reported."
                        remark = Remark(OPERATORS_VALUE, "missing_input", message)
                        case.remarks.setdefault((kind, row), []).append(remark)
                        self._leave_unknown(case, kind, row)

    def _leave_unknown(self, case: Case, kind: str, row: int) -> None:
        """A sum over only some of the members would be a wrong figure."""
        gap = Gap("missing", "a member was not reported")
        for figure in self.rules.figures(kind):
            if self.rules.checked(figure).body.type.base == "number":
                place = kind, figure.name
                case.pins = {**case.pins, place: {**case.pins.get(place, {}), row: gap}}

    def _lay_decisions(self, case: Case) -> None:
        standing, counted_as = self.standing.placement.standing, []
        if not standing:
            return
        for kind, row, target in _places(case):
            if made := standing.get(target):
                case.decisions[kind, row] = list(made.values())
            whole = self.standing.placement.on_whole(target)
            if whole == "reject":
                remark = Remark(REJECTED, "fail", "The whole of it is refused.")
                case.remarks.setdefault((kind, row), []).append(remark)
            if whole in _ENDED and kind == self.main:
                counted_as.append(row)
        if counted_as and self.standing.stage:
            self._count_as_the_stage_says(case, counted_as)

    def _count_as_the_stage_says(self, case: Case, rows: Sequence[int]) -> None:
        assert self.standing.stage is not None
        evaluation, columns = (
            Evaluation(self.rules, case, self.tables),
            case.records[self.main].columns,
        )
        terms = self.standing.stage.counts_as.items()
        found = {name: evaluation.formula(self.main, term) for name, term in terms}
        pins, changed = {}, {row: found.keys() - columns.keys() for row in rows}
        for name, values in found.items():
            if name not in columns:
                pins[self.main, name] = {row: values[row] for row in rows}
                continue
            for row in rows:
                if type(columns[name][row]) is Gap:
                    columns[name][row] = values[row]
                    changed[row].add(name)
        case.pins = {**case.pins, **pins}
        case.counted_as = {(self.main, row): names for row, names in changed.items()}


def _places(case: Case) -> Iterator[tuple[str, int, Target]]:
    for kind in case.reported():
        for row in range(case.size(kind)):
            yield kind, row, Target.at(case, kind, row)
