"""Writes a folder without losing a file. A hidden list of checksums tells the earlier page's files from the user's.

bench/run/outputs.hpp describes the list, and `gsbench run` reads it before it measures.
"""

import json
import os
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

LIST_NAME = ".gsbench-charts"


class OutputError(Exception):
    """The message names the file."""


def _checksum(content: bytes) -> str:
    return f"crc32:{zlib.crc32(content):08x}"


def _read_list(path: Path) -> dict[str, str]:
    try:
        checksums = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}
    return checksums if isinstance(checksums, dict) else {}


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(f"cannot write {path}: {error.strerror}") from error


class OutputFolder:
    def __init__(self, root: Path, inputs: list[Path], force: bool) -> None:
        self._root = root
        self._inputs = inputs
        self._force = force
        self._earlier = _read_list(root / LIST_NAME)
        if not self._earlier:
            self.require_replaceable([LIST_NAME])

    def _is_input(self, path: Path) -> bool:
        return any(path.samefile(each) for each in self._inputs)

    def _is_as_listed(self, name: str) -> bool:
        return self._earlier.get(name) == _checksum((self._root / name).read_bytes())

    def require_replaceable(self, names: Iterable[str]) -> None:
        for name in names:
            path = self._root / name
            with _writing(path):
                if not path.exists():
                    continue
                if not path.is_file():
                    raise OutputError(f"cannot write {path}: it is not a regular file")
                if self._is_input(path):
                    raise OutputError(f"cannot write {path}: it is an input of this command")
                if self._force or path.stat().st_size == 0 or self._is_as_listed(name):
                    continue
            why = (
                "was edited since gsbench wrote it" if name in self._earlier else "gsbench has no record of writing it"
            )
            raise OutputError(f"{path}: already exists, and {why}; write elsewhere, or add --force to replace it")

    def write(self, files: dict[str, bytes]) -> None:
        """Writes all or none, and removes the earlier page's other files unless they were edited."""
        self.require_replaceable(files)
        listing = json.dumps({name: _checksum(content) for name, content in files.items()}, indent=1) + "\n"
        moves = []
        try:
            for name, content in {**files, LIST_NAME: listing.encode()}.items():
                with _writing(self._root / name):
                    target = (self._root / name).resolve()
                    target.parent.mkdir(parents=True, exist_ok=True)
                    draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
                    moves.append((name, draft, target))
                    draft.write_bytes(content)
            for name, draft, target in moves:
                with _writing(self._root / name):
                    draft.replace(target)
        finally:
            for _, draft, _ in moves:
                with suppress(OSError):
                    draft.unlink()
        for name in self._earlier.keys() - files.keys():
            with _writing(self._root / name):
                self._remove_stale(name)

    def _remove_stale(self, name: str) -> None:
        path = self._root / name
        # The list may have come with a stranger's folder.
        if not path.resolve().is_relative_to(self._root.resolve()) or not path.is_file() or self._is_input(path):
            return
        if self._is_as_listed(name):
            path.unlink()
        else:
            print(f"gsbench-chart: {path} is no part of this page, and stays because it was edited", file=sys.stderr)
