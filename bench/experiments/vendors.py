#!/usr/bin/env python3
"""What the vendors' compilers make of gsbench's shaders. It needs Mesa's drm-shim:

scripts/test-platforms bench/experiments/vendors.py [--all] [--memory MIB] [--chip NAME]
"""

import argparse
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EVERY_PATH = (str(ROOT / "tests" / "suites" / "conformance.json"),)
EVERY_PROGRAM = ("full", *EVERY_PATH)
DIRECT_CASES = (str(ROOT / "bench" / "experiments" / "direct" / "suite.json"),)
# The vector registers that each generation hands out at once: Mesa's `wave64_vgpr_alloc_granularity`. Waves of 32
# lanes get twice as many, so these are the stricter steps.
ALLOCATION_STEPS = {"polaris10": 4, "navi21": 8, "navi31": 12}
ANSWERS = ROOT / "build" / "tests" / "libshim_answers.so"
CHIPS = {
    **{chip: {"LD_PRELOAD": "libamdgpu_noop_drm_shim.so", "AMDGPU_GPU_ID": chip} for chip in ALLOCATION_STEPS},
    "nvk": {"LD_PRELOAD": f"{ANSWERS} libnouveau_noop_drm_shim.so", "NOUVEAU_CHIPSET": "162"},
    "asahi": {"LD_PRELOAD": "libasahi_noop_drm_shim.so"},
    "freedreno": {"LD_PRELOAD": f"{ANSWERS} libfreedreno_noop_drm_shim.so", "FD_GPU_ID": "660"},
}
# `mono` compiles the fully optimised variant at the first draw, rather than in the background.
RADEONSI_DUMP = {"AMD_DEBUG": "vs,gs,cs,ts,ms,ps,stats,asm,mono", "MESA_SHADER_CACHE_DISABLE": "true"}


@dataclass
class Shader:
    stage: str
    registers: int
    spilled: int
    parked: int  # scalar registers kept in a vector register's lanes, which touches no memory
    scratch_bytes: int
    instructions: int
    loads: int


@dataclass
class Case:
    effect: str
    label: str
    technique: str
    input_primitives: int
    status: str
    reason: str
    shaders: list[Shader]

    @property
    def geometry_shaders(self) -> list[Shader]:
        """All but the fragment shader."""
        return [shader for shader in self.shaders if not shader.stage.startswith("Pixel")]

    @property
    def registers(self) -> int:
        return max(shader.registers for shader in self.geometry_shaders)

    @property
    def spills(self) -> bool:
        return any(shader.spilled or shader.scratch_bytes for shader in self.shaders)

    @property
    def parked(self) -> int:
        return max(shader.parked for shader in self.shaders)


def shaders_in(dump: str) -> Iterator[Shader]:
    for stage, code, statistics in re.findall(
        r"^(\w[\w ]* Shader[\w ]*):\n(.*?)\*\*\* SHADER STATS \*\*\*\n(.*?)\*{5}", dump, re.MULTILINE | re.DOTALL
    ):
        figures = {name: int(value) for name, value in re.findall(r"^([\w ]+): (\d+)", statistics, re.MULTILINE)}
        yield Shader(
            stage,
            figures["VGPRS"],
            figures["Spilled VGPRs"] + figures["Private memory VGPRs"],
            figures["Spilled SGPRs"],
            figures["Scratch"],
            len(re.findall(r"^\t\w", code, re.MULTILINE)),
            len(re.findall(r"^\t(?:t?buffer|global)_load", code, re.MULTILINE)),
        )


def compile_part(chip: str, arguments: list[str]) -> tuple[str, list[Case]]:
    own = {name: value for name, value in os.environ.items() if name not in ("LIBGL_ALWAYS_SOFTWARE", "GALLIUM_DRIVER")}
    done = subprocess.run(
        [ROOT / "build" / "gsbench-experiments", *arguments],
        env={**own, **CHIPS[chip], **(RADEONSI_DUMP if chip in ALLOCATION_STEPS else {})},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if done.returncode not in (0, 1):
        raise RuntimeError(f"{chip}: exit status {done.returncode}\n{done.stdout[-3000:]}")
    pieces = re.split(r'^(\{".*\})$', done.stdout, flags=re.MULTILINE)
    lines = [(json.loads(line), dump) for dump, line in zip(pieces[::2], pieces[1::2], strict=False)]
    return lines[0][0]["renderer"], [
        Case(**line, shaders=list(shaders_in(dump))) for line, dump in lines if "status" in line
    ]


def compile_on(chip: str, mebibytes: int = 8, suites: tuple[str, ...] = EVERY_PROGRAM) -> tuple[str, list[Case]]:
    """The renderer's name, and every program. Only radeonsi's cases come with shaders. Inputs fit `mebibytes`."""
    parts = 4 + mebibytes // 12
    done = [compile_part(chip, ["compile", str(mebibytes), str(part), str(parts), *suites]) for part in range(parts)]
    return done[0][0], [case for _, cases in done for case in cases]


def beside_direct(chip: str) -> list[tuple[Case, Case]]:
    cases = compile_part(chip, ["compile-direct", "8", "0", "1", *DIRECT_CASES])[1]
    return list(zip(cases[::2], cases[1::2], strict=True))


def figures_of(case: Case) -> tuple[int, int, int]:
    shaders = case.geometry_shaders
    return case.registers, sum(shader.instructions for shader in shaders), sum(shader.loads for shader in shaders)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--all", action="store_true", help="also a row for every generated program")
    parser.add_argument("--memory", type=int, default=8, metavar="MIB", help="inputs are cut to fit this (8)")
    parser.add_argument("--chip", action="append", dest="chips", choices=CHIPS, help="draw on this one only")
    options = parser.parse_args()
    missed = False
    for chip, step in ALLOCATION_STEPS.items():
        print(f"\n{chip}: generated / direct\n{'':30}{'registers':>12}{'instructions':>14}{'loads':>10}")
        for generated, direct in beside_direct(chip):
            registers, instructions, loads = (
                f"{ours} / {theirs}" for ours, theirs in zip(figures_of(generated), figures_of(direct), strict=True)
            )
            over = generated.registers > direct.registers + step
            missed |= over
            print(
                f"{generated.effect + '/' + generated.technique:30}{registers:>12}{instructions:>14}{loads:>10}"
                + ("  OVER" if over else "")
            )
    for chip in options.chips or CHIPS:
        renderer, cases = compile_on(chip, options.memory)
        cases = [case for case in cases if not re.search("mesh_shader|mesh shaders reach", case.reason)]
        refused = [case for case in cases if case.status != "ok"]
        missed |= bool(refused)
        print(f"\n{renderer}: {len(cases) - len(refused)} of {len(cases)} cases drew", flush=True)
        for case in refused:
            print(f"{case.effect}/{case.technique}/{case.label}: {case.status}: {case.reason}")
        cases = [case for case in cases if case.shaders]
        if not cases:
            continue
        for case in cases:
            if options.all or case.spills or case.parked:
                remark = "SPILLS" if case.spills else f"parks {case.parked} scalars" if case.parked else ""
                print(f"{case.effect}/{case.technique}/{case.label}:", *figures_of(case), remark)
        missed |= any(case.spills for case in cases)
        print(
            f"{sum(case.spills for case in cases)} spill or use scratch memory; "
            f"{sum(case.parked > 0 for case in cases)} park scalar registers; "
            f"at most {max(case.registers for case in cases)} registers"
        )
    sys.exit(missed)


if __name__ == "__main__":
    main()
