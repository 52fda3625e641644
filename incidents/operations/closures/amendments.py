from core.corrections.amendable import TENURE, Amendable
from incidents.base import roles
from incidents.operations.closures.models import RoadClosure

Amendable(RoadClosure, by=[roles.CLOSE_ROADS], times=TENURE, undoes=["ended_at"])
