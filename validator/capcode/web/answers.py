"""The worker's own side: a request in, and a view or a refusal out."""

import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from pydantic import ValidationError

from capcode.api.running.garbage_collection import rare_collection
from capcode.errors import CapcodeError
from capcode.files.paths.confinement import confine
from capcode.web.choices import ViewRequest
from capcode.web.pages import refusal
from capcode.web.uploads import Uploads
from capcode.web.views import Views
from capcode.web.worker import Reply


def _answer(views: Views, name: str, body: bytes) -> Reply:
    view: Callable[[ViewRequest], Reply] | None = (
        None if name[:1] == "_" else vars(Views).get(name) and getattr(views, name)
    )
    try:
        if view is None:
            return refusal(CapcodeError("there is no such view", "Load the page again."), 404)
        with rare_collection():
            return view(ViewRequest.model_validate_json(body))
    except ValidationError:
        return refusal(
            CapcodeError("the page's request cannot be read", "Load the page again."), 400
        )
    except CapcodeError as error:
        return refusal(error)
    except Exception as error:  # the page must say something, whatever went wrong
        if os.environ.get("CAPCODE_DEBUG"):
            sys.excepthook(type(error), error, error.__traceback__)
        return refusal(CapcodeError(f"a fault in capcode ({error!r})", "Please report it."), 500)


def work() -> None:
    """Answers requests from standard input until it is closed."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    confine(Path.cwd())
    views, replies = Views(Uploads(Path.cwd())), sys.stdout.buffer
    sys.stdout = sys.stderr
    with suppress(EOFError, BrokenPipeError):
        while True:
            pickle.dump(_answer(views, *pickle.load(sys.stdin.buffer)), replies)
            replies.flush()
