"""Keeps released Python names working after they move. The table is `moved.toml`.

Using an old name gives a `DeprecationWarning` that names the new one. The project's own code never
uses one, except in released migrations, which may not be edited and so get no warning.
"""

import sys
import tomllib
import warnings
from collections.abc import Callable, Sequence
from functools import partial, wraps
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from inspect import Parameter, signature
from pathlib import Path
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

_TABLE = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
MODULES: dict[str, str] = _TABLE["modules"]
NAMES: dict[str, dict[str, str]] = _TABLE["names"]
MEMBERS: dict[str, dict[str, dict[str, str]]] = _TABLE["members"]


class MovedWarning(DeprecationWarning):
    """An old name was used."""


class MovedModule(ModuleType):
    """Stands at a module's old address, and passes everything on to the new one."""

    def __getattr__(self, name: str) -> Any:
        if name == "__all__":
            return [each for each in dir(self) if not each.startswith("_")]
        if f"{self.__name__}.{name}" in MODULES:
            return import_module(f"{self.__name__}.{name}")
        return getattr(*_locate(self.__name__, name))

    def __setattr__(self, name: str, value: Any) -> None:
        # The import system sets special attributes and submodules, which belong to this object.
        if name.startswith("__") or f"{self.__name__}.{name}" in MODULES:
            super().__setattr__(name, value)
        else:
            setattr(*_locate(self.__name__, name), value)

    def __delattr__(self, name: str) -> None:
        delattr(*_locate(self.__name__, name))

    def __dir__(self) -> list[str]:
        return [*dir(import_module(MODULES[self.__name__])), *NAMES.get(self.__name__, ())]


class MovedMember:
    """Stands for a renamed attribute or method, or for a property that is now a function."""

    def __init__(self, old: str, new: str) -> None:
        self.old, self.new = old, new

    def __get__(self, instance: Any, owner: type) -> Any:
        _warn(self.old, self.new)
        if "." in self.new:
            return self if instance is None else resolve_name(self.new)(instance)
        if instance is None:
            return getattr(owner, self.new, self)
        return getattr(instance, self.new)

    def __set__(self, instance: Any, value: Any) -> None:
        _warn(self.old, self.new)
        setattr(instance, self.new, value)


class _Finder(MetaPathFinder):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in MODULES:
            is_package = any(each.startswith(f"{fullname}.") for each in MODULES)
            return ModuleSpec(fullname, _OldAddressLoader(), is_package=is_package)
        if fullname in NAMES or fullname in MEMBERS:
            spec = PathFinder.find_spec(fullname, path)
            if spec and spec.origin:
                spec.loader = _OldNamesLoader(fullname, spec.origin)
            return spec
        return None


class _OldAddressLoader(Loader):
    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return MovedModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        _warn(module.__name__, MODULES[module.__name__])


class _OldNamesLoader(SourceFileLoader):
    """Loads one of today's modules as usual, and then adds the names that it used to have."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        if self.name in NAMES:
            vars(module)["__getattr__"] = partial(_old_name, self.name)
        for class_name, members in MEMBERS.get(self.name, {}).items():
            owner = getattr(module, class_name)
            for old, new in members.items():
                setattr(owner, old, MovedMember(f"{class_name}.{old}", new))
            _honor_old_overrides(owner, members)
            fields = getattr(owner, "__dataclass_fields__", ())
            if keywords := {old: new for old, new in members.items() if new in fields}:
                owner.__init__ = _accepting(keywords, owner.__init__)


def install() -> None:
    sys.meta_path.insert(0, _Finder())


def _locate(module: str, name: str) -> tuple[ModuleType, str]:
    """The module that holds a name today, and what it is called there."""
    home = MODULES.get(module, module)
    if new := NAMES.get(module, {}).get(name):
        other_home, _, new_name = new.rpartition(".")
        home = other_home or home
        _warn(f"{module}.{name}", f"{home}.{new_name}")
        name = new_name
    elif name in {"__path__", "__file__"}:
        raise AttributeError(name)
    return import_module(home), name


def _old_name(module: str, name: str) -> Any:
    if name not in NAMES[module]:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return getattr(*_locate(module, name))


def _honor_old_overrides(owner: Any, members: dict[str, str]) -> None:
    """A subclass that overrides a member under its old name overrides the new one too."""
    original = vars(owner).get("__init_subclass__")

    def prepare(cls: type, /, **kwargs: Any) -> None:
        for old in members.keys() & vars(cls).keys():
            _warn(f"{owner.__name__}.{old}", members[old])
            setattr(cls, members[old], vars(cls)[old])
        if original:
            original.__func__(cls, **kwargs)
        else:
            super(owner, cls).__init_subclass__(**kwargs)

    owner.__init_subclass__ = classmethod(prepare)


def _accepting(keywords: dict[str, str], function: Callable[..., Any]) -> Callable[..., Any]:
    """Make a function accept the old names of its keyword arguments as well."""

    @wraps(function)
    def translate(*args: Any, **kwargs: Any) -> Any:
        for old in keywords.keys() & kwargs.keys():
            _warn(old, keywords[old])
            kwargs[keywords[old]] = kwargs.pop(old)
        return function(*args, **kwargs)

    current = signature(function)
    added = [Parameter(old, Parameter.KEYWORD_ONLY, default=None) for old in keywords]
    vars(translate)["__signature__"] = current.replace(
        parameters=[*current.parameters.values(), *added]
    )
    return translate


def _warn(old: str, new: str) -> None:
    frame = sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith((__name__, "importlib")):
        frame = frame.f_back
    caller = frame.f_globals.get("__name__", "")
    if ".migrations." not in caller:
        warnings.warn_explicit(
            f"{old} is now {new}.",
            MovedWarning,
            frame.f_code.co_filename,
            frame.f_lineno,
            caller,
            frame.f_globals.setdefault("__warningregistry__", {}),
        )
