#!/usr/bin/env python3
"""Runs clang-tidy in parallel, skipping each source whose inputs are the same as when it last passed."""

import argparse
import functools
import hashlib
import json
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CLANG_TIDY = "clang-tidy-19"
PROJECT_INCLUDE = re.compile(rb'^\s*#\s*include\s+"([^"]+)"', re.MULTILINE)


@dataclass(frozen=True)
class Job:
    source: Path
    stamp: Path
    fingerprint: str

    def has_passed(self) -> bool:
        return self.stamp.exists() and self.stamp.read_text() == self.fingerprint


@functools.cache
def includes(file: Path) -> list[Path]:
    names = [name.decode() for name in PROJECT_INCLUDE.findall(file.read_bytes())]
    candidates = [(folder / name).resolve() for name in names for folder in (file.parent, ROOT)]
    return [candidate for candidate in candidates if candidate.is_file()]


def inputs(source: Path) -> set[Path]:
    """The source, the project headers that it reaches, and the configuration files above it."""
    found = {source}
    unread = [source]
    while unread:
        fresh = set(includes(unread.pop())) - found
        found |= fresh
        unread.extend(fresh)
    configurations = (folder / ".clang-tidy" for folder in source.parents if folder.is_relative_to(ROOT))
    return found | {file for file in configurations if file.is_file()}


def fingerprint(files: set[Path], settings: str) -> str:
    """Contents count and times do not, so that switching branches costs nothing."""
    digest = hashlib.sha256(settings.encode())
    for file in sorted(files):
        digest.update(hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()


def compile_commands(build: Path) -> dict[Path, str]:
    entries = json.loads((build / "compile_commands.json").read_text())
    commands = {Path(entry["file"]).resolve(): entry["command"] for entry in entries}
    return {source: command for source, command in commands.items() if not source.is_relative_to(build)}


def plan(build: Path, wanted: set[Path]) -> list[Job]:
    """A header is checked through the sources that include it."""
    version = subprocess.run([CLANG_TIDY, "--version"], check=True, capture_output=True, text=True).stdout
    jobs = []
    for source, command in sorted(compile_commands(build).items()):
        files = inputs(source)
        if files & wanted:
            stamp = build / "tidy" / f"{source.relative_to(ROOT)}.passed"
            jobs.append(Job(source, stamp, fingerprint(files, version + command)))
    return jobs


def run(build: Path, job: Job) -> bool:
    start = time.monotonic()
    result = subprocess.run([CLANG_TIDY, "--quiet", "-p", build, job.source], capture_output=True, text=True)
    heading = f"clang-tidy {job.source.relative_to(ROOT)} ({time.monotonic() - start:.0f} s)"
    if result.returncode != 0:
        print(f"{heading}: failed\n{result.stdout}{result.stderr}", flush=True)
        return False
    print(heading, flush=True)
    job.stamp.parent.mkdir(parents=True, exist_ok=True)
    job.stamp.write_text(job.fingerprint)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the configured build folder")
    parser.add_argument("--jobs", type=int, default=1, help="how many files to check at once")
    parser.add_argument("files", type=Path, nargs="+", help="sources and headers")
    arguments = parser.parse_args()
    build = arguments.build.resolve()

    jobs = plan(build, {file.resolve() for file in arguments.files})
    stale = [job for job in jobs if not job.has_passed()]
    with ThreadPoolExecutor(arguments.jobs) as pool:
        failures = list(pool.map(functools.partial(run, build), stale)).count(False)
    print(f"clang-tidy: {len(stale)} checked, {len(jobs) - len(stale)} unchanged, {failures} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
