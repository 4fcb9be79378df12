"""What the scripts that check roomgraph on a corpus share: paths, commands and the tally."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# A name, and what checks it in an empty folder. That returns a line to show, or raises a Failure.
Case = tuple[str, Callable[[Path], str]]


class Failure(Exception):
    """A check does not hold."""


def expect(holds: bool, otherwise: str) -> None:
    if not holds:
        raise Failure(otherwise)


def run(*command: str | Path, status: int = 0, env: dict[str, str] | None = None) -> str:
    """What the command prints on stdout. It must end with this status."""
    full = {**os.environ, **(env or {})}
    done = subprocess.run(command, capture_output=True, text=True, check=False, env=full)
    said = (done.stdout + done.stderr).strip()[-2000:]
    expect(done.returncode == status, f"status {done.returncode}: {said}")
    return done.stdout


@dataclass(frozen=True)
class Setting:
    shared: Path
    binary: Path
    only: str

    @classmethod
    def from_arguments(cls, description: str | None) -> Setting:
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument(
            "shared", type=Path, help="the folder with corpus/, schemas/ and tools/"
        )
        parser.add_argument("--binary", type=Path, default=ROOT / "target/release/roomgraph")
        parser.add_argument("--only", default="", help="run the cases whose name has this text")
        args = parser.parse_args()
        return cls(args.shared.resolve(), args.binary.resolve(), args.only)

    @property
    def corpus(self) -> Path:
        return self.shared / "corpus"

    def tool(self, name: str, *arguments: str | Path) -> str:
        """The last line of one of the corpus's checkers."""
        said = run(sys.executable, "-B", self.shared / "tools" / name, *arguments)
        return said.strip().splitlines()[-1]

    def validate(self, file: Path, schema: str, catalog: str = "catalog.xml") -> None:
        schemas = self.shared / "schemas"
        command = ["xmllint", "--nonet", "--huge", "--noout", "--schema", str(schemas / schema)]
        run(*command, file, env={"XML_CATALOG_FILES": str(schemas / catalog)})

    def judge(self, cases: Iterable[Case]) -> int:
        """Runs the cases side by side, and returns the exit status."""

        def attempt(case: Case) -> tuple[bool, str]:
            with tempfile.TemporaryDirectory() as folder:
                try:
                    return True, case[1](Path(folder))
                except Failure as failure:
                    return False, str(failure)

        chosen = [case for case in cases if self.only in case[0]]
        failed = 0
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for (name, _), (passed, said) in zip(chosen, pool.map(attempt, chosen), strict=True):
                failed += not passed
                print(f"{'ok  ' if passed else 'FAIL'} {name}: {said}", flush=True)
        print(f"{len(chosen) - failed} passed, {failed} failed")
        return int(failed > 0 or not chosen)
