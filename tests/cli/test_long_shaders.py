"""The general form of a shader with many branches, which it switches off where it only counts vertices."""

import re
from pathlib import Path

import pytest
from helpers import cases, gsbench, report_of

from programs import SMALL, square_program, write_own

BRANCHES = 50
# The input decides how long this runs, so the translation is the general form.
SEARCH = "float left = p.x; while (left < 0.9) left += 0.01;"


def branches(variable):
    return "\n".join(f"if ({variable}.y > {i / BRANCHES - 0.5}) {variable}.x += 0.004;" for i in range(BRANCHES))


def long_program(head="", vertex="", before=""):
    return square_program(
        "#version 450",
        vertex=f"vec3 v = spot; {vertex} gl_Position = vec4(v, 1.0);",
        head=f"uniform mat4 camera;\n{head}",
        before=f"vec3 p = gl_in[0].gl_Position.xyz, q = p, r = p;\n{SEARCH}\n{branches('r')}\n{before}",
        position="camera * (vec4(q + 0.1 * r + 0.01 * left, 1.0) + 0.03 * corner)",
    )


def skipped_branches(effect):
    gsbench("shaders", "--effect", effect, *SMALL, "--technique", "pulling", "-o", "code")
    return len(re.findall(r"if .*only_counts", "".join(file.read_text() for file in Path("code").glob("*.vert"))))


CULL = "if (q.x > 0.1) return;"


@pytest.mark.parametrize(
    "parts",
    [
        {"before": f"{branches('q')}\n{CULL}"},
        {"head": f"void move(inout vec3 m) {{ {branches('m')} }}", "before": f"move(q);\n{CULL}"},
        {"head": f"vec3 moved(vec3 m) {{ {branches('m')} return m; }}", "before": f"q = moved(q);\n{CULL}"},
        {"head": f"vec3 g;\nvoid move() {{ {branches('g')} }}", "before": f"g = q; move(); q = g;\n{CULL}"},
        {
            "head": "bool is_cut(vec3 m) { if (m.x > 0.1) return true; return false; }",
            "before": "if (is_cut(q)) return;",
        },
        {"before": "bool cut = q.y > 0.0 && fract(q.x += 0.3) > 0.5;\nif (cut) return;"},
        {"before": f"float part = 0.0; if (q.y > 0.0) modf(4.0 * q.x, part);\nq.x = part / 8.0; {CULL}"},
        {"before": f"for (int k = 0; k < 9; ++k) {{ if (q.y > 0.1 * k) continue; q.x += 0.02; }}\n{CULL}"},
        {"before": f"switch (int(2.0 * q.y)) {{ case 0: if (q.z > 0.0) break; q.x += 0.3; }}\n{CULL}"},
        {"vertex": branches("v"), "before": CULL},
        {"before": "for (int k = 0; k < 2; ++k) { if (q.x > 0.1) return; if (q.y > 0.0) q.x += 0.3; }"},
    ],
    ids=["local", "inout", "result", "global", "return", "and", "modf", "continue", "switch", "vertex", "loop"],
)
def test_only_the_branches_that_decide_no_count_are_switched_off(parts):
    effect = write_own(long_program(**parts))
    found = cases(report_of("verify", "--effect", effect, *SMALL, "--technique", "gs,compute,pulling"))
    assert {case["status"] for case in found} == {"ok"} and 50 < found[0]["primitives"] < 350
    assert skipped_branches(effect) == BRANCHES


def test_branches_after_the_last_test_are_switched_off_though_they_change_what_it_read():
    effect = write_own(long_program(before=f"{CULL}\n{branches('q')}"))
    found = cases(report_of("verify", "--effect", effect, *SMALL, "--technique", "gs,compute,pulling"))
    assert {case["status"] for case in found} == {"ok"} and skipped_branches(effect) == 2 * BRANCHES
