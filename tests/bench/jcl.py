"""How the time to import JCL grows with its size."""

from harness import Bench, verdict
from processes import ROOT, SYSD, succeeded, timed


def growth(bench: Bench) -> None:
    billing = ROOT / "examples" / "billing"
    job = (billing / "jobs" / "1-BILLDAY.jcl").read_text()
    seconds = []
    for jobs in (1000, 10_000):
        stream = bench.folder / "stream.jcl"
        stream.write_text("".join(job.replace("=UTIL", f"=U{n}").replace("BILLDAY", f"J{n}") for n in range(jobs)))
        timing = succeeded(timed([SYSD, "import", "jcl", str(stream), "--proclib", str(billing / "proclib")]))
        seconds.append(timing.seconds)
        print(f"import of {jobs} jobs, {stream.stat().st_size / 1e6:.1f} MB: "
              f"{timing.seconds:.2f} s, {timing.megabytes:.0f} MB")
    print(f"  {seconds[1] / seconds[0]:.1f} times as long  {verdict(seconds[1] < 15 * seconds[0], 'about linear')}")
