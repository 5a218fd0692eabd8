import numpy
import pytest

import lockplugin
from devices import GatedLaser, MyLaser
from support import TARGET, wait_until


@pytest.fixture
def panel_of(qt_app):
    from lockplugin.qt import LockPanel
    return LockPanel


def wait_for_state(panel, state, app):
    wait_until(lambda: panel.state_label.text() == state, app)


def enabled(panel):
    return [name for name, button in panel.buttons.items() if button.isEnabled()]


def test_panel_buttons_lock_suspend_resume_and_release(qt_app, panel_of, laser):
    panel = panel_of(laser)
    panel.buttons["ensure_locked"].click()
    wait_for_state(panel, "LOCKED", qt_app)
    assert laser.simulator.truth.holds_target and TARGET in [line.name for line in panel.trace.scan.lines]

    panel.buttons["suspend"].click()
    wait_for_state(panel, "SUSPENDED", qt_app)
    assert enabled(panel) == ["resume"]

    panel.buttons["resume"].click()
    wait_for_state(panel, "UNKNOWN", qt_app)
    panel.buttons["release"].click()
    wait_for_state(panel, "UNLOCKED", qt_app)
    assert not laser.simulator.truth.loop_closed


def test_panel_device_busy_clicks_return_and_suspend_stops_the_search(qt_app, panel_of):
    device = GatedLaser()
    with lockplugin.Laser(device) as laser:
        panel = panel_of(laser)
        panel.buttons["ensure_locked"].click()
        wait_until(lambda: device.scanning.is_set() and panel.trace.scan is not None, qt_app)
        assert enabled(panel) == ["release", "suspend"]

        panel.buttons["suspend"].click()
        wait_until(lambda: laser.state == "suspended", qt_app)
        device.gate.set()

        wait_for_state(panel, "SUSPENDED", qt_app)
        assert device.slope == 0


def test_panel_fault_in_somebody_elses_call_is_shown_as_text(qt_app, panel_of):
    def scan(*_):
        raise OSError("<b>cable</b>")

    device = MyLaser()
    device.scan = scan
    with lockplugin.Laser(device) as laser:
        panel = panel_of(laser)
        with pytest.raises(OSError):
            laser.ensure_locked()
    assert panel.state_label.text() == "FAULTED" and "<b>cable</b>" in panel.message_label.text()
    assert panel.message_label.textFormat() == 0


def test_panel_deleted_leaves_the_laser_working(qt_app, panel_of, laser, caplog):
    from PyQt5 import sip
    sip.delete(panel_of(laser))
    assert laser.ensure_locked().locked and "subscriber" not in caplog.text


@pytest.mark.parametrize("samples", [numpy.zeros(32), numpy.full(100, 3.3), numpy.sin(numpy.arange(100_000) / 999)])
def test_trace_flat_or_long_scan_is_drawn(qt_app, samples):
    from lockplugin.qt import LockView
    view = LockView("cooling", TARGET)
    empty = view.trace.grab().toImage()

    view.news.emit(lockplugin.Progress("cooling", "searching", "", lockplugin.Scan(
        3.0, 1.0, samples, None, (lockplugin.NamedLine(TARGET, 3.1),))))

    assert view.trace.grab().toImage() != empty
