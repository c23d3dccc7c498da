"""The set-up scripts on systems other than this one, whose package managers are played by stand-ins."""

import shutil
from pathlib import Path

import pytest
from helpers import ROOT, run

TOOLS = ("bash", "dirname", "grep", "tr", "cut", "sort", "realpath", "env")


def system_with(**programs):
    """A PATH of the basic tools and these shell scripts, and a checkout whose Python packages are in place."""
    Path("bin").mkdir()
    for tool in TOOLS:
        Path("bin", tool).symlink_to(shutil.which(tool))
    for name, script in {"sudo": '"$@"', **programs}.items():
        Path("bin", name).write_text(f"#!/bin/sh\n{script}\n")
        Path("bin", name).chmod(0o755)
    Path("scripts").mkdir()
    for name in ("setup", "packages.txt", "in-chroot", "test-platforms"):
        shutil.copy(ROOT / "scripts" / name, "scripts")
    Path(".cache/venv/bin").mkdir(parents=True)
    Path(".cache/venv/installed").touch()
    Path(".cache/venv/bin/glad").touch(0o755)
    return {"PATH": Path("bin").resolve()}


def test_every_row_names_its_packages_for_each_manager():
    rows = [line.split() for line in (ROOT / "scripts" / "packages.txt").read_text().splitlines() if line[0] != "#"]
    assert {len(row) for row in rows} == {5}
    assert {row[0] for row in rows} == {"chart", "run", "portable", "test", "lint", "windows", "release"}


@pytest.mark.parametrize(
    ("programs", "command"),
    [
        ({"rpm": 'test "$3" != fmt-devel', "dnf": 'echo "$@" >asked'}, "install -y fmt-devel"),
        (
            {"pacman": 'if [ "$1" = -T ]; then test "$2" != fmt; else echo "$@" >asked; fi'},
            "-S --needed --noconfirm fmt",
        ),
    ],
)
def test_only_what_is_missing_is_installed_and_announced(programs, command):
    assert "setup: installing with" in run("scripts/setup", env=system_with(**programs)).stderr
    assert Path("asked").read_text().strip() == command


# Each of its commands finds the lock held twice, unless $FAILURE is another message.
BUSY_APT = """echo "$1" >>asked
[ "$(grep -cx "$1" asked)" -gt 2 ] && [ -z "$FAILURE" ] && exit
echo "E: ${FAILURE:-Could not get lock /var/lib/apt/lists/lock. It is held by process 7}" >&2
exit 100"""


def system_with_busy_apt():
    return system_with(**{"apt-get": BUSY_APT, "dpkg-query": "exit 1", "sleep": "true"})


def test_apt_is_tried_again_while_its_lock_is_held():
    said = run("scripts/setup", "chart", env=system_with_busy_apt()).stderr
    assert Path("asked").read_text().split() == 3 * ["update"] + 3 * ["install"]
    assert said.count("holds apt's lock") == 2 and "E: " not in said


@pytest.mark.parametrize(
    ("env", "cause"),
    [({"FAILURE": "No such mirror"}, "No such mirror"), ({"GSBENCH_APT_WAIT": 0}, "held by process 7")],
)
def test_another_failure_of_apt_or_the_end_of_the_wait_is_reported(env, cause):
    assert cause in run("scripts/setup", "apt-get", "update", env=system_with_busy_apt() | env, status=100).stderr
    assert Path("asked").read_text().split() == ["update"]


def test_without_a_known_manager_what_is_missing_is_listed():
    said = run("scripts/setup", env=system_with(cmake="true")).stderr
    assert "no apt, dnf or pacman" in said
    assert "<fmt/format.h>" in said and "pkg-config" in said and "cmake" not in said


def test_a_chroot_that_is_not_permitted_is_a_failure():
    result = run("scripts/test-platforms", "--keep", "system", env=system_with(unshare="exit 1"), status=1)
    assert "a chroot is not permitted here, so nothing was tested" in result.stderr


@pytest.mark.parametrize(
    ("options", "charted"),
    [((), "-o r-charts -- r.json"), (("--force",), "--force -o r-charts -- r.json"), (("--no-page",), "")],
)
def test_scripts_run_charts_as_its_options_say(options, charted):
    stand_ins = {
        "scripts/setup": "true",
        "scripts/build": "true",
        "scripts/chart": 'echo "$@" >charted',
        "build/gsbench": 'test -n "$GSBENCH_CALLER_DRAWS_PAGE" && touch r.json charted && echo "Report: r.json"',
    }
    for name, script in stand_ins.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(f"#!/bin/sh\n{script}\n")
        Path(name).chmod(0o755)
    run(shutil.copy(ROOT / "scripts" / "run", "scripts"), *options)
    assert Path("charted").read_text().strip() == charted
