#!/usr/bin/env python3
"""Measures how much of a project `mote fmt` leaves as it is after `mote init`.

Usage: untouched-lines.py MOTE PROJECT...

Each project is copied first. A line is untouched if it is not blank and `diff --minimal` keeps it,
line ends included. Files that `fmt` refuses or passes over are not counted.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path


def count_nonblank(text: bytes) -> int:
    return sum(1 for line in text.split(b"\n") if line.strip())


def kept_lines(before: Path, after: Path) -> int:
    formats = ["--old-line-format=", "--new-line-format=", "--unchanged-line-format=%L"]
    diff = subprocess.run(["diff", "--minimal", "--text", *formats, before, after], capture_output=True, check=False)
    return count_nonblank(diff.stdout)


def measure(mote: Path, project: Path) -> tuple[int, int]:
    """Gives the number of untouched lines, and of all lines."""
    kept = total = 0
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(project, Path(scratch, "copy"), ignore=shutil.ignore_patterns(".git")))
        subprocess.run([mote, "init"], cwd=copy, capture_output=True, check=True)
        for file in filter(Path.is_file, copy.rglob("*")):
            name = file.relative_to(copy)
            run = subprocess.run([mote, "fmt", "--force-exclude", name], cwd=copy, capture_output=True, check=False)
            is_script = run.stderr.startswith((b"1 file reformatted", b"0 files reformatted, 1 already"))
            if is_script:
                kept += kept_lines(project / name, file)
                total += count_nonblank((project / name).read_bytes())
    return kept, total


def report(name: str, kept: int, total: int) -> None:
    print(f"{100 * kept / max(total, 1):5.1f}% of {total:6} lines  {name}")


def main(mote: str, *projects: str) -> None:
    results = [measure(Path(mote).resolve(), Path(project)) for project in projects]
    for project, result in zip(projects, results):
        report(project, *result)
    report("in all", sum(kept for kept, _ in results), sum(total for _, total in results))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
