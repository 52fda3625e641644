from core.corrections.strike_terms import strikable
from incidents.base import roles
from incidents.base.incident.substance import is_substance
from incidents.operations.closures.models import RoadClosure

strikable(RoadClosure, by=roles.CLOSE_ROADS)
# Otherwise a road would stay closed with nobody looking at it.
is_substance(RoadClosure, ended_at=None, is_exercise=False)
