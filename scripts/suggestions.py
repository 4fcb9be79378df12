#!/usr/bin/env python3
"""Applies every correction that the page suggests for the corpus, and edits every room and door.

It fails if an entry is refused. The suggestions are applied kind by kind, and then all at once.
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


def convert(setting: Setting, source: Path, entries: list[str], output: Path) -> None:
    """All of the entries must apply."""
    fixes = output.with_name("fixes.toml")
    fixes.write_text("\n".join(entries))
    report = run(setting.binary, "convert", source, "--corrections", fixes, "--json", "-o", output)
    notes = json.loads(report)["diagnostics"]
    refused = [note for note in notes if note["code"] == "correction-unmatched"]
    causes = "; ".join(f"{note['place']}: {note['message']}" for note in refused[:3])
    expect(not refused, f"{len(refused)} of {len(entries)} entries are refused: {causes}")


def renaming(action: str, thing: dict[str, Any]) -> str:
    handle = json.dumps(thing.get("handle", thing["key"]), ensure_ascii=False)
    was = "".join(
        f"was.{handle}.{key} = {json.dumps(value, ensure_ascii=False)}\n"
        for key, value in thing.get("was", {}).items()
    )
    return f'[[fix]]\n{action} = {handle}\nset.name = {handle[:-1]} again"\n{was}'


def check(setting: Setting, source: Path, folder: Path) -> str:
    page, table = folder / "page.html", folder / "out.csv"
    convert(setting, source, [], page)
    data = json.loads(page.read_text().split('id="data">')[1].split("</script>")[0])
    kinds: dict[str, list[str]] = {}
    for note in data["notes"]:
        if "correction" in note:
            # The page groups those of warnings by what they do, and the others by their code.
            kind = note["action"] if note["severity"] == "warning" else note["code"]
            kinds.setdefault(kind, []).append(note["correction"])
    for entries in kinds.values():
        convert(setting, source, entries, table)
    cells = data["cells"][: data["building"]]
    doors = [cell for cell in cells if cell["kind"] in ("door", "opening", "exit")]
    edits = [renaming("room", cell) for cell in cells if cell["kind"] in SPACES]
    edits += [renaming("door", door) for door in doors + data["ways"] if "key" in door]
    convert(setting, source, edits + [entry for kind in kinds.values() for entry in kind], table)
    return f"{sum(map(len, kinds.values()))} suggestions and {len(edits)} edits apply"


def cases(setting: Setting) -> Iterator[Case]:
    sources = {setting.corpus / building.path for building in BUILDINGS}
    sources |= {path for pattern in FURTHER for path in setting.corpus.glob(pattern)}
    for source in sorted(sources):
        yield str(source.relative_to(setting.corpus)), partial(check, setting, source)


if __name__ == "__main__":
    chosen = Setting.from_arguments(__doc__)
    sys.exit(chosen.judge(cases(chosen)))
