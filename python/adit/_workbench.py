"""Shows a table in the workbench."""

from __future__ import annotations

import atexit
import os
import tempfile
import warnings
import webbrowser
from dataclasses import dataclass
from html import escape
from pathlib import Path
from urllib.parse import urlencode

from adit import _verbs
from adit._call import Source
from adit._errors import AditError, AditWarning, in_python
from adit._frames import Frame, is_frame
from adit._uploads import Upload


@dataclass(frozen=True)
class Workbench:
    """The page of one table. Its address holds the engine's token, and works until this interpreter ends."""

    url: str

    def __repr__(self) -> str:
        return f"The workbench is at {self.url}"

    def _repr_html_(self) -> str:
        return f'<a href="{escape(self.url)}" target="_blank" rel="noopener">Open the workbench</a>'


def open(source: Source, *, browser: bool = True) -> Workbench:
    """Shows a frame, a file or a stored table in the workbench.

    Parameters
    ----------
    source
        A pandas, polars or Arrow table, a path, or a stored table's name.
    browser
        Whether to start a browser. The result has the address either way.
    """
    heard: list[str] = []
    link = _verbs.private._engine.link(heard)
    upload: Upload | None
    try:
        if is_frame(source):
            frame = Frame(source)
            heard += frame.warnings
            upload = link.uploads.of_frame(frame)
        else:
            upload = link.uploads.of_files([Path(str(source))]) if os.path.exists(str(source)) else None
        if upload:
            table, upload.is_pinned = link.uploads.table_of(upload), True
            heard += upload.warnings
        else:
            table = str(source)
            _verbs.private.export(table, top=1)
    except AditError as error:
        raise AditError(error.code, in_python(error.message)) from None
    for warning in heard:
        warnings.warn(in_python(warning), AditWarning, stacklevel=2)
    place = urlencode({"view": "columns", "table": table, "token": link.endpoint.token})
    page = Workbench(f"http://{link.endpoint.host}:{link.endpoint.port}/#{place}")
    if browser:
        _show(page.url)
    return page


def _show(url: str) -> None:
    """Other users can see a browser's arguments, so the token goes by way of a file that only this user can read."""
    with tempfile.NamedTemporaryFile("w", prefix="adit-", suffix=".html", delete=False) as file:
        file.write(f'<!doctype html><meta http-equiv="refresh" content="0; url={escape(url)}">')
    atexit.register(Path(file.name).unlink, missing_ok=True)
    webbrowser.open(Path(file.name).as_uri())
