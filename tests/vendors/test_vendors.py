"""The vendors' own compilers, on pretend devices. scripts/test-platforms installs them and runs this."""

import json
import os
import subprocess

import pytest
from helpers import GSBENCH, SMALL, gsbench

from vendors import ALLOCATION_STEPS, CHIPS, EVERY_PATH, EVERY_PROGRAM, beside_direct, compile_on

DRIVER_NAMES = {"nvk": "NVK", "asahi": "Apple", "freedreno": "FD660"}


def listed(kind):
    return {each["name"] for each in json.loads(gsbench("list", "--json").stdout)[kind]}


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize(
    "suites", [EVERY_PATH, pytest.param(EVERY_PROGRAM, marks=pytest.mark.long)], ids=["short", "full"]
)
def test_every_program_compiles_links_and_draws(chip, suites):
    renderer, cases = compile_on(chip, suites=suites)
    assert DRIVER_NAMES.get(chip, chip) in renderer
    meshless = {case.reason for case in cases if case.technique == "mesh"} == {
        "needs GL_EXT_mesh_shader or GL_NV_mesh_shader"
    }
    assert not (meshless and chip.startswith("navi"))
    cases = [case for case in cases if not (meshless and case.technique == "mesh")]
    cases = [case for case in cases if not case.reason.startswith("needs 16 layers")]  # radeonsi's mesh shaders reach 8
    assert [(case.effect, case.technique, case.label, case.reason) for case in cases if case.status != "ok"] == []
    assert {(case.effect, case.technique) for case in cases} == {
        (effect, technique)
        for effect in listed("effects")
        for technique in listed("techniques") - ({"mesh"} if meshless else set())
    }
    if chip in ALLOCATION_STEPS:
        assert [(case.effect, case.technique) for case in cases if not case.geometry_shaders] == []
        assert [(case.effect, case.technique, case.label) for case in cases if case.spills] == []


@pytest.mark.parametrize("chip", ALLOCATION_STEPS)
def test_generated_shaders_need_the_registers_of_direct_ones(chip):
    pairs = beside_direct(chip)
    assert len(pairs) >= 12
    for generated, direct in pairs:
        assert 0 < generated.registers <= direct.registers + ALLOCATION_STEPS[chip], (generated, direct)


@pytest.mark.parametrize("chip", CHIPS)
def test_a_pretend_device_gets_no_time(chip, tmp_path):
    own = {name: value for name, value in os.environ.items() if name not in ("LIBGL_ALWAYS_SOFTWARE", "GALLIUM_DRIVER")}
    result = subprocess.run(
        [GSBENCH, "run", *SMALL, "-o", tmp_path / "r.json"], env={**own, **CHIPS[chip]}, capture_output=True, text=True
    )
    assert result.returncode == 3, result.stderr
    assert "accepts work and produces no result" in result.stderr
    assert result.stdout == "" and not (tmp_path / "r.json").exists()
