#!/usr/bin/env python3
"""Applies every correction that the page suggests for the corpus, and edits every room and door.

It fails if an entry is refused. There are two rounds of suggestions, as the first brings new ones.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from buildings import BUILDINGS
from harness import Case, Setting, expect, run

FURTHER = ["as-found/*", "drawings/*.d*", "printed/newell*[0-9].[ps]*", "indoorgml/*.gml"]
SPACES = ["room", "corridor", "stairs", "elevator", "escalator", "ramp"]


def page(setting: Setting, source: Path, entries: list[str], folder: Path) -> dict[str, Any]:
    """The data of the page that these entries give. All of them must apply."""
    fixes, output = folder / "fixes.toml", folder / "page.html"
    fixes.write_text("\n".join(entries))
    run(setting.binary, "convert", source, "--corrections", fixes, "-q", "-o", output)
    data = json.loads(output.read_text().split('id="data">')[1].split("</script>")[0])
    refused = [note for note in data["notes"] if note["code"] == "correction-unmatched"]
    causes = "; ".join(f"{note['entry']}: {note['message']}" for note in refused[:3])
    expect(not refused, f"{len(refused)} of {len(entries)} entries are refused: {causes}")
    return dict(data)


def renaming(action: str, thing: dict[str, Any]) -> str:
    handle = json.dumps(thing.get("handle", thing["key"]), ensure_ascii=False)
    was = "".join(
        f"was.{handle}.{key} = {json.dumps(value, ensure_ascii=False)}\n"
        for key, value in thing.get("was", {}).items()
    )
    return f'[[fix]]\n{action} = {handle}\nset.name = {handle[:-1]} again"\n{was}'


def check(setting: Setting, source: Path, folder: Path) -> str:
    data, entries = page(setting, source, [], folder), list[str]()
    for _ in range(2):
        if new := [note["correction"] for note in data["notes"] if "correction" in note]:
            entries += new
            data = page(setting, source, entries, folder)
    cells = data["cells"][: data["building"]]
    doors = [cell for cell in cells if cell["kind"] in ("door", "opening", "exit")]
    edits = [renaming("room", cell) for cell in cells if cell["kind"] in SPACES]
    edits += [renaming("door", door) for door in doors + data["ways"] if "key" in door]
    page(setting, source, entries + edits, folder)
    return f"{len(entries)} suggestions and {len(edits)} edits apply"


def cases(setting: Setting) -> Iterator[Case]:
    sources = {setting.corpus / building.path for building in BUILDINGS}
    sources |= {path for pattern in FURTHER for path in setting.corpus.glob(pattern)}
    for source in sorted(sources):
        yield str(source.relative_to(setting.corpus)), partial(check, setting, source)


if __name__ == "__main__":
    chosen = Setting.from_arguments(__doc__)
    sys.exit(chosen.judge(cases(chosen)))
