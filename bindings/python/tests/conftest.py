"""Points the tests at this checkout. `dotnet test` builds the assemblies and says where they are."""

import os
import sys

import pytest

from support import EXAMPLES, PACKAGE

sys.path[:0] = [str(PACKAGE / "src"), str(EXAMPLES / "python")]
os.environ["PYTHONPATH"] = os.pathsep.join(sys.path[:2] + [str(PACKAGE / "tests"), os.environ.get("PYTHONPATH", "")])
os.environ.setdefault("LOCKPLUGIN_ASSEMBLIES", str(PACKAGE / "bridge" / "bin" / "Debug"))
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["MPLBACKEND"] = "Agg"
# Otherwise importing the real labscript starts a daemon that listens on all interfaces.
os.environ["READTHEDOCS"] = "1"


@pytest.fixture
def laser():
    import lockplugin
    with lockplugin.simulate(seed=1) as rig:
        yield rig["cooling"]


@pytest.fixture(scope="session")
def qt_app():
    widgets = pytest.importorskip("PyQt5.QtWidgets")
    return widgets.QApplication.instance() or widgets.QApplication([])
