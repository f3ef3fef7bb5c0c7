"""Where calls go."""

from __future__ import annotations

import os
import ssl
from dataclasses import dataclass
from typing import Protocol
from urllib.parse import urlsplit

from adit._errors import AditError
from adit._http import Endpoint
from adit._uploads import Uploads

_USUAL_PORT = 7274


@dataclass(frozen=True)
class Link:
    """A way to one engine. One that is private sees the same files as this process."""

    endpoint: Endpoint
    uploads: Uploads
    is_private: bool


class Engine(Protocol):
    def link(self, warnings: list[str]) -> Link:
        """Starts the engine if that is needed, and adds what the user should hear of it."""

    def explain(self, lost: AditError) -> AditError:
        """The error for a call that got no answer."""


class Server:
    """An engine that somebody else runs."""

    def __init__(self, address: str, token: str | None, tls_ca: str | None) -> None:
        try:
            parts = urlsplit(address if "://" in address else f"http://{address}")
            port = parts.port or _USUAL_PORT
            if not parts.hostname or parts.scheme not in ("http", "https") or parts.path.strip("/"):
                raise ValueError(address)
        except ValueError:
            raise AditError("BAD_ARGUMENT", f"the address must be like localhost:7274, not {address!r}") from None
        tls = ssl.create_default_context(cafile=tls_ca) if tls_ca or parts.scheme == "https" else None
        endpoint = Endpoint(parts.hostname, port, token or os.environ.get("ADIT_TOKEN"), tls)
        self._link = Link(endpoint, Uploads(endpoint), is_private=False)

    def link(self, warnings: list[str]) -> Link:
        return self._link

    def explain(self, lost: AditError) -> AditError:
        return lost
