"""The menu items in RenderDoc's own window."""

import importlib
from pathlib import Path
from typing import Any, List

from .api import DIRECT3D, Refused, rd
from .draw import Draw
from .effect import describe_capture, write_effect

TITLE = "Export draw to gsbench"


def export_selected(context: Any) -> str:
    """Returns what to tell the user, or nothing if they gave up."""
    action = context.CurAction() if context.IsCaptureLoaded() else None
    if action is None or not action.flags & rd.ActionFlags.Drawcall:
        raise Refused("select a draw in the Event Browser first")
    pipe = context.CurPipelineState()
    if not pipe.IsCaptureGL() and not pipe.IsCaptureVK():
        raise Refused(DIRECT3D)
    if pipe.GetShaderReflection(rd.ShaderStage.Geometry) is None:
        raise Refused(f"event {action.eventId} has no geometry shader")
    parent = context.Extensions().OpenDirectoryName("The folder in which to make the effect's own")
    if not parent:
        return ""
    capture = describe_capture(context.GetCaptureFilename(), pipe.IsCaptureVK())
    folder = Path(parent, f"draw-{action.eventId}")
    if folder.exists():
        raise Refused(f"{folder} already exists")
    unreproduced: List[str] = []
    errors: List[Exception] = []

    def on_replay_thread(controller: Any) -> None:
        try:
            draw = Draw(controller, action)
            write_effect(draw, capture, draw.primitives(), folder)
            unreproduced.extend(draw.unreproduced)
        except Exception as error:
            errors.append(error)
        controller.SetFrameEvent(context.CurEvent(), True)

    context.Replay().BlockInvoke(on_replay_thread)
    if errors:
        raise errors[0]
    lacking = "\n\nNot reproduced: " + "; ".join(unreproduced) if unreproduced else ""
    return (
        f'Wrote {folder}. To compare it with the capture, and to time it:\n\ngsbench run --effect "{folder}"{lacking}'
    )


def add_menu_items(context: Any) -> None:
    window = importlib.import_module("qrenderdoc")

    def chosen(context: Any, data: Any) -> None:
        try:
            message = export_selected(context)
        except (Refused, OSError) as error:
            context.Extensions().ErrorDialog(f"Nothing was written: {error}", TITLE)
            return
        if message:
            context.Extensions().MessageDialog(message, TITLE)

    context.Extensions().RegisterWindowMenu(window.WindowMenu.Tools, [TITLE], chosen)
    context.Extensions().RegisterContextMenu(window.ContextMenu.EventBrowser_Event, [TITLE], chosen)
