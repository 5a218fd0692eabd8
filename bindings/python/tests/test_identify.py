import pickle

import numpy
import pytest

import lockplugin
from devices import MyLaser

SAMPLES = MyLaser(line_volts=4.3).scan(4.0, 1.4)
TARGET_SAMPLE = 1999 * (4.3 - 3.3) / 1.4


def assert_names_the_target(found):
    (manifold,) = found.manifolds
    assert found and (manifold.name, manifold.direction) == ("87Rb D2 F=2", 1)
    assert manifold.mhz_per_sample == pytest.approx(0.35, rel=0.02)
    assert {seen.name: seen.sample for seen in manifold.features}["F'=3"] == pytest.approx(TARGET_SAMPLE, abs=2)


@pytest.mark.parametrize("container", [list, numpy.array])
def test_identify_samples_names_the_lines(container):
    found = lockplugin.identify(container(SAMPLES), element="Rb", line="D2", signal="mts", mhz_per_sample=0.33)

    assert_names_the_target(found)
    assert found.samples.tolist() == SAMPLES and pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize("column", [None, 2, "CH1"])
def test_identify_file_names_the_lines(tmp_path, column):
    path = tmp_path / "scope.csv"
    path.write_text("Time,CH1\n" + "".join(f"{index / 1e4},{value}\n" for index, value in enumerate(SAMPLES)))
    assert_names_the_target(lockplugin.identify(path, signal="mts", column=column))


def test_identify_noise_names_nothing():
    found = lockplugin.identify(numpy.random.default_rng(1).normal(size=2000), signal="mts")
    assert not found and (found.status, found.manifolds) == ("none", ())


@pytest.mark.parametrize("trace, options, error, message", [
    ("absent.csv", {}, FileNotFoundError, "absent.csv"),
    (SAMPLES, {"signal": "pdh"}, ValueError, "pdh"),
    (SAMPLES, {"element": "Xe"}, ValueError, "Xe"),
    (SAMPLES, {"column": 2}, TypeError, "column"),
    (SAMPLES, {"monitor": [1, 2]}, ValueError, "(?i)monitor"),
    (numpy.zeros((9, 2)), {}, TypeError, "one row"),
])
def test_identify_bad_input_names_the_cause(trace, options, error, message):
    with pytest.raises(error, match=message):
        lockplugin.identify(trace, **options)


def test_plot_result_shows_every_scan_and_names_the_lines(tmp_path):
    pytest.importorskip("matplotlib")
    with lockplugin.Laser(MyLaser(), name=r"$\oops$") as laser:
        result, held = laser.ensure_locked(), laser.check()

    (axes,) = lockplugin.plot(result, tmp_path / "lock.png").axes

    assert sum(len(line.get_xdata()) == 2000 for line in axes.lines) == result.scans
    assert "F'=3" in [text.get_text() for text in axes.texts]
    assert (tmp_path / "lock.png").read_bytes().startswith(b"\x89PNG")
    assert "held" in lockplugin.plot(held).axes[0].get_title()
    assert lockplugin.plot(result.traces[-1], ax=axes) is axes.figure
