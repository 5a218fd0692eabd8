"""A sequence that holds a shot until the laser is locked, and flags a shot during which the lock was lost."""

import lockplugin


def run_shot(laser: lockplugin.Laser, number: int) -> None:
    """Stands for your experiment. Somebody bumps the table during shot 3."""
    laser.simulator.advance(5)
    if number == 3:
        laser.simulator.kick(80)


with lockplugin.simulate(seed=1) as rig:  # or lockplugin.open("rig.toml")
    laser = rig["cooling"]
    for number in range(1, 6):
        before = laser.ensure_locked()
        if not before.locked:
            raise SystemExit(before.message)
        run_shot(laser, number)
        after = laser.check()
        print(f"shot {number}: {before.outcome}, {before.scans} scans, {'good' if after.locked else 'discard'}")
