"""The paper that an analyst sends: a modification, its effect, its proof and its redline."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath

from capcode.comparison.diff import DiffResult
from capcode.comparison.measures import Measure
from capcode.comparison.pairing import ABSENT
from capcode.comparison.redline import Edit
from capcode.errors import counted, some
from capcode.language.values import or_none
from capcode.numeric.exact import Fraction
from capcode.proof.paper import Paper
from capcode.reports.documents import diff, proof
from capcode.reports.documents.blocks import (
    Block,
    Card,
    Cards,
    Cell,
    Document,
    Line,
    Notes,
    Table,
    cards,
    mark,
    table,
)
from capcode.reports.documents.check import headline
from capcode.reports.documents.check_grid import Rows, Write
from capcode.reports.documents.common import (
    WHERE_TO_LOOK,
    amount_cell,
    heading,
    kind_noun,
    provenance,
    record_name,
)
from capcode.reports.documents.formula_words import formula_in_words, message_in_words
from capcode.reports.documents.grids import diff_grid
from capcode.reports.documents.labels import Labels
from capcode.reports.documents.rounds import changes as of_rounds
from capcode.rulebook.ruleset import RuleSet

_FORMULAS = ("formula", "require", "when", "warn_when")
_MESSAGES = ("message", "warn_message")
_LISTS_OF_COLUMNS = (
    "field", "figure", "key", "headline", "measures", "costs", "totals_by", "totals_if",
    "suggest", "suggest_least", "in_place_of", "search.of", "by",
)  # fmt: skip
_PARTS = {
    "require": "requires", "when": "applies when", "warn_when": "only warns when",
    "warn_message": "warning", "for": "applies to", "aliases": "other headers",
}  # fmt: skip
_ONLY_IN_THE_REDLINE = ("description", "section", "in_place_of", "suggest", "suggest_least")
_NOUNS = {"kind": "Kind of record", "reference": "Reference data"}


def build(result: Paper) -> Document:
    labels = Labels(result.rule_sets)
    cautions = diff.diff_caveats(result)
    cautions.title = "Cautions"
    cautions.items = [
        *(note.replace(WHERE_TO_LOOK, "") for note in cautions.items),
        *(
            f"The factors of {_file_name(result, t.name)} are derived by that study, and are not "
            "published ones."
            for t in result.tables
            if t.status == "derived"
        ),
    ]
    edits = [edit for edit in result.redline.edits if not _is_only_redeclared(result, edit)]
    blocks = [
        cautions,
        Notes("The proposal", list(_proposal(result, labels)), prose=True),
        *effect_blocks(result, labels),
        *_new_figures_tables(result),
        *_what_can_happen(result, labels),
        *redline_blocks(edits, labels),
        Notes("What this rests on", list(_foundations(result, labels))),
    ]
    for block in blocks:
        if isinstance(block, Cards | Table):
            block.whole = True  # whoever receives a paper cannot ask for the rest
    titles = "; ".join(modification.entry.title for modification in result.modifications)
    return Document(
        titles or _title_from_redline(result, labels),
        result.after.rules.pack.entry.title,
        tally=_finding(result, labels),
        blocks=blocks,
        provenance=provenance(result.inputs, *result.rule_sets),
    )


def effect_blocks(result: DiffResult, labels: Labels) -> list[Block]:
    naming = diff.Naming(labels.of, labels.cause, labels.finding)
    return [
        *of_rounds.blocks(result.round),
        *diff.standings(result, naming),
        diff.flipped_verdicts(result, naming),
        diff.other_findings(result, naming),
        *diff.totals_tables(result),
        *diff.effects_tables(result, naming),
        diff.figures_table(result, naming),
    ]


def redline_blocks(edits: Sequence[Edit], labels: Labels) -> list[Block]:
    return [
        cards("Redline", (_edit_card(edit, labels) for edit in edits if edit.what != "tables")),
        *(_factors_table(edit, labels) for edit in edits if edit.what == "tables"),
    ]


def grid(result: Paper, write: Write) -> Rows:
    """The diff's rows, and one for each change that the proof did not reach."""
    rows = diff_grid(result, write)
    yield (header := next(rows))
    yield from rows
    for name in result.proof.unreached:
        said = {"kind": "unreached", "caused_by": write(name, 0)}
        yield [said.get(column, write(None, 0)) for column in header]


def _title_from_redline(result: Paper, labels: Labels) -> str:
    """Title a comparison that has no modification to take a title from."""
    edits = result.redline.edits
    causes = [edit for edit in edits if edit.what != "tables"] or edits
    names = dict.fromkeys(
        f"the {_NOUNS.get(e.what, e.what).lower()} “{labels.of(e.name)}”"
        if e.what not in ("tables", "pack")
        else labels.of(e.name).lower()
        for e in causes
    )
    return f"Effect of a change to {some(names, 2)}" if names else "Two identical sets of rules"


def _proposal(result: Paper, labels: Labels) -> Iterator[str]:
    for modification in result.modifications:
        entry = modification.entry
        citation = modification.place.citation(entry.cite)
        yield f"{entry.title} ({citation}). Status: {entry.status}."
        yield " ".join(entry.summary.split())
    was, now = (end.rules for end in result.ends)
    for name in was.modifications.keys() - now.modifications.keys():
        yield f"It is compared with {was.modifications[name].entry.title}, which it leaves out."
    for edit in result.redline.edits:
        old, new = ((texts or {}).get("value") for texts in (edit.before, edit.after))
        if edit.what == "parameter" and old and new and old != new:
            yield f"{labels.of(edit.name)} goes from {old} to {new}."
        elif edit.what in ("field", "kind") and (
            edit.action == "changed" or not result.modifications
        ):
            yield from _declaration_sentences(edit, labels)
        elif edit.what == "reference" and not _is_only_redeclared(result, edit):
            values = counted(sum(key != "file" for key, _, _ in edit.pairs()), "value")
            yield f"The reference data “{labels.of(edit.name)}” differ in {values}."
        elif edit.what == "tables":
            yield f"{edit.title}: {len(list(edit.pairs())):,} change, as listed at the end."
        elif edit.what == "rule" and (not result.modifications or len(result.redline.edits) == 1):
            yield f"The rule “{labels.of(edit.name)}” is {edit.action}, as the redline shows."


def _is_only_redeclared(result: Paper, edit: Edit) -> bool:
    """Say whether both sides were given one file of these data, and only read it differently."""
    if edit.what != "reference":
        return False
    old, new = (end.evaluation.tables.references.get(edit.name) for end in result.ends)
    return bool(old and new and old.name == new.name)


def _declaration_sentences(edit: Edit, labels: Labels) -> Iterator[str]:
    name, kind = labels.of(edit.name), _kind_of(edit, labels)
    if edit.action != "changed":
        yield f"{name} is {edit.action}."
        return
    for key, *texts in _pairs(edit):
        if key in _ONLY_IN_THE_REDLINE:
            continue
        old, new = (_worded(key, text, kind, labels) or "none" for text in texts)
        said = f"For {name}, “{_part(edit, key, labels)}” goes from {old} to {new}"
        unit = (
            labels.sides[-1].column(kind, edit.name.partition(".")[2])
            if edit.what == "field"
            else None
        )
        if unit and unit.unit_name and key in ("minimum", "maximum"):
            said += f", in {unit.unit_name}"
        if unit and key == "unit":
            said += f". A number that is written with no unit is then read as {new}"
        yield f"{said}."


def _finding(result: Paper, labels: Labels) -> str:
    kind = result.case.main
    size = counted(len(result.pairings[kind]), kind_noun(labels.having(kind), kind))
    rows = [row for of_kind, row in result.changed if of_kind == kind]
    standings = Counter[str](result.standing(kind, row) for row in rows)
    gaining, losing = _do(standings["winner"], "gain"), _do(standings["loser"], "lose")
    parts = [f"Of {size} examined, {gaining} and {losing}"]
    if set(result.incomparable) & set(result.after.rules.declared[kind].measures):
        parts = [f"Of {size} examined, it cannot be judged which gain and which lose"]
    winners = (row for row in rows if result.standing(kind, row) == "winner")
    if failing := sum(result.verdicts(kind, row)[1] != "pass" for row in winners):
        parts.append(f"of those that gain, {failing:,} would not pass as now submitted")
    if unsure := standings["incomplete"]:
        parts.append(f"{unsure:,} cannot be judged on one side")
    if level := standings["neither"]:
        parts.append(f"{_do(level, 'change')} in other ways")
    flips = Counter((at[0], *result.verdicts(*at)) for at in result.changed)
    for (of_kind, was, now), number in flips.items():
        records = counted(number, kind_noun(labels.having(of_kind), of_kind))
        exist = "exists" if number == 1 else "exist"
        if was == ABSENT:
            parts.append(f"{records} ({now}) {exist} only after the change")
        elif now == ABSENT:
            parts.append(f"{records} ({was}) {exist} only before it")
        elif was != now:
            parts.append(f"{records} {'goes' if number == 1 else 'go'} from {was} to {now}")
    for measure in result.all_totals:
        parts += _movements(result, measure, labels)
    for of_kind, names in _new_figures(result).items():
        new = some(labels.column(of_kind, name) for name in names)
        parts.append(f"the change brings in {new}, which is not counted as a gain or loss")
    parts += of_rounds.tally(result.round)
    if result.incomparable:
        parts.append(f"{counted(len(result.incomparable), 'figure')} cannot be compared")
    idle = [gap for gap in result.proof.gaps if gap.why in ("study", "overridden")]
    if idle:
        changes = some(dict.fromkeys(f"“{labels.of(gap.change.name)}”" for gap in idle))
        needs = "acts through a study that was not given"
        if idle[0].why == "overridden":
            needs = "is overridden by other data"
        parts.insert(
            0, f"this paper does not show the whole effect: the change to {changes} {needs}"
        )
    elif lacking := [gap for gap in result.proof.gaps if gap.why == "reference"]:
        data = some(
            dict.fromkeys(f"“{labels.kind(name)}”" for gap in lacking for name in gap.where)
        )
        parts.append(
            f"the change may have more effect through reference data that were not given: {data}"
        )
    if studies := result.unmoved_studies:
        files = some(_file_name(result, name) for name in studies)
        parts.append(
            f"the study {files} derives the same factors on both sides. A study that takes some "
            "of its steps as given can bypass the change, so this says nothing of another study"
        )
    if result.account.blocking:
        parts.append("part of the input was not read")
    return " ".join(f"{part[0].upper()}{part[1:]}." for part in parts)


def _new_figures(result: Paper) -> dict[str, list[str]]:
    """List the main figures that only the later side has, and that are no measure, by kind."""
    found = {}
    for kind, judged in result.after.by_kind.items():
        was, measures = result.before.rules, result.after.rules.declared[kind].measures
        names = [
            name
            for name in headline(judged)
            if name in judged.types and name not in measures
            if kind not in was.declared or was.column(kind, name) is None
        ]
        if names:
            found[kind] = names
    return found


def _new_figures_tables(result: Paper) -> Iterator[Table]:
    rules, evaluation = result.after.rules, result.after.evaluation
    for kind, names in _new_figures(result).items():
        rows: Iterator[list[Cell]] = (
            [
                record_name(evaluation, kind, row),
                *(
                    amount_cell(rules, kind, name, or_none(evaluation.values(kind, name)[row]))
                    for name in names
                ),
            ]
            for row in range(evaluation.case.size(kind))
        )
        columns = [kind_noun(rules, kind), *(heading(rules, kind, name) for name in names)]
        yield table("Figures that the change brings in", columns, rows)


def _do(number: int, verb: str) -> str:
    if number == 0:
        return f"none {verb}s"
    return f"1 {verb}s" if number == 1 else f"{number:,} {verb}"


def _movements(result: Paper, measure: Measure, labels: Labels) -> Iterator[str]:
    """Say how a total moves, and how the part of it that passes does if that is different."""
    if (total := result.all_totals[measure]["all"].get("all")) is None:
        return
    rules, label = (
        labels.having(measure.kind, measure.name),
        labels.column(measure.kind, measure.name),
    )

    def moves(change: Fraction) -> str:
        amount = str(amount_cell(rules, measure.kind, measure.name, abs(change)))
        if amount[0].isdigit():  # money already has its currency
            amount += f" {measure.unit}"
        return f"{'rises' if change > 0 else 'falls'} by {amount}"

    whole, passing = (after - before for before, after in (total.mw, total.passing_mw))
    counted_by = {
        rules.declared[measure.kind].totals_if
        for rules in result.rule_sets
        if measure.kind in rules.declared
    }
    if whole and len(counted_by) > 1:
        yield f"the total of {label} {moves(whole)}, with other records counted in it"
    elif whole and total.left_out:
        yield f"{label} {moves(whole)}, leaving out {total.left_out:,} for which it is unknown"
    elif whole:
        yield f"{label} {moves(whole)} in all"
    if passing and passing != whole and measure == result.measure and measure.sign > 0:
        yield f"the {label} of those whose own verdict is a pass {moves(passing)}"


def _what_can_happen(result: Paper, labels: Labels) -> Iterator[Block]:
    noun = kind_noun(result.after.rules, result.case.main)
    title = f"What can and cannot happen to any {noun}"
    unreached = Notes("What the proof did not reach", proof.gap_sentences(result.proof, labels.of))
    if not (result.proof.examples or any(map(result.proof.is_settled, result.proof.reaches))):
        said = f"Nothing was proved, so this paper speaks only of each {noun} that it examined."
        yield from (Notes(title, [said], prose=True), unreached)
        return
    sentences = [
        f"This part is about each {noun} that the proof covers, examined above or not. "
        f"{proof.reach_headline(result.proof)}. {proof.HOW_IT_MOVES}",
        f"What the proof covers: {result.proof.covers}",
    ]
    if not all(map(result.proof.is_settled, result.proof.reaches)):
        sentences.append(
            "“Unknown” means that the solver could not settle the question. “Not proved” means "
            "that the answer depends on a change, or on records, that the proof did not reach."
        )
    yield Notes(title, sentences, prose=True)
    yield proof.reach_table(result.proof)
    yield unreached
    yield from proof.example_cards(result.proof, only_the_plainest=True)


def _edit_card(edit: Edit, labels: Labels) -> Card:
    kind = _kind_of(edit, labels)
    title = labels.of(edit.name)
    if edit.what != "pack":
        title = f"{_NOUNS.get(edit.what, edit.what.capitalize())}: {title}"
    main = labels.sides[-1].subject(None)[0]
    places = (name.rpartition(".") for name in edit.figures)
    figures = dict.fromkeys(labels.column(owner or main, name) for owner, _, name in places)
    lines = [Line(edit.title)] if edit.what == "parameter" and edit.title else []
    if figures:
        lines.append(Line(f"Figures that depend on it: {some(figures, 12)}", "quiet"))
    said_already = {"citation", "title", "figure", "function", "label", "percent"}
    if edit.what == "reference":
        edit = _with_units(edit, labels)
    pairs = [
        (
            _part(edit, key, labels),
            _worded(key, old, kind, labels),
            _worded(key, new, kind, labels),
        )
        for key, old, new in _pairs(edit)
        if edit.action == "changed" or key not in said_already
    ]
    citation = (edit.after or edit.before or {}).get("citation", "")
    return Card(mark(edit.action), title, citation, lines, pairs)


def _with_units(edit: Edit, labels: Labels) -> Edit:
    def of_side(texts: Mapping[str, str] | None, rules: RuleSet) -> dict[str, str] | None:
        if texts is None:
            return None
        units = {name: field.unit for name, field in rules.fields(edit.name).items()}
        return {
            key: f"{text} {units.get(key.rpartition(' ')[2], '')}".strip()
            for key, text in texts.items()
        }

    before, after = map(of_side, (edit.before, edit.after), labels.sides)
    return replace(edit, before=before, after=after)


def _pairs(edit: Edit) -> list[tuple[str, str | None, str | None]]:
    """A number's type is its unit, so it is not said twice."""
    # What a search tries is no part of the rules.
    pairs = [pair for pair in edit.pairs() if not pair[0].startswith("search")]
    has_unit = edit.what == "field" and any(key == "unit" for key, _, _ in pairs)
    return [pair for pair in pairs if not (has_unit and pair[0] == "type")]


def _factors_table(edit: Edit, labels: Labels) -> Table:
    def place(text: str) -> str:
        return ", ".join(map(labels.choice, text.split(", ")))

    rows = ([place(key), old or "none", new or "none"] for key, old, new in edit.pairs())
    return table(
        f"{edit.title}: those that change", ["class, size and duration", "from", "to"], rows
    )


def _kind_of(edit: Edit, labels: Labels) -> str:
    if edit.what == "rule":
        return next(s.rules[edit.name].kind for s in reversed(labels.sides) if edit.name in s.rules)
    if edit.what in ("field", "kind", "reference"):
        return edit.name.partition(".")[0]
    return labels.sides[-1].subject(None)[0]


def _part(edit: Edit, key: str, labels: Labels) -> str:
    if edit.what == "reference":  # the key is a row's ID, which is the user's own text
        row, _, field = key.rpartition(" ")
        return f"{labels.term(edit.name, field)} of {row}" if row else field
    return _PARTS.get(key) or key.replace("_", " ")


def _worded(key: str, text: str | None, kind: str, labels: Labels) -> str | None:
    if text is None:
        return None
    if key in _FORMULAS:
        return formula_in_words(labels, kind, text)
    if key in _LISTS_OF_COLUMNS:
        return ", ".join(labels.term(kind, name) for name in text.split(", "))
    if key in _MESSAGES:
        return message_in_words(labels, kind, text)
    if key in ("for", "group", "links", "shared_by"):
        return ", ".join(map(labels.of, text.split(", ")))
    return text


def _file_name(result: Paper, path: str) -> str:
    """Leave out the analyst's folders, unless two files would then have one name."""
    name = PurePath(path).name
    files = {entry.file for entry in result.inputs if PurePath(entry.file).name == name}
    return "/".join(PurePath(path).parts[-2:]) if len(files) > 1 else name


def _foundations(result: Paper, labels: Labels) -> Iterator[str]:
    files = (_file_name(result, file) for file in result.case.files())
    yield f"The records are those in {', '.join(files)}."
    packs = [rules.pack for rules in result.rule_sets]
    for when, end in zip(("Before", "After"), result.ends, strict=True):
        said = [f"rules {end.rules.id}"]
        if packs[0].folder != packs[1].folder:
            said[0] += f", on the pack in the folder {end.rules.pack.folder.name}"
        said += (
            f"table {_file_name(result, t.name)} ({t.status})" for t in end.evaluation.tables.named
        )
        said += (
            f"{_file_name(result, found.name)} as reference data for “{labels.kind(found.kind)}”"
            for found in end.references
        )
        yield f"{when}: {', '.join(said)}."
    yield (
        "Each side is a full check of those records. A record gains or loses by the first of the "
        "rules' measures; if that is level, by its verdict; and then by the other measures. "
        "One that is incomplete on just one side is not counted as gaining or losing. "
        "A measure that does not apply counts as nothing. A passing total goes by each record's "
        "own verdict, so it includes a member that passes within a group that fails."
    )
