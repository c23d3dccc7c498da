"""The folder that `gsbench shaders` writes."""

import re
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, edit, gsbench, run
from PIL import Image

DEFAULTS = ("gs", "compute", "pulling", "instanced")


def export(effect, technique, *words):
    """Returns the shaders' paths."""
    case = ("--effect", effect, "--technique", technique, "--size", "128x128", *words)
    gsbench("render", *case, "-o", "verified.png")
    return [Path(line) for line in gsbench("shaders", *case, "-o", "out").stdout.splitlines()]


def pixels(path):
    return np.asarray(Image.open(path).convert("RGB"))


def replay():
    env = {"PYOPENGL_PLATFORM": "egl", "EGL_PLATFORM": "surfaceless"}
    run(sys.executable, Path(__file__).with_name("replay.py"), "out", "replayed.png", env=env)
    return pixels("replayed.png")


def share_differing():
    return (replay() != pixels("verified.png")).any(2).mean()


@pytest.mark.parametrize("technique", DEFAULTS)
@pytest.mark.parametrize("effect", ["billboard", "pyramid", "prism", "triangle-quad"])
def test_the_code_is_short_whole_and_draws_the_verified_picture(effect, technique):
    shaders = export(effect, technique)
    run("glslangValidator", *shaders)
    for shader in shaders:
        text = shader.read_text()
        assert len(text.splitlines()) <= 120 and not re.search(r"#\s*(if|include)", text)
        code = re.sub("//.*", "", text)
        for name in re.findall(r"^(?:const )?\w+ (\w+)(?:\(| =)", code, re.MULTILINE):
            assert name == "main" or len(re.findall(rf"\b{name}\b", code)) > 1, f"{shader}: {name} is unused"
    assert share_differing() == 0
    assert len(np.unique(pixels("verified.png"))) > 20


@pytest.mark.parametrize(
    ("effect", "technique"),
    [
        ("dissolve", "compute"),
        ("dissolve", "compute-records"),
        ("grass", "instanced-batched"),
        ("octasphere", "instanced"),
        ("points", "instanced"),
        ("shells", "compute"),
        ("wave-line", "gs-invocations"),
        (ROOT / "examples" / "sprites", "gs"),
        (ROOT / "examples" / "sprites", "compute"),
        (ROOT / "examples" / "normals", "pulling"),
        (ROOT / "tests" / "programs" / "split-screen", "instanced"),
        (ROOT / "tests" / "programs" / "namesakes", "pulling"),
        (ROOT / "tests" / "programs" / "streamlines", "compute"),
    ],
    ids=lambda each: Path(each).name,
)
def test_other_forms_replay_too(effect, technique):
    export(effect, technique)
    assert share_differing() < 0.002


def test_a_cube_map_replays_into_every_face():
    export("cubemap", "instanced")
    faces = replay()[::-1].reshape(6, 128, 128, 3)
    assert np.array_equal(np.concatenate([np.hstack(faces[:3]), np.hstack(faces[3:])]), pixels("verified.png"))


def test_the_state_in_the_readme_matters():
    export("dissolve", "pulling", "--set", "ramp=0.3")
    assert share_differing() == 0
    edit("out/README.md", "glEnable(GL_BLEND);", "")
    assert share_differing() > 0.002


def test_the_authors_names_and_comments_stay():
    gsbench("new", "mine")
    edit("mine/geometry.glsl", "vec3 corner(", "float unused() { return 1.0; }\n// Mine to keep.\nvec3 corner(")
    text = export("./mine", "pulling")[0].read_text()
    assert "// Mine to keep.\nvec3 corner(" in text and "unused" not in text
