"""Small imitations of host packages, for machines that lack the real ones."""

import importlib.util
import sys
import types
from importlib.machinery import ModuleSpec


def modules(contents):
    """Modules by name, with their parent packages, from each one's attributes."""
    made = {}
    for name, attributes in contents.items():
        parent, parts = None, name.split(".")
        for depth, part in enumerate(parts, 1):
            path = ".".join(parts[:depth])
            module = made.setdefault(path, types.ModuleType(path))
            module.__spec__ = ModuleSpec(path, None)
            if parent is not None:
                setattr(parent, part, module)
            parent = module
        vars(parent).update(attributes)
    return made


def install_unless_real(contents):
    """All or none, because a real package does not work with an imitation of its neighbour."""
    if not all(importlib.util.find_spec(name.partition(".")[0]) for name in contents):
        sys.modules.update(modules(contents))
