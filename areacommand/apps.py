from core.apps import LayerConfig


class AreaCommandConfig(LayerConfig):
    name = "areacommand"
    default = True
