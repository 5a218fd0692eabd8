"""Add this entry to your own device_db."""

device_db = {
    "laser_lock": {
        "type": "controller",
        "host": "::1",
        "port": 3290,
        "command": "aqctl_lockplugin -p {port} --bind {bind} --simulation",  # or -d rig.toml
    },
}
