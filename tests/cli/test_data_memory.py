"""--max-memory counts what a manifest's textures, blocks and stored pictures take."""

import zlib
from pathlib import Path

import pytest
from helpers import cases, gsbench, report_of
from PIL import Image

from programs import SMALL, square_program, write_own

MEBIBYTE = 1 << 20


def sampling(kind="sampler2D", at="ink.xy"):
    return square_program(
        "#version 450", fragment_head=f"uniform {kind} map;", fragment=f"result = texture(map, {at}) + vec4(ink, 1.0);"
    )


def zeros(name, size):
    Path("mine").mkdir(exist_ok=True)
    packer = zlib.compressobj(1)
    Path("mine", name).write_bytes(
        b"".join(packer.compress(bytes(MEBIBYTE)) for _ in range(size // MEBIBYTE)) + packer.flush()
    )
    return name


def texels(side=2048):
    texture = {"file": zeros("map.zlib", 4 * side * side), "format": "rgba8", "size": [side, side]}
    return write_own(sampling(), {"map": {"texture": texture}})


def picture():
    effect = write_own(sampling(), {"map": {"image": "map.png"}})
    Image.new("L", (2048, 2048)).save("mine/map.png")
    return effect


def block(array="[]", **buffers):
    head = f"uniform mat4 camera;\nlayout(std430) readonly buffer Table {{ vec4 rows{array}; }};"
    position = "camera * (gl_in[0].gl_Position + 0.03 * corner + rows[gl_PrimitiveIDIn])"
    return write_own(square_program("#version 450", head=head, position=position), buffers=buffers)


def block_from_a_file():
    effect = block(Table={"file": "table.bin"})
    Path("mine/table.bin").write_bytes(bytes(16 * MEBIBYTE))
    return effect


def long_block():
    return block("[500000]", rows=0)


def written_image():
    head = "layout(rgba32f) writeonly uniform image3D voxels;"
    store = "imageStore(voxels, ivec3(32.0 * ink), vec4(1.0)); result = vec4(ink, 1.0);"
    return write_own(square_program("#version 450", fragment_head=head, fragment=store))


def verify(effect, budget, *words):
    return report_of("verify", "--effect", effect, *SMALL, "--technique", "gs", "--max-memory", budget, *words)


@pytest.mark.parametrize("make", [texels, picture, block_from_a_file, long_block, written_image])
def test_what_a_manifest_holds_counts(make):
    effect = make()
    refused = verify(effect, "4M")
    (case,) = cases(refused)
    assert case["status"] == "unsupported" and case["over_budget"] and "textures and buffers" in case["reason"]
    needed = refused["workloads"][0]["needed_bytes"]
    assert needed < 64 * MEBIBYTE and cases(verify(effect, needed))[0]["status"] == "ok"
    rendered = gsbench("render", "--effect", effect, *SMALL, "--max-memory", "4M", "-o", "a.png", status=1)
    assert "--max-memory" in rendered.stderr


def test_the_texture_option_counts():
    Image.new("L", (2048, 2048)).save("large.png")
    assert cases(verify("billboard", "4M"))[0]["status"] == "ok"
    assert cases(verify("billboard", "4M", "--texture", "large.png"))[0]["over_budget"]


def test_a_framebuffer_counts_with_its_contents():
    def needed(**before):
        effect = write_own(square_program(), framebuffer={"size": [1024, 1024], **before})
        return report_of("verify", "--effect", effect, "--max-memory", "1M")["workloads"][0]["needed_bytes"]

    assert needed(before={"color": zeros("before.zlib", 4 * MEBIBYTE)}) >= needed() + 4 * MEBIBYTE


def test_a_texture_that_does_not_fit_is_never_inflated():
    small = verify(texels(), "4M")["peak_memory_bytes"]
    assert verify(texels(8192), "4M")["peak_memory_bytes"] < small + 64 * MEBIBYTE
