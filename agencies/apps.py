from core.apps import LayerConfig


class AgenciesConfig(LayerConfig):
    name = "agencies"
    default = True
    follower_order = ["invitations", "people"]
