"""Lasers written in Python."""

import threading

from own_hardware import MyLaser
from support import PATIENCE_SECONDS


class GatedLaser(MyLaser):
    """Stays in its second scan until the test opens the gate."""

    def __init__(self):
        super().__init__()
        self.scans = 0
        self.scanning = threading.Event()
        self.gate = threading.Event()

    def scan(self, center_volts, span_volts):
        self.scans += 1
        if self.scans == 2:
            self.scanning.set()
            self.gate.wait(PATIENCE_SECONDS)
        return super().scan(center_volts, span_volts)


def detuning_mhz(device):
    return (device.volts - device.line_volts) * 500
