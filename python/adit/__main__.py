"""The command `adit`."""

from __future__ import annotations

import os
import subprocess
import sys

from adit import _java
from adit._errors import AditError

_SERVING_VERBS = {"serve"}


def main() -> int:
    arguments = sys.argv[1:]
    streams = {"input": sys.stdin, "output": sys.stdout, "errors": sys.stderr}
    terminals = [f"-Dadit.terminal.{name}=true" for name, stream in streams.items() if stream and stream.isatty()]
    try:
        command = _java.command("Main", terminals, keeps_cache=bool(_SERVING_VERBS.intersection(arguments[:1])))
    except AditError as error:
        print(f"adit: {error}", file=sys.stderr)
        return 1
    if sys.platform != "win32":
        os.execve(command[0], command + arguments, _java.environment())
    # On Windows, exec returns to the shell before the program has ended.
    return subprocess.call(command + arguments, env=_java.environment())


if __name__ == "__main__":
    sys.exit(main())
