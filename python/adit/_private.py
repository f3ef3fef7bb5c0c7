"""The one engine that this interpreter starts for itself."""

from __future__ import annotations

import atexit
import os
import secrets
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from typing import IO

from adit import _java
from adit._errors import AditError
from adit._http import Endpoint
from adit._server import Link
from adit._uploads import Uploads

_LOG_BYTES = 1000
_EXIT_SECONDS = 2


class _Process:
    """The engine ends when its standard input is closed, which the system does however this process ends."""

    def __init__(self) -> None:
        token = secrets.token_urlsafe(32)
        command = _java.command("PrivateEngine", [])
        folders = {name: os.path.abspath(os.environ[name]) for name in ("ADIT_DATA", "TMPDIR") if os.environ.get(name)}
        self._log: IO[bytes] = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self.java = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                env=_java.environment() | folders | {"ADIT_TOKEN": token},
                # A name that is no file here must not be one there, whatever this process's folder becomes.
                cwd=os.path.dirname(__file__),
                # An interrupt is sent to the whole group, and must cancel a call without ending the engine.
                start_new_session=sys.platform != "win32",
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise AditError("IO", f"cannot start the engine ({error}); install the package again") from None
        try:
            endpoint = Endpoint("127.0.0.1", self._read_port(), token)
        except BaseException:
            self.close()
            raise
        self.link = Link(endpoint, Uploads(endpoint), is_private=True)

    def _read_port(self) -> int:
        assert self.java.stdout
        # Options of the JVM can make it print other lines first.
        with self.java.stdout as lines:
            for line in lines:
                if line.strip().isdigit():
                    return int(line)
                self._log.write(line)
        self.java.wait()
        raise AditError("IO", f"the engine did not start: it {self.last_words()}")

    def last_words(self) -> str:
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - _LOG_BYTES))
        words, status = self._log.read().decode(errors="replace").strip(), self.java.returncode
        ending = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        return ending + (f", saying: {words}" if words else "")

    def close(self) -> None:
        assert self.java.stdin
        self.java.stdin.close()
        self._log.close()


class PrivateEngine:
    """Any thread may call."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: _Process | None = None
        atexit.register(self.stop)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._leave_to_parent)

    def link(self, warnings: list[str]) -> Link:
        with self._lock:
            if ending := self._bury():
                warnings.append(f"the engine {ending}; started another")
            self._process = self._process or _Process()
            return self._process.link

    def explain(self, lost: AditError) -> AditError:
        with self._lock:
            if self._process:
                with suppress(subprocess.TimeoutExpired):
                    self._process.java.wait(_EXIT_SECONDS)
            ending = self._bury()
        return AditError(lost.code, f"the engine {ending}; the next call starts another") if ending else lost

    def _bury(self) -> str | None:
        """Forgets an engine that has ended, and says how it did."""
        process = self._process
        if process is None or process.java.poll() is None:
            return None
        ending, self._process = process.last_words(), None
        process.close()
        return ending

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.close()
            with suppress(subprocess.TimeoutExpired):
                process.java.wait(_EXIT_SECONDS)

    def _leave_to_parent(self) -> None:
        """A forked child must not keep its parent's engine alive."""
        self._lock = threading.Lock()
        process, self._process = self._process, None
        if process:
            process.close()
            process.java.returncode = 0
