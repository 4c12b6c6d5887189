"""What a page and a workbook cost, beside the plainest reports."""

import tempfile
from pathlib import Path

from measure import in_turns, show
from scale import write_units


def main(folder):
    def check(count, ending):
        units = write_units(folder / f"{count}.csv", count)
        more = "--tables", "invented", "--output", str(folder / f"report.{ending}")
        return "capcode", "check", units, *more

    pairs = {
        "500 units, HTML against text": (5, check(500, "html"), check(500, "txt")),
        "20,000 units, a workbook against CSV": (2, check(20_000, "xlsx"), check(20_000, "csv")),
    }
    rows = []
    for name, (turns, *commands) in pairs.items():
        first, second = (cost.seconds for cost in in_turns(commands, turns))
        rows.append([name, f"{first:.2f}", f"{second:.2f}", f"{first / second:.2f}"])
    show(["`check` of", "Seconds", "The other's", "Ratio"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
