"""The process that does the work. It can be stopped at any moment, and reads only the uploads."""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from capcode.web.pages import Reply


class Worker:
    def __init__(self, folder: Path) -> None:
        self._folder, self._turn, self._cancels = folder, threading.Lock(), 0
        self._process = self._start()

    def _start(self) -> "subprocess.Popen[bytes]":
        # -P keeps the uploads, which are its working folder, out of what it can import.
        command = [sys.executable, "-P", "-c", "from capcode.web.worker import work; work()"]
        pipe = subprocess.PIPE
        return subprocess.Popen(
            command, cwd=self._folder, stdin=pipe, stdout=pipe, start_new_session=True
        )

    def ask(self, method: str, address: str, body: bytes) -> Reply | None:
        """Pass on a request of the page. The reply is None if the worker was stopped."""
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
                pickle.dump((method, address, body), self._process.stdin)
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


def work() -> None:
    """Answer requests from standard input until it is closed."""
    from capcode.web.answers import Answers

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    answers, replies = Answers(Path.cwd()), sys.stdout.buffer
    sys.stdout = sys.stderr
    with suppress(EOFError, BrokenPipeError):
        while True:
            pickle.dump(answers.answer(*pickle.load(sys.stdin.buffer)), replies)
            replies.flush()
