"""A view that is connected to a laser."""

from __future__ import annotations

from .._buttons import press
from ..laser import Laser
from ..results import Progress
from ._binding import QtWidgets
from .view import LockView


class LockPanel(LockView):
    """Shows every call on a laser, whoever makes it. Its buttons never block the UI thread."""

    def __init__(self, laser: Laser, parent: QtWidgets.QWidget | None = None) -> None:
        super().__init__(laser.name, laser.target, parent)
        self.news.emit(Progress(laser.name, laser.state, ""))
        self.requested.connect(lambda method: press(laser, method))
        self.destroyed.connect(laser.subscribe(self.news.emit))
