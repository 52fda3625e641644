from core.apps import LayerConfig


class ConsoleConfig(LayerConfig):
    name = "console"
    default = True
    registering_modules = ["forms"]
