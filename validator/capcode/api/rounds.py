"""Running a round, from its own file or from its archive."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from capcode.api.arguments import PathLike
from capcode.api.checks import checked
from capcode.api.request import Archived, Request
from capcode.api.running.job import open_job
from capcode.errors import CapcodeError, Location, Notice
from capcode.evaluation.check_result import CheckResult
from capcode.files.this_run import count_as_input
from capcode.rounds.archives.archive import RESULT, RULES, Manifest, archive_in, read_json, unpack
from capcode.rounds.archives.verification import result_differences
from capcode.rounds.results import RoundResult


def run_round(request: Request) -> RoundResult:
    job = open_job(request)
    if job.intake and isinstance(result := checked(job, request), RoundResult):
        return result
    if job.files.failures:
        raise job.files.failures[0]
    remedy = "A round is a YAML file with `round:`, `as_of:` and `submissions:`."
    raise CapcodeError("this is not a round file", remedy, Location(str(request.inputs[0])))


class Opened(NamedTuple):
    """An archive that stands unpacked in a scratch folder."""

    manifest: Manifest
    digests: dict[str, str]
    report: dict[str, Any]
    request: Request
    """The request that runs its round on its own rules and files, and on no others."""
    folder: Path


@contextmanager
def opened_archive(archive: PathLike) -> Iterator[Opened]:
    count_as_input(Path(archive))
    with tempfile.TemporaryDirectory(prefix="capcode-") as scratch:
        folder = Path(scratch).resolve()
        manifest, digests, folders = unpack(Path(archive), folder)
        report = read_json(folder / RESULT, Location(Path(archive).as_posix()))
        request = Request(
            [folders.locate(manifest.round)], archived=Archived(folders, folder / RULES)
        )
        yield Opened(manifest, digests, report, request, folder)


def checked_as_published(request: Request) -> CheckResult:
    """Check a request. One that names an archive, or a folder of results, runs that round again."""
    only = request.inputs[0] if len(request.inputs) == 1 else None
    archive = archive_in(Path(only)) if isinstance(only, str | Path) else None
    if archive is None:
        return checked(open_job(request), request)
    for published in archive.parent.rglob("*") if archive != Path(str(only)) else ():
        count_as_input(published)
    with opened_archive(archive) as opened:
        own = opened.request
        result = run_round(replace(request, inputs=own.inputs, archived=own.archived))
        is_as_archived = not (request.rules or request.tables or request.references)
        if is_as_archived and any(result_differences(opened.report, result.to_dict())):
            said = (
                f"run again, this round differs from what capcode {opened.manifest.capcode} "
                "published, and is compared as it now runs; `verify` says how it differs"
            )
            warning = Notice(said, Location(archive.as_posix()), "warning")
            result.account = replace(result.account, notices=[warning, *result.account.notices])
    return result
