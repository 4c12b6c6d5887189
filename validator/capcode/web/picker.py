"""The lists from which rules, tables and reference data are chosen."""

from contextlib import suppress
from typing import Any

from capcode.errors import CapcodeError
from capcode.files.reading import SHEET_SUFFIXES
from capcode.rulebook.packs import bundled_packs, open_pack
from capcode.rulebook.spec import load_rules, versions_of
from capcode.web.choices import Rules


def packs() -> dict[str, str]:
    return {name: open_pack(name).entry.title for name in bundled_packs()}


def lists(name: str, chosen: Rules, uploads: list[str]) -> dict[str, Any]:
    rules = load_rules(name)
    pack, modifications = rules.pack, {}
    with suppress(CapcodeError):  # the result says what is wrong, and the lists must stay
        rules = load_rules(
            Rules(version=chosen.version, modifications=chosen.modifications).spec(name)
        )
    for key in [
        *pack.modification_names(),
        *(u for u in uploads if u.lower().endswith((".yaml", ".yml"))),
    ]:
        with suppress(CapcodeError):  # most uploads are submissions
            modifications[key] = pack.modification(key).entry
    studied = {name for method in pack.methods.values() for name in method.parameters}
    return {
        "pack": pack,
        "versions": {version: pack.entry.versions[version] for version in versions_of(pack)},
        "modifications": modifications,
        "parameters": [
            p for p in rules.parameters.values() if p.name not in studied and p.type.base != "list"
        ],
        "references": {kind: rules.declared[kind] for kind in rules.references()},
        "sheets": [upload for upload in uploads if upload.lower().endswith(SHEET_SUFFIXES)],
    }
