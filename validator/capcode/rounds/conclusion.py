"""Concluding a round once it is judged: its grants, the fate of each decision, and what is open."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date

from capcode.errors import Location, nearest, some
from capcode.evaluation.acceptances import Lapse
from capcode.evaluation.grants import Grants
from capcode.evaluation.round_facts import Matter, RoundFacts
from capcode.evaluation.verdicts import INPUT_TITLES, JudgedKind
from capcode.inputs.settings.decisions import EVERY_RECORD, Decision, DecisionState
from capcode.rounds.closing import Closings
from capcode.rounds.intake import Intake
from capcode.rounds.matters import Finder
from capcode.rounds.standing import Placement, Target, Unplaced
from capcode.rulebook.ruleset import RuleSet

_REFUSE_WHOLE = "to refuse the whole record, leave the rule blank"
_LAPSED = (
    "it has lapsed, since a later submission changed or added the record; if it holds "
    "for what now stands, name the latest folder in a column `submission`"
)


def conclude(intake: Intake, by_kind: Mapping[str, JudgedKind]) -> RoundFacts:
    """It also enters in the account whatever of this bars a pass."""
    rules, log = next(iter(by_kind.values())).evaluation.rules, intake.log
    grants, closings = grants_of(intake, by_kind), Closings(intake, rules)
    found = list(dict.fromkeys(Finder(intake, by_kind, grants).matters()))
    closed = {matter: made for matter in found if (made := closings.closing(matter))}
    lapses = {lapse.decision: lapse for judged in by_kind.values() for lapse in judged.lapses()}
    states = {made: lapse.state for made, lapse in lapses.items()}
    states |= _states(intake.standing.placement, by_kind)

    def of_decisions(decisions: Iterable[Decision]) -> Iterator[Matter]:
        for made in decisions:
            state = (states | closings.states).get(made, "unmatched")
            if state == "unmatched" and _is_for_any_that_arise(made, rules, intake):
                continue
            if state in ("unmatched", "lapsed", "expired"):
                lapse, closes = lapses.get(made), made in closings.own
                yield _idle_decision(intake, rules, made, state, lapse, closes=closes)

    # A decision may close the matter of another decision, so those that do are looked at last.
    last = [made for made in closings.own if made.rule == "decision"]
    about_decisions = list(of_decisions(made for made in intake.decisions if made not in last))
    closed |= {matter: made for matter in about_decisions if (made := closings.closing(matter))}
    found = [*about_decisions, *of_decisions(last), *found]
    found += _doubtful_decisions(intake)
    still_open = [matter for matter in found if matter not in closed]
    for made in intake.decisions:
        rule = rules.rules.get(made.rule)
        if grants and rule and rule.entry.withholds == [] and states.get(made) == "applied":
            said = (
                f"the decision on {made.subject} changes no grant, since that check withholds none"
            )
            log.warn(said, made.location)
    if intake.plan.entry.final and still_open:
        log.weigh_open_matters(len(still_open), Location(intake.plan.source.name))
    states |= closings.states
    in_order = {made: states.get(made, "unmatched") for made in intake.decisions}
    return RoundFacts(grants, in_order, still_open, list(closed.items()))


def _is_for_any_that_arise(made: Decision, rules: RuleSet, intake: Intake) -> bool:
    """Return whether it accepts a query or a judgement for every record, which none may need."""
    rule, is_placed = rules.rules.get(made.rule), made not in intake.standing.placement.unplaced
    accepts_all = made.record == EVERY_RECORD and made.decision == "accept"
    return accepts_all and is_placed and rule is not None and rule.awaits_decision


def _doubtful_decisions(intake: Intake) -> Iterator[Matter]:
    """Yield a matter for each decision that is applied, and whose date or sender is in doubt."""
    placement = intake.standing.placement
    received = (listed.received_on for listed in (intake.listed or {}).values())
    first = min(filter(None, received), default=date.min)
    for made in intake.decisions:  # of two decisions the later stands, so a date matters
        if not first <= made.decided_on <= intake.plan.as_of:
            when = "before any submission" if made.decided_on < first else "after the round"
            message = f"The decision on {made.subject} is dated {when}. Mend either date."
            yield Matter("decision", made.record, made.sender, message, made.location)
    for made, others in placement.in_doubt.items():
        scopes = (t.scope for t, found in _all_places(placement).items() if made in found)
        if touches := frozenset(intake.senders[scope].name for scope in scopes):
            message = (
                f"The decision on {made.subject} is applied to the record of {some(touches)}, but "
                f"what {some(intake.senders[scope].name for scope in sorted(others))} sent was "
                "not all read, and may have that ID too. Say whose it is in a column `sender`."
            )
            yield Matter("decision", made.record, None, message, made.location, touches)


def grants_of(intake: Intake, by_kind: Mapping[str, JudgedKind]) -> Grants | None:
    if (stage := intake.standing.stage) is None:
        return None
    case = next(iter(by_kind.values())).evaluation.case

    def sender_of(kind: str, row: int) -> str:
        return intake.senders[case.scope(kind, row)].name

    withdrawn = ((t.id, intake.senders[t.scope].name) for t in intake.standing.withdrawn)
    return Grants(stage, by_kind, sender_of, withdrawn)


def _states(
    placement: Placement, by_kind: Mapping[str, JudgedKind]
) -> dict[Decision, DecisionState]:
    """Give each decision on a record the strongest state that it has on any record."""
    effective = {made for judged in by_kind.values() for made in judged.decided.values()}
    states: dict[Decision, DecisionState] = {}
    for decisions in placement.superseded.values():
        states |= dict.fromkeys(decisions, "superseded")
    for target, decisions in placement.lapsed.items():
        moot = placement.on_whole(target) == "withdraw"
        states |= dict.fromkeys(decisions, "superseded" if moot else "lapsed")
    applied = list(placement.whole_withdrawals.values())
    applied += (made for decisions in placement.also_in_force.values() for made in decisions)
    for target, by_rule in placement.standing.items():
        for made in by_rule.values():
            if _takes_effect(placement, target, made, is_shown=made in effective):
                applied.append(made)
            elif placement.on_whole(target) == "withdraw":
                states.setdefault(made, "superseded")
    return states | dict.fromkeys(applied, "applied")


def _takes_effect(placement: Placement, target: Target, made: Decision, *, is_shown: bool) -> bool:
    reverses = any(
        other.rule == made.rule and other.decision != made.decision
        for other in placement.superseded.get(target, ())
    )
    if made.decision == "withdraw" or (reverses and not made.rule):
        return True
    return is_shown


def _idle_decision(
    intake: Intake,
    rules: RuleSet,
    made: Decision,
    state: DecisionState,
    lapse: Lapse | None,
    *,
    closes: bool,
) -> Matter:
    """Enter a decision that had no effect in the account, and return its matter."""
    placement = intake.standing.placement
    places = placement.lapsed if state == "lapsed" and not lapse else _all_places(placement)
    scopes = frozenset(target.scope for target, found in places.items() if made in found)
    if lapse:
        why, said = Unplaced(lapse.why, scopes), "is not applied"
    elif state == "lapsed":
        why, said = Unplaced(_LAPSED, scopes), "is not applied"
    elif closes:
        reason = "no such matter is open"
        if made.decision == "reject":
            reason = f"a matter can only be accepted; {_REFUSE_WHOLE}"
        why, said = (
            Unplaced(reason, None if made.decision == "reject" else frozenset()),
            "matches nothing",
        )
    else:
        found = Unplaced(_why_it_has_no_effect(made, rules, intake), scopes or None)
        why, said = placement.unplaced.get(made, found), "matches nothing"
    message = f"the decision on {made.subject} {said}: {why.why}"
    intake.log.weigh_unused_decision(message, made.location, would_reject=made.decision != "accept")
    touches = None if why.scopes is None else frozenset(intake.senders[s].name for s in why.scopes)
    stop = "" if message.endswith("?") else "."
    return Matter(
        "decision", made.record, made.sender, f"T{message[1:]}{stop}", made.location, touches
    )


def _all_places(placement: Placement) -> dict[Target, list[Decision]]:
    return {target: list(by_rule.values()) for target, by_rule in placement.standing.items()}


def _why_it_has_no_effect(made: Decision, rules: RuleSet, intake: Intake) -> str:
    """The reason that a decision which found its record changes nothing about it."""
    standing = intake.standing
    absent = (t for t in (*standing.dropped, *standing.silent) if t.id == made.record)
    if any(made in standing.placement.standing.get(target, {}).values() for target in absent):
        return "that record is not in what now stands"
    if not made.rule:
        return "there is nothing for it to reverse; name the rule that is accepted"
    rule = rules.rules.get(made.rule)
    if made.rule == "query" and rule is None:
        return "name the check that raised the query, as the report does"
    if made.rule in INPUT_TITLES and rule is None:
        return "the record has no finding of that name that a decision can settle"
    if rule is None or rule.role != "check":
        match = nearest(made.rule, [check.id for check in rules.ordered if check.role == "check"])
        return "no check has that name" + (f"; did you mean {match}?" if match else "")
    if rule.awaits_decision:
        why = "that judgement does not apply to the record"
        if rule.is_query:
            why = "the record has no such query"
        return f"{why}; {_REFUSE_WHOLE}" if made.decision == "reject" else why
    if made.decision == "reject":
        return f"only a judgement or a query can be rejected on; {_REFUSE_WHOLE}"
    return "the record does not fail that check"
