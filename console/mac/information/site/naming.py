from agencies.directory.models import Agency
from agencies.jurisdictions.home import home_jurisdiction
from mac.eoc.staffing.models import Eoc
from mac.information.site.models import PublicSite


def name_of(site: PublicSite) -> str:
    """Return the name that was set, or the county's, the only top EOC's or the only agency's."""
    if site.name:
        return site.name
    if place := home_jurisdiction():
        return place.name
    for owners in (Eoc.objects.filter(parent=None, department=None), Agency.objects.all()):
        if len(names := list(owners.values_list("name", flat=True)[:2])) == 1:
            return str(names[0])
    return ""
