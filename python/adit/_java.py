"""Finds the Java runtime and the jars that come with the package, and makes the command that runs them."""

from __future__ import annotations

import os
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from adit._errors import AditError

BUNDLE = Path(__file__).resolve().parent / "_engine"

# The JDK's ahead-of-time cache holds the date of each jar, and no installer keeps dates.
JAR_DATE = 1_700_000_000

_OPTIONS = [
    "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
    "--enable-native-access=ALL-UNNAMED",
    "-XX:-UsePerfData",
    # Adapters are machine code for the processor that made the cache, and crash a lesser one (JDK-8388703).
    "-XX:+UnlockDiagnosticVMOptions",
    "-XX:-AOTAdapterCaching",
]


def command(main_class: str, options: list[str], *, keeps_cache: bool = False, bundle: Path = BUNDLE) -> list[str]:
    """The command for a class of the command line's package. A server that keeps a cache needs more of the JVM."""
    own = shlex.split(
        os.environ.get("JAVA_OPTS", "") + " " + os.environ.get("ADIT_JAVA_OPTS", ""), posix=sys.platform != "win32"
    )
    given = " ".join(
        [*own, *(os.environ.get(name, "") for name in ("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"))]
    )
    # The parallel collector starts fastest. Two choices would be an error.
    collector = (
        []
        if any(word.startswith("-XX:+Use") and word.endswith("GC") for word in given.split())
        else ["-XX:+UseParallelGC"]
    )
    home, classes = os.environ.get("ADIT_JAVA_HOME"), os.environ.get("ADIT_CLASSPATH")
    extra: list[str] = []
    if not (home and classes):
        home, jars = str(bundle / "runtime"), bundle / "lib"
        if not jars.is_dir():
            raise AditError("IO", f"the package has no engine in {bundle}; install it with pip, which builds one")
        if keeps_cache:
            extra = [f"@{bundle / 'cache.options'}"]
        elif (bundle / "start.aot").exists() and (dated := _with_dates(bundle)):
            jars = dated
            # The JVM does without a cache that does not fit, and would say so on standard output.
            extra = [f"-XX:AOTCache={bundle / 'start.aot'}", "-Xlog:aot*=off,cds*=off"]
        # The copy of picocli must come before its jar.
        classes = os.pathsep.join(map(str, sorted(jars.iterdir(), key=lambda jar: (jar.suffix, jar.name))))
    if drivers := os.environ.get("ADIT_DRIVERS"):
        classes += os.pathsep + os.path.join(os.path.abspath(drivers), "*")
    java = Path(home, "bin", "java.exe" if sys.platform == "win32" else "java")
    return [
        str(java),
        *_OPTIONS,
        *collector,
        *extra,
        *options,
        *own,
        "-cp",
        classes,
        f"org.adit.server.cli.{main_class}",
    ]


def environment() -> dict[str, str]:
    """This process's variables. Java decodes file names by the locale, and the C locale would lose every accent."""
    variables = dict(os.environ)
    locale = variables.get("LC_ALL") or variables.get("LC_CTYPE") or variables.get("LANG") or "C"
    if locale in ("C", "POSIX") and sys.platform != "win32":
        variables["LC_ALL"] = "C.UTF-8"
    return variables


def set_dates(jars: Path) -> None:
    for jar in jars.iterdir():
        if jar.stat().st_mtime != JAR_DATE:
            os.utime(jar, (JAR_DATE, JAR_DATE))


def _with_dates(bundle: Path) -> Path | None:
    """The jars with the dates that the cache knows: the bundle's own, or a copy if those cannot be changed."""
    try:
        set_dates(bundle / "lib")
        return bundle / "lib"
    except OSError:
        pass
    try:
        caches = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        copy = Path(caches, "adit", (bundle / "build-id").read_text())
        if not copy.is_dir():
            copy.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=copy.parent) as draft:
                jars = Path(draft, "lib")
                jars.mkdir()
                for jar in (bundle / "lib").iterdir():
                    shutil.copyfile(jar, jars / jar.name)
                set_dates(jars)
                jars.rename(copy)
        return copy
    except (OSError, RuntimeError):
        return None
