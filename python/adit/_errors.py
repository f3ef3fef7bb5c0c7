"""Failures and warnings, in the words of Python."""

from __future__ import annotations

import keyword
import re

# Quoted values, whole commands and a server's own options stay as they are.
_FLAG = re.compile(
    r"""(?<!\w)'[^']*'|"[^"]*"|\badit [a-z]+ .*|--(?:import-dir|allow-db|max-upload)\b"""
    r"|(?<![\w-])--([a-z]+(?:-[a-z]+)*)"
)
_HELD_FRAME = re.compile(r"\bframe_[0-9a-f]{16}\b|(?<![\w/\\.-])frame\.arrow\b")


class AditError(Exception):
    """A call that failed. `code` is one of the protocol's, such as `UNKNOWN_COLUMN`, or `CONNECTION`."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


class AditWarning(UserWarning):
    """Something about the data or the question that may make the answer mislead."""


def in_python(text: str) -> str:
    """The engine's sentence, with options spelled as keyword arguments and a frame called a frame."""
    return _HELD_FRAME.sub(
        "the frame", _FLAG.sub(lambda flag: f"`{_identifier(flag[1])}`" if flag[1] else flag[0], text)
    )


def _identifier(option: str) -> str:
    name = option.replace("-", "_")
    return name + "_" if keyword.iskeyword(name) else name
