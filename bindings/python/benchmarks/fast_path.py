"""Measures what a fast-path call costs from Python: python bindings/python/benchmarks/fast_path.py

Each time is of the whole call, the C# side and the device included, so it bounds what Python adds.
"""

from __future__ import annotations

import statistics
import time

import lockplugin

WARM_UP_CALLS = 2000
CALLS = 5000
TARGET_MICROSECONDS = 1000


class InstantLaser:
    """A noise-free laser whose servo costs next to nothing."""

    LINE_VOLTS = 3.0
    HALF_WIDTH_VOLTS = 0.01
    LINES = [(0.0, 1.0), (-0.258, 0.35), (-0.410, 0.3), (-0.517, 0.12), (-0.669, 0.1)]  # volts from F'=3, height

    def __init__(self) -> None:
        self.setpoint_volts = 0.0
        self.closed = False

    def scan(self, center_volts: float, span_volts: float) -> list[float]:
        return [self.signal(center_volts + span_volts * (i / 1999 - 0.5) - self.LINE_VOLTS) for i in range(2000)]

    def signal(self, volts: float) -> float:
        return sum(2 * height * (x := (volts - at) / self.HALF_WIDTH_VOLTS) / (1 + x * x) for at, height in self.LINES)

    def engage(self, offset_volts: float, setpoint_volts: float, slope: int) -> None:
        self.setpoint_volts, self.closed = setpoint_volts, True

    def set_setpoint(self, volts: float) -> None:
        self.setpoint_volts = volts

    def read(self) -> tuple[float, float]:
        error_volts = self.setpoint_volts if self.closed else 0.0
        return error_volts, self.LINE_VOLTS + error_volts * self.HALF_WIDTH_VOLTS / 2

    def release(self) -> None:
        self.closed = False


def measure(title: str, laser: lockplugin.Laser) -> None:
    laser.ensure_locked()
    microseconds = []
    for _ in range(WARM_UP_CALLS + CALLS):
        start = time.perf_counter()
        result = laser.ensure_locked()
        microseconds.append(1e6 * (time.perf_counter() - start))
        if result.outcome != "held":
            raise SystemExit(f"{title}: not the fast path. {result.message}")
    timed = microseconds[WARM_UP_CALLS:]
    median = statistics.median(timed)
    print(f"{title}: median {median:.0f} us, 99th percentile {statistics.quantiles(timed, n=100)[-1]:.0f} us, "
          f"target of {TARGET_MICROSECONDS} us {'met' if median < TARGET_MICROSECONDS else 'missed'}")


if __name__ == "__main__":
    print(f"{CALLS} calls of ensure_locked() on {lockplugin.runtime()}")
    with lockplugin.simulate(seed=1) as rig:
        measure("simulator", rig["cooling"])
    with lockplugin.Laser(InstantLaser()) as python_laser:
        measure("Python device", python_laser)
