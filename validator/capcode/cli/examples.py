"""Saving the examples that a search or a proof has found."""

from pathlib import Path

from capcode.cli.output import put
from capcode.cli.streams import say
from capcode.proof.examples import ResultWithExamples
from capcode.reports.formats.saved_examples import saved_examples


def save_examples(result: ResultWithExamples, path: Path | None, *, force: bool) -> None:
    if path is None:
        return
    if not result.submission()["units"]:
        say(f"warning: {path} was not written, because there is no example to save")
        return
    for_excel = path.suffix.lower() == ".csv"
    put(saved_examples(result, path), path, force=force, for_excel=for_excel)
    say(f"Wrote {path}.")
