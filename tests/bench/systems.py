"""Generates batch systems, in which each run reads recent files and writes new ones."""

import random

TAPES = """device slow: tape { rate = 120 kB/s, start_stop = 20 ms, max_block = 32_760 B }
device fast: tape { rate = 320 kB/s, start_stop = 12 ms, max_block = 16_000 B }
device dense: tape { rate = 780 kB/s, start_stop = 30 ms, max_block = 32_760 B }
"""
RECORD_LENGTHS = [24, 40, 64, 80, 100, 120, 133, 200, 256, 350, 512]


def file_line(dice: random.Random, number: int, device: str) -> str:
    records = int(10 ** dice.uniform(3.5, 6.3))
    return f"file f{number} {{ device = {device}, records = {records}, record = {dice.choice(RECORD_LENGTHS)} B }}"


def use_line(dice: random.Random, verb: str, number: int, is_open: bool) -> str:
    def setting(*values: int) -> str:
        return "choose [1, 2]" if is_open and dice.random() < 0.45 else str(dice.choice(values))

    return f"  {verb} f{number} {{ buffers = {setting(1, 2, 2)}, channel = {setting(1, 2)} }}"


def batch_system(runs: int, seed: int, is_open: bool = False, disk: str = "") -> str:
    """With `is_open`, many devices, buffers and channels are left to choose. With a `disk`, every file is on it."""
    dice = random.Random(seed * 1_000_000 + runs)
    lines = ["import devices.ibm" if disk else TAPES]
    files = 0
    for run in range(runs):
        recent = range(max(0, files - 15), files)
        read = dice.sample(recent, min(len(recent), dice.randint(1, 4)))
        written = range(files, files + dice.randint(1, 3))
        files += len(written)
        for number in written:
            first, second = dice.sample(["slow", "fast", "dense"], 2)
            tape = f"choose [{first}, {second}]" if is_open and dice.random() < 0.5 else first
            lines.append(file_line(dice, number, disk or tape))
        lines.append(f"run r{run} {{")
        lines.append(f"  memory = {dice.choice([24, 32, 48, 64, 96]) * (2 if disk else 1)} KiB")
        lines.append(f"  times = {dice.choice([1, 1, 5, 22])}, cpu = {dice.choice([0, 0, 60, 300])} s")
        lines += [use_line(dice, "read", number, is_open) for number in read]
        lines += [use_line(dice, "write", number, is_open) for number in written]
        lines.append("}")
    return "\n".join(lines) + "\n"
