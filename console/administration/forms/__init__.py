from console.administration.forms import accounts, agencies, places, profiles

__all__ = ["accounts", "agencies", "places", "profiles"]
