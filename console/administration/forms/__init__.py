from console.administration.forms import accounts, agencies, mutual_aid, places, profiles

__all__ = ["accounts", "agencies", "mutual_aid", "places", "profiles"]
