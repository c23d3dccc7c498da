#!/usr/bin/env python3
"""Starts the chart tool that was installed beside gsbench. CMake fills in where that is."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

SYSTEM_PYTHON = Path("/usr/bin/python3")

sys.path.insert(0, str(Path(__file__).resolve().parent / "@DATA_FROM_BIN@"))
sys.dont_write_bytecode = True

if __name__ == "__main__":
    if find_spec("matplotlib") and find_spec("jinja2"):
        from gsbench_chart.cli import main

        sys.exit(main())
    # The .deb's dependencies belong to the system's Python, which pyenv or conda may hide.
    if SYSTEM_PYTHON.exists() and Path(sys.executable) != SYSTEM_PYTHON:
        sys.exit(subprocess.call([SYSTEM_PYTHON, __file__, *sys.argv[1:]]))
    print("gsbench-chart: error: needs matplotlib and Jinja2; install them with apt or pip", file=sys.stderr)
    sys.exit(2)
