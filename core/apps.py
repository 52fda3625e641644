"""Finding a package's capabilities, and loading the modules in which they register things."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from importlib import import_module
from pathlib import Path

from django.apps import AppConfig

from core.search import register_lookups


class LayerConfig(AppConfig):
    """One of the top-level packages: a Django app with a folder for each capability."""

    default = False
    # Modules with these names are imported at start-up, in whichever folder they are.
    registering_modules = [
        "serializers",
        "access",
        "rules",
        "deadlines",
        "followers",
        "importing",
        "proofs",
        "amendments",
        "striking",
        "costs",
        "api",
    ]
    # The capabilities that have followers, in the order in which their followers run.
    follower_order: Sequence[str] = ()

    def import_models(self) -> None:
        self.import_modules(["models"])
        super().import_models()

    def ready(self) -> None:
        self.import_modules(self.registering_modules)

    def import_modules(self, names: Collection[str]) -> None:
        """Import each module that has one of these names. One that has grown may be a package."""
        modules = _modules_in(Path(self.path))
        for *packages, module in modules:
            # A folder with models is a capability, whatever its name is.
            is_grown = packages and packages[-1] in names and (*packages, "models") not in modules
            if module in names or is_grown:
                import_module(".".join([self.name, *packages, module]))


class CoreConfig(LayerConfig):
    name = "core"
    default = True
    follower_order = ["accounts"]

    def ready(self) -> None:
        register_lookups()
        super().ready()


@cache
def _modules_in(package: Path) -> list[tuple[str, ...]]:
    return list(_walk(package))


def _walk(package: Path) -> Iterator[tuple[str, ...]]:
    for entry in sorted(package.iterdir()):
        if entry.suffix == ".py" and entry.stem != "__init__":
            yield (entry.stem,)
        elif (entry / "__init__.py").exists():
            yield from ((entry.name, *rest) for rest in _walk(entry))
