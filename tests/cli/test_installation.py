"""capcode as others get it: a wheel, a git URL, a pre-commit hook and a GitHub Action."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from cases import BAD, BIN, HEAD, ROOT, SAMPLES, posix_only, write, write_rows

installs = pytest.mark.skipif(not os.environ.get("CI"), reason="it installs afresh; set CI=true")
GIT = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]


def call(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def must(*command, **options):
    done = call(*command, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def repository(scratch):
    copy = scratch / "source"
    shutil.copytree(
        ROOT, copy, ignore=shutil.ignore_patterns(".git", ".venv*", ".*_cache", "__pycache__")
    )
    for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "Copy"]):
        must(*GIT, *command, cwd=copy)
    return copy


@installs
@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_install_checks_a_sample_from_another_folder(way, repository):
    package = f"git+{repository.as_uri()}"
    if way == "wheel":
        must(sys.executable, "-m", "build", "--outdir", "dist", repository)
        (package,) = Path("dist").glob("*.whl")
    must(sys.executable, "-m", "venv", "env")
    must(
        "env/bin/pip",
        "install",
        "--quiet",
        "--no-compile",
        "-c",
        ROOT / "requirements.lock",
        package,
    )
    shutil.rmtree(repository)
    for name in ("text", "html"):
        assert "CMC E.8.2" in must(
            "env/bin/capcode", "check", SAMPLES / "sem/passing.yaml", "--format", name
        )


@installs
def test_the_hook_blocks_a_failing_submission(repository, scratch):
    revision = must("git", "rev-parse", "HEAD", cwd=repository).strip()
    hooks = {
        "repos": [{"repo": str(repository), "rev": revision, "hooks": [{"id": "capcode-check"}]}]
    }
    write("work/.pre-commit-config.yaml", yaml.safe_dump(hooks))
    passing = (SAMPLES / "sem/passing.yaml").read_text()
    options = {"cwd": "work", "env": os.environ | {"PRE_COMMIT_HOME": str(scratch / "home")}}
    must("git", "init", "-q", **options)
    must(BIN / "pre-commit", "install", **options)

    def commit(text):
        write("work/submissions/units.yaml", text)
        must("git", "add", ".", **options)
        return call(*GIT, "commit", "-m", "Submit", **options)

    blocked = commit(passing.replace("330.6", "330.601"))
    assert (blocked.returncode, "FAIL  GU_400101" in blocked.stdout + blocked.stderr) == (1, True)
    assert commit(passing).returncode == 0


def test_the_hook_action_and_ci_examples_fit_their_schemas():
    must(BIN / "pre-commit", "validate-manifest", ROOT / ".pre-commit-hooks.yaml")
    schemas = {
        "action.yml": "github-actions",
        "samples/ci/github.yml": "github-workflows",
        ".github/workflows/tests.yml": "github-workflows",
        "samples/ci/gitlab.yml": "gitlab-ci",
    }
    for file, schema in schemas.items():
        assert "ok" in must(
            BIN / "check-jsonschema", "--builtin-schema", f"vendor.{schema}", ROOT / file
        )


def action_step(index, scratch, **variables):
    step = yaml.safe_load((ROOT / "action.yml").read_text())["runs"]["steps"][index]
    assert "${{" not in step["run"]
    runner = {
        "PYTHON": sys.executable,
        "RUNNER_TEMP": str(scratch),
        "GITHUB_STEP_SUMMARY": "summary.md",
    }
    variables = os.environ | dict.fromkeys(step["env"], "") | runner | variables
    return call(
        "bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"], env=variables
    )


@posix_only
def test_the_actions_command(scratch):
    write("in/$(touch run) one.csv", (SAMPLES / "sem/failing.csv").read_text())
    done = action_step(
        2, scratch, FILES="in/*.csv\n", TABLES="invented", RULES="sem", REPORT="report.html"
    )
    assert done.returncode == 1
    assert done.stdout.startswith("::error file=in/$(touch run) one.csv,line=4,title=CMC E.8.2")
    assert ("GU_400202" in Path("summary.md").read_text(), Path("report.html").exists()) == (
        True,
        True,
    )
    assert (
        action_step(2, scratch, FILES=str(SAMPLES / "sem/passing.yaml"), STRICT="true").returncode
        == 0
    )
    assert action_step(2, scratch, FILES="in/*.csv", RULES="sem; touch run").returncode == 2
    assert not Path("run").exists()


@posix_only
def test_the_action_checks_every_depth_and_fails_on_an_empty_pattern(scratch):
    for number, folder in enumerate(["", "a/", "b/2025/"]):
        write_rows(f"in/{folder}u.csv", [HEAD, [f"GU_{number}", *BAD[1:]]])
    done = action_step(2, scratch, FILES="  in/**/*.csv\r\n\n", TABLES="invented")
    assert (done.returncode, done.stdout.count("::error file=")) == (1, 3)
    assert action_step(2, scratch, FILES="in\nout/*.csv", TABLES="invented").returncode == 2
    assert action_step(2, scratch, FILES="in", TABLES="invented", STRICT="yes").returncode == 2


@posix_only
def test_the_action_takes_the_projects_file_from_its_input(scratch):
    write("safe/rules.toml", 'rules = "sem"\ntables = ["invented"]\n')
    write("capcode.toml", 'rules = "sem+inctol.gas_turbine=1"\ntables = ["invented"]\n')
    write_rows("u.csv", [HEAD, [*BAD[:4], 170]])
    assert action_step(2, scratch, FILES="u.csv").returncode == 0
    assert action_step(2, scratch, FILES="u.csv", CONFIG="safe/rules.toml").returncode == 1


@installs
@posix_only
def test_the_actions_install(repository, scratch):
    write("pip.py", "raise SystemExit('the checked repository ran its own pip.py')")
    done = action_step(1, scratch, GITHUB_ACTION_PATH=str(repository))
    assert done.returncode == 0, done.stderr
    assert (scratch / "capcode/capcode/packs/sem/pack.yaml").exists()
