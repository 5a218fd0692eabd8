"""Runs the commands for a device that is written in Python."""

from __future__ import annotations

import itertools
import reprlib
import threading
import traceback
from collections import deque
from collections.abc import Iterable
from typing import Any, Protocol

from ._arrays import to_dotnet
from ._calls import logger
from ._convert import text
from ._runtime import bridge
from .errors import DeviceError


class Device(Protocol):
    """Hardware that you drive. Each method returns once the hardware has settled, and keeps to its slew limit.

    Two more methods add evidence where they exist: `scan_with_monitor(center_volts, span_volts)` returns the error
    and absorption samples as a pair, and `frequency_mhz()` returns a wavemeter's absolute reading or None.
    """

    def scan(self, center_volts: float, span_volts: float, /) -> Iterable[float]:
        """Error-signal samples, evenly spaced over one rising ramp."""

    def engage(self, offset_volts: float, setpoint_volts: float, slope: int, /) -> object:
        """Parks there and closes the loop. `slope` is +1 or -1, the sign of d(error)/d(volts)."""

    def set_setpoint(self, volts: float, /) -> object:
        """Moves the set point. It never closes an open loop."""

    def read(self) -> Iterable[float]:
        """`(error_volts, actuator_volts)` now, with the set point not subtracted. `monitor_volts` may follow."""

    def release(self) -> object:
        """Opens the loop."""


_REQUIRED = ("scan", "engage", "set_setpoint", "read", "release")

# A call ends with its first fault; the others come from making the laser safe, or from calls that were waiting.
_ERRORS_KEPT = 16


class DeviceServer:
    """Takes a PythonDevice's commands on one Python thread, so that the caller outlives a device that hangs."""

    def __init__(self, device: Device) -> None:
        missing = [name for name in _REQUIRED if not _has(device, name)]
        if missing:
            raise TypeError(f"A device needs the methods {', '.join(_REQUIRED)}; "
                            f"{type(device).__name__} lacks {', '.join(missing)}.")
        self._device = device
        self._scan_method = "scan_with_monitor" if _has(device, "scan_with_monitor") else "scan"
        self._errors: deque[tuple[int, BaseException]] = deque(maxlen=_ERRORS_KEPT)
        self._error_ids = itertools.count()
        self._in_device = False
        self._closed = False
        self.dotnet = bridge().NewDevice(_has(device, "frequency_mhz"))
        self._thread = threading.Thread(target=self._serve, name="lockplugin device", daemon=True)
        self._thread.start()

    def error(self, error_id: int) -> BaseException | None:
        """The exception that a failed command left."""
        return dict(self._errors).get(error_id)

    def is_calling(self) -> bool:
        """Whether the current thread is the one that runs the device's methods."""
        return self._thread is threading.current_thread()

    def close(self) -> None:
        """Ends the thread, without waiting for a device that hangs."""
        self._closed = True
        self.dotnet.Dispose()
        if not self._in_device and not self.is_calling():
            self._thread.join(timeout=1)

    def _serve(self) -> None:
        while not self._closed and (command := self.dotnet.Take()) is not None:
            method = self._scan_method if (name := command.Method) == "scan" else name
            arguments = [command.Argument(index) for index in range(command.Count)]
            try:
                command.Complete(*_rows(method, self._invoke(method, arguments)))
            except BaseException as error:
                logger.debug("The device's %s() failed", method, exc_info=True)
                error_id = next(self._error_ids)
                self._errors.append((error_id, error))
                command.Fail(text(traceback.format_exception_only(type(error), error)[0].strip()), error_id)

    def _invoke(self, method: str, arguments: list[float]) -> object:
        if method == "engage":
            arguments[-1] = int(arguments[-1])
        self._in_device = True
        try:
            return getattr(self._device, method)(*arguments)
        finally:
            self._in_device = False


def _has(device: object, method: str) -> bool:
    return callable(getattr(device, method, None))


def _rows(method: str, answer: Any) -> tuple[Any, Any]:
    try:
        if method == "scan":
            return to_dotnet(answer, "the samples"), None
        if method == "scan_with_monitor":
            error, monitor = answer
            return to_dotnet(error, "the error"), None if monitor is None else to_dotnet(monitor, "the monitor")
        if method == "read":
            if isinstance(answer, (tuple, list)):
                # An instrument library often gives each value as an array of one.
                answer = [value.item() if hasattr(value, "item") else value for value in answer]
            return to_dotnet(answer, "(error_volts, actuator_volts)"), None
        if method == "frequency_mhz" and answer is not None:
            return to_dotnet([answer], "the frequency"), None
        return None, None
    except (TypeError, ValueError) as problem:
        raise DeviceError(f"{method}() returned {reprlib.repr(answer)}, which is unusable: {problem}.") from problem
