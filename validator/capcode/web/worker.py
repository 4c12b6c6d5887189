"""The process that does the work. It can be stopped at any moment, and reads only the uploads."""

import pickle
import subprocess
import sys
import threading
from pathlib import Path
from typing import NamedTuple


class Reply(NamedTuple):
    body: bytes
    status: int = 200
    filename: str = ""
    """The name of the file, if the reply is a download."""


class Worker:
    def __init__(self, folder: Path) -> None:
        self._folder, self._turn, self._cancels = folder, threading.Lock(), 0
        self._process = self._start()

    def _start(self) -> "subprocess.Popen[bytes]":
        # -P keeps the uploads, which are its working folder, out of what it can import.
        command = [sys.executable, "-P", "-c", "from capcode.web.answers import work; work()"]
        pipe = subprocess.PIPE
        return subprocess.Popen(
            command, cwd=self._folder, stdin=pipe, stdout=pipe, start_new_session=True
        )

    def ask(self, view: str, request: bytes) -> Reply | None:
        """Ask the worker for a view. The reply is None if the worker was stopped."""
        asked = self._cancels
        with self._turn:
            if asked != self._cancels:
                return None
            if self._process.poll() is not None:
                self._process.communicate()
                self._process = self._start()
            assert self._process.stdin
            assert self._process.stdout
            try:
                pickle.dump((view, request), self._process.stdin)
                self._process.stdin.flush()
                reply: Reply = pickle.load(self._process.stdout)
            except (EOFError, OSError, pickle.UnpicklingError):
                self.cancel()
                return None
            return reply

    def cancel(self) -> None:
        self._cancels += 1
        self._process.kill()
        self._process.wait()
