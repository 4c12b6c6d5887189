"""The texts that a user supplies for the documents that some rules cite."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from capcode.authoring.sources.citing import citing, documents_of
from capcode.authoring.sources.splitting import Passage, passages
from capcode.errors import CapcodeError, some, suggest
from capcode.files.contents import document_text
from capcode.files.reading import Log, read_file
from capcode.inputs.accounting.closed import NOTHING_READ, ClosedAccount
from capcode.rulebook.clauses import Clause, split_number
from capcode.rulebook.ruleset import RuleSet


@dataclass(frozen=True)
class Texts:
    by_document: Mapping[str, Mapping[str, Passage]] = field(default_factory=dict)
    account: ClosedAccount = NOTHING_READ

    def words(self, clause: Clause) -> str | None:
        """Return a clause's text, with that of any clauses numbered under it."""
        found = self.by_document.get(clause.document, {})
        if clause.name not in found:
            return None
        return "\n\n".join(p.text for name, p in found.items() if clause.takes_in(name))

    def uncovered(self, cited: Sequence[Clause]) -> Iterator[tuple[Clause, Passage]]:
        for document, found in self.by_document.items():
            own = [c for c in cited if c.document == document and c.name in found]
            for name, passage in found.items():
                clause = Clause(document, name)
                has_parts = any(clause.takes_in(other) for other in found if other != name)
                is_only_a_heading = has_parts and "\n" not in passage.text
                if not (is_only_a_heading or any(each.takes_in(name) for each in own)):
                    yield clause, passage


NO_TEXTS = Texts()


def read_texts(rule_sets: Sequence[RuleSet], files: Mapping[str, Path]) -> Texts:
    documents, cited, log, found = documents_of(rule_sets), citing(*rule_sets), Log(), {}
    for name, path in files.items():
        if name not in documents:
            raise CapcodeError(f"the rules have no document {name}", suggest(name, documents))
        file, declared = read_file(path, log), documents[name]
        names = [clause.name for clause in cited if clause.document == name and clause.name]
        if not names:
            cause = f"no rule of {rule_sets[0].id} cites a clause of {name}"
            raise CapcodeError(cause, "Name the modification that does, or leave this text out.")
        # Without a declaration, the numbers are taken to look like those that are cited.
        numbering = declared.numbering or [each for each in names if split_number(each)]
        # One document may be known only as another quotes it, and ends where that one goes on.
        endings = [words for other in documents.values() for words in other.headings.values()]
        text = document_text(file)
        found[name] = passages(text, file.name, numbering, declared.headings, endings)
        if not any(each in found[name] for each in names):
            cause = f"none of the clauses that the rules cite from {name} was found in this text"
            remedy = (
                f"See that it is the text of {declared.short}, and that a clause starts a line "
                f"with its number, such as {some(names, 3)}."
            )
            raise CapcodeError(cause, remedy, file.location)
    return Texts(found, ClosedAccount(log.inputs, log.notices))
