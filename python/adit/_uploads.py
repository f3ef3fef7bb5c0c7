"""Remembers what an engine has been sent, so that nothing is sent twice."""

from __future__ import annotations

import tarfile
import tempfile
import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from urllib.parse import quote

from adit._errors import AditError
from adit._frames import Fingerprints, Frame
from adit._http import Endpoint

# A server keeps 16 uploads for all its clients.
_KEPT = 8
_PART_BYTES = 1 << 20


@dataclass
class Upload:
    """A file that the engine holds. `table` is its name once it has been encoded too, which gave the warnings."""

    id: str
    name: str
    table: str | None = None
    warnings: list[str] = field(default_factory=list)
    is_pinned: bool = False


class Uploads:
    """Any thread may call."""

    def __init__(self, endpoint: Endpoint) -> None:
        self._endpoint = endpoint
        self._lock = threading.Lock()
        self._fingerprints = Fingerprints()
        self._sent: dict[Hashable, Upload] = {}  # The least recently used first.

    def of_frame(self, frame: Frame) -> Upload:
        with self._lock:
            return self._upload(self._fingerprints.of(frame), "frame.arrow", frame.stream)

    def of_files(self, paths: list[Path]) -> Upload:
        """A folder, or several files, go as one archive."""
        files = [file for path in paths for file in (sorted(path.rglob("*")) if path.is_dir() else [path])]
        state = tuple((file.resolve(), (s := file.stat()).st_size, s.st_mtime_ns, s.st_ctime_ns) for file in files)
        with self._lock:
            if files == paths[:1] and "=" not in paths[0].resolve().parent.name:
                return self._upload(state, paths[0].name, lambda: _parts(paths[0]))
            return self._upload(state, paths[0].resolve().name + ".tar", lambda: _archive(paths))

    def _upload(self, key: Hashable, name: str, content: Callable[[], Iterator[bytes]]) -> Upload:
        upload = self._sent.pop(key, None)
        if upload is None:
            upload = Upload(
                self._endpoint.ask("POST", f"uploads?name={quote(name, safe='')}", content())["upload"], name
            )
        self._sent[key] = upload
        for old in [old for old, kept in self._sent.items() if not kept.is_pinned][:-_KEPT]:
            with suppress(AditError):
                self._endpoint.ask("DELETE", f"uploads/{self._sent.pop(old).id}")
        return upload

    def table_of(self, upload: Upload) -> str:
        if upload.table is None:
            answer = self._endpoint.ask("POST", f"uploads/{upload.id}/table")
            upload.warnings, upload.table = answer["warnings"], answer["table"]
        return upload.table

    def forget(self, uploads: list[Upload]) -> None:
        with self._lock:
            self._sent = {key: upload for key, upload in self._sent.items() if upload not in uploads}


def _parts(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from iter(lambda: file.read(_PART_BYTES), b"")


def _archive(paths: list[Path]) -> Iterator[bytes]:
    with tempfile.TemporaryDirectory() as folder:
        whole = Path(folder, "all.tar")
        with tarfile.open(whole, "w", dereference=True) as archive:
            for number, path in enumerate(paths):
                # The archive's files are read in the order of their names. Folders such as year=2024 give columns.
                partitions = [*takewhile(lambda name: "=" in name, reversed(path.resolve().parent.parts))]
                archive.add(path, "/".join([f"{number:06}", *reversed(partitions), path.resolve().name]))
        yield from _parts(whole)
