"""The sections on the optimiser: batch systems beside CBC, and how the time grows with size and with choice."""

import re
from dataclasses import dataclass
from pathlib import Path

from harness import Bench, verdict
from solvers import Solved, cbc_seconds, show_race, solve
from systems import batch_system


@dataclass(frozen=True)
class Target:
    runs: int
    gap: float
    ratio: int  # to CBC's speed


TARGETS = [Target(10, 0, 5), Target(30, 0.001, 20), Target(100, 0.0025, 50), Target(1000, 0.005, 50)]
GOAL = Target(30, 0.001, 100)  # from that many runs up
MOST_MEGABYTES = 1000


def target_for(runs: int) -> Target:
    return next((target for target in TARGETS if runs <= target.runs), TARGETS[-1])


def generated(bench: Bench, runs: int) -> Path:
    return bench.design(f"runs-{runs}", batch_system(runs, bench.seed))


def race(bench: Bench, design: Path, runs: int) -> None:
    target = target_for(runs)
    ours = solve(design, target.gap)
    theirs = cbc_seconds(bench, ours)
    show_race(bench, ours, theirs, target.ratio)
    if runs < GOAL.runs:
        return
    if target.gap != GOAL.gap:
        ours = solve(design, GOAL.gap)
        # A search that did not reach the looser gap in time will not reach the tighter one.
        theirs = theirs if theirs >= bench.cap else cbc_seconds(bench, ours)
    show_race(bench, ours, theirs, GOAL.ratio, "goal")


def show_alone(ours: Solved, most_seconds: float) -> None:
    is_met = ours.is_certified and ours.seconds <= most_seconds and ours.megabytes < MOST_MEGABYTES
    print(f"{ours}  {verdict(is_met, f'target of {most_seconds:.2f} s and {MOST_MEGABYTES} MB')}")


def reference_seconds(bench: Bench, runs: int) -> float:
    ours = solve(generated(bench, runs), target_for(runs).gap)
    print(ours)
    return ours.seconds


def open_choices(bench: Bench, design: Path) -> None:
    show_alone(solve(design, 0.01), max(1.0, 5 * reference_seconds(bench, 100)))


def very_large(bench: Bench, design: Path) -> None:
    show_alone(solve(design, 0.005), 15 * reference_seconds(bench, 1000))


def given(bench: Bench, design: Path) -> None:
    """Holds a design to the target of the generated system that it is most like."""
    text = re.sub(r"#.*", "", design.read_text())
    runs = len(re.findall(r"^\s*run\s", text, re.MULTILINE))
    if re.search(r"\bchoose\b", text):
        open_choices(bench, design)
    elif runs > TARGETS[-1].runs:
        very_large(bench, design)
    else:
        race(bench, design, runs)


def systems(bench: Bench) -> None:
    for target in TARGETS:
        race(bench, generated(bench, target.runs), target.runs)


def scale(bench: Bench) -> None:
    open_choices(bench, bench.design("runs-100-open", batch_system(100, bench.seed, is_open=True)))
    very_large(bench, generated(bench, 10_000))


def disks(bench: Bench) -> None:
    design = bench.design("300-files-on-3390", batch_system(150, bench.seed, disk="ibm3390"))
    show_alone(solve(design, 0.001), 1)
