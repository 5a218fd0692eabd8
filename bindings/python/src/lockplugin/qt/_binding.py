"""The program's own Qt binding, since two in one process crash."""

import importlib
import importlib.util
import sys
from typing import TYPE_CHECKING

__all__ = ["QtCore", "QtGui", "QtWidgets", "Signal"]

_BINDINGS = ["PyQt5", "PyQt6", "PySide6", "PySide2"]


def _choose() -> str:
    usable = ([name for name in _BINDINGS if f"{name}.QtCore" in sys.modules]
              or [name for name in _BINDINGS if importlib.util.find_spec(name)])
    if not usable:
        raise ImportError(f"lockplugin.qt needs one of {', '.join(_BINDINGS)}.")
    return usable[0]


if TYPE_CHECKING:
    from PyQt5 import QtCore, QtGui, QtWidgets
    from PyQt5.QtCore import pyqtSignal as Signal
else:
    QtCore, QtGui, QtWidgets = (importlib.import_module(f"{_choose()}.Qt{part}") for part in ["Core", "Gui", "Widgets"])
    Signal = getattr(QtCore, "pyqtSignal", None) or QtCore.Signal
