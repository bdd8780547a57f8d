"""Solves one design to a certified gap with sysd, and with CBC on the model that sysd exports."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

from harness import Bench, verdict
from processes import SYSD, Fault, once, succeeded, timed

FULL_CAP = 100
TOLERANCE = 1e-7


@dataclass(frozen=True)
class Solved:
    design: Path
    wanted_gap: float
    seconds: float
    megabytes: float
    objective: float
    bound: float
    gap: float

    @property
    def is_certified(self) -> bool:
        return self.gap <= self.wanted_gap

    def __str__(self) -> str:
        shortfall = "" if self.is_certified else f" (reached only {self.gap:.3%})"
        return (
            f"{self.design.stem:<22} gap {self.wanted_gap:<6.2%} "
            f"sysd {self.seconds:7.3f} s {self.megabytes:4.0f} MB{shortfall}"
        )


def solve(design: Path, gap: float) -> Solved:
    timing = succeeded(timed([SYSD, "run", str(design), "--gap", str(gap), "--format", "json"]))
    report = timing.report
    bound, reached = (-math.inf, math.inf) if report["bound"] is None else (report["bound"], report["gap"])
    return Solved(design, gap, timing.seconds, timing.megabytes, report["objective"], bound, reached)


def check_agreement(ours: Solved, log: str) -> None:
    """Neither solver's design may beat the other's bound."""
    found = re.search(r"^Objective value:\s+(\S+)", log, re.MULTILINE)
    if not found:
        raise Fault(f"CBC found no design for {ours.design.name}:\n{log[-400:]}")
    objective = float(found[1])
    slack = TOLERANCE * abs(objective)
    bound = objective - ours.wanted_gap * abs(objective)
    if objective < ours.bound - slack or ours.objective < bound - slack:
        raise Fault(
            f"on {ours.design.name}, CBC puts the optimum between {bound} and {objective}, "
            f"and sysd between {ours.bound} and {ours.objective}"
        )


def cbc_seconds(bench: Bench, ours: Solved) -> float:
    """CBC's time to the same gap, or the cap. Writing the model is not counted."""
    model = str(bench.folder / "model.lp")
    succeeded(once([SYSD, "export", "lp", str(ours.design), "-o", model]))
    # CBC's own limit counts processor time, and is not looked at during its longer steps.
    timing = timed(["timeout", "-s", "KILL", str(bench.cap), "cbc", model, "ratio", str(ours.wanted_gap), "solve"])
    if timing.seconds >= bench.cap:
        return bench.cap
    check_agreement(ours, succeeded(timing).out)
    return timing.seconds


def show_race(bench: Bench, ours: Solved, theirs: float, wanted_ratio: int, kind: str = "target") -> None:
    is_stopped = theirs >= bench.cap
    ratio = theirs / ours.seconds
    target = f"{kind} of {wanted_ratio} times"
    outcome = verdict(ours.is_certified and ratio >= wanted_ratio, target)
    if ours.is_certified and is_stopped and ratio < wanted_ratio <= FULL_CAP / ours.seconds:
        outcome = f"undecided at this --cap: {target}"
    print(f"{ours}  CBC {theirs:6.2f} s{'+' if is_stopped else ' '} {ratio:6.1f} times  {outcome}")
