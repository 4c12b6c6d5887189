"""`prove`, and `diff --prove` with or without files."""

from collections.abc import Sequence
from functools import partial
from typing import Unpack

from capcode.api.arguments import Inputs
from capcode.api.comparisons import Options, both_results, check_halfway, side_requests
from capcode.api.running.job import open_job
from capcode.api.running.loop import run_without_files
from capcode.errors import CapcodeError
from capcode.files.this_run import one_run
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.proof.claims import Subject
from capcode.proof.paper import Paper
from capcode.proof.reaches import Reaches
from capcode.proof.results import SECONDS, Proof


@one_run()
def prove(
    claim: str,
    rules: str | None = None,
    *,
    from_rules: str | None = None,
    to_rules: str | None = None,
    assume: str | Sequence[str] = (),
    seconds: float = SECONDS,
    **options: Unpack[Options],
) -> Proof:
    """Decide a claim for every single record: under `rules`, or `from_rules` and `to_rules`."""
    others = ("from_tables", "to_tables", "from_references", "to_references")
    two = bool(from_rules or to_rules or any(options.get(key) for key in others))
    if rules and two:
        raise CapcodeError("the rules are given twice", "Give --rules, or --from and --to.")
    subject, account = _subject(rules or from_rules, to_rules, options, two=two)
    return Proof(subject, claim, [assume] if isinstance(assume, str) else assume, account, seconds)


@one_run()
def reaches(
    from_rules: str | None = None,
    to_rules: str | None = None,
    *,
    seconds: float = SECONDS,
    **options: Unpack[Options],
) -> Reaches:
    """Whether the verdict and each measure can rise or fall, by class. `seconds` is for each."""
    return Reaches(*_subject(from_rules, to_rules, options, two=True), seconds)


@one_run(has_sides=True)
def paper(
    submission: Inputs,
    from_rules: str | None = None,
    to_rules: str | None = None,
    *,
    seconds: float = SECONDS,
    **options: Unpack[Options],
) -> Paper:
    """A diff of these records, with what can happen to any record, and the redline."""
    requests = side_requests(submission, from_rules, to_rules, options)
    before, after = both_results(*requests)
    return Paper(before, after, partial(check_halfway, *requests), seconds)


def _subject(
    before: str | None, after: str | None, options: Options, *, two: bool
) -> tuple[Subject, ClosedAccount]:
    requests = side_requests(None, before, after, options)
    job = open_job(requests[0])
    sides = run_without_files(job, *requests)
    job.account.insist_on_everything()
    return Subject(*sides) if two else Subject(sides[0]), job.account.close()
