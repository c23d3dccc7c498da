"""Opens a capture, lists its draws, and exports those that are wanted."""

import os
from pathlib import Path
from typing import Any, List

from .api import DIRECT3D, VERSION, Json, Refused, name_of, rd
from .draw import Draw, draws_with_geometry_shader
from .effect import describe_capture, write_effect
from .vertices import topology_of


def require_success(result: Any) -> None:
    code = name_of(result.code, rd.ResultCode)
    if code in ("FileCorrupted", "APIDataCorrupted", "FileIOFailed", "CompressionFailed"):
        raise Refused(f"the capture is damaged. RenderDoc {VERSION} says: {result.Message()}")
    if code != "Succeeded":
        raise Refused(f"RenderDoc {VERSION} cannot replay it here, and says: {result.Message()}")


def entry_for(draw: Draw) -> Json:
    action = draw.action
    markers: List[str] = []
    while action.parent is not None:
        action = action.parent
        markers.insert(0, action.customName)
    call = draw.action.GetName(draw.controller.GetStructuredFile()).split("(")[0]
    times = f" x {draw.instances:,}" if draw.instances > 1 else ""
    entry = {
        "event": draw.event,
        "name": " / ".join(each for each in [*markers, call] if each),
        "input": f"{topology_of(draw)} of {draw.action.numIndices:,}{times}",
    }
    try:
        return {**entry, "primitives": draw.primitives()}
    except Refused as refusal:
        return {**entry, "primitives": 0, "refused": str(refusal)}


def export_draws(controller: Any, capture: Json, folder: Path, wanted: List[str]) -> Json:
    found = [
        (draw.action, entry_for(draw)) for draw in draws_with_geometry_shader(controller, controller.GetRootActions())
    ]
    if not found:
        raise Refused("none of its draws has a geometry shader")
    account = {**capture, "draws": [entry for _, entry in found]}
    events = [str(entry["event"]) for _, entry in found]
    strangers = [each for each in wanted if each not in events and wanted != ["all"]]
    if strangers:
        return {**account, "unmet": f"--draw {strangers[0]}: it takes the events above, or all"}
    for action, entry in sorted(found, key=lambda each: -each[1]["primitives"]):
        is_named = str(entry["event"]) in wanted
        try:
            if "refused" not in entry and (is_named or wanted in ([], ["all"])):
                name = f"draw-{entry['event']:0{len(events[-1])}}"
                write_effect(Draw(controller, action), capture, entry["primitives"], folder / name)
                entry["folder"] = name
        except Refused as refusal:
            entry["refused"] = str(refusal)
        if is_named and "refused" in entry:
            return {**account, "unmet": f"event {entry['event']} cannot be taken: {entry['refused']}"}
        if "folder" in entry and not wanted:
            break
    require_success(controller.GetFatalErrorStatus())
    return account if any("folder" in entry for _, entry in found) else {**account, "unmet": "no draw can be taken"}


def export_capture(path: str, folder: Path, wanted: List[str]) -> Json:
    """With nothing wanted, it takes the draw that emits most."""
    if not os.environ.get("DISPLAY") and not os.environ.get("WAYLAND_DISPLAY"):
        os.environ.setdefault("EGL_PLATFORM", "surfaceless")
    environment = rd.GlobalEnvironment()
    environment.enumerateGPUs = False
    rd.InitialiseReplay(environment, [])
    file, controller = rd.OpenCaptureFile(), None
    try:
        require_success(file.OpenFile(path, "", None))
        if file.DriverName().startswith("D3D"):
            raise Refused(DIRECT3D)
        if not file.DriverName().startswith(("OpenGL", "Vulkan")):
            raise Refused(f"it is a capture of {file.DriverName()}, and gsbench reads OpenGL's and Vulkan's")
        result, controller = file.OpenCapture(rd.ReplayOptions(), None)
        require_success(result)
        return export_draws(controller, describe_capture(path, file.DriverName() == "Vulkan"), folder, wanted)
    finally:
        if controller is not None:
            controller.Shutdown()
        file.Shutdown()
        rd.ShutdownReplay()
