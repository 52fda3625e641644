from dataclasses import dataclass

from agencies.people.access import CONVENE, DISPATCH
from agencies.teams.models import Team
from areacommand.oversight.models import AreaCommand
from core.access.policy import Viewer
from core.records import VIEW
from incidents.base import roles
from mac.eoc.staffing.models import Eoc
from mac.information.authority.duties import published_by
from mac.information.releases.models import VIEW_RELEASES

ICONS = {
    "home": "house",
    "picture": "map",
    "incidents": "siren",
    "desks": "handshake",
    "information": "megaphone",
    "area_commands": "waypoints",
    "administration": "settings",
}


@dataclass(frozen=True)
class Section:
    url_name: str
    label: str

    @property
    def icon(self) -> str:
        return ICONS[self.url_name]


def sections_for(viewer: Viewer) -> list[Section]:
    """Return the menu sections in which the viewer has something to do."""
    area_commands = viewer.visible(AreaCommand.objects.all())
    eocs = viewer.visible(Eoc.objects.all())
    has_eoc = eocs.exists()
    has_eoc_or_team = has_eoc or Team.objects.filter(id__in=viewer.scopes_with(VIEW)).exists()
    offered = [
        ("home", "Home", True),
        ("picture", "EOC picture", True),
        ("incidents", "Incidents", True),
        ("desks", "Liaison desk", viewer.may_anywhere(roles.LIAISE)),
        ("information", "JIC", _has_releases(viewer, has_eoc=has_eoc)),
        ("area_commands", "Area command", viewer.may_anywhere(CONVENE) or area_commands.exists()),
        ("administration", "Administration", viewer.may_anywhere(DISPATCH) or has_eoc_or_team),
    ]
    return [Section(url_name, label) for url_name, label, is_offered in offered if is_offered]


def _has_releases(viewer: Viewer, *, has_eoc: bool) -> bool:
    return has_eoc or viewer.may_anywhere(VIEW_RELEASES) or published_by(viewer.account).exists()
