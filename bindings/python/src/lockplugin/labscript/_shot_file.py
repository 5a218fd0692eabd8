"""Writes a shot's lock results where lyse shows them."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy

from ..errors import DeviceError
from ..results import LockResult, Scan

FORMAT_VERSION = 1


class LaserRecord(NamedTuple):
    """One laser in one shot. The last scan may be from before an earlier shot."""

    before: LockResult
    after: LockResult | DeviceError
    last_scan: Scan | None


def write_results(shot: Any, device_name: str, records: list[LaserRecord]) -> None:
    """Attributes of /results/<device> become lyse's columns, and its datasets are result arrays."""
    group = shot.require_group("results").require_group(device_name)
    group.attrs["version"] = FORMAT_VERSION
    columns = {record.before.laser: _columns(record) for record in records}
    group.attrs["locked"] = all(values["locked"] for values in columns.values())
    for laser, values in columns.items():
        group.attrs.update({f"{laser}_{key}": value for key, value in values.items()})
    for record in records:
        if record.last_scan is not None:
            _write_scan(group, f"{record.before.laser}_scan", record.last_scan)


def _columns(record: LaserRecord) -> dict[str, object]:
    before, after, _ = record
    checked = after if isinstance(after, LockResult) else None
    return {
        "locked": bool(before and checked),
        "target": before.target,
        "outcome_before": before.outcome,
        "outcome_after": "device-fault" if checked is None else checked.outcome,
        "message": str(after) if checked is None else checked.message,
        "warnings": " ".join(before.warnings + (() if checked is None else checked.warnings)),
        "scans": before.scans,
        "seconds": before.seconds,
        "actuator_volts": math.nan if checked is None or checked.actuator_volts is None else checked.actuator_volts,
    }


def _write_scan(group: Any, name: str, scan: Scan) -> None:
    fields = {"volts": scan.volts, "error_volts": scan.error_volts}
    if scan.monitor_volts is not None:
        fields["monitor_volts"] = scan.monitor_volts
    table = numpy.empty(len(scan.error_volts), dtype=[(field, float) for field in fields])
    for field, samples in fields.items():
        table[field] = samples
    group.create_dataset(name, data=table, compression="gzip").attrs.update(dict(scan.lines))
