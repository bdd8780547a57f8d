"""Measures sysd beside its peers. Name sections, or designs to compare with CBC; with neither, it runs all."""

import argparse
import re
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from processes import ROOT, SYSD, Timing, cbc_seconds, once, solve, timed, verdict
from simulation import speed, spread
from systems import batch_system

GOAL_GAP = 0.001
GOAL_RATIO = 100
# For up to so many runs: the gap, and how many times CBC's speed is wanted.
TARGETS = [(10, 0.0, 5), (30, 0.001, 20), (100, 0.0025, 50), (1000, 0.005, 50)]


def phase_seconds(timing: Timing, phase: str) -> float:
    found = re.search(rf"^{phase}\s+(\S+) ms", timing.err, re.MULTILINE)
    return float(found[1]) / 1000 if found else 0.0


def compare(design: Path, gap: float, wanted: int, cap: int, is_known_capped: bool = False) -> tuple[float, float]:
    """Prints one row, and gives sysd's and CBC's seconds."""
    ours = solve(design, gap)
    theirs = cap if is_known_capped else cbc_seconds(design, gap, cap, ours.report["objective"])
    ratio = theirs / ours.seconds
    print(
        f"{design.stem:<22} gap {gap:<7.2%} sysd {ours.seconds:7.3f} s  "
        f"CBC {theirs:7.2f} s{'+' if theirs >= cap else ' '} {ratio:6.1f} times  "
        f"{verdict(ratio >= wanted, f'{wanted} times')}",
        flush=True,
    )
    return ours.seconds, theirs


def compare_by_size(design: Path, cap: int) -> float:
    """The target for the design's size, and from 30 runs up the goal as well. Gives sysd's seconds for the target."""
    runs = len(re.findall(r"^run ", design.read_text(), re.MULTILINE))
    _, gap, wanted = next((target for target in TARGETS if runs <= target[0]), TARGETS[-1])
    ours, theirs = compare(design, gap, wanted, cap)
    if runs >= 30:
        # A search that did not reach the looser gap in time will not reach the tighter one.
        compare(design, GOAL_GAP, GOAL_RATIO, cap, is_known_capped=theirs >= cap)
    return ours


def alone(design: Path, gap: float, most_seconds: float) -> None:
    ours = solve(design, gap)
    is_met = ours.seconds <= most_seconds and ours.megabytes < 1000
    print(
        f"{design.stem:<22} gap {gap:<7.2%} sysd {ours.seconds:7.3f} s  {ours.megabytes:.0f} MB  "
        f"{verdict(is_met, f'{most_seconds:.2f} s and 1 GB')}",
        flush=True,
    )


def generated(folder: Path, name: str, text: str) -> Path:
    path = folder / f"{name}.sysd"
    path.write_text(text)
    return path


def waters(_folder: Path, cap: int) -> None:
    compare(ROOT / "examples" / "waters.sysd", 0, 3, cap)


def loop(_folder: Path, _cap: int) -> None:
    peer = [str(ROOT / "build" / "tests" / "block_cost"), "1e8", "40000", "0.02", "32760", "1e7"]
    ours = [SYSD, "run", str(ROOT / "tests" / "bench" / "block_cost.sysd"), "--stats", "--format", "json"]
    pairs = [(once(ours), once(peer)) for _ in range(11)]
    if pairs[0][0].report["prints"][0]["value"] != float(pairs[0][1].out.split()[0]):
        raise RuntimeError("the two loops give different sums")
    native = statistics.median(phase_seconds(run, "statements") for run, _ in pairs)
    compiling = statistics.median(phase_seconds(run, "compile") for run, _ in pairs)
    theirs = statistics.median(float(run.out.split()[1]) for _, run in pairs)
    whole = [statistics.median(pair[side].seconds for pair in pairs) for side in (0, 1)]
    interpreted = phase_seconds(timed([*ours, "--engine", "interpreter"]), "statements")
    print(
        f"loop of 10^7 sizes: JIT {native * 1000:.1f} ms, C++ {theirs * 1000:.1f} ms, {native / theirs:.2f} times  "
        f"{verdict(native <= 1.5 * theirs, '1.5 times')}\n"
        f"  compiling {compiling * 1000:.1f} ms; whole processes {whole[0] * 1000:.1f} and {whole[1] * 1000:.1f} ms; "
        f"interpreter {interpreted * 1000:.0f} ms"
    )


def systems(folder: Path, cap: int) -> None:
    for runs, _, _ in TARGETS:
        compare_by_size(generated(folder, f"runs-{runs}", batch_system(runs)), cap)


def scale(folder: Path, _cap: int) -> None:
    def seconds(runs: int, gap: float) -> float:
        ours = solve(generated(folder, f"runs-{runs}", batch_system(runs)), gap).seconds
        print(f"{f'runs-{runs}':<22} gap {gap:<7.2%} sysd {ours:7.3f} s")
        return ours

    choices = generated(folder, "runs-100-open", batch_system(100, is_open=True))
    alone(choices, 0.01, max(1.0, 5 * seconds(100, 0.0025)))
    alone(generated(folder, "runs-10000", batch_system(10_000)), 0.005, 15 * seconds(1000, 0.005))


def disks(folder: Path, _cap: int) -> None:
    alone(generated(folder, "300-files-on-3390", batch_system(150, disk="ibm3390")), 0.001, 1)


def simulation(folder: Path, _cap: int) -> None:
    speed(folder)
    spread(folder)


SECTIONS: dict[str, Callable[[Path, int], None]] = {
    section.__name__: section for section in (waters, loop, scale, disks, simulation, systems)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", nargs="*", help=f"{', '.join(SECTIONS)}, or a .sysd file")
    parser.add_argument("--cap", type=int, default=100, help="the seconds after which CBC is stopped (default 100)")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for what in arguments.what or SECTIONS:
            if what in SECTIONS:
                SECTIONS[what](Path(folder), arguments.cap)
            elif not Path(what).is_file():
                parser.error(f"'{what}' is neither a section nor a file")
            elif "choose" in Path(what).read_text():
                alone(Path(what), 0.01, 1)
            else:
                compare_by_size(Path(what), arguments.cap)


if __name__ == "__main__":
    main()
