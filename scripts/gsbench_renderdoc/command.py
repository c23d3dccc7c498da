"""What `gsbench new` runs: CAPTURE FOLDER ACCOUNT [EVENT... | all]. It tells all in ACCOUNT, as JSON."""

import importlib
import json
import signal
import sys
from pathlib import Path


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    capture, folder, account, *wanted = sys.argv[1:]
    try:
        version = importlib.import_module("renderdoc").GetVersionString()
    except (ImportError, AttributeError):  # a folder of that name also imports
        return
    Path(account).write_text(json.dumps({"renderdoc": version}))
    from .api import Refused
    from .capture import export_capture

    try:
        told = export_capture(capture, Path(folder, "draws"), wanted)
    except (Refused, OSError) as error:
        told = {"error": str(error)}
    except Exception as error:
        told = {"error": f"gsbench could not read it through RenderDoc {version}: {error!r}"}
        sys.excepthook(type(error), error, error.__traceback__)
    Path(account).write_text(json.dumps(told))
