"""A request's files, opened, with the settings under which they are to be read."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from capcode.api.request import Request
from capcode.errors import CapcodeError
from capcode.evaluation.case import Case
from capcode.files.paths.round_folders import RoundFolders
from capcode.files.reading import Input, Log
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.submitted import SubmittedFiles
from capcode.inputs.settings.decisions import Waiver
from capcode.inputs.settings.project import Project, read_project
from capcode.rounds.detection import is_round_file

if TYPE_CHECKING:
    from capcode.rounds.intake import Intake


@dataclass(frozen=True)
class Job:
    account: Account
    project: Project
    files: SubmittedFiles
    named: Sequence[Path]
    """The files, folders and patterns that the request names."""
    as_of: date | None
    separately: bool
    waivers: Sequence[Waiver]
    settings: Sequence[Input] = ()
    """The project's own file, if it has one."""
    intake: "Intake | None" = None
    """The round's senders and decisions, or None if the input is not a round."""

    def with_waivers(self, case: Case) -> Case:
        """Give a case the job's waivers, and the day by which acceptances expire."""
        case.waivers = self.waivers
        case.day = self.as_of or (date.today() if any(w.expires for w in self.waivers) else None)
        return case

    @property
    def method(self) -> str | None:
        """The study's method, or None if the input is not a study."""
        return next((source.method for source in self.files.sources if source.method), None)


def open_job(request: Request) -> Job:
    named = [Path(item) for item in request.inputs if isinstance(item, str | os.PathLike)]
    if len(request.inputs) == len(named) == 1 and is_round_file(named[0]):
        job = _job_of_round(request, named[0])
    else:
        job = _job_of_files(request, named)
    _keep_studies_apart(job)
    return job


def _job_of_round(request: Request, path: Path) -> Job:
    """A round says everything for itself, so no project applies to it."""
    from capcode.rounds.opening import open_round

    account = Account()
    account.choices.add(request.columns, request.skip)
    files = SubmittedFiles(account)
    folders, pack = request.archived or (RoundFolders(path.parent), None)
    intake, project = open_round(path, files, folders, pack)
    as_of = request.as_of or intake.plan.as_of
    return Job(
        account,
        project,
        files,
        [path],
        as_of,
        separately=True,
        waivers=request.waivers,
        intake=intake,
    )


def _job_of_files(request: Request, named: Sequence[Path]) -> Job:
    settings = Log()
    project = read_project(request.config, settings)
    waivers, day = [*project.waivers, *request.waivers], request.as_of or date.today()
    in_force = [waiver for waiver in waivers if day <= (waiver.expires or day)]
    account = Account(notices=settings.notices, waivers=in_force)
    account.choices.add(project.columns, project.skip, project.folder)
    account.choices.add(request.columns, request.skip)
    files = SubmittedFiles(account)
    for item in request.inputs:
        files.open(item)
    account.inputs += settings.inputs
    separately = request.separately or project.separately
    return Job(account, project, files, named, request.as_of, separately, waivers, settings.inputs)


def _keep_studies_apart(job: Job) -> None:
    """A study that was only found in a folder is set aside. One that was named is an error."""
    sources = job.files.sources
    for study in [source for source in sources if source.method]:
        if len(sources) == 1 and not job.intake:
            return
        cause = "this is a study, and cannot be run together with other files"
        error = CapcodeError(cause, "Name it alone.", study.locate("method"))
        if study.path is None or study.path in job.named:
            raise error
        sources.remove(study)
        job.files.give_up(study, error)
