"""Public Python modules, functions, classes and constants.

A recording is made from the source files. It is checked by importing each name as a program would,
so a name that has moved passes for as long as its old address works.

A function is written as its parameters, and a constant or attribute as `value`. A class is an
object of its members, with `()` for its constructor and `(bases)` for its bases in the project.
"""

import ast
import dis
import inspect
import warnings
from dataclasses import is_dataclass
from functools import cached_property
from importlib import import_module
from itertools import pairwise
from typing import ParamSpec, TypeVar

from tests.compatibility import signatures, source

VALUE, PROPERTY, CONSTRUCTOR, BASES = "value", "property", "()", "(bases)"
# Django's configuration of a class, and a module's own log.
NOT_SURFACE = {"Meta", "logger"}
MISSING = object()


def record():
    return {
        module.__name__: _describe_body(module, tree)
        for module, tree in source.modules().items()
        if "._" not in module.__name__
    }


def _describe_body(owner, tree):
    described = dict.fromkeys(vars(owner).get("__all__", []), VALUE)
    for name, node in _definitions(tree):
        found = _find(owner, name)
        if name.startswith("_") or name in NOT_SURFACE or found is MISSING:
            continue
        if isinstance(node, ast.ClassDef):
            described[name] = _describe_class(found, node)
        elif isinstance(found, property | cached_property):
            described[name] = PROPERTY
        elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef) and callable(found):
            described[name] = signatures.write(found)
        elif not isinstance(found, TypeVar | ParamSpec):
            described[name] = VALUE
    return described


def _definitions(tree):
    for node in tree.body:
        if isinstance(node, ast.ClassDef | ast.FunctionDef | ast.AsyncFunctionDef):
            yield node.name, node
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for each in ast.walk(node):
                if isinstance(each, ast.Name) and isinstance(each.ctx, ast.Store):
                    yield each.id, node


def _describe_class(cls, tree):
    assigned = [name for name in _instance_attributes(cls) if not name.startswith("_")]
    described = dict.fromkeys(assigned, VALUE) | _describe_body(cls, tree)
    is_named_tuple = issubclass(cls, tuple) and hasattr(cls, "_fields")
    if is_dataclass(cls) or is_named_tuple or _is_ours(cls.__init__):
        described[CONSTRUCTOR] = signatures.write(cls)
    if bases := [f"{each.__module__}.{each.__name__}" for each in cls.__bases__ if _is_ours(each)]:
        described[BASES] = bases
    return described


def _is_ours(thing):
    return getattr(thing, "__module__", "").partition(".")[0] in source.PACKAGES


def _instance_attributes(cls):
    """The attributes that the class's own constructor sets on `self`."""
    if not inspect.isfunction(constructor := vars(cls).get("__init__")):
        return set()
    steps = list(dis.get_instructions(inspect.unwrap(constructor)))
    return {
        step.argval
        for before, step in pairwise(steps)
        # Newer Pythons load two variables in one step, the owner of the attribute last.
        if step.opname == "STORE_ATTR" and "self" in [before.argval, *_last_of(before.argval)]
    }


def _last_of(value):
    return value[-1:] if isinstance(value, tuple) else ()


def _find(owner, name):
    """What a name stands for. It is None for an attribute that only instances have."""
    found = getattr(owner, name, MISSING)
    if found is MISSING and inspect.isclass(owner):
        for each in owner.__mro__:
            declared = [*vars(each), *inspect.get_annotations(each)]
            if name in declared or name in _instance_attributes(each):
                return None
    return found


def breaks(recorded, today=None):
    found = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        for name, members in recorded.items():
            try:
                module = import_module(name)
            except ImportError as error:
                found.append(f"{name} is gone ({error})")
            else:
                found += _member_breaks(recorded, name, module, members)
    return found


def _member_breaks(recorded, path, owner, members):
    for name, old in members.items():
        if name == CONSTRUCTOR:
            yield from (f"{path} {each}" for each in signatures.breaks(old, owner))
        elif name != BASES:
            yield from _name_breaks(recorded, f"{path}.{name}", _find(owner, name), old)


def _name_breaks(recorded, path, found, old):
    if found is MISSING:
        yield f"{path} is gone"
    elif isinstance(old, dict):
        if inspect.isclass(found):
            yield from _member_breaks(recorded, path, found, _inherited(recorded, old) | old)
        else:
            yield f"{path} is no longer a class"
    elif old == PROPERTY:
        if inspect.isfunction(found):
            yield f"{path} was a property, and is now a method"
    elif old != VALUE:
        if callable(found):
            yield from (f"{path} {each}" for each in signatures.breaks(old, found))
        else:
            yield f"{path} can no longer be called"


def _inherited(recorded, members):
    """A class must keep what it inherited, even if its bases change."""
    names = {}
    for base in members.get(BASES, []):
        module, _, name = base.rpartition(".")
        if isinstance(theirs := recorded.get(module, {}).get(name), dict):
            names |= _inherited(recorded, theirs) | theirs
    return dict.fromkeys(names.keys() - {CONSTRUCTOR, BASES}, VALUE)
