"""A failing record cannot be hidden from a run, and clutter cannot spoil a pass."""

import json
import random
import string
import zipfile
from pathlib import Path

import pytest

import capcode
from capcode.columns.bulk import FEWEST_ROWS
from cases import workbook, write, write_rows
from producers import pdf

SEEDS = range(12)
NAMES = {
    "id": ["unit_id", "Unit ID", "Candidate Unit"],
    "class": ["technology_class", "Technology"],
    "existing": ["ICE", "Initial Capacity (Existing) MW"],
    "total": ["ICT", "initial_capacity_total_mw"],
    "new": ["nominated_new_mw", "Nominated New (MW)"],
}


class Submission:
    """Gas turbines of up to 100 MW, which the invented tables de-rate at 0.89."""

    def __init__(self, seed, least=1):
        self.chance = chance = random.Random(seed)
        self.order = (
            ["id", *chance.sample(list(NAMES)[1:], 4)]
            if seed % 3
            else chance.sample(list(NAMES), 5)
        )
        self.head = [chance.choice(NAMES[part]) for part in self.order]
        pattern = chance.choice(["GU_40{:04}", "Unit{}x", "{:05}", "Moor-{}"])
        self.rows = [
            self.row(pattern.format(n), 89) for n in range(1, least + chance.randint(1, 6))
        ]
        self.bad = self.row(
            chance.choice([pattern.format(9999 if least > 1 else 99), "BAD", "Ballylumford"]), 500
        )
        self.sheets, self.hidden, self.as_csv = [], [], chance.random() < 0.5
        self.grid = [self.head, *self.rows]

    def row(self, name, nominated):
        values = {
            "id": name,
            "class": self.chance.choice(["gas_turbine", "Gas Turbine"]),
            "existing": 0,
            "total": 100,
            "new": nominated,
        }
        return [values[part] for part in self.order]

    def maps(self, rows):
        return [dict(zip(self.head, row, strict=True)) for row in rows]

    def gap(self):
        return [[]] * self.chance.choice([0, 1, 3, 60])

    def slip(self, word):
        at = self.chance.choice(
            [
                at
                for at, letter in enumerate(word[:-1])
                if letter.isalpha() and letter.lower() != word[at + 1].lower()
            ]
        )
        letter = self.chance.choice([c for c in string.ascii_lowercase if c != word[at].lower()])
        letter = letter.upper() if word.isupper() else letter
        return word[:at] + self.chance.choice(
            [
                word[at + 1 :],
                letter + word[at + 1 :],
                letter + word[at:],
                word[at + 1] + word[at] + word[at + 2 :],
            ]
        )

    def verdict(self):
        if self.as_csv and not self.sheets:
            write_rows("in/units.csv", self.grid)
        elif self.grid:
            sheets = [("Units", self.grid), *self.sheets]
            workbook("in/units.xlsx", *self.chance.sample(sheets, len(sheets)), hidden=self.hidden)
        try:
            result = capcode.check("in", tables="invented")
        except capcode.CapcodeError:
            return "refused"
        print(*result.notices, sep="\n")
        return result.verdict


def above(s):
    s.grid = [s.bad, *s.gap(), *s.grid]


def below_a_total_and_notes(s):
    s.grid += [["Total", "", "", 100], *s.gap(), ["Notes: none"], s.bad]


def below_and_shifted(s):
    s.grid += [*s.gap(), [""] * s.chance.randint(1, 9) + s.bad]


def under_a_second_header(s):
    block = [[*reversed(s.head), "Notes"], s.bad[::-1]]
    s.grid = [*s.grid, *s.gap(), *block] if s.chance.random() < 0.5 else [*block, *s.gap(), *s.grid]


def under_a_foreign_header(s):
    block = [["Ref", "Kind", "Was", "Will be", "Bid"], s.bad]
    s.grid = [*s.grid, *s.gap(), *block] if s.chance.random() < 0.5 else [*block, *s.gap(), *s.grid]


def beside(s):
    head = s.chance.choice([[""] * 5, s.head, ["Ref", "Kind", "Was", "Will be", "Bid"]])
    side, space = [head, s.bad, *[[""] * 5] * len(s.rows)], [""] * s.chance.randint(0, 2)
    left = s.chance.random() < 0.5
    s.grid = [
        [*b, *space, *a] if left else [*a, *space, *b, "Notes" * (a is s.head)]
        for a, b in zip(s.grid, side, strict=False)
    ]


def on_another_sheet(s):
    forms = [
        [s.bad],
        [s.head, s.bad],
        [["Ref", "Kind", "Was", "Will be", "Bid"], s.bad],
        [*zip(s.head, s.bad, strict=True)],
        [s.bad[::-1]],
    ]
    name = s.chance.choice(["Guide", "Cover", "Notes", "Sheet2"])
    s.sheets.append((name, [*s.gap(), *map(list, s.chance.choice(forms))]))
    s.hidden = [name] * s.chance.randint(0, 1)


def on_a_hidden_sheet(s):
    s.sheets, s.hidden = [("Old", [s.head, s.bad])], ["Old"]


def in_another_file(s):
    folder = s.chance.choice(["", "sub/deep/", ".old/", "tables/"])
    name = s.chance.choice(
        [
            "b.CSV",
            "b.txt",
            "b.dat",
            "b",
            ".b.csv",
            "b.csv.bak",
            "b.xls",
            "b.ods",
            "b.yaml",
            "README.txt",
            "~$b.csv",
            "b.schema.json",
        ]
    )
    write_rows(f"in/{folder}{name}", [s.head, s.bad])


def in_a_file_with_no_header(s):
    write_rows(f"in/{s.chance.choice(['b.csv', 'b.txt', 'b.md', 'b.dat'])}", [s.bad])


def in_a_renamed_workbook_or_an_archive(s):
    workbook(
        f"in/{s.chance.choice(['b.bak', 'b.txt', 'b.xltx', 'b.png'])}", ("Units", [s.head, s.bad])
    )
    if s.chance.random() < 0.4:
        with zipfile.ZipFile("b.zip", "w") as archive:
            archive.write(book := next(Path("in").iterdir()))
        Path("b.zip").replace(book)


def behind_a_slip_in_a_header(s):
    header = s.chance.choice(
        ["commissioned_mw", "Commissioned Capacity", "GCC", "Nominated Existing (MW)"]
    )
    s.grid = [[*s.head, s.slip(header)], [*s.rows[0], 10], *s.rows[1:]]


def behind_a_slip_in_a_key(s):
    records, s.grid, s.as_csv = s.maps(s.rows), [], False
    trees = [
        {"units": [records[0] | {s.slip("commissioned_mw"): 10}, *records[1:]]},
        {"units": records, s.slip("units"): s.maps([s.bad])},
        {"units": [records[0] | {s.slip("tranches"): [{"commissioned_mw": 10}]}]},
        {"units": [records[0] | {"delivery": {"commissioned_mw": 10}}]},
        {"units": records, s.slip("rules"): "sem+run-hour-scaling"},
        {"units": records, "x-more": s.maps([s.bad])},
    ]
    write("in/units.json", json.dumps(s.chance.choice(trees)))


def as_a_delivery_on_another_sheet(s):
    s.sheets.append(("Delivery", [["Ref", "Built"], [s.rows[0][s.order.index("id")], 10]]))


def between_stray_quotes(s):
    """They open in one row and close in the same column of a later one."""
    at = s.chance.randint(0, len(s.head))
    rows = [[*row[:at], "Oak", *row[at:]] for row in [*s.rows, s.bad]]
    rows.insert(s.chance.randrange(len(rows)), rows.pop())
    bad = next(n for n, row in enumerate(rows) if 500 in row)
    first = s.chance.randint(0, min(bad, len(rows) - 2))
    last = s.chance.randint(max(bad, first + 1), len(rows) - 1)
    rows[first][at], rows[last][at] = '"Oak', 'Oak"'
    head = [*s.head[:at], s.chance.choice(["Notes", "participant_id"]), *s.head[at:]]
    separator, end = s.chance.choice(",;\t"), s.chance.choice(["\n", "\r\n"])
    write("in/units.csv", end.join(separator.join(map(str, row)) for row in [head, *rows]).encode())
    s.grid, s.as_csv = [], False


def in_a_short_row(s):
    """One unit has built 40 MW of 100, and has lost the cell before that one."""
    notes = s.chance.choice([[], [""], ["checked"]])
    others = s.chance.choice([[89, 100], ["", ""], [89, ""]])
    rows = [[*row, *others, *notes] for row in s.rows]
    rows.insert(s.chance.randint(0, len(rows)), [*s.row("GU_77", 89), 40, *notes])
    s.grid, s.as_csv = (
        [[*s.head, "awarded_mw", "commissioned_mw", *["Notes"] * len(notes)], *rows],
        True,
    )


def deep_in_a_long_document(s):
    prose, line = "We enclose our application.", ", ".join(map(str, s.bad))
    before, form = s.chance.choice([1, 51, 300]), s.chance.choice(["pdf", "docx", "txt", "html"])
    if form == "pdf":
        pdf("in/annex.pdf", [*[[prose]] * before, [line], [prose]])
    elif form == "docx":
        Path("in").mkdir()
        with zipfile.ZipFile("in/annex.docx", "w") as document:
            document.writestr(
                "word/document.xml",
                "".join(f"<w:p>{text}</w:p>" for text in [*[prose] * before * 20, line]),
            )
    else:
        texts = [*[prose] * before * 20, line]
        write(
            f"in/annex.{form}",
            "\n".join(f"<p>{text}</p>" if form == "html" else text for text in texts),
        )


HIDING = [
    above, below_a_total_and_notes, below_and_shifted, under_a_second_header, under_a_foreign_header, beside,
    on_another_sheet, on_a_hidden_sheet, in_another_file, in_a_file_with_no_header,
    in_a_renamed_workbook_or_an_archive, behind_a_slip_in_a_header, behind_a_slip_in_a_key,
    as_a_delivery_on_another_sheet, between_stray_quotes, in_a_short_row, deep_in_a_long_document,
]  # fmt: skip


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("hide", HIDING)
def test_a_hidden_failure_never_passes(hide, seed):
    submission = Submission(seed * 100 + HIDING.index(hide))
    hide(submission)
    assert submission.verdict() != "pass"


def among_the_others(s):
    s.grid.insert(s.chance.randint(1, len(s.grid)), s.bad)


def in_an_odd_row_among_the_others(s):
    row = s.chance.choice([["", *s.bad], [*s.bad, 7], s.bad[1:], [";".join(map(str, s.bad))]])
    s.grid.insert(s.chance.randint(1, len(s.grid)), row)


IN_A_LARGE_FILE = [
    among_the_others, in_an_odd_row_among_the_others, above, below_a_total_and_notes, below_and_shifted,
    under_a_second_header, under_a_foreign_header, beside, behind_a_slip_in_a_header,
    between_stray_quotes, in_a_short_row, in_a_file_with_no_header,
]  # fmt: skip


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("hide", [None, *IN_A_LARGE_FILE])
def test_nor_does_one_in_a_file_that_is_read_by_columns(hide, seed):
    submission = Submission(seed * 50 + [None, *IN_A_LARGE_FILE].index(hide), 2 * FEWEST_ROWS)
    submission.as_csv = True
    if hide:
        hide(submission)
    assert (submission.verdict() == "pass") == (hide is None)


SHEETS = {
    "Cover": [
        ["Qualification 2030/31"],
        [],
        ["Participant", "Acme Power"],
        ["Date", "2026-11-02"],
        ["Version", 3],
        ["Phone", "01 234 5678"],
        ["Units", 4],
    ],
    "Front": [["Participant", "Prepared by", "Date"], ["Acme", "Planning", "2 November 2026"]],
    "Lists": [
        ["Technology Class", "Alternative Qualification"],
        ["gas_turbine"],
        ["hydro"],
        ["dsu"],
    ],
    "History": [
        ["Version", "Date", "Change"],
        [1, "2026-10-01", "First draft"],
        [2, "2026-11-02", "Final"],
    ],
    "Budget": [
        ["Year", "Revenue", "Cost", "Margin", "Tax"],
        [2030, 120, 80, 40, 5],
        [2031, 125, 82, 43, 6],
    ],
    "Guide": [
        ["unit_id", "Names the unit"],
        ["ICT", "In MW"],
        ["ICE", "In MW"],
        ["cmu_id", "text"],
    ],
    "Factors": [["technology_class", "size_up_to_mw", "factor"], ["gas_turbine", 100, 0.89]],
    "Empty": [],
}
FILES = {
    "README.md": "# Units\n\nFill in unit_id, technology_class and ICT.\n\n    GU_1,gas_turbine,0,100,89\n",
    "notes.txt": "Sent on 2 November 2026.\nRing us on 01 234 5678 with any questions.\n",
    "logo.png": b"\x89PNG\r\n\x1a\n\x00\x00",
    ".DS_Store": b"\x00\x00\x00\x01Bud1\x00",
    "~$units.xlsx": b"\x05Admin\x00\x00",
    ".gitignore": "*.tmp\n",
    ".git/config": "[core]\n",
    "factors.csv": "technology_class,size_up_to_mw,hours,factor\ngas_turbine,100,,0.89\n",
    "sem.schema.json": '{"$schema": "https://json-schema.org/draft/2020-12/schema", "properties": {}}',
}
COLUMNS = {
    "Notes": "Checked against the 2025 test",
    "Comments": "ok",
    "Site name": "North Wall",
    "Contact email": "a@example.invalid",
    "Last updated": "2026-11-02",
    "Capex (€m)": 53.3,
}


@pytest.mark.parametrize("seed", range(60))
def test_harmless_clutter_always_passes(seed):
    s = Submission(seed)

    def some(options):
        return s.chance.sample(list(options), s.chance.randint(0, len(options)))

    total = [{"id": "Total", "total": 100 * len(s.rows)}.get(part, "") for part in s.order]
    count = len(s.grid)
    s.grid += some([total])
    for label in some(COLUMNS):
        at = s.chance.randint(0, len(s.grid[0]))
        s.grid = [
            [*row[:at], (COLUMNS[label] if n < count else "") if n else label, *row[at:]]
            for n, row in enumerate(s.grid)
        ]
    if seed % 4 == 0:
        s.grid = [[n if 0 < n < count else "", *row] for n, row in enumerate(s.grid)]
    if seed % 5 == 0:
        s.grid.insert(2, s.grid[0])
    titles = some(
        [
            ["Qualification for the 2030/31 T-4 auction"],
            ["Participant:", "Acme Power"],
            ["All figures in MW"],
            [],
        ]
    )
    endings = some(
        [
            ["Note: 2 units are new"],
            ["Source", "our own records"],
            ["* provisional"],
            [],
        ]
    )
    s.grid = [*titles, *s.grid, *endings]
    if not s.as_csv:
        s.sheets = [(name, SHEETS[name]) for name in some(SHEETS)]
        s.hidden = some(["Lists", "Budget"])
    for name in some(FILES):
        write(f"in/{name}", FILES[name])
    assert s.verdict() == "pass"
