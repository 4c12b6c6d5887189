import pytest

from capcode.cli import cli
from cases import SAMPLES

FAILING = f"{SAMPLES}/sem/failing.csv --tables invented"


def test_help_groups_every_command_and_cuts_no_line(run):
    said = run("--help").output
    assert "For participants:" in said
    assert "For analysts:" in said
    assert "..." not in said.split("Options:")[1]
    for name in cli.list_commands(None):
        assert f"\n  {name} " in said


@pytest.mark.parametrize(
    ("command", "option", "status"),
    [
        (f"diff {FAILING} --to sem+mod-06-19", "--seed 3", 0),
        (f"diff {FAILING} --to sem+mod-06-19", "--no-hold", 0),
        (f"check {FAILING} --format json", "--all", 1),
        ("rules test pjm", "--min-caught 90", 0),
        ("schema pack", "--rules sem", 0),
    ],
)
def test_an_option_that_does_nothing_gets_a_warning(run, command, option, status):
    assert "has no effect" not in run(command, status).stderr
    assert f"{option.split()[0]} has no effect" in run(f"{command} {option}", status).stderr
