"""The gsbench-chart command."""

import argparse
import sys
from pathlib import Path

from .folder import OutputError, OutputFolder
from .reader import ReportError, load_reports


def printable(text: str) -> str:
    """A report may come from anyone, and what is quoted of it must not command the terminal."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def main() -> int:
    parser = argparse.ArgumentParser(prog="gsbench-chart", description="Draws gsbench reports as a page and charts.")
    parser.add_argument("reports", nargs="+", type=Path, metavar="REPORT", help="several are shown side by side")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="DIR", help="the folder to write")
    parser.add_argument("--force", action="store_true", help="replace files that are the user's or were edited")
    parser.add_argument("--version", action="version", version="gsbench-chart 0.3.0")
    options = parser.parse_args()
    try:
        reports = load_reports(options.reports)
        # After the reports, so that a wrong file is refused without waiting for matplotlib.
        from .site import write_site

        write_site(reports, OutputFolder(options.output, options.reports, options.force))
    except (ReportError, OutputError, OSError) as error:
        print(printable(f"gsbench-chart: error: {error}"), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    print(printable(f"Charts: {options.output / 'index.html'}"))
    return 0
