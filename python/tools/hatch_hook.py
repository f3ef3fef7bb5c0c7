"""Puts the engine and the verbs' module into the wheel, or for an editable install beside the sources."""

from __future__ import annotations

import os
import platform
import shutil
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        sys.path.insert(0, str(Path(self.root, "tools")))
        import bundle

        package = Path(self.root, "adit")
        if version == "editable":
            bundle.build(package / "_engine")
            shutil.copy(package / "_engine" / "verbs.py", package / "_verbs.py")
            return
        ready = os.environ.get("ADIT_BUNDLE")
        folder = Path(ready) if ready else bundle.PROJECT / "target" / "bundle"
        if not ready:
            bundle.build(folder)
        for part in folder.iterdir():
            target = "adit/_verbs.py" if part.name == "verbs.py" else f"adit/_engine/{part.name}"
            build_data["force_include"][str(part)] = target
        # Python may be built for both of a Mac's processors, and the runtime is not.
        system = sysconfig.get_platform().replace("universal2", platform.machine()).replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"py3-none-{system}")
