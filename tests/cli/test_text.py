"""Files in other encodings than UTF-8, through every reader."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
from helpers import FIXTURES, GSBENCH, cases, environment, gsbench, read_report, refusal, report_of
from meshes import FACES, POINTS, collada, exported, gltf, normalised, obj, off, ply, save, text_stl
from unity_shaders import unity_pass, unity_shader, vertices, write_unity

from gsbench_chart.reader import ReportError, load_reports
from programs import square_program, verified, write_own

# In the last three, second bytes are the ASCII of \, ], [, { and }, and the name ends in a backslash.
NAMES = {"cp1252": "Größe…é", "cp932": "ゾ表ーボマつ表", "gbk": "乚乗乕亄亇乗", "big5": "也功吒許"}
code_pages = pytest.mark.parametrize("code_page", NAMES)
REPORT = FIXTURES / "report-format-1.json"
FBX = (
    '; NAME\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nObjects: {\nGeometry: 1, "Geometry::NAME", "Mesh" {\n'
    f"Vertices: *12 {{\na: {','.join(map(str, np.ravel(POINTS)))}\n}}\n"
    f"PolygonVertexIndex: *12 {{\na: {','.join(f'{a},{b},{~c}' for a, b, c in FACES)}\n}}\n}}\n"
    'Model: 2, "Model::NAME", "Mesh" {\n}\n}\nConnections: {\nC: "OO",2,0\nC: "OO",1,2\n}\n'
)
MESHES = {
    "a.obj": "# NAME\no NAME\nusemtl NAME\n" + obj().replace("\nf", "\ng NAME\nf"),
    "a.ply": ply().decode().replace("element vertex", "comment NAME\nobj_info NAME\nelement vertex"),
    "a.stl": text_stl().replace("solid t", "solid NAME"),
    "a.off": off("OFF\n# NAME\n4 4 6\n", after_vertex=" # NAME"),
    "a.fbx": FBX,
    "a.dae": collada(pad="<!--NAME-->").replace("<node>", '<node name="NAME">'),
    "a.gltf": gltf(extras={"NAME": "NAME", "<first>": 1, "<last>": 2}),
}


def encoded(text, code_page):
    name = NAMES[code_page]
    if text.rstrip().endswith("}") and '": ' in text:  # in JSON that backslash would be an escape
        name = "".join(letter for letter in name if b"\\" not in letter.encode(code_page))
    return text.replace("NAME", name).replace("<first>", name[0]).replace("<last>", name[-1]).encode(code_page)


def saved_again(folder, code_page):
    for path in Path(folder).iterdir():
        path.write_bytes(encoded(path.read_text(), code_page))
    return folder


def strictly(*arguments, status=0):
    """What it prints, which must be UTF-8."""
    done = subprocess.run([GSBENCH, *arguments], capture_output=True, env=environment(), check=False)
    text = (done.stdout + done.stderr).decode()
    assert done.returncode == status, text
    return text


@code_pages
@pytest.mark.parametrize("name", MESHES)
def test_a_meshs_names_and_comments_do_not_matter(name, code_page):
    triangles = exported("--effect", "passthrough", "--mesh", save(name, encoded(MESHES[name], code_page)))
    np.testing.assert_allclose(triangles, normalised(np.array(POINTS)[FACES]), atol=1e-5)


@code_pages
def test_a_suites_description_and_comments_do_not_matter(code_page):
    suite = """// NAME
    {"description": "NAME", "techniques": "gs", /* NAME */ "sweeps": [{"effect": "billboard", "set": {"count": 7}}]}"""
    report = report_of("verify", "--suite", save("s.json", encoded(suite, code_page)))
    assert [workload["input"]["primitives"] for workload in report["workloads"]] == [7]


def test_an_escape_after_a_letter_of_a_western_code_page_stays_one():
    write_own(square_program(), description='a "café", or two')
    manifest = json.loads(Path("mine/effect.json").read_text())
    save("mine/effect.json", json.dumps(manifest, ensure_ascii=False).encode("cp1252"))
    assert 'a "caf\ufffd", or two' in strictly("list", "--effect", "./mine")


@code_pages
def test_comments_in_glsl_do_not_matter(code_page):
    files = {name: "// NAME\n" + text.replace("\n", " // NAME\n") for name, text in square_program().items()}
    write_own(files, description="NAME")
    saved_again("mine", code_page)
    verified(techniques="gs,pulling")


def test_a_no_break_space_of_latin_1_is_a_space():
    write_own(square_program())
    save("mine/a.vert", Path("mine/a.vert").read_bytes().replace(b"in vec3", b"in\xa0vec3"))
    verified(techniques="gs")


@code_pages
@pytest.mark.parametrize("technique", ["pulling", "compute"])
def test_the_replacement_for_unity_has_the_bytes_of_the_original(code_page, technique):
    shader = "// NAME\n" + unity_shader(
        unity_pass(
            state='Name "NAME"', head='#include "size.cginc" // NAME\nfloat _Size; /* NAME */', size="size(_Size)"
        ),
        properties='[Header(NAME)] _Size ("NAME", Float) = 0.03',
    ).replace("Tests/Squares", "NAME/a").replace("// clockwise,", "// NAME clockwise,")
    effect = write_unity(shader, {"size.cginc": "// NAME\nfloat size(float of) { return of; } // NAME\n"})
    saved_again(effect, code_page)
    strictly("list", "--effect", effect)
    report_of("verify", "--effect", effect, "--technique", "gs", "--set", "count=20")
    strictly("shaders", "--effect", effect, "--language", "unity", "--technique", technique, "-o", "out")
    assert Path("out/size.cginc").read_bytes() == Path("mine/size.cginc").read_bytes()
    before, after = (
        [line for line in Path(folder, "a.shader").read_bytes().splitlines() if not line.isascii()]
        for folder in ("mine", "out")
    )
    assert [line.replace(b" (no GS)", b"") for line in after] == before
    for own in ("README.md", "ADrawer.cs"):
        Path("out", own).read_text(encoding="utf-8")


@code_pages
def test_a_report_that_an_editor_saved_in_its_code_page_opens_whole(code_page):
    report = read_report(REPORT)
    report["device"]["vendor"] = report["device"]["renderer"] = "NAME"
    save("r.json", encoded(json.dumps(report), code_page))
    comparison = json.loads(gsbench("compare", "r.json", "r.json", "--format", "json").stdout)
    assert comparison["counts"] == {"unchanged": sum("median_ms" in case for case in cases(report))}
    [loaded] = load_reports([Path("r.json")])
    assert "\ufffd" in loaded.renderer and len(loaded.workloads) == len(report["workloads"])


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("name", ["a.obj", "a.ply", "a.stl"])
def test_wide_text_needs_its_mark(name, encoding):
    mesh = ("--effect", "passthrough", "--mesh", name)
    save(name, ("\ufeff" + MESHES[name]).encode(encoding))
    assert len(exported(*mesh)) == len(FACES)
    save(name, MESHES[name].encode(encoding))
    assert "without a byte-order mark, save it as UTF-8" in refusal("verify", *mesh)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"sweeps": []}'.encode("utf-16-le"), "s.json: not text: it contains zero bytes. If it is UTF-16"),
        ('{"sweeps": []}'.encode("utf-16")[:-1], "s.json: not text: it has the byte-order mark of UTF-16"),
        (b"\xff\xfe\x00\xd8{\x00", "is truncated or damaged"),
        (
            '{"sweeps": [{"effect": "prism", "meshes": "é.obj"}]}'.encode("cp1252"),
            "save the file that names it as UTF-8",
        ),
        ('{"description": "表示", "sweeps": []}'.encode("cp932"), "legacy code page, save it as UTF-8"),
    ],
    ids=["no mark", "cut", "half a pair", "a file's name", "a backslash in a letter"],
)
def test_what_cannot_be_read_names_its_cause(content, message):
    save("é.obj", obj())
    assert message in strictly("run", "--suite", save("s.json", content), status=2)


@pytest.mark.parametrize("odd", ["\u00a0 ", "\0 "], ids=["no-break space", "zero"])
def test_a_damaged_property_in_a_plys_header_is_named(odd):
    mesh = save("a.ply", ply().replace(b"property list", f"property{odd}list".encode()))
    assert "not ASCII in 'property" in refusal("verify", "--effect", "passthrough", "--mesh", mesh)


def test_a_manifest_names_a_pass_in_the_shaders_code_page():
    effect = write_unity(unity_shader(unity_pass(), unity_pass('Name "NAME"', size="0.5")), shaders={"pass": "NAME"})
    assert np.ptp(vertices(saved_again(effect, "cp1252"), "--set", "count=1")[:, 1]) > 0.5


def test_a_message_that_quotes_other_bytes_is_utf_8():
    effect = saved_again(write_unity(unity_shader(state="Cull [NAME]")), "cp1252")
    assert "a.shader:" in strictly("verify", "--effect", effect, status=2)
    assert "\ufffd" in strictly("verify", "--effect", b"caf\xe9", status=2)


def test_the_chart_names_what_is_not_text():
    with pytest.raises(ReportError, match="not text: it contains zero bytes"):
        load_reports([Path(save("r.json", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"))])
