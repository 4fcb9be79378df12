#!/usr/bin/env python3
"""Scores the corpus's labelled drawings with its `score-drawings`, and fails if a score has fallen.

When a score rises, raise its floor here.
"""

from __future__ import annotations

import json
import re
import sys
from functools import partial
from pathlib import Path
from typing import NamedTuple

from harness import Case, Failure, Setting, expect


class Score(NamedTuple):
    rooms: int
    exits: int
    false_exits: int
    stairs: int
    lifts: int
    to_scale: int = 1

    def shortfalls(self, floor: Score) -> list[str]:
        pairs = zip(self._fields, self, floor, strict=True)
        return [
            f"{name} is {value}, and was {limit}"
            for name, value, limit in pairs
            if (value > limit if name == "false_exits" else value < limit)
        ]


FLOORS = {
    "drawings/administration_floor2": Score(rooms=74, exits=2, false_exits=0, stairs=2, lifts=1),
    "drawings/school_1st_floor": Score(rooms=20, exits=0, false_exits=0, stairs=3, lifts=1),
    "drawings/willard-hall-1": Score(rooms=63, exits=7, false_exits=0, stairs=7, lifts=2),
    "printed/newell-simon-3": Score(rooms=48, exits=0, false_exits=0, stairs=4, lifts=2),
}

SUMMARY = re.compile(
    r"(\d+) of \d+ rooms right .*; exits (\d+) of \d+, (\d+) false; "
    r"stairs (\d+) of \d+; lifts (\d+) of \d+; to scale (\d+) of \d+"
)


def check(setting: Setting, name: str, folder: Path) -> str:
    labels = setting.corpus / f"{name}.truth.json"
    expect(name in FLOORS, "it has no floor in this script")
    expect(labels.exists(), f"{labels} is missing")
    # The tool scores a whole folder.
    for file in labels, labels.with_name(json.loads(labels.read_text())["file"]):
        (folder / file.name).symlink_to(file)
    said = setting.tool("score-drawings", setting.binary, folder)
    found = SUMMARY.search(said)
    if not found:
        raise Failure(f"no score in {said!r}")
    shortfalls = Score(*map(int, found.groups())).shortfalls(FLOORS[name])
    expect(not shortfalls, "; ".join(shortfalls))
    return found[0]


def main() -> int:
    setting = Setting.from_arguments(__doc__)
    labelled = setting.corpus.glob("*/*.truth.json")
    found = (f"{file.parent.name}/{file.name}".removesuffix(".truth.json") for file in labelled)
    names = sorted({*FLOORS, *found})
    cases: list[Case] = [(name, partial(check, setting, name)) for name in names]
    return setting.judge(cases)


if __name__ == "__main__":
    sys.exit(main())
