"""Importing every module of a package, so that each can register what it brings."""

import pkgutil
from collections.abc import Iterable
from importlib import import_module


def import_every_module(package: str, path: Iterable[str]) -> None:
    """Call it as `import_every_module(__name__, __path__)`."""
    for module in pkgutil.iter_modules(path):
        import_module(f"{package}.{module.name}")
