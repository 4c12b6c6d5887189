"""Running a round, and verifying its archive."""

import tempfile
from pathlib import Path

from capcode.api.arguments import PathLike
from capcode.api.checks import result_of
from capcode.api.running.collector import rare_collection
from capcode.api.running.job import Job
from capcode.errors import CapcodeError, Location
from capcode.files.paths.round_folders import Places
from capcode.files.reading import Input
from capcode.rounds.archive import RESULT, RULES, digest, read_json, unpack
from capcode.rounds.results import RoundResult
from capcode.rounds.verification import (
    Difference,
    Verification,
    file_differences,
    result_differences,
)


def run_round(
    file: PathLike, places: Places | None = None, pack: Path | None = None
) -> RoundResult:
    job = Job(file, places=places, pack=pack)
    result = result_of(job) if job.intake else None
    if not isinstance(result, RoundResult):
        for failure in job.failures:
            raise failure
        remedy = "A round is a YAML file with `round:`, `as_of:` and `submissions:`."
        raise CapcodeError("this is not a round file", remedy, Location(str(file)))
    return result


@rare_collection()
def verify(archive: PathLike) -> Verification:
    """Run an archived round again, on its own rules and files and no others."""
    at = Location(Path(archive).as_posix())
    with tempfile.TemporaryDirectory(prefix="capcode-") as scratch:
        folder = Path(scratch).resolve()
        manifest, found, places = unpack(Path(archive), folder)
        archived = read_json(folder / RESULT, at)
        differences = list(file_differences(manifest.files, found))
        try:
            again = run_round(places.locate(manifest.round), places, folder / RULES).to_dict()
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
        title, manifest.capcode, len(found), len(again["records"]), differences, read
    )
