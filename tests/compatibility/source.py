"""The product's modules, each with its syntax tree."""

import ast
from functools import cache
from importlib import import_module

from tests.services import ROOT

PACKAGES = ["config", "console", "mac", "areacommand", "incidents", "agencies", "core"]


@cache
def modules():
    found = {}
    for package in PACKAGES:
        for path in sorted((ROOT / package).rglob("*.py")):
            parts = path.relative_to(ROOT).with_suffix("").parts
            if "migrations" not in parts:
                module = import_module(".".join(parts).removesuffix(".__init__"))
                found[module] = ast.parse(path.read_bytes())
    return found
