"""Limits what a client can reach. sipyco calls any attribute that it is asked for, `__setattr__` included."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Any


def public_methods_of(driver: object) -> object:
    """An object that has the driver's public methods and docstring, and no other attribute."""
    methods = {name: _without_annotations(method) for name, method in inspect.getmembers(driver, inspect.ismethod)
               if not name.startswith("_")}

    class Exposed:
        def __dir__(self) -> list[str]:
            return list(methods)

        def __getattribute__(self, name: str) -> object:
            if name == "__doc__":
                return driver.__doc__
            if name not in methods:
                raise AttributeError(f"There is no method {name!r}; allowed: {', '.join(methods)}.")
            return methods[name]

    return Exposed()


def _without_annotations(method: Callable[..., Any]) -> Callable[..., Any]:
    """sipyco's list-methods fails on any annotation that is not a plain class."""
    signature = inspect.signature(method)
    bare: Any = functools.partial(method)
    bare.__doc__ = method.__doc__
    bare.__signature__ = inspect.Signature(
        [parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()])
    return bare  # type: ignore[no-any-return]
