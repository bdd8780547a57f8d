"""Calibration beside fio's on the same folder, and how well the calibrated device predicts a replay."""

import statistics
from typing import Any

from harness import Bench, verdict
from processes import SYSD, once, succeeded

ROUNDS = 5
BLOCKS = ("4k", "16k", "64k", "256k", "1m", "4m")
MOST_ERROR = 0.25
DESIGN = """
file orders { device = measured, records = 20_000_000, record = 200 B }
file sorted_orders: orders {}
file accounts { device = measured, records = 5_000_000, record = 500 B }
file new_accounts: accounts {}

run arrange: sort { memory = 16 MiB, work = measured, read orders, write sorted_orders }
run update { memory = 1 MiB, read sorted_orders, read accounts, write new_accounts }
run audit { memory = 1 MiB, buffers = 4, read new_accounts }
"""


def sysd_json(*words: str) -> Any:
    return succeeded(once([SYSD, *words, "--format", "json"])).report


def device_from_fio(bench: Bench) -> str:
    """The sizes and the file are those of calibrate."""
    scratch, output = bench.folder / "fio.data", bench.folder / "fio.json"
    command = ["fio", "--output-format=json", f"--output={output}", f"--filename={scratch}", "--size=256m"]
    command += ["--direct=1", "--ioengine=psync", "--time_based", "--runtime=200ms"]
    for direction in ("read", "write"):
        for block in BLOCKS:
            command += [f"--name={direction}-{block}", "--stonewall", f"--rw={direction}", f"--bs={block}"]
    succeeded(once(command))
    scratch.unlink()
    return str(sysd_json("import", "fio", str(output))["design"])


def figures_of(bench: Bench, device: str) -> list[float]:
    """In microseconds and MB/s."""
    path = str(bench.design("device", device))
    scales = {"latency": 1e6, "rate": 1e-6, "write_latency": 1e6, "write_rate": 1e-6}
    return [sysd_json("eval", f"measured.{name}", path)["prints"][0]["value"] * scales[name] for name in scales]


def spread(values: list[float], form: str) -> str:
    return f"{statistics.median(values):{form}} ({min(values):{form}} to {max(values):{form}})"


def calibration_and_replay(bench: Bench) -> None:
    figures: dict[str, list[list[float]]] = {"calibrate": [], "fio": []}
    errors: dict[str, list[float]] = {}
    for _ in range(ROUNDS):
        figures["fio"].append(figures_of(bench, device_from_fio(bench)))
        device = sysd_json("calibrate", str(bench.folder))["design"]
        figures["calibrate"].append(figures_of(bench, device))
        design = bench.design("replay", device + DESIGN)
        for trial in sysd_json("replay", str(design), "--dir", str(bench.folder))["replay"]["designs"]:
            errors.setdefault(trial["name"], []).append(trial["error"])

    print(f"hardware: the median of {ROUNDS} rounds, with the least and the most")
    for tool, rounds in figures.items():
        latency, rate, write_latency, write_rate = (spread(list(column), ".0f") for column in zip(*rounds))
        print(f"  {tool:9}  read {latency} us, {rate} MB/s; write {write_latency} us, {write_rate} MB/s")
    for name, values in errors.items():
        typical = statistics.median(abs(value) for value in values)
        print(
            f"  replay of the {name} design: error {spread(values, '+.0%')}, "
            f"median size {typical:.0%}  {verdict(typical <= MOST_ERROR, f'within {MOST_ERROR:.0%}')}"
        )
