"""Turns the arguments of a Python call into the body of a call to the JSON route."""

from __future__ import annotations

import datetime
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from adit._errors import AditError
from adit._frames import Frame, is_frame
from adit._server import Link
from adit._uploads import Upload

_NAME = re.compile(r"[\w-]+")
_SQLITE_FILE = re.compile(r"(?<=^jdbc:sqlite:)(?!file:|:)[^?]+")

# These sources are read with the file options of the first.
_READ_ALIKE = {"baseline", "test"}


@dataclass(frozen=True)
class Parameter:
    """An argument or an option of a verb, with the caller's value.

    A `source` or an `other source` may be a frame or a path. A `file option` says how to read a file, and a `document`
    names a file to write.
    """

    name: str
    role: Literal["argument", "source", "other source", "option", "file option", "document"]
    repeats: bool
    value: Any


@dataclass(frozen=True)
class Verb:
    """`reads_files` says that the verb needs its source as a file, and not as a table that is encoded already."""

    name: str
    reads_files: bool


class Request:
    """Making one sends the frames and files that the engine lacks, and adds those that it uses to `uploads`."""

    def __init__(self, verb: Verb, given: list[Parameter], link: Link, uploads: list[Upload]) -> None:
        self._link = link
        self._uploads = uploads
        self.body: dict[str, Any] = {"source": [], "format": "events+arrow"}
        self.warnings: list[str] = []
        self.frame: Frame | None = None
        has_file_options = any(parameter.role == "file option" for parameter in given)
        for parameter in given:
            if parameter.role == "argument":
                is_name = isinstance(parameter.value, str) and _NAME.fullmatch(parameter.value)
                self.body["source"] += (
                    [parameter.value] if is_name else self._source(_each(parameter.value), as_file=True)
                )
            elif parameter.role == "source":
                self.body["source"] += self._source(
                    _each(parameter.value), verb.reads_files or has_file_options, is_main=True
                )
            elif parameter.role == "other source":
                names = [name for value in _each(parameter.value) for name in self._source([value], as_file=False)]
                if has_file_options and parameter.name in _READ_ALIKE and any(u.table in names for u in uploads):
                    hint = "store it with load and those options, and give its name"
                    raise AditError("BAD_ARGUMENT", f"options for reading files cannot reach {parameter.name}; {hint}")
                self.body[parameter.name] = names if parameter.repeats or len(names) != 1 else names[0]
            else:
                self.body[parameter.name] = _option(parameter)

    def _source(self, values: list[Any], as_file: bool, is_main: bool = False) -> list[str]:
        if any(map(is_frame, values)):
            if len(values) > 1:
                raise AditError("BAD_ARGUMENT", "several frames make no one table; concatenate them first")
            frame = Frame(values[0])
            self.frame = frame if is_main else self.frame
            self.warnings += frame.warnings
            return [self._name(self._link.uploads.of_frame(frame), as_file)]
        for value in values:
            if not isinstance(value, str | os.PathLike):
                hint = "call its collect() first" if hasattr(value, "collect") else "give a table, a path or a name"
                raise TypeError(f"Adit cannot read a {type(value).__name__}; {hint}")
        paths = [Path(value).expanduser() for value in values]
        if not values or not all(map(self._is_local, values, paths)):
            names = [os.fspath(value) for value in values]
            if self._link.is_private:
                return [_SQLITE_FILE.sub(lambda file: os.path.abspath(file[0]), name) for name in names]
            return names
        if self._link.is_private:
            return [path.absolute().as_posix() for path in paths]
        return [self._name(self._link.uploads.of_files(paths), as_file or is_main or "upload" not in self.body)]

    def _name(self, upload: Upload, as_file: bool) -> str:
        """A call can read one upload as a file. Any other is read as a table."""
        self._uploads.append(upload)
        if as_file and "upload" not in self.body:
            self.body["upload"] = upload.id
            return upload.name
        table = self._link.uploads.table_of(upload)
        self.warnings += upload.warnings
        return table

    def _is_local(self, value: object, path: Path) -> bool:
        """As on the command line, a file wins over a stored table of its name, and that over a folder."""
        if not os.path.isdir(path):
            return os.path.isfile(path)
        if isinstance(value, str) and _NAME.fullmatch(value):
            return all(row["table"] != value for row in self._link.endpoint.ask("POST", "tables")["rows"])
        return value != ""


def _each(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _option(parameter: Parameter) -> str | list[str]:
    value = parameter.value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():f}s"
    if (getattr(value, "ndim", 0) and not parameter.repeats) or type(value).__name__ == "Expr":
        raise TypeError(f"{parameter.name} takes text, such as 'age > 30', and no {type(value).__name__}")
    if isinstance(value, Mapping):
        texts = [f"{key}={entry}" for key, entry in value.items()]
    elif isinstance(value, Iterable) and not isinstance(value, str):
        texts = [str(entry) for entry in value]
    else:
        texts = [os.fspath(value) if isinstance(value, os.PathLike) else str(value)]
    return texts if parameter.repeats else ",".join(texts)
