"""A round of 100 senders and 1,000 units, beside a plain check of the same workbooks."""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import openpyxl

HEAD = [
    "unit_id",
    "participant_id",
    "technology_class",
    "ICE",
    "ICT",
    "max_on_time_total_h",
    "nominated_new_mw",
]


def cpu_seconds(*arguments: str, folder: Path) -> float:
    start = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run(
        [sys.executable, "-m", "capcode", *arguments], cwd=folder, capture_output=True, check=False
    )
    if done.returncode > 1:
        sys.exit(done.stderr.decode())
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - start


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "in").mkdir()
        for sender in range(100):
            book = openpyxl.Workbook()
            book.active.append(HEAD)
            for n in range(10):  # one in ten fails
                row = [f"GU_4{sender:03}{n:02}", f"PT_4{sender:05}", "other_storage", 0, 50, 2]
                book.active.append([*row, 29 if n else 30])
            book.save(folder / f"in/sender-{sender}.xlsx")
        (folder / "round.yaml").write_text(
            "round: R\nas_of: 2027-01-15\ntables: invented\nsubmissions: in\n"
        )
        commands = [("check", "in", "--tables", "invented"), ("round", "round.yaml", "-o", "out")]
        check, whole = (min(cpu_seconds(*c, folder=folder) for _ in range(3)) for c in commands)
    print(f"check {check:.2f} CPU s, round {whole:.2f} CPU s: {whole / check:.1f} times")


if __name__ == "__main__":
    main()
