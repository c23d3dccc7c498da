"""What `cmake --install`, CPack and pip hand to a user."""

import os
import sys
from pathlib import Path

import pytest
from helpers import BRIEF, BUILD, FIXTURES, GSBENCH, ROOT, SMALL, run


def unpack(kind):
    if kind == "install":
        run("cmake", "--install", BUILD, "--prefix", Path("prefix").resolve())
        return Path("prefix")
    run("cpack", "-G", kind, "--config", BUILD / "CPackConfig.cmake", "-B", Path.cwd())
    if kind == "DEB":
        (package,) = Path().glob("*.deb")
        assert "libassimp" in run("dpkg-deb", "--field", package, "Depends").stdout
        run("dpkg-deb", "--extract", package, "root")
        return Path("root/usr")
    (archive,) = Path().glob("*.tar.gz")
    run("tar", "xf", archive)
    return Path(archive.name.removesuffix(".tar.gz"))


@pytest.mark.parametrize("kind", ["install", "TGZ", "DEB"])
@pytest.mark.slow
def test_an_installed_gsbench_and_its_chart_tool_work_where_they_are_moved(kind):
    prefix = unpack(kind).rename("moved here").resolve()
    run(
        prefix / "bin" / "gsbench",
        "run",
        "--benchmark_filter=^prism/gs/triangles:250/",
        "--timer",
        "wall",
        "--no-page",
        "-o",
        "r.json",
    )
    run(
        prefix / "bin" / "gsbench-chart",
        "r.json",
        "-o",
        "out",
        env={"PATH": f"{Path(sys.executable).parent}:{os.defpath}"},
    )
    assert "prism" in Path("out/index.html").read_text()
    assert (prefix / "share" / "gsbench" / "gsbench_chart" / "cli.py").exists()
    assert (prefix / "share" / "doc" / "gsbench" / "LICENSE").exists()


def test_the_executable_does_not_know_the_checkout():
    assert str(ROOT / "shaders").encode() not in GSBENCH.read_bytes()
    assert str(ROOT / "suites").encode() not in GSBENCH.read_bytes()


def test_pip_installs_the_chart_tool_with_its_templates():
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
        "--target",
        "site",
        ROOT / "scripts",
    )
    run(
        "site/bin/gsbench-chart",
        FIXTURES / "report-format-1.json",
        "-o",
        "out",
        env={"PYTHONPATH": Path("site").resolve()},
    )
    assert Path("site/gsbench_chart/templates/page.html").exists()
    assert "billboard" in Path("out/index.html").read_text()


def test_an_installed_run_ends_with_its_page_or_says_how_to_get_one():
    prefix = unpack("install").resolve()
    words = (prefix / "bin" / "gsbench", "run", *SMALL, *BRIEF)
    env = {"PATH": f"{Path(sys.executable).parent}:{os.defpath}"}
    *_, report, page = run(*words, env=env).stdout.splitlines()
    assert page == report.replace("Report", "Charts").replace("report.json", "index.html")
    assert "billboard" in Path(page.removeprefix("Charts: ")).read_text()
    assert "Charts" not in run(*words, "--no-page", env=env).stdout
    (prefix / "bin" / "gsbench-chart").unlink()
    assert "pip install" in run(*words, env={"PATH": os.defpath}).stderr


def test_every_package_has_the_programs_version():
    version = run(GSBENCH, "--version").stdout.split()[1]
    for file in ("pyproject.toml", "scripts/pyproject.toml", "vcpkg.json", "scripts/gsbench_chart/cli.py"):
        assert f'{version}"' in (ROOT / file).read_text()
