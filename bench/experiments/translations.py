"""What gsbench makes of a shader, against the best that it is meant to equal."""

import json
import os
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path

from runs import Json, exit_if_broken, fitted, gsbench, measure, range_of, suite_of

PLAIN = Path(__file__).resolve().parent / "plain"
FAMILIES = {
    "vertex shader": ("pulling", "instanced", "instanced-batched"),
    "compute": ("compute", "compute-records"),
    "mesh shader": ("mesh",),
}
RIVALS = [name for names in FAMILIES.values() for name in names]


def best_ratio(workload: Json, names: tuple[str, ...]) -> str:
    """The best translation's time over the best port's: the median over the rounds, in which they were paired."""

    def best(prefix: str) -> list[float]:
        wanted = [prefix + name for name in names]
        timed = [case for case in workload["results"] if case["technique"] in wanted and "median_ms" in case]
        samples: list[float] = min(timed, key=lambda case: case["median_ms"])["samples_ms"] if timed else []
        return samples

    ratios = [ours / theirs for ours, theirs in zip(best(""), best("port-"), strict=False)]
    return f"{statistics.median(ratios):.2f}" if ratios else "-"


def without_port(effect: Path) -> Path:
    shutil.copytree(PLAIN, "alone", dirs_exist_ok=True)
    manifest = json.loads((effect / "effect.json").read_text("utf-8"))
    del manifest["port"]
    Path("alone", effect.name, "effect.json").write_text(json.dumps(manifest), "utf-8")
    return Path("alone", effect.name)


def plain_workloads() -> list[tuple[Path, str, Json]]:
    """Each plain shader on a generated input, and on the mesh in $GSBENCH_MESH if there is one."""
    mesh = os.environ.get("GSBENCH_MESH")
    inputs = {"generated": fitted(6), **({Path(mesh).stem: {"meshes": mesh}} if mesh else {})}
    effects = sorted(path.parent for path in PLAIN.glob("*/effect.json"))
    wanted = os.environ.get("GSBENCH_EFFECTS", "").split()
    return [
        (effect, name, keys)
        for effect in effects
        for name, keys in inputs.items()
        if not wanted or effect.name in wanted
    ]


def plain_suite(effect: Path, keys: Json) -> str:
    suite = suite_of({"effect": str(effect), **keys}, geometry_only=True, max_frame_ms=500, rounds=12)
    return suite + "".join(f" --allow {path}" for path in (effect, keys.get("meshes")) if path)


def translated() -> None:
    """In each family, the time of a plain geometry shader's best translation over that of its best port by hand."""
    print(f"{'':<30}" + "".join(f"{family:>15}" for family in FAMILIES))
    reports, found = [], []
    for effect, name, keys in plain_workloads():
        words = f"{plain_suite(effect, keys)} --technique gs,{','.join(RIVALS)}"
        reports.append(measure(words, f"{effect.name}-{name}.json", strict=False))
        ratios = [best_ratio(reports[-1]["workloads"][-1], names) for names in FAMILIES.values()]
        print(f"{effect.name + ', ' + name:<30}" + "".join(f"{ratio:>15}" for ratio in ratios), flush=True)
        found += [float(ratio) for ratio in ratios if ratio != "-"]
    print(range_of(found))
    exit_if_broken(reports)


def decided() -> None:
    """The decision for each plain geometry shader: from its translations alone, and from its ports alone."""
    for effect, name, keys in plain_workloads():
        runs = [
            measure(plain_suite(without_port(effect), keys)),
            measure(plain_suite(effect, keys) + " --technique gs,port-compute,port-pulling,port-instanced"),
        ]
        ours, theirs = (run["summary"]["decisions"][0] for run in runs)
        mark = "" if ours["decision"] == theirs["decision"] else "DIFFERS"
        print(f"{effect.name + ', ' + name:<30}{ours['headline']:<40}{theirs['headline']:<44}{mark}", flush=True)


def compiled() -> None:
    """The time that loading an effect takes, which is mostly the compiler's, for a geometry shader of 600 lines."""
    shutil.copytree(PLAIN, "long", dirs_exist_ok=True)
    shader = Path("long/grass/plain.geom")
    helpers = "".join(
        f"vec3 sway{i}(vec3 p) {{\n  vec3 q = p + 0.001 * sin({i}.0 * p.yzx + time);\n"
        f"  if (q.y > 0.{i}) q.x *= 0.999;\n"
        f"  return {f'sway{i - 1}(q)' if i else 'q'};\n}}\n"
        for i in range(112)
    )
    text = (
        shader.read_text("utf-8")
        .replace("void main", helpers + "void main")
        .replace("spine = root", "spine = sway111(root)")
    )
    shader.write_text(text, "utf-8")
    for effect in (without_port(PLAIN / "octasphere"), shader.parent):
        manifest = json.loads((effect / "effect.json").read_text("utf-8"))
        (effect / "effect.json").write_text(
            json.dumps({key: manifest[key] for key in manifest if key != "port"}), "utf-8"
        )
        start = time.monotonic()
        gsbench(f"list --effect {effect}")
        lines = len((effect / "plain.geom").read_text("utf-8").splitlines())
        print(f"{effect.name}, {lines} lines: {time.monotonic() - start:.2f} s")


def exported() -> None:
    """The replay of what `gsbench shaders` wrote for a small input, on a large one, over that of the timed shaders."""
    replay = Path(__file__).resolve().parents[2] / "tests" / "cli" / "replay.py"
    sizes = {"billboard": "count", "thick-line": "count"} | dict.fromkeys(
        ("pyramid", "prism", "dissolve", "grass", "shells", "passthrough"), "triangles"
    )
    for name, size in sizes.items():
        for effect in (name, PLAIN / name):
            ratios = []
            for technique, target in (("compute", ""), ("pulling", ""), ("instanced", ""), ("pulling", "for=webgl2")):
                for folder in ("small", "large", "timed"):
                    shutil.rmtree(folder, ignore_errors=True)
                words = f"shaders --effect {effect} --technique {technique} --size 16x16 --language glsl"
                words += f" --limit {target}" if target else ""
                gsbench(f"{words} --set {size}=500 -o small")
                gsbench(f"{words} --set {size}=20k -o large")
                shutil.copytree("large/data", "small/data", dirs_exist_ok=True)
                gsbench(f"as-timed timed {effect} {technique} {size}=20k {target}", program="gsbench-experiments")
                ratios.append(float(subprocess.check_output([sys.executable, replay, "--time", "small", "timed"])))
            kind = "built in" if effect == name else "translated"
            print(f"{name}, {kind}:", *(f"{ratio:.2f}" for ratio in ratios), flush=True)
