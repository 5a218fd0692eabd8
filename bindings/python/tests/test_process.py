"""Loading, Ctrl-C and exit, each in an interpreter of its own."""

import ctypes.util
import os

import pytest

import lockplugin
from support import PACKAGE, run_python

LOCK = """
import lockplugin
from own_hardware import MyLaser
print(lockplugin.simulate()["cooling"].ensure_locked().outcome, lockplugin.Laser(MyLaser()).ensure_locked().outcome)
print(lockplugin.runtime())
"""
WITHOUT_PYTHONNET = "import sys; sys.modules['pythonnet'] = None\n"


def test_version_is_the_assemblies_version():
    assert f"<Version>{lockplugin.__version__}</Version>" in (PACKAGE.parents[1] / "Directory.Build.props").read_text()


def test_load_without_pythonnet_or_numpy_starts_coreclr():
    printed = run_python(WITHOUT_PYTHONNET + "sys.modules['numpy'] = None" + LOCK)
    assert printed.startswith("acquired acquired\n.NET 1")


def test_load_pythonnet_installed_is_asked_for_coreclr():
    printed = run_python("from stand_ins import dotnet; dotnet.install()" + LOCK
                         + "import pythonnet; print(pythonnet.get_runtime_info().kind)")
    assert printed.startswith("acquired acquired\n.NET 1") and printed.endswith("CoreCLR")


@pytest.mark.skipif(not ctypes.util.find_library("monosgen-2.0"), reason="Needs Mono (libmonosgen-2.0).")
def test_load_process_has_mono_uses_it(tmp_path):
    printed = run_python("from stand_ins import dotnet; dotnet.start_mono()" + LOCK, cwd=tmp_path)
    assert printed.startswith("acquired acquired\nMono")


def test_load_no_dotnet_says_what_to_install(tmp_path):
    printed = run_python(WITHOUT_PYTHONNET + """
import lockplugin
try:
    lockplugin.simulate()
except lockplugin.DotnetError as error:
    print(error)""", env={**os.environ, "DOTNET_ROOT": str(tmp_path)})
    assert "Install the .NET Runtime 10" in printed and str(tmp_path) in printed


def test_ctrl_c_stops_the_search_and_the_next_call_works():
    assert run_python("""
        import logging, signal, threading, time
        import lockplugin
        from devices import MyLaser

        class Interrupted(MyLaser):
            def scan(self, *args):
                self.scan = super().scan
                signal.raise_signal(signal.SIGINT)
                noticed.wait()
                time.sleep(0.1)
                return [0.0] * 500

        noticed = threading.Event()
        signal.signal(signal.SIGINT, lambda *args: noticed.set() or signal.default_int_handler(*args))
        device = Interrupted(line_volts=-50)
        laser = lockplugin.Laser(device)
        log = logging.getLogger("lockplugin")
        log.addFilter(lambda record: "cancelled" in record.getMessage() and print("stopped"))
        log.setLevel(logging.INFO)
        try:
            laser.ensure_locked()
        except KeyboardInterrupt:
            print("interrupted", laser.state)
        device.line_volts = 3
        print(laser.ensure_locked().outcome)""") == "stopped\ninterrupted unlocked\nacquired"


def test_exit_with_a_hung_device_and_a_running_search_is_clean():
    assert run_python("""
        import threading, time
        import lockplugin
        from devices import MyLaser

        class Hung(MyLaser):
            def scan(self, *args):
                while True:
                    time.sleep(0.001)

        searching = lockplugin.simulate(device={"real_time": True})["cooling"]
        searching.simulator.set_beam_blocked(True)
        threading.Thread(target=searching.ensure_locked, daemon=True).start()
        hung = lockplugin.Laser(Hung(), device_timeout_seconds=0.3)
        try:
            hung.ensure_locked()
        except lockplugin.DeviceError:
            print("hung")""") == "hung"


if hasattr(os, "fork"):
    def test_fork_is_refused_and_does_not_hang():
        assert "spawn" in run_python("""
            import os, warnings
            import lockplugin
            laser = lockplugin.simulate()["cooling"]
            warnings.simplefilter("ignore", DeprecationWarning)
            if os.fork() == 0:
                try:
                    laser.check()
                except lockplugin.DotnetError as error:
                    print(error, flush=True)
                os._exit(0)
            os.wait()""")
