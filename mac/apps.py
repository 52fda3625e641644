from core.apps import LayerConfig


class MacConfig(LayerConfig):
    name = "mac"
    default = True
