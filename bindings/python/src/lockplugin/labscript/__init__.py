"""The labscript device. Add `lockplugin.labscript` to `user_devices` in the labconfig file."""
