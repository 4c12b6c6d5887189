"""Growth with linked records: the Harbour Code, with five offers and a register row a unit."""

import tempfile
from pathlib import Path

from measure import command_cost, show

CODE = Path(__file__).resolve().parents[1] / "samples/harbour/code"


def write_files(folder, count):
    names = [f"U{number}" for number in range(count)]
    files = {
        "units": [
            "unit_id,zone,capacity_year,capacity_mw,finished_on,co2,deposit_eur",
            *(
                f"{name},South,2029/30,{50 + n % 97},2030-06-01,400,9000000"
                for n, name in enumerate(names)
            ),
        ],
        "offers": [
            "unit_id,step,price_eur,quantity_mw",
            *(
                f"{name},{step},{step * 20_000 + n % 991},10"
                for step in range(1, 6)
                for n, name in enumerate(names)
            ),
        ],
        "register": ["unit_id,registered_mw", *(f"{name},200" for name in reversed(names))],
    }
    for name, lines in files.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")


def main(folder):
    costs = {}
    for count in (10_000, 100_000):
        write_files(folder, count)
        files = [str(folder / name) for name in ("units.csv", "offers.csv")]
        options = ["--rules", str(CODE), "--with", f"registered={folder / 'register.csv'}"]
        costs[count] = command_cost("capcode", "check", *files, *options, repeats=3)
    rows = (
        [
            f"{count:,}",
            f"{cost.seconds:.2f}",
            f"{cost.seconds / costs[10_000].seconds:.1f}",
            f"{cost.megabytes:,.0f}",
        ]
        for count, cost in costs.items()
    )
    show(["Units", "Seconds", "Times the first", "Peak memory (MB)"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
