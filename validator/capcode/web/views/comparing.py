"""What a change of the rules does, in the words of the paper."""

from capcode.api.comparisons import diff
from capcode.reports.documents import diff as of_diffs
from capcode.reports.documents.account import add_account
from capcode.reports.documents.blocks import Document
from capcode.reports.documents.common import other_notices
from capcode.reports.documents.paper import effect_blocks, redline_blocks
from capcode.web.choices import ViewRequest
from capcode.web.pages import Reply, fragment
from capcode.web.session import Session
from capcode.web.wording import Wording


def compare(session: Session, request: ViewRequest) -> Reply:
    choices, files = request.choices, session.files(request.choices)
    before, after = session.sides(choices)
    if before == after:
        return fragment("compare.html", document=None)
    redline = diff(None, before, after, tables=choices.tables)
    wording = Wording(redline.rule_sets)
    document = Document("", tally="No submission is here, so only the rules are compared")
    first_changed = ""
    if files:
        result = diff(files, before, after, **choices.options())
        document.tally = of_diffs.tally(result)
        first_changed = next((record.id for record in result.records), "")
        document.blocks = [*effect_blocks(result, wording.labels), of_diffs.diff_caveats(result)]
        document.notices = [str(notice) for notice in other_notices(result)]
        add_account(document, result.unread)
    document.blocks += redline_blocks(redline.edits, wording.labels)
    return fragment(
        "compare.html",
        document=wording.document(document),
        sides=[rules.id for rules in redline.rule_sets],
        has_files=bool(files),
        first_changed=first_changed,
        command=choices.command("diff", files, "--from", before, "--to", after),
    )
