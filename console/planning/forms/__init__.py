from console.planning.forms import periods, plans

__all__ = ["periods", "plans"]
