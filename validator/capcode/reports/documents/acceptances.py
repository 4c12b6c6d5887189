"""The acceptance that would answer a finding, written so that it can be pasted."""

import csv
import io
import json
from collections.abc import Iterator
from datetime import date

from capcode.evaluation.verdicts import Finding, JudgedKind
from capcode.inputs.settings.decisions import Waiver, values_text
from capcode.reports.documents.blocks import Line


def acceptance_lines(
    judged: JudgedKind, row: int, finding: Finding, *, in_round: bool
) -> Iterator[Line]:
    if (offer := finding.acceptance) is None:
        return
    place = "the file of decisions" if in_round else "capcode.toml"
    for lapse in judged.evaluation.acceptances.lapses(judged.kind, row, finding.rule):
        yield Line(f"An earlier acceptance does not hold: {lapse.why}.", depth=1)
    said = f"If it is right as it stands, whoever runs the check accepts it in {place}:"
    if finding.waiver:
        said = "That waiver holds whatever the values are. This one holds only for today's:"
    yield Line(said, "quiet", 1)
    day = judged.evaluation.case.day
    yield Line(_as_decision(offer, day) if in_round else as_waiver(offer), "paste", 2)


def as_waiver(offer: Waiver) -> str:
    """Write an acceptance as an entry of a project's file."""
    lines = ["[[waivers]]"]
    lines += (f"{key} = {_toml(getattr(offer, key))}" for key in ("rule", "record", "reason"))
    if offer.expires:
        lines.append(f"expires = {offer.expires}")
    pairs = (f"{_toml(name) if '.' in name else name} = {_toml(v)}" for name, v in offer.values)
    return "\n".join([*lines, f"values = {{{', '.join(pairs)}}}"])


def _as_decision(offer: Waiver, day: date | None) -> str:
    """Write an acceptance as a row of a file of decisions, under its header."""
    text = io.StringIO()
    row = {"record": offer.record, "rule": offer.rule, "decision": "accept", "reason": offer.reason}
    row |= {"decided_by": "The operator", "decided_on": str(day)}
    row["values"] = values_text(dict(offer.values))
    csv.writer(text, lineterminator="\n").writerows([row, row.values()])
    return text.getvalue().rstrip("\n")


def _toml(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)  # a JSON string is a TOML string too
