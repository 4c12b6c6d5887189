"""A request in, and a view, a file or a refusal out. Both transports end here."""

import os
import sys
from pathlib import Path
from urllib.parse import parse_qsl

from pydantic import ValidationError

from capcode.api.running.garbage_collection import rare_collection
from capcode.editing.edits import HoldsFormula
from capcode.errors import CapcodeError
from capcode.files.paths.confinement import confine
from capcode.web.choices import ViewRequest
from capcode.web.pages import Reply, refusal
from capcode.web.session import Session
from capcode.web.uploads import Uploads, WouldLoseEdits
from capcode.web.views import VIEWS

_RELOAD = "Load the page again."
_ASKS = 428  # the status at which the page puts a question, and may then send the request again


class Answers:
    def __init__(self, folder: Path) -> None:
        """The process then works in the folder of the uploads, and can read nothing outside it."""
        os.chdir(folder)
        confine(folder)
        self._session = Session(Uploads(folder))

    def answer(self, method: str, address: str, body: bytes) -> Reply:
        path, _, query = address.partition("?")
        try:
            if path == "file":
                return self._file(method, dict(parse_qsl(query)), body)
            if path.removeprefix("view/") not in VIEWS:
                return refusal(CapcodeError("there is no such view", _RELOAD), 404)
            return self._view(path.removeprefix("view/"), ViewRequest.model_validate_json(body))
        except ValidationError:
            return refusal(CapcodeError("the page's request cannot be read", _RELOAD), 400)
        except WouldLoseEdits as error:
            return Reply(
                f"{error.cause[0].upper()}{error.cause[1:]}. {error.remedy}".encode(), _ASKS
            )
        except CapcodeError as error:
            return refusal(error)
        except ModuleNotFoundError:
            cause = "this kind of work cannot be done in a browser"
            return refusal(CapcodeError(cause, "A study needs capcode to be installed."))
        except Exception as error:  # the page must say something, whatever went wrong
            if os.environ.get("CAPCODE_DEBUG"):
                sys.excepthook(type(error), error, error.__traceback__)
            cause = f"a fault in capcode ({error!r})"
            return refusal(CapcodeError(cause, "Please report it."), 500)

    def _view(self, name: str, request: ViewRequest) -> Reply:
        session = self._session
        session.look()
        try:
            with rare_collection():
                return VIEWS[name](session, request)
        except CapcodeError as error:
            said = session.wording(request.choices).text
            return refusal(error, said=said, offers_to_replace=isinstance(error, HoldsFormula))

    def _file(self, method: str, query: dict[str, str], body: bytes) -> Reply:
        uploads, name, force = self._session.uploads, query.get("name", ""), "force" in query
        if method == "PUT":
            uploads.add(name, body, force=force)
        elif method == "DELETE":
            uploads.remove([name], force=force)
        elif method == "POST":
            uploads.add_sample(name, force=force)
        else:
            data = uploads.read(name)
            uploads.note_kept(name)
            return Reply(data, filename=Path(name).name)
        return Reply(b"")
