"""Recognising a round file, and opening every file that it leads to."""

import os
import re
from pathlib import Path

from capcode.errors import CapcodeError, Location
from capcode.files.paths.confinement import permitted
from capcode.files.paths.round_folders import RoundFolders
from capcode.files.reading import TREE_SUFFIXES, File, Log, file_bytes
from capcode.files.trees import read_tree
from capcode.inputs.opening.folders import files_found
from capcode.inputs.opening.sources import open_source
from capcode.inputs.opening.submitted import SubmittedFiles
from capcode.inputs.settings.project import Project
from capcode.rounds.intake import Intake
from capcode.rounds.plan import Plan
from capcode.rulebook.models import LIST_KEY

_ROUND_KEY = re.compile(rb"""\bround["']?\s*:""")


def is_round_file(path: Path) -> bool:
    permitted(path)
    if path.suffix.lower() not in TREE_SUFFIXES or not os.path.isfile(path):
        return False
    try:
        data = file_bytes(path, Location(path.name))
        if not _ROUND_KEY.search(data.replace(b"\0", b"")):  # so a long submission is parsed once
            return False
        tree = read_tree(File(path.name, data, Log()))
    except CapcodeError:  # it is then opened as a submission, which says what is wrong
        return False
    return isinstance(tree, dict) and "round" in tree and LIST_KEY not in tree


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
