"""`gsbench new --from frame.rdc`, and the same module as RenderDoc's extension.

GSBENCH_RENDERDOC_PYTHON and PYTHONPATH choose another RenderDoc to read the captures with.
"""

import ast
import json
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import zlib
from pathlib import Path

import numpy as np
import pytest
from helpers import BRIEF, ROOT, cases, environment, gsbench, refusal, report_of, run, usable, validate, wait_for

LIBRARY = Path("/usr/lib/librenderdoc.so")
# RenderDoc's capture library listens on every address, and its window looks for other machines.
ISOLATED = ("unshare", "--map-root-user", "--net")
IS_DEBIAN_12 = "VERSION_CODENAME=bookworm" in Path("/etc/os-release").read_text()
needs_renderdoc = pytest.mark.skipif(not IS_DEBIAN_12, reason="only Debian 12 packages RenderDoc")


def capture(application, folder, *before):
    if subprocess.run([*ISOLATED, "true"], capture_output=True, check=False).returncode != 0:
        pytest.skip("a network namespace is not permitted here")
    file = folder.resolve() / f"{application}.rdc"
    script = ROOT / "tests" / "applications" / f"{application}_frame.py"
    env = {
        "PYTHONPATH": ROOT / "tests" / "cli",
        "ENABLE_VULKAN_RENDERDOC_CAPTURE": 1,
        "XDG_RUNTIME_DIR": tempfile.gettempdir(),
    }
    run(*ISOLATED, *before, "env", f"LD_PRELOAD={LIBRARY}", sys.executable, "-B", script, file, env=env, cwd=folder)
    return file


@pytest.fixture(scope="session")
def opengl(tmp_path_factory):
    return capture("opengl", tmp_path_factory.mktemp("opengl"))


@pytest.fixture(scope="session")
def frame(opengl):
    """What `new` says of all its draws, and their folders by their markers."""
    said = gsbench("new", opengl.parent / "frame", "--from", opengl, "--draw", "all", status=1).stdout
    rows = re.findall(r"^  (\d+) .* (\w+) / gl.* taken$", said, re.MULTILINE)
    return said, {name: opengl.parent / "frame" / f"draw-{event:0>3}" for event, name in reversed(rows)}


def manifest_in(folder):
    manifest = json.loads(Path(folder, "effect.json").read_text())
    validate(manifest, "effect")
    return manifest


def proven(*folders, techniques="all", **options):
    """The primitives of each, once every technique is seen to draw the capture's picture."""
    report = report_of(
        "verify", *(f"--effect={each}" for each in folders), "--technique", techniques, "--debug", **options
    )
    assert [case for case in usable(cases(report)) if case["status"] != "ok"] == []
    for workload in report["workloads"]:
        proof = workload["input"]["capture"]
        assert proof["matches"] and proof["pixels"] > 50 and proof["primitives"] == workload["expected_primitives"]
        assert "env" in options or proof["differing_pixels"] == 0
    return [workload["expected_primitives"] for workload in report["workloads"]]


@needs_renderdoc
def test_each_draw_is_the_applications_own_under_every_technique(frame):
    names = ("ribbons", "fan", "sprites", "stencilled", "shadows", "curves")
    assert proven(*(frame[1][name] for name in names)) == [3 * 14 * 12 * 3, 12, 240, 12, 4 * 7 * 6, 37 * 2]
    assert [manifest_in(frame[1][name])["capture"]["unreproduced"] for name in names if name != "stencilled"] == [
        []
    ] * 5


@needs_renderdoc
def test_the_heaviest_is_taken_with_its_own_bytes_and_nothing_else(opengl):
    assert "as in the capture, and none of the" in gsbench("new", "mine", "--from", opengl).stdout
    manifest = manifest_in("mine")
    draw = manifest["draw"]
    assert (draw["topology"], draw["base_vertex"], draw["instances"], draw["base_instance"]) == (
        "triangle_strip",
        10,
        12,
        3,
    )
    assert (draw["indices"]["type"], draw["indices"]["restart"]) == ("uint16", 65535)
    formats = [each["format"] for each in draw["streams"][0]["attributes"].values()]
    assert (draw["streams"][0]["stride"], formats) == (
        36,
        ["float16x3", "snorm10-10-10-2", "unorm8x4-bgra", "unorm16x2"],
    )
    assert manifest["uniforms"]["Scene.push"] == 0.03 and manifest["inputs"] == {"fade": [0.5]}
    assert "corner[0].normal * scene.push * shell" in Path("mine/shader.geom").read_text()
    contents = {file.name: file.read_bytes() for file in Path("mine").iterdir()}
    contents = {name: zlib.decompress(each) if name.endswith(".zlib") else each for name, each in contents.items()}
    assert [name for name, each in contents.items() if b"secret" in each or str(opengl.parent).encode() in each] == []
    before = np.frombuffer(contents[manifest["framebuffer"]["before"]["color"]], np.float16).reshape(200, 320, 4)
    assert 0.2 < before.any(2).mean() < 0.4 and not before[170:].any()  # the scenery fills it all
    assert [each.name for each in Path().iterdir()] == ["mine"]


@needs_renderdoc
def test_what_is_not_reproduced_or_not_taken_is_named(frame):
    said, folders = frame
    assert re.search("hidden / .* left out: it changes no pixel", said)
    assert re.search("tessellated / .* left out: it has tessellation stages", said)
    assert said.count("NOT THE CAPTURE'S DRAW") == 1 and (folders["masked"] / "difference.png").exists()
    assert "Not reproduced from the capture: the colour mask" in said
    report = report_of("run", "--effect", folders["stencilled"], "--effect", folders["masked"], *BRIEF)
    stencilled, masked = report["summary"]["decisions"]
    assert "the stencil test" in stencilled["text"] and "doubt" not in stencilled
    assert masked["headline"].startswith("CHECK THE PICTURE")
    assert folders["masked"].name in report["summary"]["frames"][0]["open"]


@needs_renderdoc
def test_draws_are_chosen_by_event(opengl, frame):
    events = [frame[1][name].name[5:].lstrip("0") for name in ("fan", "curves")]
    Path("empty").mkdir()
    gsbench("new", "empty", "--from", opengl, "--draw", ",".join(events))
    assert [each.parent.name for each in sorted(Path("empty").glob("*/effect.json"))] == [
        frame[1][name].name for name in ("fan", "curves")
    ]
    hidden = re.search(r"(\d+) .* hidden /", frame[0])[1]
    for event, message in (("7", "it takes the events above"), (hidden, "cannot be taken: it changes no pixel")):
        result = gsbench("new", "mine", "--from", opengl, "--draw", event, status=2)
        assert message in result.stderr and "ribbons" in result.stdout
    assert [each.name for each in Path().iterdir()] == ["empty"]


@needs_renderdoc
def test_vulkans_draws_come_in_on_lavapipe(tmp_path, driver):
    gsbench("new", "mine", "--from", capture("vulkan", tmp_path), "--draw", "all")
    assert proven("mine", env=driver) == [5 * 3 * 2 * 2] * 3
    first, flipped, nameless = (manifest_in(each) for each in sorted(Path("mine").iterdir()))
    assert first["shaders"]["constants"] == {"CORNERS": 4} and nameless["shaders"]["constants"] == {"constant7": 4}
    assert flipped["state"]["flip_y"] and first["capture"]["unreproduced"] == []


def with_driver(content, number, name):
    """After the file's header and its thumbnail come a machine's identity, and the API's number and name."""
    at = content.index(b"OpenGL\0")
    return (
        content[: at - 5] + struct.pack("<I", number) + content[at - 1 : at] + name.ljust(7, b"\0") + content[at + 7 :]
    )


@needs_renderdoc
@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda whole: whole[:40], "damaged"),
        (lambda whole: whole[: len(whole) // 2], "damaged"),
        (lambda whole: whole[:3000] + bytes(range(256)) * 20 + whole[8120:], "damaged"),
        (lambda whole: with_driver(whole, 1, b"D3D11"), "Direct3D, .* --from FILE.hlsl"),
        (lambda whole: with_driver(whole, 4, b"D3D12"), "Direct3D, .* --from FILE.hlsl"),
    ],
    ids=["head", "half", "overwritten", "d3d11", "d3d12"],
)
def test_a_capture_that_cannot_be_read_leaves_nothing(opengl, damage, message):
    Path("a.rdc").write_bytes(damage(opengl.read_bytes()))
    assert re.search(f"a.rdc: .*{message}", refusal("new", "mine", "--from", "a.rdc"))
    assert [each.name for each in Path().iterdir()] == ["a.rdc"]


def test_what_is_no_capture_and_a_missing_renderdoc_are_told_apart():
    Path("a.rdc").write_text("a text")
    assert "a.rdc: is not a capture" in refusal("new", "mine", "--from", "a.rdc")
    assert "b.rdc" in refusal("new", "mine", "--from", "b.rdc")
    assert "takes no other file" in refusal("new", "mine", "--from", "a.rdc", "a.vert")
    Path("a.rdc").write_bytes(b"RDOC" + bytes(99))
    said = refusal("new", "mine", "--from", "a.rdc", env={"GSBENCH_RENDERDOC_PYTHON": sys.executable, "PYTHONPATH": ""})
    assert "apt install python3-renderdoc" in said and "renderdoc-extension" in said
    assert [each.name for each in Path().iterdir()] == ["a.rdc"]


def test_the_extension_is_whole_and_in_the_python_that_renderdoc_has_on_windows():
    gsbench("renderdoc-extension", "extensions")
    source = ROOT / "scripts" / "gsbench_renderdoc"
    installed = sorted(Path("extensions/gsbench_renderdoc").iterdir())
    assert [each.name for each in installed] == sorted(each.name for each in source.iterdir() if each.is_file())
    for file in Path("extensions").glob("*/*.py"):
        ast.parse(file.read_text(), feature_version=(3, 6))


@needs_renderdoc
@pytest.mark.slow
def test_the_extension_exports_the_selected_draw_from_renderdocs_window(opengl, frame, start, x_server, tmp_path):
    expected = frame[1]["ribbons"]
    event = manifest_in(expected)["capture"]["event"]
    env = {"DISPLAY": f":{x_server('-screen', '0', '1280x800x24')[1]}", "XDG_RUNTIME_DIR": tmp_path}
    env |= {"HOME": tmp_path, "XDG_DATA_HOME": "", "XDG_CONFIG_HOME": ""}
    gsbench("renderdoc-extension", env=env)
    settings = {"rdocConfigData": 1, "AlwaysLoad_Extensions": ["gsbench_renderdoc"], "Tips_HasSeenFirst": True}
    settings |= {"Analytics_TotalOptOut": True, "CheckUpdate_AllowChecks": False}
    Path(".local/share/qrenderdoc/UI.config").write_text(json.dumps(settings))
    Path("choose.py").write_text(
        f"import renderdoc\npyrenderdoc.LoadCapture('{opengl}', renderdoc.ReplayOptions(), '{opengl}', False, True)\n"
        f"pyrenderdoc.SetEventID([], {event}, {event})\nopen('chosen', 'w')\n"
    )
    start(*ISOLATED, "qrenderdoc", "--ui-python", "choose.py", env=env)

    def xdotool(words):
        return subprocess.run(
            ["xdotool", *words.split()], env=environment(env), capture_output=True, text=True, check=False
        ).stdout

    def asks_for_folder():
        if not (window := xdotool("search --onlyvisible --name The.folder.in.which")):
            xdotool("key Escape mousemove 123 14 click 1 sleep 1 key Up Up Up Up Return sleep 2")  # in Tools
        return window

    wait_for(Path("chosen").exists)
    xdotool(f"windowfocus --sync {wait_for(asks_for_folder)} sleep 0.5 key Return")
    wait_for(lambda: xdotool("search --onlyvisible --name Export.draw.to.gsbench"))
    assert proven(f"./draw-{event}", techniques="gs,pulling") == [1512]
    assert manifest_in(f"draw-{event}")["draw"] == manifest_in(expected)["draw"]


@needs_renderdoc
@pytest.mark.long
def test_all_four_of_polyscopes_draws_verify_and_match(tmp_path):
    file = capture("polyscope", tmp_path, shutil.which("xvfb-run"), "-a")
    gsbench("new", "mine", "--from", file, "--draw", "all")
    assert proven("mine") == [399 * 12, 400 * 2, 3000 * 2, 3000 * 12]
    [saving] = report_of("run", "--effect", "mine")["summary"]["frames"]
    assert len(saving["port"] + saving["stay"] + saving["open"]) == 4 and saving["gs_ms"] > saving["saved_ms"]
