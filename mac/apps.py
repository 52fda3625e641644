from core.apps import LayerConfig


class MacConfig(LayerConfig):
    name = "mac"
    default = True
    follower_order = [
        "information.alerts",
        "eoc.staffing",
        "eoc.shifts",
        "eoc.picture",
        "eoc.standing",
        "eoc.boards",
        "information.jic",
        "information.mailing",
        "information.releases",
    ]
