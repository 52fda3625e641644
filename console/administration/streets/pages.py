from django.conf import settings
from django.http import Http404

from agencies.jurisdictions.models import Boundary
from agencies.streets.loading.models import StreetLoad
from agencies.streets.loading.served import MARGIN_MILES, served_boundaries
from agencies.streets.models import StreetArea
from console.frame.maps import map_settings
from console.frame.pages import Page
from console.frame.routing import page_at


@page_at("administration/streets/", name="streets")
class Streets(Page):
    template = "streets/streets.html"
    section = "administration"
    parts = {"streets/_loads": [StreetArea], "streets/_areas": [StreetArea]}
    margin_miles = MARGIN_MILES

    def admit(self) -> None:
        if not self.account.is_admin:
            raise Http404

    @property
    def max_bytes(self) -> int:
        return int(settings.MAX_EXTRACT_BYTES)

    @property
    def served(self) -> list[Boundary]:
        return served_boundaries()

    @property
    def loads(self) -> list[StreetLoad]:
        """Those that still need watching or a decision, and the latest if it changed nothing."""
        recent = list(StreetLoad.objects.order_by("-created_at"))
        return [
            each
            for each in recent
            if each.is_unfinished
            or each.status == StreetLoad.Status.FAILED
            or (each.status == StreetLoad.Status.UNCHANGED and each is recent[0])
        ]

    @property
    def areas(self) -> list[StreetArea]:
        return list(self.visible(StreetArea.objects.current().order_by("-started_at")))

    @property
    def map(self) -> dict[str, object]:
        return map_settings()
