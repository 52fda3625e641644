from core.apps import LayerConfig


class MacConfig(LayerConfig):
    name = "mac"
    default = True
    follower_order = [
        # The notices that a zone notice replaces must be known before its alert refers to them.
        "information.evacuation",
        "information.alerts",
        "eoc.staffing",
        "eoc.shifts",
        "eoc.seats",
        "eoc.periods",
        "eoc.log",
        "eoc.picture",
        "eoc.standing",
        "eoc.boards",
        "eoc.evacuation",
        "information.jic",
        "information.mailing",
        "information.releases",
        "information.site",
    ]
