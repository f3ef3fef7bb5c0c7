"""Writes the wheel and the archive for this machine's system to dist/. It needs hatchling."""

from __future__ import annotations

import os
import platform
import shutil
import subprocess
import sys
import tarfile

import bundle

_SYSTEMS = {"darwin": "macos", "win32": "windows"}
_PROCESSORS = {"x86_64": "x64", "amd64": "x64", "arm64": "aarch64"}
_FROM_PROJECT = ["adit", "adit.cmd", "README.md", "docs", "examples"]
_FROM_SCRIPTS = ["launch.sh", "cache.options", "completion.bash"]


def main() -> None:
    folder, dist = bundle.PROJECT / "target" / "bundle", bundle.PROJECT / "dist"
    bundle.build(folder)
    shutil.rmtree(dist, ignore_errors=True)
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", dist],
        cwd=bundle.PROJECT / "python",
        env=os.environ | {"ADIT_BUNDLE": str(folder)},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    (wheel,) = dist.iterdir()
    name = "-".join(wheel.name.split("-")[:2])
    processor = platform.machine().lower()
    path = dist / f"{name}-{_SYSTEMS.get(sys.platform, sys.platform)}-{_PROCESSORS.get(processor, processor)}.tar.gz"
    with tarfile.open(path, "w:gz", compresslevel=6) as archive:
        for part in _FROM_PROJECT + [f"scripts/{script}" for script in _FROM_SCRIPTS]:
            archive.add(bundle.PROJECT / part, f"{name}/{part}")
        for file in [folder / "runtime", *sorted(folder.glob("lib/*.jar"))]:
            archive.add(file, f"{name}/{file.relative_to(folder).as_posix()}")
    print(wheel, path, sep="\n")


if __name__ == "__main__":
    main()
