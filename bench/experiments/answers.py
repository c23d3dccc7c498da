"""Whether a first run answers the question, and gives the same answer again."""

import os
import statistics
import time
from collections import Counter

from repeatability import miss
from runs import Json, cases, measure

RUNS = int(os.environ.get("GSBENCH_RUNS", "10"))


def advice_in(report: Json) -> dict[str, tuple[str, str]]:
    return {each["effect"]: (each["decision"], each.get("technique", "")) for each in report["summary"]["decisions"]}


def coverage(reports: list[Json]) -> tuple[int, int]:
    """How many speed-ups hold the median of the runs that chose the same size, of those that at least half did."""
    by_case: dict[tuple[str, str, str], list[Json]] = {}
    for workload in (each for report in reports for each in report["workloads"]):
        for case in workload["results"][1:]:
            by_case.setdefault((workload["effect"], workload["label"], case["technique"]), []).append(case["speedup"])
    misses = [
        miss(each, statistics.median(run["value"] for run in runs))
        for runs in by_case.values()
        if len(runs) >= RUNS / 2
        for each in runs
    ]
    return sum(off <= room for off, room in misses), len(misses)


def describe(reports: list[Json]) -> None:
    runs = [advice_in(report) for report in reports]
    by_effect = {effect: Counter(run[effect] for run in runs) for effect in runs[0]}
    print(f"undecided in each run: {[sum(kind == 'undecided' for kind, _ in run.values()) for run in runs]}")
    steady = sum(max(counts.values()) >= 0.9 * len(runs) for counts in by_effect.values())
    print(f"effects with the same advice in nine runs of ten: {steady} of {len(by_effect)}")
    opposed = sum({"keep", "replace"} <= {kind for kind, _ in counts} for counts in by_effect.values())
    print(f"effects with both keep and replace: {opposed}")
    print("intervals that hold the median of the runs: {} of {}".format(*coverage(reports)))
    bound = sum("submit-bound" in case.get("flags", []) for report in reports for case in cases(report))
    print(f"cases that were submit-bound: {bound}")
    for effect, counts in by_effect.items():
        if len(counts) > 1:
            print(f"  {effect}: " + ", ".join(f"{' '.join(advice).strip()} {n}" for advice, n in counts.most_common()))


def answers() -> None:
    """The quick suite, ten times or GSBENCH_RUNS."""
    reports, seconds = [], []
    for number in range(RUNS):
        start = time.monotonic()
        reports.append(measure("", f"quick-{number}.json"))
        seconds.append(time.monotonic() - start)
    print(f"a run takes {min(seconds):.0f} to {max(seconds):.0f} s")
    describe(reports)
