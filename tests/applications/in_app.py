"""RenderDoc's in-application interface, for a program that runs with its library preloaded."""

import contextlib
import ctypes
import shutil
from pathlib import Path

# Places in RENDERDOC_API_1_1_2.
SET_PATH, START, END = 11, 19, 21


@contextlib.contextmanager
def captured(file):
    table = ctypes.POINTER(ctypes.c_void_p)()
    assert ctypes.CDLL(None).RENDERDOC_GetAPI(10102, ctypes.byref(table)) == 1
    ctypes.CFUNCTYPE(None, ctypes.c_char_p)(table[SET_PATH])(f"{file}.part".encode())
    with_handles = ctypes.CFUNCTYPE(ctypes.c_uint, ctypes.c_void_p, ctypes.c_void_p)
    with_handles(table[START])(None, None)
    yield
    assert with_handles(table[END])(None, None) == 1
    [made] = Path(file).parent.glob(f"{Path(file).name}.part*")
    shutil.move(made, file)
