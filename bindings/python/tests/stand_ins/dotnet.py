"""The pythonnet package, and a process that has started Mono."""

import ctypes
import ctypes.util
import os
from pathlib import Path
from types import SimpleNamespace

from lockplugin import _hostfxr

from . import install_unless_real


def install():
    info = SimpleNamespace(kind=None)

    def load(runtime, runtime_config, dotnet_root):
        _hostfxr.start(Path(dotnet_root), Path(runtime_config).parent)
        info.kind = {"coreclr": "CoreCLR"}[runtime]

    install_unless_real({"pythonnet": {"load": load, "unload": None, "get_runtime_info": lambda: info}})


def start_mono():
    os.environ["MONO_THREADS_SUSPEND"] = "preemptive"
    library = ctypes.CDLL(ctypes.util.find_library("monosgen-2.0"), ctypes.RTLD_GLOBAL)

    def mono(name, *arguments):
        function = getattr(library, "mono_" + name)
        function.restype = ctypes.c_void_p
        return ctypes.c_void_p(function(*arguments))

    mono("config_parse", None)
    domain = mono("jit_init", b"test")
    mono("domain_set_config", domain, b".", b"")
    path = Path(os.environ["LOCKPLUGIN_ASSEMBLIES"], "net10.0", "host", "Python.Runtime.dll")
    image = mono("assembly_get_image", mono("domain_assembly_open", domain, bytes(path)))
    description = mono("method_desc_new", b"Python.Runtime.Loader:Initialize", 1)
    initialize = mono("method_desc_search_in_image", description, image)
    text, size = ctypes.c_char_p(b""), ctypes.c_int(0)
    mono("runtime_invoke", initialize, None, (ctypes.c_void_p * 2)(*map(ctypes.addressof, [text, size])), None)
