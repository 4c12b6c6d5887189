from fractions import Fraction as F

import openpyxl
import pytest

from cases import refusal, sem, unit, write

LONG = "technology_class,size_up_to_mw,hours,factor\n"
ROWS = [("0.251", "0.429", "0.888"), ("0.244", "0.422", "0.881"), ("0.237", "0.415", "0.875")]


def printed(header, bands=("1 -> 10", "11 -> 20", ">20"), between="\t"):
    lines = (between.join([band, *row]) for band, row in zip(bands, ROWS, strict=True))
    return "\n".join([header, *lines]) + "\n"


def factors(table, technology="other_storage"):
    units = [
        unit(technology, mw, hours, unit_id=f"U{n}")
        for n, (mw, hours) in enumerate([(10, 0.5), (10.5, 1), (900, 9)])
    ]
    return [record.figures["derating_factor_total"] for record in sem(*units, tables=table).records]


TWO_ROWS = "Unit Size (MW)\tHours of Storage\n\t0.5\t1.0\t6.0 or greater"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("other_storage.tsv", printed(TWO_ROWS)),
        ("t.tsv", "Table 3 De-rating factors for other storage units\n" + printed(TWO_ROWS) + "Source: the pack\n"),
        ("other_storage.tsv", printed("Unit Size (MW)\tHours of Storage\n0.5\t1.0\t6.0")),
        ("other_storage.tsv", printed("Size\t0.5 Hours\t1 Hours\t6 Hours", ("0 ≤ IC ≤ 10", "10 < IC ≤ 20", "IC > 20"))),
        ("other_storage.tsv", printed("Size\t30 min\t60 min\t360 min", ("10", "20", "20+"))),
        ("other_storage.csv", printed("Size;0.5;1;6", between=";").replace(".", ",")),
        ("t.txt", "Other Storage\n" + printed("Unit Size (MW) Hours of Storage\n0.5 1.0 6.0 or greater", between=" ")),
        ("t.csv", "Class,Size,Hours,De-Rating Factor\n" + "".join(
            f"Other Storage,{size},{hours},{float(cell) * 100:.1f}%\n"
            for size, row in zip(("", "20", "10"), reversed(ROWS), strict=True)
            for hours, cell in zip((0.5, 1, 6), row, strict=True)
        )),
    ],
)  # fmt: skip
def test_tables_as_they_are_printed(name, text):
    assert factors(write(name, text)) == [F("0.251"), F("0.422"), F("0.875")]


@pytest.mark.parametrize(
    "header",
    [
        "Size\tGas Turbine\tHydro\tDSU",
        "Initial Capacity\tTechnology Class\n\tGas Turbine\tHydro\tDSU",
    ],
)
@pytest.mark.parametrize("bands", [("1 -> 10", "11 -> 20", ">20"), ("10", "20", "900")])
def test_classes_across(header, bands):
    assert factors(write("t.tsv", printed(header, bands)), "hydro") == [
        F("0.429"),
        F("0.422"),
        F("0.415"),
    ]


def test_the_sheet_names_the_class_and_several_tables_share_a_sheet():
    book = openpyxl.Workbook()
    book.active.title = "Pumped Hydro Storage"
    for line in (
        printed(TWO_ROWS) + "\nOther Storage\n" + printed(TWO_ROWS).replace("0.251", "0.25")
    ).splitlines():
        book.active.append([None, *line.split("\t")])
    book.save("pack.xlsx")
    assert (factors("pack.xlsx", "pumped_hydro_storage")[0], factors("pack.xlsx")[0]) == (
        F("0.251"),
        F("0.25"),
    )


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            LONG + "hydro,10,,0.9\nhydro,10,,0.8\n",
            "t.csv:3 (cell D3): hydro (up to 10 MW) is given twice",
        ),
        (LONG + "hydro,10,,90\n", "for 90%, write 0.9"),
        (LONG + "hydro,10,,\n", "t.csv:2 (cell D2): factor is not given"),
        (LONG + "hydr,10,,0.9\n", "Did you mean hydro?"),
        (LONG + "dsu,10,1,0.4\ndsu,10,2,0.6\ndsu,20,1,0.4\n", "no factor for (up to 20 MW, 2 h)"),
        (LONG + "dsu,10,1,0.6\ndsu,10,2,0.4\n", "falls from 0.6 at 1 h to 0.4 at 2 h"),
        (LONG + "dsu,10,1,0.6\ndsu,20,,0.4\n", "with and without hours"),
        (printed(TWO_ROWS), "not clear which class"),
        (
            "Other Storage\n" + printed(TWO_ROWS, ("1 -> 10", "21 -> 30", ">30")),
            "this band starts at 21 MW",
        ),
        ("Other Storage\n" + printed(TWO_ROWS, ("20", "10", ">20")), "out of order"),
        (
            "Other Storage\n" + printed(TWO_ROWS).replace("0.422", ""),
            "(cell C5): the factor is blank",
        ),
        ("unit_id,size\nA,1\n", "no table of factors"),
    ],
)
def test_a_bad_table_is_refused(text, said):
    assert said in refusal(factors, write("t.csv", text))


def test_a_misspelt_table_name_gets_a_suggestion():
    assert "Did you mean invented?" in refusal(factors, "invneted")
