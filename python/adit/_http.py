"""Calls to the JSON route. Each has a connection of its own, and closing that cancels the work."""

from __future__ import annotations

import http.client
import json
import ssl
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

from adit._errors import AditError

_CONNECT_SECONDS = 20


@dataclass(frozen=True)
class Endpoint:
    host: str
    port: int
    token: str | None = field(repr=False)
    tls: ssl.SSLContext | None = None

    @contextmanager
    def request(
        self, method: str, path: str, body: bytes | Iterable[bytes] = b""
    ) -> Iterator[http.client.HTTPResponse]:
        """A successful response. Any failure is an AditError, with the code CONNECTION if no answer came."""
        connection = (
            http.client.HTTPSConnection(self.host, self.port, timeout=_CONNECT_SECONDS, context=self.tls)
            if self.tls
            else http.client.HTTPConnection(self.host, self.port, timeout=_CONNECT_SECONDS)
        )
        try:
            connection.connect()
            connection.sock.settimeout(None)
            headers = {"Authorization": f"Bearer {self.token}".encode()} if self.token else {}
            # A server that refuses an upload stops reading it, and its answer says why.
            with suppress(BrokenPipeError, ConnectionResetError):
                connection.request(method, f"/api/{path}", body, headers)
            with connection.getresponse() as response:
                if response.status != http.client.OK:
                    raise self._failure(response)
                yield response
        except http.client.BadStatusLine as error:
            if not str(error).startswith("ADIT"):
                raise self._lost(error) from None
            hint = f"give the port of its workbench, which is usually {self.port + 1}"
            raise AditError("CONNECTION", f"{self.host}:{self.port} is a server's text port; {hint}") from None
        except (OSError, http.client.HTTPException) as error:
            raise self._lost(error) from None
        finally:
            connection.close()

    def ask(self, method: str, path: str, body: bytes | Iterable[bytes] = b"") -> Any:
        with self.request(method, path, body) as response:
            return json.load(response)

    def _lost(self, error: Exception) -> AditError:
        return AditError("CONNECTION", f"no answer from {self.host}:{self.port} ({error}); check that Adit runs there")

    def _failure(self, response: http.client.HTTPResponse) -> AditError:
        if response.status == http.client.UNAUTHORIZED:
            return AditError("UNAUTHORIZED", "this server needs its token; give it to connect as token=...")
        try:
            return AditError(**json.load(response)["error"])
        except (ValueError, KeyError, TypeError):
            return self._lost(ValueError(f"status {response.status}"))
