#!/usr/bin/env python3
"""Writes docs/effects.md and its pictures from the built gsbench: scripts/gallery.py"""

import json
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
GSBENCH = ROOT / "build" / "gsbench"
COMMON = ("time", "group_size", "batch_size", "draws", "camera_yaw", "camera_pitch", "camera_zoom")
INTRODUCTION = """\
# Effects

<!-- Written by scripts/gallery.py from the manifests in shaders/effects. -->

Each picture is `gsbench render --effect NAME` with the defaults; `scripts/gallery.py` makes this page.

- Lengths are in world units. A mesh is centred and scaled to radius 1, and the camera shows all that is emitted.
- The generated mesh is a lobed sphere of exactly `triangles` triangles, which may leave a gap at one pole.
  Its `index_order` sets the [vertex reuse](inputs.md#vertex-reuse).
- `count` shapes sit at seeded places in the unit ball, or with `--mesh` at the mesh's vertices. One shape alone is at
  the origin, unscaled and unrotated. More are each rotated and shrunk, but a billboard keeps its `size`.
- `boxes` and `bare-triangles` have scenes of their own, from [published benchmarks](published.md).
- Randomness is an integer hash of the element's number, so it is the same in every stage and on every GPU.
- The exact maths is each effect's `geometry.glsl` in [shaders/effects](../shaders/effects).

Every effect also has these parameters:
"""


def spelt(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else json.dumps(value).strip('"')


def table(parameters: list[dict[str, Any]]) -> list[str]:
    rows = ["| parameter | default | values | meaning |", "|---|---|---|---|"]
    for each in parameters:
        values = (
            f"{spelt(each['min'])} to {spelt(each['max'])}"
            if "min" in each
            else ", ".join(each.get("choices", ["true", "false"]))
        )
        rows.append(f"| `{each['name']}` | {spelt(each['default'])} | {values} | {each['description']} |")
    return rows


def page(effects: list[dict[str, Any]]) -> str:
    lines = [INTRODUCTION, *table([each for each in effects[0]["parameters"] if each["name"] in COMMON])]
    for effect in effects:
        name = effect["name"]
        grids = (
            " ".join(f"{axis}={','.join(map(spelt, values))}" for axis, values in grid.items())
            for grid in effect["sweep"]
        )
        lines += ["", f"## {name}", "", f"![{name}](gallery/{name}.png)", ""]
        lines += [f"{effect['description']}. It takes {effect['input']} and emits {effect['output']}.", ""]
        lines += table([each for each in effect["parameters"] if each["name"] not in COMMON])
        lines += ["", "Default sweep: " + "; ".join(f"`{grid}`" for grid in grids)]
    return "\n".join(lines) + "\n"


def main() -> None:
    effects = json.loads(subprocess.check_output([GSBENCH, "list", "--json"]))["effects"]
    for effect in effects:
        size = "128x128" if effect["name"] in ("cubemap", "cascades") else "256x256"
        picture = ROOT / "docs" / "gallery" / f"{effect['name']}.png"
        words = ["render", "--effect", effect["name"], "--size", size, "--force"]
        subprocess.run([GSBENCH, *words, "-o", picture], check=True)
    (ROOT / "docs" / "effects.md").write_text(page(effects), encoding="utf-8")


if __name__ == "__main__":
    main()
