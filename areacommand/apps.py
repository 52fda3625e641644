from core.apps import LayerConfig


class AreaCommandConfig(LayerConfig):
    name = "areacommand"
    default = True
    follower_order = [
        "allocation",
        "approvals",
        "bases",
        "complexes",
        "delegations",
        "mobilization",
        "oversight",
        "periods",
        "priorities",
        "restricted",
        "staff",
        "tasking",
    ]
