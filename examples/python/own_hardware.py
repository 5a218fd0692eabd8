"""Locks a laser that is driven from Python. The class is a toy: put your DAQ or lock-box calls in its methods."""

from __future__ import annotations

import random

import lockplugin

# The 87Rb D2 F=2 lines in modulation transfer: MHz from F'=3, and relative height.
LINES = [(0.0, 1.0), (-133.3, 0.35), (-211.8, 0.3), (-266.7, 0.12), (-345.1, 0.1), (-423.6, 0.06)]
HALF_WIDTH_MHZ = 5.0
MHZ_PER_VOLT = 500.0


class MyLaser:
    def __init__(self, line_volts: float = 4.1) -> None:
        self.line_volts = line_volts
        self.volts = 0.0
        self.setpoint_volts = 0.0
        self.slope = 0  # 0 while the loop is open
        self.noise = random.Random(1)

    def scan(self, center_volts: float, span_volts: float) -> list[float]:
        return [self.measure(center_volts + span_volts * (i / 1999 - 0.5)) for i in range(2000)]

    def engage(self, offset_volts: float, setpoint_volts: float, slope: int) -> None:
        self.volts, self.setpoint_volts, self.slope = offset_volts, setpoint_volts, slope

    def set_setpoint(self, volts: float) -> None:
        self.setpoint_volts = volts

    def read(self) -> tuple[float, float]:
        self.settle()
        return self.measure(self.volts), self.volts

    def release(self) -> None:
        self.slope = 0

    def signal(self, volts: float) -> float:
        detuning_mhz = (volts - self.line_volts) * MHZ_PER_VOLT
        offsets = [((detuning_mhz - mhz) / HALF_WIDTH_MHZ, height) for mhz, height in LINES]
        return sum(2 * height * x / (1 + x * x) for x, height in offsets)

    def measure(self, volts: float) -> float:
        return self.signal(volts) + self.noise.gauss(0, 0.005)

    def settle(self) -> None:
        """An integrator between the rails."""
        for _ in range(20):
            error = self.signal(self.volts) - self.setpoint_volts
            self.volts = min(6.4, max(0.0, self.volts - 0.004 * self.slope * error))


if __name__ == "__main__":
    laser = lockplugin.Laser(MyLaser(), target="87Rb D2 F=2 F'=3", signal="mts",
                             min_volts=0.0, max_volts=6.4, scan_span_volts=1.07, mhz_per_volt=516.0)
    with laser:
        result = laser.ensure_locked(progress=lambda news: print(news.message))
    print(f"{result.outcome} at {result.actuator_volts:.3f} V")
