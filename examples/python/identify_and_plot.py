"""Names the lines in a scan, and draws two pictures in the current folder."""

import lockplugin

with lockplugin.simulate(seed=1) as rig:
    result = rig["cooling"].ensure_locked()
lockplugin.plot(result, "lock.png")

samples = result.traces[result.search_scans - 1].error_volts
found = lockplugin.identify(samples, element="Rb", line="D2", signal="mts")  # or a file's path
for manifold in found.manifolds:
    for feature in manifold.features:
        print(f"{manifold.name} {feature.name} at sample {feature.sample:.1f}")
lockplugin.plot(found, "lines.png")
