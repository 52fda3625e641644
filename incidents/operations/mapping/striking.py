from core.corrections.strike_terms import strikable
from incidents.base import roles
from incidents.operations.mapping.actions import RIGHTS_TO_DRAW
from incidents.operations.mapping.models import MapFeature

strikable(MapFeature, by=(*RIGHTS_TO_DRAW, roles.CORRECT))
