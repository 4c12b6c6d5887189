"""What each format costs, and this checkout beside the last release. They take turns."""

import io
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from measure import command_cost, show
from scale import write_units

RELEASE = "de3e59f"
ROOT = Path(__file__).resolve().parents[1]


def released(folder):
    made = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True, check=True)
    with tarfile.open(fileobj=io.BytesIO(made.stdout)) as archive:
        archive.extractall(folder / "release", filter="data")
    source = folder / "release/validator"
    subprocess.run([sys.executable, "-m", "compileall", "-q", source], check=True)
    return "env", f"PYTHONPATH={source}"


def main(folder):
    def check(count, ending):
        units = write_units(folder / f"{count}.csv", count)
        more = "--tables", "invented", "--output", str(folder / f"report.{ending}")
        return sys.executable, "-m", "capcode", "check", units, *more

    large = check(100_000, "csv")
    pairs = {
        "10 units, against importing pandas": (
            21,
            check(10, "txt"),
            (sys.executable, "-c", "import pandas"),
        ),
        "500 units, HTML against text": (5, check(500, "html"), check(500, "txt")),
        "20,000 units, a workbook against CSV": (2, check(20_000, "xlsx"), check(20_000, "csv")),
        "100,000 units, against the release": (5, large, (*released(folder), *large)),
    }
    rows = []
    for name, (turns, *commands) in pairs.items():
        timed = [[command_cost(*command).seconds for command in commands] for _ in range(turns)]
        ours, other = map(min, zip(*timed, strict=True))
        rows.append([name, f"{ours:.2f}", f"{other:.2f}", f"{ours / other:.2f}"])
    show(["`check` of", "Seconds", "The other's", "Ratio"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
