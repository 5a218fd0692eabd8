"""A Qt panel for one laser. It works with PyQt5, PyQt6, PySide2 or PySide6, whichever the program uses."""

from .panel import LockPanel
from .view import LockView

__all__ = ["LockPanel", "LockView"]
