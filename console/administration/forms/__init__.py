from console.administration.forms import (
    accounts,
    agencies,
    mutual_aid,
    places,
    profiles,
    signing_in,
)

__all__ = ["accounts", "agencies", "mutual_aid", "places", "profiles", "signing_in"]
