"""The BLACS tab: a panel for each laser. .NET stays in the worker's process."""

from __future__ import annotations

import functools
import uuid
from collections.abc import Generator
from typing import Any

from blacs.device_base_class import DeviceTab
from blacs.tab_base_classes import MODE_MANUAL, define_state
from labscript_utils.ls_zprocess import Event

from ..qt import LockView
from ..qt._binding import QtCore

_WORKER = "main_worker"
_REFRESH_MILLISECONDS = 100


class LaserLockTab(DeviceTab):  # type: ignore[misc]
    """Progress comes as events, because the worker answers no request while it locks for a shot."""

    def initialise_GUI(self) -> None:
        self.views: dict[str, LockView] = {}
        self._event_name = f"lockplugin-{uuid.uuid4()}"
        self._progress = Event(self._event_name, role="wait")
        self._refresh_timer = QtCore.QTimer()
        self._refresh_timer.timeout.connect(self._refresh)
        self._refresh_timer.start(_REFRESH_MILLISECONDS)

    def initialise_workers(self) -> None:
        self.create_worker(_WORKER, "lockplugin.labscript.blacs_workers.LaserLockWorker", {})
        self.primary_worker = _WORKER
        self._add_views()

    def close_tab(self, *args: Any, **kwargs: Any) -> Any:
        self._refresh_timer.stop()
        return super().close_tab(*args, **kwargs)

    @define_state(MODE_MANUAL, True)  # type: ignore[misc]
    def _add_views(self) -> Generator[Any, Any, None]:
        targets = yield self.queue_work(_WORKER, "connect_tab", self._event_name)
        for name, target in (targets or {}).items():
            self.views[name] = LockView(name, target)
            self.views[name].requested.connect(functools.partial(self._press, name))
            self.get_tab_layout().addWidget(self.views[name])

    @define_state(MODE_MANUAL, True)  # type: ignore[misc]
    def _press(self, laser: str, method: str) -> Generator[Any, Any, None]:
        yield self.queue_work(_WORKER, "press", laser, method)

    def _refresh(self) -> None:
        while self.views:
            try:
                news = self._progress.wait("progress", timeout=0)
            except TimeoutError:
                return
            self.views[news.laser].news.emit(news)
