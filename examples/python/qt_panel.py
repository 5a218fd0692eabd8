"""The lock panel in a window of its own, on a simulated laser that runs in real time."""

from PyQt5.QtWidgets import QApplication

import lockplugin
from lockplugin.qt import LockPanel

app = QApplication.instance() or QApplication([])
with lockplugin.simulate(device={"real_time": True}) as rig:
    panel = LockPanel(rig["cooling"])  # a QWidget: add it to any layout
    panel.show()
    app.exec()
