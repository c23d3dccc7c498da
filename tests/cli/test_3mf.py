"""3MF, as its specification and as slicers have it."""

import io
import zipfile

import numpy as np
import pytest
from helpers import refusal
from meshes import FACES, POINTS, attributes_of, exported, normalised, save, z_up

PLAIN = np.array(POINTS)[FACES]
SPACE = "http://schemas.microsoft.com/3dmanufacturing"


def mesh(number=1, of_object="", of_faces=("",) * 4, points=POINTS):
    vertices = "".join(f'<vertex x="{x}" y=" {y}" z="{z}"/>' for x, y, z in points)
    faces = "".join(
        f'<triangle v1="{a}" v2="{b}" v3="{c}" {more}/>' for (a, b, c), more in zip(FACES, of_faces, strict=True)
    )
    body = f"<mesh><vertices>{vertices}</vertices><triangles>{faces}</triangles></mesh>"
    return f'<object id="{number}" {of_object}>{body}</object>'


def model(resources=None, build='<item objectid="1"/>', required=""):
    spaces = f'xmlns:q="{SPACE}/production/2015/06" xmlns:m="{SPACE}/material/2015/02" xmlns:x="urn:unheard-of"'
    body = f"<resources>{resources or mesh()}</resources><build>{build}</build>"
    return f'<?xml version="1.0"?>\n<model {spaces} requiredextensions="{required}">{body}</model>'


def package(main=None, others=None, method=zipfile.ZIP_DEFLATED):
    links = (
        '<Relationship Target="/Metadata/thumbnail.png" Type="http://schemas.openxmlformats.org/thumbnail"/>'
        f'<Relationship Target="/3D/main.model" Type="{SPACE}/2013/01/3dmodel"/>'
    )
    files = {"_rels/.rels": f"<Relationships>{links}</Relationships>", "3D/main.model": main or model()}
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in {**files, **(others or {})}.items():
            archive.writestr(name, content)
    return data.getvalue()


def triangles_of(content):
    """In the file's own axes."""
    return z_up(exported("--effect", "passthrough", "--mesh", save("t.3mf", content)))


def test_z_is_up_and_the_winding_is_kept():
    tower = [(0, 0, 0), (1, 0, 0), (0, 2, 0), (0, 0, 8)]
    found = exported("--effect", "passthrough", "--mesh", save("t.3mf", package(model(mesh(points=tower)))))
    standing = np.array([(0, 0, 0), (1, 0, 0), (0, 0, -2), (0, 8, 0)])
    np.testing.assert_allclose(found, normalised(standing[FACES]), atol=1e-5)
    assert np.sign(np.linalg.det(found).sum()) == np.sign(np.linalg.det(np.array(tower)[FACES]).sum())


@pytest.mark.parametrize(
    "content",
    [
        package(others={"Metadata/thumbnail.png": b"\x89PNG"}),
        package(model().encode("utf-16"), method=zipfile.ZIP_STORED),
        package(model(mesh(2) + mesh(points=np.array(POINTS) + 5e7))),
    ],
    ids=["thumbnail", "stored", "far"],
)
def test_the_same_mesh(content):
    np.testing.assert_allclose(triangles_of(content), normalised(PLAIN), atol=1e-5)


def test_zip64(monkeypatch):
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 1)
    content = package()
    assert b"PK\6\6" in content
    np.testing.assert_allclose(triangles_of(content), normalised(PLAIN), atol=1e-5)


def test_parts_in_files_of_their_own_have_their_own_numbers_and_every_transform():
    part = '<component q:path="/3D/Objects/a%20b.model" objectid="1" transform="-2 0 0 0 1 0 0 0 1 -1 0 0"/>'
    items = '<item objectid="1"/><item objectid="2" transform="0 1 0 -1 0 0 0 0 1 0 0 3"/>'
    main = model(mesh() + f'<object id="2"><components>{part}</components></object>', items, required="q")
    other = model(mesh(points=np.array(POINTS) / 2), build="")
    moved = (PLAIN / 2 * [-2, 1, 1] + [-1, 0, 0])[:, [0, 2, 1]] @ [[0, 1, 0], [-1, 0, 0], [0, 0, 1]] + [0, 0, 3]
    found = triangles_of(package(main, {"3D/objects/a b.model": other}))
    np.testing.assert_allclose(found, normalised([*PLAIN, *moved]), atol=1e-5)


def test_uvs_and_colours_of_an_object_a_face_and_a_corner():
    groups = (
        '<m:colorgroup id="5"><m:color color="#FF0000"/><m:color color="#0000FF80"/></m:colorgroup>'
        '<m:texture2dgroup id="6"><m:tex2coord u="0.25" v="0.5"/><m:tex2coord u="0.75" v="1"/></m:texture2dgroup>'
        '<m:multiproperties id="7" pids="5 6"><m:multi pindices="1"/></m:multiproperties>'
    )
    faces = ("", 'p1="1" p2="0" p3="1"', 'pid="6" p1="1"', 'pid="7" p1="0"')
    save("t.3mf", package(model(groups + mesh(1, 'pid="5" pindex="0"', faces))))
    red, blue, white = (1, 0, 0), (0, 0, 1), (1, 1, 1)
    colours = [[red] * 3, [blue, red, blue], [white] * 3, [blue] * 3]
    np.testing.assert_allclose(attributes_of("t.3mf", "color"), colours, atol=1e-4)
    np.testing.assert_allclose(attributes_of("t.3mf", "uv")[2:, :, :2], [[(0.75, 1)] * 3, [(0.25, 0.5)] * 3], atol=1e-4)


LOOP = '<object id="1"><components><component objectid="1"/></components></object>'
DOUBLING = "".join(
    f'<object id="{i}"><components>' + f'<component objectid="{i + 1}"/>' * 2 + "</components></object>"
    for i in range(1, 40)
)
REFUSED = {
    "the model file 3D/gone.model is not in": package(model(build='<item q:path="/3D/gone.model" objectid="1"/>')),
    "has no object 9": package(model(build='<item objectid="1"/><item objectid="9"/>')),
    "requires the extension urn:unheard-of": package(model(required="q x")),
    "is a <x:levelset>": package(model('<object id="1"><x:levelset/></object>')),
    "is encrypted": package("%3McF\0\1"),
    "contains itself": package(model(LOOP)),
    "limit of 1,000,000": package(model(DOUBLING + mesh(40))),
    "is not 12 numbers": package(model(build='<item objectid="1" transform="1 0 0"/>')),
    "index 4 is out of range": package(model().replace('v3="3"', 'v3="4"')),
    "has no mesh in its build": package(model(build="")),
    "not a zip archive": model(),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause_and_no_damage(cause):
    message = refusal("run", "--effect", "pyramid", "--mesh", save("t.3mf", REFUSED[cause]))
    assert "t.3mf" in message and cause in message and "damaged" not in message


@pytest.mark.parametrize(
    "content",
    [package()[:-40], package(method=zipfile.ZIP_STORED).replace(b'x="2.0"', b'x="3.0"'), package(model()[:-9])],
    ids=["archive", "checksum", "xml"],
)
def test_damage_is_called_so(content):
    assert "damaged" in refusal("run", "--effect", "pyramid", "--mesh", save("t.3mf", content))
