"""Finds the modules of a folder, so that adding one needs no list."""
import importlib
import pkgutil
from pathlib import Path
from types import ModuleType


def modules_with(attribute: str, package: str) -> list[ModuleType]:
    """The modules of scripts/PACKAGE that define the attribute, in the order of their names."""
    found = pkgutil.iter_modules([str(Path(__file__).resolve().parent / package)])
    modules = [importlib.import_module(f"{package}.{module.name}") for module in found]
    return [module for module in modules if hasattr(module, attribute)]
