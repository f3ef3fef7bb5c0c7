"""Builds what the packages hold: the jars, a Java runtime made with jlink, and a cache for a fast start."""

from __future__ import annotations

import glob
import hashlib
import importlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
import types
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
REQUIRED_JAVA = 25

# A server's cache compiles classes as it runs, and the Parquet library declares flight recorder events.
_MODULES = (
    "java.logging,java.management,java.naming,java.security.jgss,java.security.sasl,java.sql,java.xml,"
    "jdk.charsets,jdk.compiler,jdk.jfr,jdk.localedata,jdk.management,jdk.net,jdk.unsupported,jdk.zipfs"
)
_USUAL_JDKS = [
    "/usr/lib/jvm/*",
    "/usr/java/*",
    "/opt/java/*",
    "~/.sdkman/candidates/java/*",
    "~/.jdks/*",
    "/Library/Java/JavaVirtualMachines/*/Contents/Home",
    "C:/Program Files/*/jdk*",
]


def build(bundle: Path) -> None:
    """Fills a new folder. The verbs' Python module is in it too, as verbs.py."""
    jdk = _find_jdk()
    shutil.rmtree(bundle, ignore_errors=True)
    _build_jars(jdk, bundle / "lib")
    shutil.copy(PROJECT / "scripts" / "cache.options", bundle)
    options = ["--strip-debug", "--no-header-files", "--no-man-pages", "--include-locales=en", "--compress=zip-0"]
    _run([jdk / "bin" / "jlink", "--add-modules", _MODULES, *options, "--output", bundle / "runtime"])

    picocli = next((bundle / "lib").glob("picocli-*.jar"))
    _run_class(bundle, "StackMaps", [], picocli, bundle / "picocli.copy")
    (bundle / "picocli.copy").rename(bundle / "lib" / "picocli.copy")
    _run_class(bundle, "PythonVerbs", [], bundle / "verbs.py")
    _launcher().set_dates(bundle / "lib")
    with tempfile.TemporaryDirectory() as folder:
        _run_class(bundle, "EngineRehearsal", ["-Xmx1g", f"-XX:AOTCacheOutput={bundle / 'start.aot'}"], folder)
    (bundle / "build-id").write_text(hashlib.sha256((bundle / "start.aot").read_bytes()).hexdigest()[:16])


def _find_jdk() -> Path:
    on_path = shutil.which("java")
    candidates = [os.environ.get("ADIT_JAVA_HOME"), os.environ.get("JAVA_HOME")]
    candidates += [str(Path(on_path).resolve().parents[1])] if on_path else []
    candidates += [home for pattern in _USUAL_JDKS for home in sorted(glob.glob(os.path.expanduser(pattern)))]
    versions = {home: _java_version(home) for home in map(Path, filter(None, candidates))}
    usable = [home for home, version in versions.items() if version >= REQUIRED_JAVA]
    if not usable:
        sys.exit(f"adit: building needs a JDK {REQUIRED_JAVA}; install one, and set JAVA_HOME to it")
    return min(usable, key=versions.__getitem__)


def _java_version(home: Path) -> int:
    if not (home / "release").is_file() or not shutil.which("jlink", path=home / "bin"):
        return 0
    version = re.search(r'^JAVA_VERSION="(\d+)', (home / "release").read_text(), re.MULTILINE)
    return int(version[1]) if version else 0


def _build_jars(jdk: Path, jars: Path) -> None:
    maven = shutil.which("mvn") or sys.exit("adit: building needs Maven 3.8 or newer; install it")
    for module in ("protocol", "client", "server"):
        shutil.rmtree(PROJECT / module / "target" / "launcher", ignore_errors=True)
    _run([maven, "--batch-mode", "--quiet", "-Dlauncher", "--projects", "server", "--also-make", "package"], jdk)
    jars.mkdir(parents=True)
    for jar in (PROJECT / "server" / "target" / "launcher").rglob("*.jar"):
        shutil.copy(jar, jars)


def _launcher() -> types.ModuleType:
    """The package's launcher, without the parts that are not built yet. A cache fits only the command that made it."""
    package = types.ModuleType("adit")
    package.__path__ = [str(PROJECT / "python" / "adit")]
    sys.modules.setdefault("adit", package)
    return importlib.import_module("adit._java")


def _run_class(bundle: Path, name: str, options: list[str], *arguments: str | Path) -> None:
    for variable in (
        "ADIT_CLASSPATH",
        "ADIT_DRIVERS",
        "JAVA_OPTS",
        "ADIT_JAVA_OPTS",
        "JAVA_TOOL_OPTIONS",
        "JDK_JAVA_OPTIONS",
        "_JAVA_OPTIONS",
    ):
        os.environ.pop(variable, None)
    _run([*_launcher().command(name, options, bundle=bundle), *arguments])


def _run(command: list[str | Path], jdk: Path | None = None) -> None:
    environment = os.environ | ({"JAVA_HOME": str(jdk)} if jdk else {})
    done = subprocess.run(
        command, cwd=PROJECT, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )
    if done.returncode:
        sys.exit(f"adit: {Path(command[0]).name} failed:\n{done.stdout[-3000:]}{done.stderr[-3000:]}")
