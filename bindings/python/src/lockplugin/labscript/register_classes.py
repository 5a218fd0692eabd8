"""Run by the labscript suite's device registry."""

from labscript_utils.device_registry import register_classes

register_classes("LaserLock", BLACS_tab="lockplugin.labscript.blacs_tabs.LaserLockTab", runviewer_parser=None)
