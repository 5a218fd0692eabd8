"""Chooses a .NET runtime and loads the assemblies into it, once, when they are first needed."""

from __future__ import annotations

import atexit
import importlib
import importlib.util
import os
import sys
import threading
from pathlib import Path
from typing import Any

from . import _hostfxr
from .errors import DotnetError

_BRIDGE_FILE = "LockPlugin.Python.dll"
_FRAMEWORK_MAJOR = 4  # The version that .NET Framework and Mono report.

_loading = threading.RLock()
_bridge: Any = None
_loaded_by_pid = 0


def bridge() -> Any:
    """The LockPlugin.Python.Bridge through which everything in .NET is reached."""
    global _bridge, _loaded_by_pid
    if is_forked():
        raise DotnetError(".NET does not survive a fork. Start processes with multiprocessing's 'spawn' method.")
    with _loading:
        if _bridge is None:
            _bridge, _loaded_by_pid = _load(), os.getpid()
    return _bridge


def is_forked() -> bool:
    """Whether this is a copy of the process that loaded .NET, and so has none of its threads."""
    return _loaded_by_pid not in (0, os.getpid())


def runtime() -> str:
    """Names the .NET runtime in use, and starts it if need be."""
    return str(bridge().Runtime)


def _load() -> Any:
    assemblies = Path(os.environ.get("LOCKPLUGIN_ASSEMBLIES") or Path(__file__).with_name("assemblies")).resolve()
    if not (assemblies / "net10.0").is_dir():
        raise DotnetError(f"The assemblies are missing from {assemblies}. Install lockplugin with pip.")
    _start(assemblies / "net10.0" / "host")

    # By reflection, because any folder named LockPlugin on sys.path would hide the namespace from an import.
    return _load_bridge_assembly(assemblies).CreateInstance("LockPlugin.Python.Bridge")


def _load_bridge_assembly(assemblies: Path) -> Any:
    system = importlib.import_module("System")
    major = system.Environment.Version.Major
    folder = assemblies / ("net10.0" if major >= _hostfxr.DOTNET_MAJOR else "netstandard2.0")
    if not _FRAMEWORK_MAJOR < major < _hostfxr.DOTNET_MAJOR:
        return system.Reflection.Assembly.LoadFrom(str(folder / _BRIDGE_FILE))
    # An older CoreCLR would put its own System libraries in place of the newer ones that we bring.
    context = system.Runtime.Loader.AssemblyLoadContext("lockplugin", False)
    return {path.name: context.LoadFromAssemblyPath(str(path)) for path in folder.glob("*.dll")}[_BRIDGE_FILE]


def _start(host_folder: Path) -> None:
    if hasattr(sys.modules.get("clr"), "AddReference"):
        return
    root = _hostfxr.find_root()
    if importlib.util.find_spec("pythonnet") is not None:
        _start_pythonnet(root, host_folder)
    elif root is not None:
        _hostfxr.start(root, host_folder)
    else:
        where = f" in DOTNET_ROOT ({os.environ['DOTNET_ROOT']})" if os.environ.get("DOTNET_ROOT") else ""
        raise DotnetError(f"No .NET {_hostfxr.DOTNET_MAJOR} was found{where}. {_hostfxr.INSTALL_ADVICE}")


def _start_pythonnet(root: Path | None, host_folder: Path) -> None:
    try:
        pythonnet = importlib.import_module("pythonnet")
        if root is None or "PYTHONNET_RUNTIME" in os.environ:
            # By default Mono's collector waits for ever for a Python thread that is busy outside it.
            os.environ.setdefault("MONO_THREADS_SUSPEND", "preemptive")
            pythonnet.load()
        else:
            # This yields to a runtime that the user has chosen with set_runtime.
            pythonnet.load("coreclr", runtime_config=str(host_folder / "runtimeconfig.json"), dotnet_root=str(root))
    except (ImportError, OSError, RuntimeError) as error:
        raise DotnetError(f"pythonnet could not start .NET: {error} {_hostfxr.INSTALL_ADVICE}") from error
    # Its shutdown aborts the process if a daemon thread is still in a call, and the exit frees everything anyway.
    atexit.unregister(pythonnet.unload)
