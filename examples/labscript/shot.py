"""A shot that runs only once the cooling laser is proved locked."""

from labscript import start, stop
from labscript_devices.DummyPseudoclock.labscript_devices import DummyPseudoclock

from lockplugin.labscript.labscript_devices import LaserLock

DummyPseudoclock("pseudoclock")
LaserLock("laser_lock", simulation=True, lasers=["cooling"], timeout_seconds=60)

start()
stop(0.1)
