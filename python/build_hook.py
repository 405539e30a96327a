"""Builds libdgwave with the Makefile and puts it in the wheel."""

import os
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if not shutil.which("make"):
            raise SystemExit(
                "dgwave needs GNU make and a C compiler.\n"
                "On Debian or Ubuntu: sudo apt-get install build-essential"
            )
        command = ["make", f"-j{len(os.sched_getaffinity(0))}", "BUILD=build", "shared"]
        if subprocess.run(command, cwd=self.root).returncode != 0:
            raise SystemExit("libdgwave could not be built; the cause is above.")
        if version == "editable":
            return  # the package finds the library in build/
        library = Path(self.root, "build", "libdgwave.so").resolve()
        build_data["force_include"][str(library)] = "dgwave/libdgwave.so"
        # ctypes ties the wheel to a platform, but to no version of Python.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_")
