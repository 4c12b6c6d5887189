"""Timing, and printing the results as Markdown."""

import subprocess
import sys
import time
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cpu_seconds(work, repeats=3):
    """The best of a few runs, counting every thread, and what the work returned."""
    best = float("inf")
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        best = min(best, time.process_time() - start)
    return best, result


# A process inherits its parent's peak memory, so a small one stands in between.
_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
process = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(process.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss / 1024)
sys.exit(os.waitstatus_to_exitcode(status) not in (0, 1))
"""


def command_cost(*command, repeats=1):
    """The best elapsed time of a whole process, and its peak memory."""
    costs = []
    for _ in range(repeats):
        launched = [sys.executable, "-c", _LAUNCHER, *command]
        done = subprocess.run(launched, capture_output=True, text=True, check=False)
        if done.returncode or "Traceback" in done.stderr:
            raise SystemExit(done.stderr)
        costs.append(Cost(*map(float, done.stdout.split())))
    return min(costs)


def in_turns(commands, turns):
    """The best cost of each command. They take turns, so that a busy spell falls on all alike."""
    rounds = [[command_cost(*command) for command in commands] for _ in range(turns)]
    return [min(costs) for costs in zip(*rounds, strict=True)]


def show(columns, rows):
    for row in [columns, ["---"] * len(columns), *rows]:
        print(f"| {' | '.join(row)} |")
    print()
