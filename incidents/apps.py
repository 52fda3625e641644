from core.apps import LayerConfig


class IncidentsConfig(LayerConfig):
    name = "incidents"
    default = True
