from core.corrections.amendable import TENURE, Amendable
from incidents.base import roles
from incidents.operations.mapping.actions import RIGHTS_TO_DRAW
from incidents.operations.mapping.models import MapFeature

Amendable(MapFeature, by=[*RIGHTS_TO_DRAW, roles.CORRECT], fields=["name", "note"], times=TENURE)
