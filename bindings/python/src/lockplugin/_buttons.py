"""Runs what a person asks of a laser, without making a user interface wait."""

from __future__ import annotations

import threading

from ._calls import logger
from .laser import Laser


def press(laser: Laser, method: str) -> None:
    """Calls the method on a background thread, and returns at once. The laser's subscribers learn how it went."""
    if method == "release":
        # Otherwise it would wait for a running search to end.
        laser.cancel()
    threading.Thread(target=_run, args=(laser, method), name="lockplugin button", daemon=True).start()


def _run(laser: Laser, method: str) -> None:
    try:
        getattr(laser, method)()
    except Exception:
        logger.exception("%s: %s failed", laser.name, method)
