from importlib import import_module
from pkgutil import iter_modules

from django.apps import AppConfig
from django.utils.module_loading import module_has_submodule


class LayerConfig(AppConfig):
    """A layer: one Django app with a sub-package for each capability."""

    default = False
    # The modules of a capability that register something when imported.
    registering_modules = ["serializers", "access", "rules", "deadlines", "followers", "importing"]

    def ready(self) -> None:
        for found in iter_modules([self.path]):
            if found.ispkg:
                capability = import_module(f"{self.name}.{found.name}")
                for module in self.registering_modules:
                    if module_has_submodule(capability, module):
                        import_module(f"{capability.__name__}.{module}")


class CoreConfig(LayerConfig):
    name = "core"
    default = True
