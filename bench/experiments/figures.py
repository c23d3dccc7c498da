#!/usr/bin/env python3
"""Measures gsbench itself, for the figures in docs/: bench/experiments/figures.py EXPERIMENT"""

import argparse
import functools
import math
import os
import statistics
import struct
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

from answers import answers
from balance import balance, confined
from experts import direct
from fill import fill
from growth import growth
from repeatability import doubled, repeatability, tenth
from runs import BUILD, cases, fitted, measure, suite_of, timed
from setup_costs import host, large, overhead
from translations import compiled, decided, exported, translated


def error_percentile(ratios: list[float]) -> str:
    return f"{100 * statistics.quantiles([abs(math.log(ratio)) for ratio in ratios], n=10)[-1]:.2f}%"


def timer() -> None:
    """The chosen timer against the wall clock, with little fill and with much, on samples of 3 ms and more."""
    sweeps = (
        {"effect": "billboard", "set": {"count": "1k:2048k:x2"}},
        {"effect": ["pyramid", "dissolve"], "set": {"triangles": "1k:1024k:x2"}},
    )
    report = measure(suite_of(*sweeps, sizes=["8x8", "1024x1024"], techniques="all", rounds=15, **fitted(15)))
    long_enough = [case for case in timed(report) if case["wall_median_ms"] * case["frames_per_sample"] >= 3]
    errors = [abs(case["median_ms"] / case["wall_median_ms"] - 1) for case in long_enough]
    print(
        f"{report['timer']['method']}: {len(errors)} cases, "
        f"off by {statistics.median(errors):.2%} in the median, {max(errors):.2%} at most"
    )


CONTROL = "--effect billboard --set count=1000:5900:+100 --geometry-only"


def paired() -> None:
    """One technique against itself over 50 workloads: every winner is false."""
    report = measure(f"{CONTROL} --technique pulling,pulling --max-time 0.6")
    speedups = [case["speedup"] for case in cases(report) if "speedup" in case]
    winners = sum(workload["winner"] is not None for workload in report["workloads"])
    covered = sum(each["ci95"][0] <= 1 <= each["ci95"][1] for each in speedups)
    unclear = sum(each["verdict"] == "unclear" for each in speedups)
    error = error_percentile([each["value"] for each in speedups])
    print(
        f"{len(speedups)} workloads: {winners} false winners, {unclear} unclear, "
        f"{covered} intervals hold 1, 90th-percentile error {error}"
    )
    print(f"rounds: median {statistics.median(workload['rounds'] for workload in report['workloads'])}")


def busy() -> None:
    """As paired, beside a busy loop."""
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as loop:
        try:
            paired()
        finally:
            loop.kill()


def scale() -> None:
    """Every technique at 4 million billboards and 2 million pyramids, against a tenth of that."""
    for effect, axis, size in (("billboard", "count", 4_000_000), ("pyramid", "triangles", 2_000_000)):
        small, large = (
            measure(
                f"--effect {effect} --set {axis}={n} --geometry-only --technique all --rounds 2", f"{effect}-{n}.json"
            )
            for n in (size // 10, size)
        )
        growth = {
            b["technique"]: round(b["median_ms"] / a["median_ms"], 1)
            for a, b in zip(timed(small), timed(large), strict=True)
        }
        print(f"{effect}: frame time x {growth}")
        for key in ("duration_s", "peak_memory_bytes"):
            print(f"  {key}: {small[key]} to {large[key]}, x {large[key] / small[key]:.1f}")


def write_grid(path: Path, triangles: int) -> None:
    side = math.isqrt(triangles // 2) + 1
    points = [(x / side, y / side, math.sin(x + y) / side) for y in range(side) for x in range(side)]
    corners = (y * side + x for y in range(side - 1) for x in range(side - 1))
    faces = [face for i in corners for face in ((i, i + 1, i + side), (i + 1, i + side + 1, i + side))]
    with path.open("wb") as file:
        if path.suffix == ".obj":
            file.writelines(b"v %.6f %.6f %.6f\n" % point for point in points)
            file.writelines(b"f %d %d %d\n" % (a + 1, b + 1, c + 1) for a, b, c in faces)
        elif path.suffix == ".stl":
            file.write(struct.pack("<80xI", len(faces)))
            file.writelines(struct.pack("<12x9f2x", *points[a], *points[b], *points[c]) for a, b, c in faces)
        else:
            file.write(b"ply\nformat binary_little_endian 1.0\nelement vertex %d\n" % len(points))
            file.write(b"property float x\nproperty float y\nproperty float z\n")
            file.write(b"element face %d\nproperty list uchar int vertex_indices\nend_header\n" % len(faces))
            file.writelines(struct.pack("<3f", *point) for point in points)
            file.writelines(struct.pack("<B3i", 3, *face) for face in faces)


def loading() -> None:
    """`run --dry-run` on a million triangles, over tinyobjloader's time for the OBJ: the median of seven rounds."""
    loads = {"tinyobjloader": [str(BUILD / "tinyobj-load"), "grid.obj"]}
    for name in ("grid.obj", "grid.ply", "grid.stl"):
        write_grid(Path(name), 1_000_000)
        loads[name] = [str(BUILD / "gsbench"), "run", "--effect", "pyramid", "--mesh", name, "--dry-run"]
    rounds = [
        [
            timeit.timeit(functools.partial(subprocess.run, words, check=True, capture_output=True), number=1)
            for words in loads.values()
        ]
        for _ in range(7)
    ]
    for place, name in enumerate(loads):
        seconds, ratio = (
            statistics.median(each[place] for each in rounds),
            statistics.median(each[place] / each[0] for each in rounds),
        )
        print(f"{name}: {seconds:.2f} s, x {ratio:.2f}")


def main() -> None:
    experiments: list[Callable[[], None]] = [
        timer,
        balance,
        confined,
        fill,
        direct,
        translated,
        decided,
        compiled,
        growth,
        exported,
        answers,
        repeatability,
        tenth,
        doubled,
        paired,
        busy,
        overhead,
        large,
        host,
        scale,
        loading,
    ]
    parser = argparse.ArgumentParser(description=__doc__)
    choices = parser.add_subparsers(required=True, metavar="EXPERIMENT")
    for experiment in experiments:
        choices.add_parser(experiment.__name__, help=experiment.__doc__).set_defaults(run=experiment)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the reports here")
    options = parser.parse_args()
    subprocess.run([BUILD / "gsbench", "devices"], check=True)
    with tempfile.TemporaryDirectory() as folder:
        (options.keep or Path(folder)).mkdir(parents=True, exist_ok=True)
        os.chdir(options.keep or folder)
        options.run()
        os.chdir(BUILD)


if __name__ == "__main__":
    main()
