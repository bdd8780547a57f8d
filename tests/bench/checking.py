"""How the time and memory to check a design grow with its size."""

from harness import Bench, verdict
from processes import SYSD, succeeded, timed
from systems import batch_system


def formulas(count: int) -> str:
    return "".join(
        f"fn f{n}(x: Size) -> Time = if x > {n} B then x / 40 kB/s else 20 ms\nlet v{n} = f{n}({n} kB) + 1 s\n"
        for n in range(count)
    )


def growth(bench: Bench) -> None:
    for name in ("runs", "formulas"):
        seconds = []
        for scale in (1, 10):
            text = batch_system(2700 * scale, bench.seed) if name == "runs" else formulas(9800 * scale)
            design = bench.design(name, text)
            timing = succeeded(timed([SYSD, "check", str(design)]))
            seconds.append(timing.seconds / design.stat().st_size)
            print(f"check {design.stat().st_size / 1e6:4.1f} MB of {name}: "
                  f"{timing.seconds:.2f} s, {timing.megabytes:.0f} MB")
        ratio = seconds[1] / seconds[0]
        print(f"  {ratio:.2f} times as long for each byte  {verdict(ratio < 1.5, 'about linear')}")
