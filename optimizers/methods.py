"""Finds the methods of each kind of search. A method is one file in its kind's `methods` folder."""

import pkgutil
from importlib import import_module
from types import ModuleType
from typing import Literal

from orgcast.scenarios.errors import InputError, unknown

Kind = Literal["scheduling", "allocation", "teams", "spaces"]


def method_names(kind: Kind) -> tuple[str, ...]:
    """`auto` first. No method is loaded, so this is quick enough for `--help`."""
    folder = import_module(f"orgcast.optimizers.{kind}.methods").__path__
    names = (file.name.replace("_", "-") for file in pkgutil.iter_modules(folder))
    return tuple(sorted(names, key=lambda name: (name != "auto", name)))


def load_method(kind: Kind, name: str) -> ModuleType:
    """The method's module. Its folder's docstring says what that holds."""
    if name not in (names := method_names(kind)):
        raise InputError(unknown("method", name, names))
    return import_module(f"orgcast.optimizers.{kind}.methods.{name.replace('-', '_')}")
