"""What the benchmark scripts share: where things are, and how to run routesim."""

import csv
import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("ROUTESIM", ROOT / "build/release/bin/routesim"))


def public_data() -> Path:
    folder = os.environ.get("ROUTESIM_PUBLIC_DATA")
    if not folder:
        print("skipped: ROUTESIM_PUBLIC_DATA does not name the instances; see docs/benchmarks.md")
        sys.exit(0)
    return Path(folder)


def rows_of(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines()))


@dataclass
class Run:
    output: bytes
    seconds: float
    megabytes: float

    @property
    def result(self) -> Any:
        return json.loads(self.output)


def timed(*command: object) -> Run:
    """Runs a command, and measures its wall time and its peak memory."""
    start = time.perf_counter()
    # GNU time forks from a small process; a child of Python would inherit Python's own peak.
    done = subprocess.run(
        ["time", "-q", "-f", "%M", *map(str, command)], check=False, capture_output=True
    )
    if done.returncode not in (0, 3):
        sys.exit(done.stderr.decode())
    return Run(done.stdout, time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024)


def routesim(*arguments: object) -> Run:
    return timed(PROGRAM, *arguments)
