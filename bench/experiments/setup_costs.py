"""What a run spends besides its samples."""

import re
import subprocess
import time

from runs import BUILD, Json, cases, measure


def _sampled_and_whole(words: str) -> tuple[float, float]:
    start = time.monotonic()
    report = measure(words)
    seconds = time.monotonic() - start
    return sum(sum(case["samples_ms"]) * case["frames_per_sample"] for case in cases(report)) / 1000, seconds


def overhead() -> None:
    """The share of a run's wall time that is inside recorded samples."""
    words = "--effect billboard,pyramid --set count=10k,30k --set triangles=4k,12k --rounds 60"
    sampled, whole = _sampled_and_whole(words)
    print(f"{sampled:.1f} s of {whole:.1f} s: {sampled / whole:.1%}")


def large() -> None:
    """A run with 4 million triangles, over its samples."""
    words = "--effect passthrough --technique pulling --set triangles=4M --geometry-only --rounds 12"
    sampled, whole = _sampled_and_whole(words)
    print(f"{whole:.1f} s for {sampled:.1f} s of samples: x {whole / sampled:.1f}")


def host() -> None:
    """The quick suite's work on the host, with stand-ins that draw as a device 2,000 times faster than llvmpipe."""
    words = "--technique fast-gs,fast-compute,fast-pulling,fast-instanced --timer wall"
    start = time.monotonic()
    report: Json = measure(words, program="gsbench-experiments")
    whole = time.monotonic() - start
    sampled = sum(workload["sampled_s"] for workload in report["workloads"])
    blocks = sum(len(workload["block_rounds"]) for workload in report["workloads"])
    print("sizes:", {workload["effect"]: workload["input"]["primitives"] for workload in report["workloads"]})
    print(f"{whole:.1f} s, of which {sampled:.1f} s in {blocks} blocks of samples, and {whole - sampled:.1f} s besides")
    forecast = subprocess.run([BUILD / "gsbench", "run", "--dry-run"], capture_output=True, text=True, check=True)
    print("--dry-run:", *re.findall(r"At most .*", forecast.stdout))
