"""Whether the balance of the stages, and the range that it gives for compute, are true where that can be known."""

from runs import Json, measure, range_of

TRIES = 20


def balance() -> None:
    """On Mesa's software drivers: the quick suite with two threads should bound that with one, which is balanced."""
    for threads in ("1", "2"):
        words = "--effect billboard --set count=1 --rounds 1"
        found = [measure(words, env={"LP_NUM_THREADS": threads})["device"]["balance"] for _ in range(TRIES)]
        print(
            f"LP_NUM_THREADS={threads}: {range_of([each['compute_over_vertex'] for each in found])}; "
            f"{sum(each['lopsided'] for each in found)} lopsided; "
            f"{max(each['duration_s'] for each in found):.2f} s at most"
        )
    two = measure("--technique gs,compute", "two.json", {"LP_NUM_THREADS": "2"})
    one = measure("--technique gs,compute --sizes-from two.json", "one.json", {"LP_NUM_THREADS": "1"})
    hold_ranges_against(two, one)


def confined() -> None:
    """On an H100 or H200: the quick suite should bound one whose dispatches keep to the graphics multiprocessors."""
    words = "--technique gs,compute --total-time 20"
    free = measure(words, "free.json")
    kept = measure(f"{words} --sizes-from free.json", "confined.json", {"GSBENCH_CONFINE": "1"}, "gsbench-experiments")
    hold_ranges_against(free, kept)


def hold_ranges_against(lopsided: Json, balanced: Json) -> None:
    balances = (report["device"]["balance"]["compute_over_vertex"] for report in (lopsided, balanced))
    print("compute over vertex: {:.2f}, and {:.2f} when balanced".format(*balances))
    held = met = met_without = 0
    for decision, true_decision in zip(lopsided["summary"]["decisions"], balanced["summary"]["decisions"], strict=True):
        measured, truth = (each["basis"]["rivals"]["compute"] for each in (decision, true_decision))
        low, high = decision["balanced"]["ranges"]["compute"] if "balanced" in decision else measured["ci95"]
        held += low <= truth["ratio"] <= high
        met += low <= truth["ci95"][1] and truth["ci95"][0] <= high
        met_without += measured["ci95"][0] <= truth["ratio"] <= measured["ci95"][1]
        print(
            f"{decision['effect']:<18}{measured['ratio']:.2f}, if balanced {low:.2f}-{high:.2f}; "
            f"when balanced {truth['ratio']:.2f}"
        )
    print(
        f"of {len(balanced['workloads'])} ranges, {held} hold the balanced estimate and {met} meet its interval; "
        f"the plain interval holds it for {met_without}"
    )
