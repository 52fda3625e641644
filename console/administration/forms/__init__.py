from console.administration.forms import accounts, agencies, places

__all__ = ["accounts", "agencies", "places"]
