"""The paper's identifier in PyWavelets and SciPy: the yardstick for the speed of ours.

It reads one line of JSON with the frames, and answers with each frame's lock point. For every further line it
identifies all frames again.
"""

import json
import math
import sys
from itertools import product
from typing import NamedTuple

import numpy as np
import pywt  # type: ignore
from numpy.typing import NDArray
from scipy.signal import find_peaks  # type: ignore

Signal = NDArray[np.float64]

WAVELET = pywt.Wavelet("bior3.3")
GATE_VOLTS = 0.2
MAXIMA = 15
NEIGHBOURHOOD_MHZ = 19.4
DETAIL_SCALE_MHZ = 12.4
SCALE_TOLERANCE = 1.25


class Transition(NamedTuple):
    sample: float
    max_volts: float
    min_volts: float


def detail_function(approximations: list[Signal], details: list[Signal], level: int) -> Signal:
    """One level's wavelets at full resolution. The pyramid grows only as deep as it is asked to."""
    while len(details) < level:
        approximation, detail = pywt.dwt(approximations[-1], WAVELET)
        approximations.append(approximation)
        details.append(detail)

    # One call rebuilds through all levels, and leaves the filters' run-in at the start.
    start = (WAVELET.rec_len - 2) * (2**level - 1)
    rebuilt: Signal = pywt.upcoef("d", details[level - 1], WAVELET, level)
    return rebuilt[start:start + len(approximations[0])]


def cluster_centers(detail: Signal, reach: float) -> list[float]:
    """With two points to a core, DBSCAN on a line is a split at the gaps: far faster than scikit-learn's."""
    magnitude = np.abs(detail)
    peaks = find_peaks(magnitude)[0]
    maxima = sorted(peaks[magnitude[peaks].argsort()[-MAXIMA:]].tolist())
    clusters: list[list[int]] = []
    for sample in maxima:
        if clusters and sample - clusters[-1][-1] <= reach:
            clusters[-1].append(sample)
        else:
            clusters.append([sample])
    return [sum(cluster) / len(cluster) for cluster in clusters if len(cluster) > 1]


def transition_near(signal: Signal, center: float, reach: float) -> Transition | None:
    start = max(0, math.ceil(center - reach))
    window = signal[start:int(center + reach) + 1]
    highest, lowest = int(window.argmax()), int(window.argmin())
    first = min(highest, lowest)
    slope = window[first:max(highest, lowest) + 1]
    below = slope < 0
    before = (below[1:] != below[:-1]).nonzero()[0]
    if not before.size:
        return None
    here = slope[before]
    crossings = before + here / (here - slope[before + 1])
    nearest = crossings[np.abs(crossings - abs(highest - lowest) / 2).argmin()]
    return Transition(start + first + float(nearest), float(window[highest]), float(window[lowest]))


def spacings_fit(upper_mhz: float, lower_mhz: float) -> bool:
    if upper_mhz * lower_mhz <= 0:
        return False
    upper, lower = abs(upper_mhz), abs(lower_mhz)
    least = max(1 / SCALE_TOLERANCE, 113 / upper, 66 / lower, 206 / (upper + lower))
    return least <= min(SCALE_TOLERANCE, 152 / upper, 105 / lower, 245 / (upper + lower))


def match(transitions: list[Transition], mhz_per_sample: float) -> float | None:
    """The strong line of the tallest triple with the right spacings and the right order of heights."""
    steps = [(a, b) for a, b in product(transitions, repeat=2)
             if a.max_volts > b.max_volts and a.min_volts < b.min_volts]
    triples = [(strong, middle, weak) for (strong, middle), (same, weak) in product(steps, repeat=2)
               if same is middle and spacings_fit((strong.sample - middle.sample) * mhz_per_sample,
                                                  (middle.sample - weak.sample) * mhz_per_sample)]
    if not triples:
        return None
    return max(triples, key=lambda triple: sum(line.max_volts - line.min_volts for line in triple))[0].sample


def identify(raw: Signal, mhz_per_sample: float) -> float | None:
    """The lock point as a fractional index, or None."""
    signal = raw - raw.sum() / len(raw)
    if np.abs(signal).max() <= GATE_VOLTS:
        return None
    reach = NEIGHBOURHOOD_MHZ / mhz_per_sample
    preset = max(2, round(math.log2(DETAIL_SCALE_MHZ / mhz_per_sample)))
    approximations: list[Signal] = [signal]
    details: list[Signal] = []
    seen = []
    for level in (preset, preset - 1, preset + 1):
        centers = cluster_centers(detail_function(approximations, details, level), reach)
        seen.append([found for center in centers if (found := transition_near(signal, center, reach))])
        if (sample := match(seen[-1], mhz_per_sample)) is not None:
            return sample
    return match(seen[0] + seen[1], mhz_per_sample)


def main() -> None:
    request = json.loads(sys.stdin.readline())
    frames, mhz_per_sample = np.array(request["frames"]), request["mhzPerSample"]
    print(json.dumps([identify(frame, mhz_per_sample) for frame in frames]), flush=True)
    for _ in sys.stdin:
        print(sum(identify(frame, mhz_per_sample) is not None for frame in frames), flush=True)


if __name__ == "__main__":
    main()
