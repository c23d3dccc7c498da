"""Writes a draw of a RenderDoc capture as an effect folder: for `gsbench new`, and as RenderDoc's extension.

RenderDoc for Windows has Python 3.6 inside, so this keeps to that, and to the standard library.
"""

from typing import Any


def register(version: str, context: Any) -> None:
    """RenderDoc calls it when it loads the extension."""
    from .extension import add_menu_items

    add_menu_items(context)
