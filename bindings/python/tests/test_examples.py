"""The examples of labscript and ARTIQ are run beside the tests of those hosts."""

import runpy

import pytest

from support import EXAMPLES, wait_until


def run(name):
    return runpy.run_path(str(EXAMPLES / "python" / name), run_name="__main__")


def test_sequence_discards_the_bumped_shot_and_relocks(capsys):
    run("sequence.py")
    shots = capsys.readouterr().out.splitlines()
    assert [shot.endswith("good") for shot in shots] == [True, True, False, True, True]
    assert ["acquired" in shot for shot in shots] == [True, False, False, True, False]


def test_own_hardware_locks_on_the_line(capsys):
    run("own_hardware.py")
    assert capsys.readouterr().out.endswith("acquired at 4.100 V\n")


def test_identify_and_plot_writes_both_pictures(capsys, tmp_path, monkeypatch):
    pytest.importorskip("matplotlib")
    monkeypatch.chdir(tmp_path)
    run("identify_and_plot.py")
    assert "87Rb D2 F=2 F'=3 at sample" in capsys.readouterr().out
    assert {path.name for path in tmp_path.iterdir()} == {"lock.png", "lines.png"}


def test_qt_panel_shows_a_scan_after_a_click(qt_app, monkeypatch):
    from lockplugin.qt import LockPanel

    def be_the_user(*_):
        (panel,) = [top for top in qt_app.topLevelWidgets() if isinstance(top, LockPanel) and top.isVisible()]
        panel.buttons["ensure_locked"].click()
        wait_until(lambda: panel.trace.scan is not None, qt_app)
        panel.close()

    monkeypatch.setattr(type(qt_app), "exec", be_the_user)
    assert len(run("qt_panel.py")["panel"].trace.scan.error_volts) > 100
