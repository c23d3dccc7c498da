"""What "geometry alone" leaves out."""

from runs import exit_if_broken, measure, range_of, suite_of

SWEEPS: list[dict[str, object]] = [
    {"effect": ["passthrough", "pyramid"], "set": {"triangles": "1k:1024k:x4"}},
    {"effect": "billboard", "set": {"count": "1k:1024k:x4", "size": 0.004}},
    {"effect": "octasphere", "set": {"count": "16:16k:x4"}},
]
CUTS = ("", "discarded-", "hidden-")


def fill() -> None:
    """The scissor against rasterizer discard, which skips set-up, and against a depth test, which follows it."""
    techniques = [cut + name for name in ("gs", "pulling") for cut in CUTS]
    suite = suite_of(
        *SWEEPS,
        techniques=techniques,
        sizes=["256x256", "1920x1080"],
        geometry_only=True,
        rounds=6,
        fit={"frame_ms": 2, "points": 1},
    )
    report = measure(suite, program="gsbench-experiments", strict=False)
    exit_if_broken([report])
    print("ms with the scissor, with discard and hidden: gs; pulling; and pulling's speed against gs")
    changes = []
    for workload in report["workloads"]:
        times = [case["median_ms"] for case in workload["results"]]
        gs, pulling = times[: len(CUTS)], times[len(CUTS) :]
        speeds = [a / b for a, b in zip(gs, pulling, strict=True)]
        changes.append(speeds[0] / speeds[-1])
        name = f"{workload['effect']}/{workload['label']}".removesuffix("/fill:off")
        print(f"{name:<56}" + ";  ".join(" ".join(f"{each:.3f}" for each in row) for row in (gs, pulling, speeds)))
    print(f"pulling's speed with the scissor, over that when hidden: {range_of(changes)}")
