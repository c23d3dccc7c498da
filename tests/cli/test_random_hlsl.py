"""Random HLSL gives the values that the language's rules do."""

import numpy as np
import pytest
from random_hlsl import cases, is_close
from unity_shaders import unity_shader, vertices, write_unity

MOST_VERTICES = 250
# A scalar leaves the shader as a point, with half of its bits in x and half in y.
HEAD = """float one; static int counter;
void show(inout PointStream<F> stream, uint bits) {
    F o = (F)0;
    o.pos = UnityWorldToClipPos(float3(bits >> 16, bits & 65535u, 0) / 65536.0);
    stream.Append(o);
}
"""


def shader_of(batch):
    calls = ""
    for case in batch:
        bits = "asuint" if case.type.scalar == "float" else "uint"
        scalars = ["result" + "".join(f"[{i}]" for i in index) for index in np.ndindex(case.type.shape)]
        shown = "".join(f"show(stream, {bits}({scalar})); " for scalar in scalars)
        calls += f"{{ {case.type} result; int calls; {case.name}(result, calls); {shown}show(stream, uint(calls)); }}\n"
    geometry = f"[maxvertexcount({MOST_VERTICES})] void geom(point V v[1], inout PointStream<F> stream) {{\n{calls}}}"
    head = HEAD + "".join(case.text + "\n" for case in batch)
    return unity_shader(properties='one ("", Float) = 1', head=head, geometry=geometry, colour="1")


def wrong_among(batch, points):
    halves = np.rint(points[:, :2] * 65536).astype(np.uint32)
    words = iter(halves[:, 0] << 16 | halves[:, 1])
    assert len(halves) == sum(len(case.expected) for case in batch)
    for case in batch:
        stored = {"float": np.float32, "int": np.int32}.get(case.type.scalar, np.uint32)
        found = [next(words).view(stored).item() for _ in case.expected[1:]] + [int(next(words))]
        if not all(map(is_close, case.expected, found)):
            yield f"{case.text}\n  gives {found}, and not {case.expected}"


def batches(seeds):
    batch = []
    for case in cases(seeds):
        if sum(len(each.expected) for each in [*batch, case]) > MOST_VERTICES:
            yield batch
            batch = []
        batch.append(case)
    yield batch


@pytest.mark.parametrize(
    "seeds",
    [range(150), *(pytest.param(range(i, i + 1000), marks=pytest.mark.long) for i in range(1000, 6000, 1000))],
    ids=lambda seeds: f"from {seeds.start}",
)
def test_random_functions_give_what_the_rules_say(seeds):
    wrong = []
    for batch in batches(seeds):
        wrong += wrong_among(batch, vertices(write_unity(shader_of(batch)), "--set", "count=1", "--technique", "gs"))
    assert not wrong, "\n".join(wrong)
