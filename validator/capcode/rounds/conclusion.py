"""Concluding a round once it is judged: its grants, the fate of each decision, and what is open."""

from collections.abc import Iterable, Iterator, Mapping

from capcode.errors import Location, nearest
from capcode.evaluation.grants import Grants
from capcode.evaluation.round_facts import DecisionState, Matter, RoundFacts
from capcode.evaluation.verdicts import INPUT_TITLES, JudgedKind
from capcode.inputs.settings.decisions import Decision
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
    states = _states(intake.standing.placement, by_kind)

    def of_decisions(decisions: Iterable[Decision]) -> Iterator[Matter]:
        for made in decisions:
            if (state := (states | closings.states).get(made, "unmatched")) in (
                "unmatched",
                "lapsed",
            ):
                yield _idle_decision(intake, rules, made, state, closes=made in closings.own)

    # A decision may close the matter of another decision, so those that do are looked at last.
    last = [made for made in closings.own if made.rule == "decision"]
    about_decisions = list(of_decisions(made for made in intake.decisions if made not in last))
    closed |= {matter: made for matter in about_decisions if (made := closings.closing(matter))}
    found = [*about_decisions, *of_decisions(last), *found]
    still_open = [matter for matter in found if matter not in closed]
    for made in intake.decisions:
        rule = rules.rules.get(made.rule)
        if grants and rule and rule.entry.withholds == [] and states.get(made) == "applied":
            said = (
                f"the decision on {made.subject} changes no grant, since that check withholds none"
            )
            log.warn(said, made.location)
        if made.decided_on > intake.plan.as_of:
            log.warn(f"the decision on {made.subject} is dated after the round", made.location)
    if intake.plan.entry.final and still_open:
        log.weigh_open_matters(len(still_open), Location(intake.plan.source.name))
    states |= closings.states
    in_order = {made: states.get(made, "unmatched") for made in intake.decisions}
    return RoundFacts(grants, in_order, still_open, list(closed.items()))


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
    intake: Intake, rules: RuleSet, made: Decision, state: DecisionState, *, closes: bool
) -> Matter:
    """Enter a decision that had no effect in the account, and return its matter."""
    placement = intake.standing.placement
    places = placement.lapsed if state == "lapsed" else _all_places(placement)
    scopes = frozenset(target.scope for target, found in places.items() if made in found)
    if state == "lapsed":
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
    if made.rule in INPUT_TITLES and rule is None:
        return "the record has no finding of that name that a decision can settle"
    if rule is None or rule.role != "check":
        match = nearest(made.rule, [check.id for check in rules.ordered if check.role == "check"])
        return "no check has that name" + (f"; did you mean {match}?" if match else "")
    if rule.is_judgement:
        why = "that judgement does not apply to the record"
        return f"{why}; {_REFUSE_WHOLE}" if made.decision == "reject" else why
    if made.decision == "reject":
        return f"only a judgement can be rejected on; {_REFUSE_WHOLE}"
    return "the record does not fail that check"
