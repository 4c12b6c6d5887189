"""The engine's end of the browser's transport. `static/engine.js` calls it, under Pyodide."""

import pickle
from collections.abc import Mapping
from pathlib import Path

from capcode.files.reading import BUNDLED, File, Log
from capcode.files.trees import read_tree
from capcode.reports.formats import templating
from capcode.rulebook import packs
from capcode.web.answers import Answers
from capcode.web.pages import page_environment

_PARSED, _TEMPLATES = "rules.pickle", "templates"


def own_files(auction: Mapping[str, bytes]) -> dict[str, bytes]:
    """Return what a site adds to the engine: an auction's files, and all the rules as parsed."""
    texts = [path.read_bytes() for path in sorted(BUNDLED.rglob("*.yaml"))]
    texts += (data for name, data in auction.items() if name.endswith((".yaml", ".yml")))
    parsed = {data: pickle.dumps(read_tree(File("rules.yaml", data, Log())), 5) for data in texts}
    uploads = {f"uploads/{name}": data for name, data in auction.items()}
    return uploads | {_PARSED: pickle.dumps(parsed, 5)}


def prepare(top: Path) -> None:
    """Compile the templates, as the engine is compiled."""
    (top / _TEMPLATES).mkdir()
    templating.COMPILED = str(top / _TEMPLATES)
    for name in page_environment().list_templates(["html"]):
        page_environment().get_template(name)


def start(top: str) -> Answers:
    packs.PARSED.update(pickle.loads(Path(top, _PARSED).read_bytes()))
    templating.COMPILED = f"{top}/{_TEMPLATES}"
    (uploads := Path(top, "uploads")).mkdir(exist_ok=True)
    return Answers(uploads)
