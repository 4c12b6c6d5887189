"""Recognising a round file, and opening every file that it leads to."""

from pathlib import Path

from capcode.files.paths.round_folders import RoundFolders
from capcode.inputs.opening.folders import files_found
from capcode.inputs.opening.sources import open_source
from capcode.inputs.opening.submitted import SubmittedFiles
from capcode.inputs.settings.project import Project
from capcode.rounds.intake import Intake
from capcode.rounds.plan import Plan


def open_round(
    path: Path, files: SubmittedFiles, folders: RoundFolders, pack: Path | None
) -> tuple[Intake, Project]:
    """Open each sender's files into `files`. `pack` stands in for the one that the round names."""
    account = files.account
    account.name_of, account.folders = folders.name_of, folders
    source = open_source(folders.root / path.name, account)
    account.answer_for(source)
    plan = Plan(source, folders, pack)
    project = plan.project()
    account.choices.add(project.columns, project.skip, project.folder)
    no_ones: list[Path] = []
    own = _operators_files(plan, project)
    intake = Intake(plan, plan.senders(no_ones, own))
    for sender in intake.senders:
        folders.links.update(plan.links_out(sender, own))
    for top in no_ones:
        for file in files_found(top, account, ()):
            account.leave_file(file)
    for scope, sender in enumerate(intake.senders):
        for sent in files.open_for_sender(sender.paths, scope):
            intake.overrule(sent)
    return intake, project


def _operators_files(plan: Plan, project: Project) -> set[Path]:
    references = (file for files in project.references.values() for file in files)
    own = {Path(name) for name in (*(project.tables or ()), *references)}
    if plan.source.path:
        own.add(plan.source.path)
    return own.union(map(plan.folders.locate, plan.entry.own_files))
