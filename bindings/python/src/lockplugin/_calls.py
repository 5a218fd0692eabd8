"""Waits for .NET work on behalf of the calling thread.

.NET never calls into Python. Progress and log entries wait in queues, and the thread that made the call hands them
out. So Ctrl-C is seen, nothing can deadlock on the GIL, and no foreign thread is in the interpreter when it exits.
"""

from __future__ import annotations

import logging
from collections.abc import Callable
from typing import Any

from . import _convert
from ._runtime import bridge
from .errors import DeviceError, MissingFileError, SettingsError
from .results import Progress

Listener = Callable[[Progress], object]

logger = logging.getLogger("lockplugin")
logger.addHandler(logging.NullHandler())

# How long Ctrl-C and log entries can wait.
_SLICE_MILLISECONDS = 50

_ERRORS: dict[str, type[Exception]] = {
    "settings": SettingsError,
    "device": DeviceError,
    "key": KeyError,
    "missing": MissingFileError,
    "file": OSError,
    "value": ValueError,
}


def prepare() -> Any:
    """The bridge, told which log entries are wanted."""
    ready = bridge()
    ready.Log.Threshold = logger.getEffectiveLevel()
    return ready


def finish(call: Any, listener: Listener | None = None,
           device_error: Callable[[int], BaseException | None] | None = None) -> Any:
    """The result of a Call. Ctrl-C, or an exception from the listener, cancels it and is raised once it has stopped."""
    try:
        _wait(call, listener)
    except BaseException:
        call.Cancel()
        _wait(call, None)
        raise
    failure = call.Failure
    if failure is None:
        return call.Result
    original = device_error(failure.PythonErrorId) if device_error and failure.PythonErrorId is not None else None
    raise _exception(failure) if original is None else original


def call_now(method: Callable[..., object], *arguments: object) -> None:
    """Calls a .NET method that never blocks, and raises Python's own exception if it throws."""
    try:
        method(*arguments)
    except Exception as error:
        if hasattr(error, "InnerException"):
            raise _exception(bridge().Describe(error)) from None
        raise


def _exception(failure: Any) -> Exception:
    return _ERRORS.get(failure.Kind, RuntimeError)(failure.Message)


def _wait(call: Any, listener: Listener | None) -> None:
    log = bridge().Log
    finished = False
    while not finished:
        finished = call.Wait(_SLICE_MILLISECONDS)
        while (entry := log.Take()) is not None:
            logger.log(entry.Item1, "%s", entry.Item2)
        while (news := call.TakeProgress()) is not None:
            if listener is not None:
                listener(_convert.progress(news))
