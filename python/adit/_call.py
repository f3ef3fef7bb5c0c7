"""Runs a verb on an engine."""

from __future__ import annotations

import json
import os
import time
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Protocol, TypeAlias

from adit._errors import AditError, AditWarning, in_python
from adit._masks import RowFinder
from adit._progress import Progress
from adit._request import Parameter, Request, Verb
from adit._result import Result
from adit._server import Engine, Link
from adit._uploads import Upload

__all__ = ["Caller", "Many", "Parameter", "Source", "Sources", "Verb"]

# How long a change waits for another process's change to the data folder.
_LOCK_SECONDS = 30.0
_LOCK_PAUSE_SECONDS = 0.2


class Table(Protocol):
    """A pandas, polars or Arrow table."""

    @property
    def shape(self) -> tuple[int, int]: ...


Source: TypeAlias = "Table | str | os.PathLike[str]"
Sources: TypeAlias = "Source | Sequence[Source]"
Many: TypeAlias = "str | Iterable[str] | Mapping[str, str]"


class Caller:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def _call(self, verb: Verb, parameters: list[Parameter]) -> Result:
        given = [p for p in parameters if p.value is not None and not (p.role == "document" and p.value is False)]
        _refuse_repeats(given)
        heard: list[str] = []
        try:
            result = self._run(verb, given, heard)
        except AditError as error:
            failure = self._engine.explain(error) if error.code == "CONNECTION" else error
            raise AditError(failure.code, in_python(failure.message)) from None
        finally:
            heard[:] = dict.fromkeys(map(in_python, heard))
            for warning in heard:
                warnings.warn(warning, AditWarning, stacklevel=3)
        for parameter in given:
            if parameter.role == "document" and parameter.value is not True:
                try:
                    Path(parameter.value).write_text(result.documents[parameter.name], encoding="utf-8")
                except OSError as error:
                    raise AditError(
                        "IO", f"cannot write {parameter.value} ({error.strerror}); check its folder"
                    ) from None
        return result

    def _run(self, verb: Verb, given: list[Parameter], heard: list[str]) -> Result:
        link = self._engine.link(heard)
        deadline, may_resend = time.monotonic() + _LOCK_SECONDS, True
        while True:
            uploads: list[Upload] = []
            try:
                return self._attempt(verb, given, link, uploads, heard)
            except AditError as error:
                if may_resend and any(_is_lost(upload, error) for upload in uploads):
                    link.uploads.forget(uploads)
                    may_resend = False
                elif error.code == "LOCKED" and link.is_private and time.monotonic() < deadline:
                    time.sleep(_LOCK_PAUSE_SECONDS)
                else:
                    raise

    def _attempt(
        self, verb: Verb, given: list[Parameter], link: Link, uploads: list[Upload], heard: list[str]
    ) -> Result:
        request = Request(verb, given, link, uploads)
        heard += request.warnings
        progress = Progress()
        try:
            with link.endpoint.request("POST", verb.name, json.dumps(request.body).encode()) as response:
                for event in map(json.loads, response):
                    if "progress" in event:
                        progress.show(**event["progress"])
                    elif "warning" in event:
                        heard.append(event["warning"])
                    elif "error" in event:
                        raise AditError(**event["error"])
                    elif "result" in event:
                        return Result(
                            event["result"],
                            response.read(),
                            heard,
                            request.frame.table.schema if request.frame else None,
                            RowFinder(self._call, verb, given),
                        )
        finally:
            progress.clear()
        raise AditError("CONNECTION", "the answer broke off before its result; ask again")


def _refuse_repeats(given: list[Parameter]) -> None:
    """An option with an alias has two keywords, which both arrive under its main name."""
    names = [parameter.name for parameter in given]
    for name in names:
        if names.count(name) > 1:
            raise AditError("BAD_ARGUMENT", in_python(f"--{name} is given under both of its names; keep one"))


def _is_lost(upload: Upload, error: AditError) -> bool:
    """A server drops the uploads that are idle, or that others have pushed out."""
    return error.code == "UNKNOWN_NAME" or (error.code == "UNKNOWN_TABLE" and str(upload.table) in error.message)
