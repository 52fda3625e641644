from core.access.roles import allow
from core.geometry import as_shape
from mac.eoc.evacuation.queries import eocs_over
from mac.eoc.staffing.access import EOC_MANAGER, EOC_STAFF
from mac.eoc.staffing.models import Eoc
from mac.information.evacuation.access import KEEP_ZONES, zone_keepers
from mac.information.evacuation.models import EvacuationZone
from mac.information.evacuation.shapes import jurisdictions_of

allow(KEEP_ZONES, EOC_STAFF, EOC_MANAGER)


@zone_keepers
def keepers_of(zone: EvacuationZone) -> list[Eoc]:
    """Any EOC can keep a zone that lies in no known jurisdiction."""
    places = jurisdictions_of([as_shape(zone.geometry)])
    return list(eocs_over(places) if places else Eoc.objects.all())
