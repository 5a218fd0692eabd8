"""Finds CoreCLR, and starts it and Python.NET with nothing but ctypes."""

from __future__ import annotations

import ctypes
import os
import re
import shutil
import sys
from pathlib import Path

from .errors import DotnetError

DOTNET_MAJOR = 10
INSTALL_ADVICE = (
    f"Install the .NET Runtime {DOTNET_MAJOR} or later for this {ctypes.sizeof(ctypes.c_void_p) * 8}-bit Python from "
    "https://dotnet.microsoft.com/download, and set DOTNET_ROOT if its folder is an unusual one. "
    "Or install the pythonnet package, which can use .NET Framework 4.7.2 or Mono.")

_OLDEST_PYTHON = (3, 11)
_LOAD_ASSEMBLY_DELEGATE = 5  # hdt_load_assembly_and_get_function_pointer in hostfxr.h
_LIBRARY = {"win32": "hostfxr.dll", "darwin": "libhostfxr.dylib"}.get(sys.platform, "libhostfxr.so")


def find_root() -> Path | None:
    """The first .NET installation that has a runtime new enough for the assemblies."""
    for root in _usual_roots():
        versions = map(_version, root.glob("shared/Microsoft.NETCore.App/*"))
        if any(version >= (DOTNET_MAJOR,) for version in versions) and _libraries(root):
            return root
    return None


def start(root: Path, host_folder: Path) -> None:
    """Starts the runtime and the Python.Runtime.dll in `host_folder`, after which `import clr` works."""
    if sys.version_info < _OLDEST_PYTHON:
        raise DotnetError("Before Python 3.11, lockplugin needs the pythonnet package: pip install pythonnet.")
    try:
        hostfxr = ctypes.CDLL(str(max(_libraries(root), key=lambda library: _version(library.parent))))
    except OSError as error:
        raise DotnetError(f"The .NET in {root} cannot be loaded: {error}. {INSTALL_ADVICE}") from error

    context, load_address, initialize_address = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_void_p()
    _require(root, hostfxr.hostfxr_initialize_for_runtime_config(
        _text(host_folder / "runtimeconfig.json"), None, ctypes.byref(context)))
    _require(root, hostfxr.hostfxr_get_runtime_delegate(context, _LOAD_ASSEMBLY_DELEGATE, ctypes.byref(load_address)))
    hostfxr.hostfxr_close(context)

    # The two conventions differ only on 32-bit Windows.
    prototype = getattr(ctypes, "WINFUNCTYPE", ctypes.CFUNCTYPE)
    load = prototype(ctypes.c_int, *[ctypes.c_void_p] * 6)(load_address.value or 0)
    _require(root, load(_text(host_folder / "Python.Runtime.dll"), _text("Python.Runtime.Loader, Python.Runtime"),
                        _text("Initialize"), None, None, ctypes.byref(initialize_address)))
    initialize = prototype(ctypes.c_int, ctypes.c_char_p, ctypes.c_int)(initialize_address.value or 0)
    if initialize(b"", 0) != 0:
        raise DotnetError(f"The Python.NET in this wheel does not start on Python {sys.version.split()[0]}. "
                          "Install a pythonnet package that supports it.")


def _usual_roots() -> list[Path]:
    if os.environ.get("DOTNET_ROOT"):
        return [Path(os.environ["DOTNET_ROOT"])]
    on_path = shutil.which("dotnet")
    roots = [Path(on_path).resolve().parent] if on_path else []
    if sys.platform == "win32":
        # First, because Windows points ProgramFiles at the folder of this process's bitness.
        return [Path(os.environ.get("ProgramFiles", "C:/Program Files"), "dotnet"), *roots]
    standard = ["/usr/share/dotnet", "/usr/lib/dotnet", "/usr/local/share/dotnet", os.path.expanduser("~/.dotnet")]
    return [*roots, *map(Path, standard)]


def _libraries(root: Path) -> list[Path]:
    return list(root.glob(f"host/fxr/*/{_LIBRARY}"))


def _version(folder: Path) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", folder.name)[:3]))


def _text(value: Path | str) -> ctypes.c_wchar_p | ctypes.c_char_p:
    return ctypes.c_wchar_p(str(value)) if sys.platform == "win32" else ctypes.c_char_p(os.fsencode(value))


def _require(root: Path, status: int) -> None:
    if status < 0:
        raise DotnetError(f"The .NET in {root} did not start (0x{status & 0xFFFFFFFF:08X}). {INSTALL_ADVICE}")
