"""Times whole processes: sysd, and CBC on the model that sysd exports."""

import json
import os
import re
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SYSD = str(ROOT / "build" / "sysd")


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float
    out: str
    err: str

    @property
    def report(self) -> Any:
        return json.loads(self.out)


def once(command: list[str]) -> Timing:
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=err)
        _, _, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        out.seek(0)
        err.seek(0)
        return Timing(seconds, usage.ru_maxrss / 1000, out.read(), err.read())


def timed(command: list[str]) -> Timing:
    """The median of up to 11 runs, or of as many as start within three seconds."""
    runs = [once(command)]
    while len(runs) < 11 and sum(run.seconds for run in runs) < 3:
        runs.append(once(command))
    median = statistics.median_low(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == median)


def solve(design: Path, gap: float) -> Timing:
    timing = timed([SYSD, "run", str(design), "--gap", str(gap), "--format", "json"])
    if timing.report.get("gap", 1) > gap:
        raise RuntimeError(f"sysd did not reach a gap of {gap} on {design.name}: {timing.err}")
    return timing


def cbc_seconds(design: Path, gap: float, cap: int, objective: float) -> float:
    """CBC's time to the same certified gap, or the cap. Its answer must agree with sysd's `objective`."""
    with tempfile.TemporaryDirectory() as folder:
        model = f"{folder}/model.lp"
        subprocess.run([SYSD, "export", "lp", str(design), "-o", model], check=True)
        timing = timed(["timeout", "-s", "KILL", str(cap), "cbc", model, "ratio", str(gap), "solve"])
    found = re.search(r"Objective value:\s+(\S+)", timing.out)
    if timing.seconds >= cap:
        return cap
    if not found or abs(float(found[1]) - objective) > (gap * 1.01 + 1e-7) * objective:
        raise RuntimeError(f"CBC disagrees with sysd's {objective} on {design.name}:\n{timing.out[-400:]}")
    return timing.seconds


def verdict(is_met: bool, target: str) -> str:
    return f"{'met' if is_met else 'MISSED'}: {target}"
