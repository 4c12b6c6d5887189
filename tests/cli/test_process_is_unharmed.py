"""Running capcode changes nothing in the interpreter that other libraries rely on."""

import json
import subprocess
import sys

from capcode.cli import COMMANDS
from cases import SAMPLES, write

# ord() reads the byte itself. Comparing with a literal would compare an object with itself.
SCRIPT = """
import json, sys
from click.testing import CliRunner

def insist(when):
    changed = [n for n in range(256) if ord(bytes([n])) != n or ord(bytes([n, 0])[:1]) != n]
    assert not changed, (when, changed)

import capcode
from capcode.cli import cli
insist("import")
for words in json.loads(sys.argv[1]):
    result = CliRunner().invoke(cli, words, catch_exceptions=False)
    assert result.exit_code in (0, 1), (words, result.output)
    insist(words)
"""


def test_no_command_changes_a_one_byte_object():
    write("submissions/a.csv", "unit_id,technology_class,ICE,ICT\nGU_1,gas_turbine,0,5\n")
    write("fleet.csv", "unit_id,capacity_mw,forced_outage_rate\nA,5,0.1\nB,7,0.1\n")
    write("demand.csv", "hour,demand_mw\n" + "".join(f"{n},{6 + n % 2}\n" for n in range(1, 25)))
    write("round.yaml", "{round: R, as_of: 2027-01-15, tables: invented, submissions: submissions}")
    bid = "submissions/a.csv --tables invented"
    lines = [
        f"check {bid}",
        "explain submissions/a.csv GU_1 --tables invented",
        f"fill {bid} --output filled.csv",
        "round round.yaml --output out",
        "verify out/archive.zip",
        "serve --help",
        "site --help",
        f"diff {bid} --to sem+mod-06-19",
        f"sweep {bid} --over initial_capacity_total_mw=1:3:1",
        "prove initial_capacity_total_mw>=0 --tables invented",
        "adequacy --units fleet.csv --demand demand.csv --standard-h 1",
        "rules test pjm",
        "template sem --output form.xlsx",
        "schema submission",
        "hook --tables invented",
    ]
    commands = [line.split() for line in lines]
    commands.append(["derate", str(SAMPLES / "sem/study/consultation.yaml")])
    assert {words[0] for words in commands} == set(COMMANDS)
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, json.dumps(commands)], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
