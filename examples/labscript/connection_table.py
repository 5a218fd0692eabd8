"""A connection table with one laser lock. Shots declare the same devices."""

from labscript import start, stop
from labscript_devices.DummyPseudoclock.labscript_devices import DummyPseudoclock

from lockplugin.labscript.labscript_devices import LaserLock

DummyPseudoclock("pseudoclock")
LaserLock("laser_lock", simulation=True)  # or rig_file=r"C:\lab\rig.toml"

start()
stop(1)
