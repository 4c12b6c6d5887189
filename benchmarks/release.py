"""Whole commands in this checkout, beside the same commands in the last release of 0.1.0."""

import io
import json
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from availability import write_study
from measure import in_turns, show
from scale import write_units

RELEASE = "9297ab0"
ROOT = Path(__file__).resolve().parents[1]
CAPCODE = sys.executable, "-m", "capcode"
TABLES = "--tables", "invented"
PROVE = "diff", "--prove", "--from", "sem", "--to", "sem+storage-round-down", *TABLES


def released(folder):
    """Unpack the release with the compiled fractions that it used, and return how to run it."""
    made = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True, check=True)
    with tarfile.open(fileobj=io.BytesIO(made.stdout)) as archive:
        archive.extractall(folder / "release", filter="data")
    source = folder / "release/validator"
    install = "pip", "install", "--quiet", "--target", source, "quicktions==1.24"
    subprocess.run([sys.executable, "-m", *install], check=True)
    subprocess.run([sys.executable, "-m", "compileall", "-q", source], check=True)
    return "env", f"PYTHONPATH={source}", *CAPCODE


def unknown_answers():
    done = subprocess.run([*CAPCODE, *PROVE, "--format", "json"], capture_output=True, check=True)
    return json.dumps(json.loads(done.stdout)).count('"unknown"')


def main(folder):
    release, report = released(folder), ("--output", str(folder / "report.csv"))
    small, large = (write_units(folder / f"{count}.csv", count) for count in (10, 100_000))
    work = {
        "`check` of 10 units": (31, "check", small, *TABLES),
        "`check` of 100,000 units, to CSV": (5, "check", large, *TABLES, *report),
        "`diff --prove` of `storage-round-down`": (2, *PROVE),
        "The GB availability study, 6 million rows": (3, "derate", write_study(folder)),
    }
    rows = []
    for name, (turns, *arguments) in work.items():
        now, then = in_turns([(*CAPCODE, *arguments), (*release, *arguments)], turns)
        seconds = f"{now.seconds:.2f}", f"{then.seconds:.2f}", f"{then.seconds / now.seconds:.2f}"
        rows.append([name, *seconds, f"{now.megabytes:,.0f}", f"{then.megabytes:,.0f}"])
    show(["Work", "Seconds", "In 0.1.0", "Times as fast", "Peak MB", "In 0.1.0"], rows)
    print(f"Answers of `unknown` in the proof: {unknown_answers()}\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
