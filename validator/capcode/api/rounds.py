"""Running a round, and verifying its archive."""

import tempfile
from pathlib import Path

from capcode.api.arguments import PathLike
from capcode.api.checks import checked
from capcode.api.request import Archived, Request
from capcode.api.running.garbage_collection import rare_collection
from capcode.api.running.job import open_job
from capcode.errors import CapcodeError, Location
from capcode.files.reading import Input
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.rounds.archives.archive import RESULT, RULES, digest, read_json, unpack
from capcode.rounds.archives.verification import (
    Difference,
    Verification,
    file_differences,
    result_differences,
)
from capcode.rounds.results import RoundResult


def run_round(file: PathLike, archived: Archived | None = None) -> RoundResult:
    request = Request([file], archived=archived)
    job = open_job(request)
    if job.intake and isinstance(result := checked(job, request), RoundResult):
        return result
    if job.files.failures:
        raise job.files.failures[0]
    remedy = "A round is a YAML file with `round:`, `as_of:` and `submissions:`."
    raise CapcodeError("this is not a round file", remedy, Location(str(file)))


@rare_collection()
def verify(archive: PathLike) -> Verification:
    """Run an archived round again, on its own rules and files and no others."""
    at = Location(Path(archive).as_posix())
    with tempfile.TemporaryDirectory(prefix="capcode-") as scratch:
        folder = Path(scratch).resolve()
        manifest, found, folders = unpack(Path(archive), folder)
        archived = read_json(folder / RESULT, at)
        differences = list(file_differences(manifest.files, found))
        try:
            again = run_round(
                folders.locate(manifest.round), Archived(folders, folder / RULES)
            ).to_dict()
        except CapcodeError as error:
            said = str(error).replace(f"{folder}/", "")
            if not differences:
                raise CapcodeError("its round cannot be run", said, at) from None
            again = {"records": []}
            differences.append(Difference("the round", "ran", f"cannot be run: {said}"))
        else:
            differences += result_differences(archived, again)
    title = str(archived.get("round"))
    read = [Input(at.file, digest(Path(archive).read_bytes()), Path(archive))]
    return Verification(
        title, manifest.capcode, len(found), len(again["records"]), differences, ClosedAccount(read)
    )
