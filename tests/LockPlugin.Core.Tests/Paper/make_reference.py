"""Writes reference.json: values from PyWavelets, scikit-learn and SciPy that the paper's method must match."""

import json
from pathlib import Path

import numpy as np
import pywt
import scipy.stats
import sklearn
from sklearn.cluster import DBSCAN
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF

LEVELS = 6


def rounded(values):
    return [float(f"{value:.12g}") for value in values]


def cubic_pair():
    """PyWavelets lacks CDF 4.2, so it gets the taps of Cohen, Daubechies and Feauveau's table."""
    dual = np.sqrt(2) * np.array([0, 3, -12, 5, 40, 5, -12, 3]) / 32
    spline = np.sqrt(2) * np.array([0, 1, 4, 6, 4, 1, 0, 0]) / 16
    signs = (-1) ** np.arange(8)
    return pywt.Wavelet("cdf4.2", [dual, -signs * spline, spline, signs * dual])


def wavelets(signal):
    pairs = {"(5,3)": pywt.Wavelet("bior2.2"), "(8,4)": pywt.Wavelet("bior3.3"), "(7,5)": cubic_pair()}
    for name, wavelet in pairs.items():
        approximation, *details = pywt.wavedec(signal, wavelet, "symmetric", LEVELS)
        only_coarsest = [0 * approximation, details[0], *(0 * detail for detail in details[1:])]
        yield name, {
            "filters": [rounded(taps) for taps in wavelet.filter_bank],
            "approximation": rounded(approximation),
            "details": [rounded(detail) for detail in details[::-1]],
            "detailFunction": rounded(pywt.waverec(only_coarsest, wavelet, "symmetric")[:len(signal)]),
        }


def clusters(random):
    for min_points in [2, 2, 2, 3, 3, 4, 4]:
        points = np.sort(random.choice(160, 15, replace=False))
        labels = DBSCAN(eps=10, min_samples=min_points).fit_predict(points[:, None])
        yield {"points": points.tolist(), "epsilon": 10, "minPoints": min_points, "labels": labels.tolist()}


def posterior():
    grid = np.arange(65) / 10
    indices, values, noise = [31, 0, 64, 12, 50, 51], [0.11, 0.09, 0.4, 0.1, 2.1, 1.9], 1e-3
    process = GaussianProcessRegressor(RBF(1.0), alpha=noise, optimizer=None).fit(grid[indices, None], values)
    mean, deviation = process.predict(grid[:, None], return_std=True)
    gain = mean - max(values)
    improvement = gain * scipy.stats.norm.cdf(gain / deviation) + deviation * scipy.stats.norm.pdf(gain / deviation)
    return {"grid": rounded(grid), "indices": indices, "values": values, "noiseVariance": noise,
            "mean": rounded(mean), "deviation": rounded(deviation), "improvement": rounded(improvement)}


def main():
    random = np.random.default_rng(1)
    x = (np.arange(203) - 120) / 9
    signal = np.round(x / (1 + x * x) ** 2 + 0.05 * random.standard_normal(x.size), 3)
    reference = {
        "madeWith": f"PyWavelets {pywt.__version__}, scikit-learn {sklearn.__version__}",
        "signal": signal.tolist(),
        "wavelets": dict(wavelets(signal)),
        "clusters": list(clusters(random)),
        "posterior": posterior(),
    }
    Path(__file__).with_name("reference.json").write_text(json.dumps(reference, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
