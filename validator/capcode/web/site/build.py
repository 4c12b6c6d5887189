"""Putting a site together: the page, the runtime, and an auction's files."""

import io
import json
import zipfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from capcode.authoring import forms
from capcode.authoring.sources.book import Book
from capcode.files.writing.outputs import raise_if_in_the_way, write_output
from capcode.reports.formats.style import Style
from capcode.reports.rendering import render
from capcode.rulebook.packs import default_pack
from capcode.rulebook.spec import load_rules
from capcode.web import browser
from capcode.web.auction import Auction, auction_files
from capcode.web.pages import shell, static
from capcode.web.site.compiling import digest, runtime_files
from capcode.web.site.runtime import fetched

_LISTING = "site.json"


def build_site(
    spec: str | None, tables: Sequence[str], title: str, folder: Path, say: Callable[[str], None]
) -> int:
    """Write a site whole or not at all, and return its size in bytes."""
    earlier = _earlier_files(folder)
    raise_if_in_the_way(folder, earlier, is_folder=True)
    auction = auction_files(spec, tables, title, public=True)
    rules = load_rules(spec or default_pack())
    page = shell(Auction.among(auction), "browser")
    loaded = runtime_files(fetched(say), say) | {
        "auction.zip": _zipped(browser.own_files(auction)),
        "engine.js": static("engine.js").encode(),
        "page.js": page["page.js"],
        "page.css": page["page.css"],
    }
    loaded["sizes.json"] = json.dumps({name: len(data) for name, data in loaded.items()}).encode()
    # They stand in a folder that is named by them, so that no browser mixes two builds.
    stamp = digest(loaded)
    site = {f"{stamp}/{name}": data for name, data in loaded.items()} | {
        "index.html": page["index.html"].replace(b'="page.', f'="{stamp}/page.'.encode()),
        "too-old.js": static("too-old.js").encode(),
        "book.html": b"".join(render(Book(rules), "html", Style())),
        "template.xlsx": forms.as_workbook(forms.lists_of(rules)),
    }
    site[_LISTING] = json.dumps({"rules": rules.to_dict(), "files": [*site, _LISTING]}).encode()
    write_output(folder, site, replacing=earlier)
    return sum(map(len, site.values()))


def _earlier_files(folder: Path) -> list[str]:
    try:
        return [str(name) for name in json.loads((folder / _LISTING).read_bytes())["files"]]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def _zipped(parts: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, data in parts.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
