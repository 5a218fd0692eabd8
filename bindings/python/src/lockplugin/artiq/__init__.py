"""The ARTIQ controller, `aqctl_lockplugin`."""
