"""The device for connection tables and shots."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

from labscript import Device, LabscriptError, set_passed_properties

# BLACS gives all devices 300 s together, and forgets the reason if they overrun.
_LONGEST_TIMEOUT_SECONDS = 290


class LaserLock(Device):  # type: ignore[misc]
    """Holds each shot until the lasers of a rig are proved locked, and checks them again after it.

    Args:
        name: The device's name, and its group under /results.
        rig_file: The rig file's full path on the computer that runs the worker.
        simulation: Use one simulated laser, "cooling", in place of a rig file.
        lasers: The lasers that this shot needs. None: all. It may differ from the connection table's.
        timeout_seconds: How long to search before the shot is held. It may differ from the connection table's.
        start_order: The default locks before other devices are armed.
    """

    description = "LockPlugin laser lock"

    @set_passed_properties(property_names={  # type: ignore[misc]
        "connection_table_properties": ["simulation"], "device_properties": ["timeout_seconds"]})
    def __init__(self, name: str, rig_file: str | os.PathLike[str] | None = None, simulation: bool = False,
                 lasers: Sequence[str] | None = None, timeout_seconds: float = 240, start_order: int = -1,
                 **kwargs: Any) -> None:
        if (rig_file is None) != bool(simulation):
            raise LabscriptError(f"{name} needs either a rig_file or simulation=True.")
        if not 0 < timeout_seconds <= _LONGEST_TIMEOUT_SECONDS:
            raise LabscriptError(f"{name}: timeout_seconds is {timeout_seconds}; "
                                 f"allowed: above 0, up to {_LONGEST_TIMEOUT_SECONDS}.")
        if lasers is not None and (isinstance(lasers, str) or len(lasers) == 0):
            raise LabscriptError(f"{name}: lasers is {lasers!r}; allowed: a list of names, or None for all.")
        super().__init__(name, None, None, start_order=start_order, **kwargs)
        path = None if rig_file is None else os.fspath(rig_file)
        self.BLACS_connection = path or "simulation"
        self.set_property("rig_file", path, "connection_table_properties")
        self.set_property("lasers", None if lasers is None else list(lasers), "device_properties")

    def generate_code(self, hdf5_file: Any) -> None:
        self.init_device_group(hdf5_file)
