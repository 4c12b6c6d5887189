"""Bounds on untrusted input. Each is far above real use; docs/limits.md is generated from them."""

from dataclasses import dataclass

from capcode.errors import CapcodeError, Location


@dataclass(frozen=True)
class Limit:
    most: int
    what: str
    remedy: str

    def error(self, location: Location | None = None) -> CapcodeError:
        return CapcodeError(f"over the limit of {self.most:,} {self.what}", self.remedy, location)

    def enforce(self, amount: float, location: Location | None = None) -> None:
        if amount > self.most:
            raise self.error(location)


_SPLIT = "Split it into smaller files."
_TRIM = "Delete the sheets and far-off cells that are not needed, or save the records as CSV."
_SHORTEN = "Break the formula into several figures."

FILE_BYTES = Limit(1_000_000_000, "bytes in a CSV file or workbook", _SPLIT)
TREE_BYTES = Limit(64_000_000, "bytes in a YAML or JSON file", "Save large inputs as CSV.")
WORKBOOK_BYTES = Limit(500_000_000, "bytes in an unpacked workbook", "Save the sheet as CSV.")
WORKBOOK_ROWS = Limit(2_000_000, "rows in all the sheets of a workbook, empty ones too", _TRIM)
WORKBOOK_CELLS = Limit(50_000_000, "cells in all the sheets of a workbook, empty ones too", _TRIM)
DOCUMENT_PAGES = Limit(1_000, "pages in a PDF among submissions", _SPLIT)
ARCHIVE_BYTES = Limit(2_000_000_000, "bytes in an unpacked archive", "Split the round.")
ARCHIVE_FILES = Limit(50_000, "files in an archive", "Split the round.")
OVERSIZED_FILES = Limit(20, "files that an archive leaves out for their size", "Split the round.")
ROWS = Limit(2_000_000, "rows in a table, or in the submission of one sender", _SPLIT)
SERIES_ROWS = Limit(30_000_000, "rows in a time series", "Leave out years that are not needed.")
COLUMNS = Limit(1_000, "columns", "Delete the columns that are not needed.")
NESTING = Limit(32, "levels of nesting", "Records are flat: look for an unclosed bracket.")
ALIAS_VALUES = Limit(1_000_000, "values repeated by YAML aliases", "Write the values out.")
DIGITS = Limit(60, "digits in a number", "Round it to the precision that is known.")
EXPONENT = Limit(60, "in the exponent of a number", "Check the number and its unit.")
FORMULA_CHARACTERS = Limit(2_000, "characters in a formula or message", _SHORTEN)
CASES = Limit(30, "cases in a rule", "Put the values in a table, or in reference data.")
FORMULA_DEPTH = Limit(50, "levels in a formula, with the functions it calls", _SHORTEN)
FORMULA_TERMS = Limit(2_000, "terms in a formula, with the functions it calls", _SHORTEN)
UNIT_POWER = Limit(12, "in the power of a unit", "Check the formula and its units.")
RESULT_BITS = Limit(4_096, "bits in the exact result of a formula", "Round an earlier figure.")
RULES = Limit(2_000, "rules in a rule set", "Split the pack.")
KINDS = Limit(100, "kinds of record in a rule set", "Split the pack.")
CHAIN = Limit(100, "rules in a chain that each need the next", "Merge some of the figures.")
VISITS = Limit(
    20_000_000,
    "visits by one rule to other records",
    "Look for an ID that many rows share by mistake.",
)
SWEEP_POINTS = Limit(1_000, "points in a sweep", "Use a larger step or a shorter range.")
SWEEP_RESULTS = Limit(5_000_000, "points x records in a sweep", "Use fewer points, or --record.")
EXPLORE_CASES = Limit(200_000, "cases in a search", "Run several searches with other seeds.")
SYSTEM_MW = Limit(1_000_000, "MW in a fleet or a demand", "If the figures are in kW, give MW.")
FLEET_UNITS = Limit(10_000, "units in a fleet", "Merge the smallest units.")
PORTFOLIOS = Limit(200, "portfolios in a study", "Use fewer portfolios.")
STUDY_CELLS = Limit(20_000, "cells in a study", "Use fewer sizes or durations.")
STORAGE_STATES = Limit(
    1_024,
    "outage states of the existing storage",
    "Merge similar units into one entry with a count.",
)
STUDY_PERIODS = Limit(
    100_000_000,
    "periods x storage states x forecast errors in a study",
    "Use fewer years, or merge existing storage.",
)
STUDY_WORK = Limit(
    100_000_000_000,
    "cells x periods x storage states x forecast errors in a study",
    "Use fewer sizes, durations or years.",
)
METER_SLOTS = Limit(
    150_000_000,
    "units x settlement periods spanned by meter data",
    "Look for a mistyped year, or leave out years that are not needed.",
)
