"""Builds the Python package with CMake. GIBBSFLOW_BUILD_DIR may name a configured build tree to use."""
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path(__file__).resolve().parent


def version() -> str:
    return str(re.findall(r"project\(gibbsflow VERSION ([\d.]+)", (SOURCE / "CMakeLists.txt").read_text())[0])


def cmake(*arguments: object) -> None:
    if shutil.which("cmake") is None or subprocess.run(["cmake", *map(str, arguments)]).returncode != 0:
        sys.exit("gibbsflow could not be built. It needs a C++20 compiler, CMake and the libraries that "
                 "docs/install.md lists; on Debian, `scripts/install-packages build python` installs them.")


def configure(tree: Path) -> None:
    options = [f"-DGIBBSFLOW_PYTHON_EXECUTABLE={sys.executable}", "-DGIBBSFLOW_GUI=OFF", "-DGIBBSFLOW_TESTS=OFF"]
    if importlib.util.find_spec("pybind11") is not None:
        options.append(f"-DGIBBSFLOW_PYBIND11_INCLUDE={importlib.import_module('pybind11').get_include()}")
    # Fresh, because the tools of an isolated build are gone by the next one.
    cmake("--preset=release", "--fresh", "-S", SOURCE, "-B", tree, *options)


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        given = os.environ.get("GIBBSFLOW_BUILD_DIR")
        tree = Path(given or self.build_temp).resolve()
        if not given:
            configure(tree)
        cores = len(os.sched_getaffinity(0))
        cmake("--build", tree, "--target", "gibbsflow_python", "--parallel",
              os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", cores))

        module = Path(self.get_ext_fullpath(extension.name))
        built = tree / "python" / "gibbsflow"
        if not (built / module.name).exists():
            sys.exit(f"{tree} is built for another Python than {sys.executable}: it has no {module.name}")
        shutil.copytree(built / "flowsheets", module.parent / "flowsheets", dirs_exist_ok=True)
        shutil.copy(built / module.name, module)


setup(version=version(), ext_modules=[Extension("gibbsflow._engine", [])], cmdclass={"build_ext": BuildWithCMake})
