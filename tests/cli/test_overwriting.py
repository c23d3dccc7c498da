"""No command loses a file: only gsbench's own finished, unchanged output is replaced unasked."""

import json
import resource
import shutil
import signal
import sys
import zlib
from pathlib import Path

import pytest
from helpers import (
    BRIEF,
    FIXTURES,
    GSBENCH,
    ROOT,
    SMALL,
    edit,
    fault,
    gsbench,
    read_report,
    refusal,
    run,
    wait_for,
)
from meshes import gltf, gltf_buffer, obj, save
from PIL import Image
from unity_shaders import unity_shader

REPORT = FIXTURES / "report-format-1.json"
NORMALS = sorted((ROOT / "examples" / "normals").glob("normals.*"))
SHATTER = ROOT / "examples" / "shatter"
RUN = ("run", *SMALL, "--technique", "gs", "--rounds", "1", "--timer", "wall")
CHART = (sys.executable, "-m", "gsbench_chart")
# Any work ends with status 3 here, so a refusal has come before it.
NO_DEVICE = {"GALLIUM_DRIVER": "softpipe"}
FOREIGN, EDITED = "gsbench has no record of writing it", "was edited since"
# Each command lacks only the name of its file.
SINGLE_FILES = {
    "run.json": (*RUN, "-o"),
    "verify.json": ("verify", *SMALL, "--technique", "gs", "-o"),
    "benchmark.json": (*RUN, "-o", "-", "--benchmark_out"),
    "render.png": ("render", *SMALL, "-o"),
    "export.obj": ("export", *SMALL, "-o"),
    "compare.txt": ("compare", REPORT, REPORT, "-o"),
    "compare.md": ("compare", REPORT, REPORT, "--format", "markdown", "-o"),
    "compare.json": ("compare", REPORT, REPORT, "--format", "json", "-o"),
}


def files_in(folder="."):
    paths = Path(folder).rglob("*")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths if path.is_file()}


def append(path, text=b"\n"):
    Path(path).write_bytes(Path(path).read_bytes() + text)


def assert_refused(words, *parts, command=(GSBENCH,)):
    before = files_in()
    done = run(*command, *words, status=2)
    assert all(part in done.stderr for part in parts), done.stderr
    assert done.stdout == "" and files_in() == before


def file_size_limit(size):
    """Past it, writes fail part of the way, as they do on a full disk."""
    return {
        "env": {"MESA_SHADER_CACHE_DISABLE": "true"},
        "preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
    }


@pytest.mark.parametrize("name", SINGLE_FILES)
def test_a_file_is_replaced_only_while_it_is_ours_and_unchanged(name):
    words, file, moved = SINGLE_FILES[name], Path(name), Path("moved-" + name)
    file.write_text("mine")
    said = refusal(*words, file, env=NO_DEVICE)
    assert f"{name}: already exists, and {FOREIGN}" in said and "--force" in said
    assert files_in() == {name: b"mine"}
    gsbench(*words, file, "--force")
    before = file.rename(moved).stat().st_ino
    with moved.open("rb"):  # so that its inode is not used again
        gsbench(*words, moved)
        assert moved.stat().st_ino != before
    if file.suffix == ".json":
        assert json.loads(moved.read_text())["checksum"]
    if file.suffix == ".png":
        Image.open(moved).verify()
    content = moved.read_bytes()
    for edited in (content + b"\n", content[:20] + bytes([content[20] ^ 1]) + content[21:]):
        moved.write_bytes(edited)
        assert_refused((*words, moved), moved.name, EDITED, "--force")


@pytest.mark.parametrize("more", [(), ("--resume",)])
def test_an_empty_file_has_nothing_to_lose(more):
    Path("r.json").touch()
    gsbench(*RUN, "-o", "r.json", *more)
    assert read_report("r.json")["complete"]


def test_a_report_from_standard_output_is_ours_and_one_from_a_release_without_checksums_is_not():
    Path("r.json").write_text(gsbench(*RUN, "-o", "-").stdout)
    gsbench(*RUN, "-o", "r.json")
    shutil.copy(REPORT, "old.json")
    assert_refused((*RUN, "-o", "old.json"), "old.json", FOREIGN, "--force")


def test_an_unfinished_report_waits_for_resume_or_force(start):
    words = ("run", *SMALL, "--technique", "gs", "--timer", "wall", "--rounds", "12", "-o", "r.json")
    process = start(GSBENCH, *words)
    wait_for(lambda: Path("r.json").exists() and "samples_ms" in Path("r.json").read_text())
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == 130
    for other in (words, (*RUN, "--benchmark_out=r.json"), ("compare", REPORT, REPORT, "-o", "r.json")):
        assert_refused(other, "r.json: is an unfinished report", "--resume", "--force")
    shutil.copy("r.json", "forced.json")
    gsbench(*RUN, "-o", "forced.json", "--force")
    edit("r.json", "{", '{"note": "mine",')
    assert_refused((*words, "--resume"), EDITED, "--force")
    gsbench(*words, "--resume", "--force")
    edit("r.json", "{", '{"note": "mine",')
    assert read_report("r.json")["complete"]
    assert_refused((*words, "--resume"), EDITED, "--force")


def test_force_replaces_no_input():
    shutil.copytree(SHATTER, "mine")
    shutil.copy(REPORT, "old.json")
    shutil.copy(REPORT, "summary.md")
    Path("link.obj").symlink_to(save("mesh.obj", obj()))
    save("mesh.gltf", gltf(save("mesh.bin", gltf_buffer())))
    for words in (
        ("verify", "--effect", "pyramid", "--mesh", "mesh.gltf", "-o", "mesh.bin"),
        ("export", "--effect", "pyramid", "--mesh", "mesh.obj", "-o", "link.obj"),
        ("verify", "--effect", "./mine", "-o", "mine/effect.json"),
        ("compare", "old.json", REPORT, "-o", "old.json"),
        ("shaders", "--effect", "./mine", "--language", "unity", "-o", "mine"),
        ("new", "mine", "--from", "mine/Shatter.shader"),
    ):
        assert_refused((*words, "--force"), "it is an input")
    assert_refused(("summary.md", "-o", ".", "--force"), "it is an input", command=CHART)


def test_mismatch_pictures_spare_an_edited_one_and_go_with_their_report():
    words = ("verify", *SMALL, "--technique", "gs,instanced", "-o", "r.json")
    gsbench(*words, env=fault("drop"), status=1)
    (actual,) = Path("r-mismatches").glob("*-actual.png")
    append(actual)
    edited = {actual.name: actual.read_bytes()}
    gsbench(*words, env=fault("drop"), status=1)
    pattern = read_report("r.json")["workloads"][0]["results"][1]["reason"].split("see ")[1]
    assert len(list(Path().glob(pattern))) == 3 and actual not in Path().glob(pattern)
    gsbench(*words)
    assert files_in("r-mismatches") == edited


def shaders(technique, *more):
    return ("shaders", *SMALL, "--technique", technique, *more, "-o", "out")


@pytest.mark.parametrize("name", ["README.md", "shade.frag", "data/expected.png"])
def test_an_export_replaces_no_file_of_the_users(name):
    Path("out/data").mkdir(parents=True)
    Path("out", name).write_text("mine")
    assert_refused(shaders("pulling"), f"out/{name}", FOREIGN, "--force")
    gsbench(*shaders("pulling", "--force"))
    gsbench(*shaders("pulling"))
    append(f"out/{name}")
    assert_refused(shaders("pulling"), f"out/{name}", EDITED, "--force")


@pytest.mark.parametrize("language", ["glsl", "unity"])
def test_an_export_is_refused_before_a_device_is_opened(language):
    save("README.md", "mine")
    assert FOREIGN in refusal("shaders", "--effect", SHATTER, "--language", language, "-o", ".", env=NO_DEVICE)


def test_another_export_leaves_no_stale_file_but_an_edited_one():
    gsbench(*shaders("pulling", "--language", "hlsl"))
    fresh = files_in("out")
    shutil.rmtree("out")
    printed = gsbench(*shaders("compute")).stdout.split()
    shutil.copytree(Path("out").rename("first"), "out")
    edited = next(Path(each) for each in printed if each.endswith(".comp"))
    append(edited)
    kept = {edited.name: edited.read_bytes(), "data/notes.txt": b"mine"}
    Path("out/data/notes.txt").write_text("mine")
    assert f"{edited} is no part of this output" in gsbench(*shaders("pulling", "--language", "hlsl")).stderr
    assert files_in("out") == fresh | kept


def test_a_list_that_names_a_file_outside_its_folder_removes_nothing():
    save("notes.txt", "mine")
    Path("out").mkdir()
    for kind in ("shaders", "charts"):
        Path(f"out/.gsbench-{kind}").write_text(json.dumps({"../notes.txt": f"crc32:{zlib.crc32(b'mine'):08x}"}))
    run(*CHART, REPORT, "-o", "out")
    gsbench(*shaders("gs"))
    assert Path("notes.txt").read_text() == "mine"


def test_a_full_disk_leaves_the_earlier_export_whole():
    gsbench(*shaders("gs"))
    before = files_in("out")
    assert "File too large" in refusal(*shaders("compute"), **file_size_limit(2000))
    assert files_in("out") == before


def for_unity(effect, *more, folder="out"):
    return ("shaders", "--effect", effect, "--language", "unity", *more, "-o", folder)


def unity_effect(folder, file, name, include="#define MINE 1"):
    text = unity_shader(state="Cull Off", head='#include "common.cginc"')
    Path(folder).mkdir()
    Path(folder, file).write_text(f'Shader "{name}" ' + text[text.index("{") :])
    Path(folder, "common.cginc").write_text(include + "\n")
    Path(folder, "effect.json").write_text(json.dumps({"shaders": {"unity": file}}))
    return "./" + folder


def test_one_shaders_exports_take_each_others_place_in_any_language():
    effect = unity_effect("mine", "a.shader", "a")
    gsbench(*for_unity(effect))
    names = set(files_in("out"))
    gsbench(*for_unity(effect, "--technique", "compute"))
    assert Path("out/a.compute").exists()
    gsbench("shaders", "--effect", effect, "-o", "out")
    assert not [name for name in names & set(files_in("out")) if name != "README.md"]
    gsbench(*for_unity(effect))
    assert set(files_in("out")) == names and not Path("out/data").exists()


def test_different_shaders_share_an_assets_folder_whatever_their_names():
    effects = [
        unity_effect("grass", "草.shader", "Same"),
        unity_effect("snow", "雪.shader", "Same"),
        unity_effect("first", "a-b.shader", "One/a-b"),
        unity_effect("same-file", "a-b.shader", "Two/a-b"),
        unity_effect("same-class", "A b.shader", "One/a-b"),
        unity_effect("other-include", "3d.shader", "3d", include="#define MINE 2"),
    ]
    kept = {}
    for effect in effects:
        gsbench(*for_unity(effect))
        assert kept.items() < files_in("out").items()
        kept = files_in("out")
    assert len({name.lower() for name in kept}) == len(kept) and Path("out/雪.shader").exists()
    assert len({path.read_text().split('"')[1] for path in Path("out").rglob("*.shader")}) == len(effects)
    scripts = list(Path("out").rglob("*.cs"))
    assert len(scripts) == len(list(Path("out").rglob("README*"))) == len(effects)
    assert all(f"public class {path.stem} " in path.read_text() for path in scripts)
    run("mcs", "-warnaserror", "-out:all.exe", *scripts, *(ROOT / "tests" / "unity").glob("*.cs"))

    for effect in ("./snow", "./same-file"):
        gsbench(*for_unity(effect))
    assert set(files_in("out")) == set(kept)
    append("snow/common.cginc")
    assert_refused(for_unity("./snow"), "out/common.cginc: another export in this folder needs it")


def test_an_earlier_export_in_the_folder_does_not_expose_the_projects_own_files():
    first, second = unity_effect("first", "a.shader", "a"), unity_effect("second", "b.shader", "b")
    Path("out").mkdir()
    shutil.copy("first/common.cginc", "out")
    gsbench(*for_unity(first))
    shutil.copy("second/b.shader", "out")
    assert_refused(for_unity(second), "out/b.shader", FOREIGN)
    gsbench("shaders", "--effect", first, "-o", "out")
    assert Path("out/common.cginc").exists() and not Path("out/a.shader").exists()


def test_an_edited_extension_for_renderdoc_is_kept():
    for _ in range(2):
        gsbench("renderdoc-extension", "extensions")
    append("extensions/gsbench_renderdoc/draw.py")
    assert_refused(("renderdoc-extension", "extensions"), "draw.py", EDITED)
    gsbench("renderdoc-extension", "extensions", "--force")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda each: each.name)
@pytest.mark.parametrize("exists", [False, True], ids=["new", "empty"])
def test_a_stopped_new_leaves_no_half_folder(start, number, exists):
    Path("place/mine" if exists else "place").mkdir(parents=True)
    words = ("new", "place/mine", "--from", *NORMALS)
    process = start(GSBENCH, *words)
    wait_for(lambda: list(Path("place").glob(".*/*/mine/effect.json")))
    process.send_signal(number)
    assert process.wait(60) == (-number if number == signal.SIGKILL else 130)
    assert Path("place/mine").exists() == exists and not files_in("place/mine")
    assert number == signal.SIGKILL or not files_in("place")
    assert "See place/mine/picture.png" in gsbench(*words).stdout
    assert list(Path("place").iterdir()) == [Path("place/mine")]


@pytest.mark.parametrize(
    ("more", "size", "file"),
    [
        ((), 100, "effect.json"),
        (("--from", *NORMALS), 4000, "picture.png"),
        (("--write-hlsl", "--from", SHATTER / "Shatter.shader"), 100, "fragment.hlsl"),
    ],
    ids=["starter", "own", "hlsl"],
)
def test_new_on_a_full_disk_names_the_cause_and_leaves_nothing(more, size, file):
    assert f"cannot write a/mine/{file}: File too large" in refusal("new", "a/mine", *more, **file_size_limit(size))
    assert not list(Path().iterdir())


def test_new_with_force_replaces_only_what_it_writes():
    Path("mine").mkdir()
    for name in ("effect.json", "notes.txt"):
        Path("mine", name).write_text("mine")
    assert_refused(("new", "mine"), "mine: already exists", "--force")
    gsbench("new", "mine", "--force")
    assert set(files_in("mine")) == {"effect.json", "geometry.glsl", "shade.glsl", "notes.txt"}
    gsbench("list", "--effect", "./mine")


def test_a_page_replaces_only_its_own_files_and_leaves_no_stale_chart():
    Path("out").mkdir()
    Path("out/index.html").write_text("mine")
    assert_refused((REPORT, "-o", "out"), "out/index.html", FOREIGN, "--force", command=CHART)
    run(*CHART, REPORT, "-o", "out", "--force")
    append("out/charts/octasphere.winners.svg")
    assert_refused((REPORT, "-o", "out"), "octasphere.winners.svg", EDITED, command=CHART)
    Path("out/charts/notes.txt").write_text("mine")
    gsbench(*RUN, "-o", "r.json")
    for folder in ("out", "fresh"):
        run(*CHART, "r.json", "-o", folder)
    assert set(files_in("out")) == {*files_in("fresh"), "charts/notes.txt", "charts/octasphere.winners.svg"}

    before = files_in("out")
    said = run(*CHART, "r.json", "-o", "out", status=2, **file_size_limit(5000)).stderr
    assert "cannot write out/" in said and "File too large" in said and files_in("out") == before


def test_a_run_checks_its_pages_folder_before_it_measures():
    words = ("run", *SMALL, *BRIEF, "-o", "r.json")
    run(*CHART, REPORT, "-o", "r-charts")
    env = {**NO_DEVICE, "GSBENCH_CALLER_DRAWS_PAGE": 1}
    gsbench(*words, env=env, status=3)
    append("r-charts/charts/heat-map.svg")
    assert f"heat-map.svg: already exists, and {EDITED}" in refusal(*words, env=env)
    for option in ("--no-page", "--force"):
        gsbench(*words, option, env=env, status=3)
